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

/** Lengths of dash and gap, so that branches differ in more than colour. */
const DASHES = [[], [7, 3], [2, 2], [8, 2, 2, 2]];

export const dashOf = (index: number): number[] => DASHES[index % DASHES.length];
export const colourOf = (index: number): string => COLOURS[index % COLOURS.length];

/** A number for people: a few significant digits, and a true minus sign. */
export function figureOf(value: number, digits = 4): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(Number.isInteger(value) && size < 1e7 ? 7 : digits));
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replaceAll('-', '−');
}
