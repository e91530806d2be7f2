// SVG as a tree, so that text can never become markup: `svgText` prints it, and the report makes DOM nodes of it.

export interface SvgNode {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
  readonly children: readonly (SvgNode | string)[];
}

export function svg(tag: string, attributes: SvgNode['attributes'], ...children: SvgNode['children']): SvgNode {
  return { tag, attributes, children };
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
export const INK = '#1c2430';
export const GREY = '#9aa3ad';
export const GRID = '#e8ebee';

export const colourOf = (index: number): string => COLOURS[index % COLOURS.length];

/** A number for people: a few significant digits, and a true minus sign. */
export function figureOf(value: number, digits = 4): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(Number.isInteger(value) && size < 1e7 ? 7 : digits));
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replaceAll('-', '−');
}

/** The ticks of a logarithmic axis: 1, 2 and 5 while there is room, then every decade, then fewer. */
export function logTicks(low: number, high: number, most: number): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const ticksOf = (digits: number[], every = 1) =>
    decades
      .filter((power) => power % every === 0)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= low * 0.9999 && tick <= high * 1.0001);
  return (
    [[1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 2, 5], [1]]
      .map((digits) => ticksOf(digits))
      .find(({ length }) => length <= most) ?? ticksOf([1], Math.ceil(decades.length / most))
  );
}
