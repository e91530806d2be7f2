import { INK, svg, type SvgNode } from './svg.js';

/** From a value to a pixel; NaN where the axis has no place for it. */
export type Scale = (value: number) => number;

export interface Mark {
  /** A `band` fills from `y` to `y2`, and `ranges` joins them at each x. `rules` are upright lines at each x. */
  readonly kind: 'line' | 'points' | 'band' | 'ranges' | 'bars' | 'rules' | 'custom';
  readonly x?: ArrayLike<number>;
  readonly y?: ArrayLike<number>;
  readonly y2?: ArrayLike<number>;
  /** For the legend. */
  readonly label?: string;
  readonly colour?: string;
  readonly opacity?: number;
  /** In pixels, a line's width or a point's radius; in units of x, a bar's width. */
  readonly size?: number;
  /** True for the usual dashes, or the lengths of dash and gap. */
  readonly dashed?: boolean | readonly number[];
  readonly hollow?: boolean;
  /** Of points: 0 a circle, 1 a square, 2 a triangle, 3 a diamond, and round again. They survive a grey print. */
  readonly shape?: number;
  /** One for each point, shown under the pointer, or for each rule, written beside it. */
  readonly names?: readonly string[];
  /** One address for each point. */
  readonly links?: readonly string[];
  draw?(x: Scale, y: Scale): SvgNode[];
}

const SHAPES = [
  (r: number) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  (r: number) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  (r: number) => `m0 ${-r - 1}l${r + 1} ${2 * r + 1}h${-2 * r - 2}z`,
  (r: number) => `m0 ${-r - 1}l${r + 1} ${r + 1}l${-r - 1} ${r + 1}l${-r - 1} ${-r - 1}z`,
];

const pixel = (value: number) => Math.round(value * 10) / 10;

export function drawMark(mark: Mark, x: Scale, y: Scale): SvgNode {
  const { kind, colour = INK, opacity, size, names, links } = mark;
  const xs = Array.from(mark.x ?? [], (value) => pixel(x(value)));
  const [ys, ys2] = [mark.y, mark.y2].map((column) => Array.from(column ?? [], (value) => pixel(y(value))));
  const stroke = { fill: 'none', stroke: colour, 'stroke-width': size ?? 1.2, opacity };
  const dashes = mark.dashed === true ? [5, 3] : mark.dashed || [];
  const line = { ...stroke, 'stroke-linejoin': 'round', 'stroke-dasharray': dashes.join(' ') || undefined };
  const shown = xs.flatMap((_, i) => (Number.isFinite(xs[i] + (ys[i] ?? 0) + (ys2[i] ?? 0)) ? [i] : []));
  switch (kind) {
    case 'line': {
      const isLevel = (i: number) =>
        ys[i - 1] === ys[i] && ys[i] === ys[i + 1] && xs[i - 1] <= xs[i] && xs[i] <= xs[i + 1];
      const steps = shown.map((i, k) => (isLevel(i) ? '' : `${shown[k - 1] === i - 1 ? ' ' : 'M'}${xs[i]} ${ys[i]}`));
      return svg('path', { ...line, d: steps.join('') });
    }
    case 'band': {
      const edge = [...shown.map((i) => `${xs[i]} ${ys[i]}`), ...shown.map((i) => `${xs[i]} ${ys2[i]}`).reverse()];
      return svg('polygon', { fill: colour, opacity: opacity ?? 0.18, points: edge.join(' ') });
    }
    case 'ranges':
      return svg('path', { ...line, d: shown.map((i) => `M${xs[i]} ${ys[i]}V${ys2[i]}`).join('') });
    case 'bars': {
      const half = pixel((x(size ?? 0.7) - x(0)) / 2);
      const bars = shown.map((i) => `M${xs[i] - half} ${pixel(y(0))}V${ys[i]}h${2 * half}V${pixel(y(0))}z`);
      return svg('path', { fill: colour, opacity, d: bars.join('') });
    }
    case 'rules': {
      const rule = (i: number) => [
        svg('path', { ...line, d: `M${xs[i]} 0v9999` }),
        svg('text', { x: xs[i] + 3, y: 11, fill: colour, 'font-size': 10 }, names?.[i] ?? ''),
      ];
      return svg('g', {}, ...shown.flatMap(rule));
    }
    case 'points': {
      const outline = SHAPES[(mark.shape ?? 0) % SHAPES.length](size ?? 3.5);
      const point = (i: number) => {
        const node = svg('path', { d: `M${xs[i]} ${ys[i]}${outline}` }, ...(names ? [svg('title', {}, names[i])] : []));
        return links ? svg('a', { href: links[i] }, node) : node;
      };
      const paint = { fill: colour, 'fill-opacity': mark.hollow ? 0 : 0.7, stroke: colour, opacity };
      return { ...svg('g', paint), children: shown.map(point) };
    }
    case 'custom':
      return { ...svg('g', {}), children: mark.draw?.(x, y) ?? [] };
  }
}

const ROW_HEIGHT = 16;
/** Text is not measured, so this is generous. */
const LETTER_WIDTH = 6.4;

/** A sample of each labelled mark, in rows that fit `width`. A label that repeats is shown once. */
export function legendOf(marks: readonly Mark[], width: number): { nodes: SvgNode[]; height: number } {
  const same: Scale = (value) => value;
  const nodes: SvgNode[] = [];
  let [left, top] = [0, 0];
  for (const [label, mark] of new Map(marks.map((mark) => [mark.label, mark]))) {
    if (!label) continue;
    const length = 34 + label.length * LETTER_WIDTH;
    if (left > 0 && left + length > width + 20) [left, top] = [0, top + ROW_HEIGHT];
    const sample: Partial<Mark> =
      mark.kind === 'points'
        ? { x: [9], y: [8], names: undefined, links: undefined }
        : mark.kind === 'band' || mark.kind === 'bars'
          ? { kind: 'band', x: [0, 18], y: [3, 3], y2: [13, 13] }
          : { kind: 'line', x: [0, 18], y: [8, 8], y2: undefined, size: 1.6 };
    const key = drawMark({ ...mark, ...sample }, same, same);
    nodes.push(svg('g', { transform: `translate(${pixel(left)} ${top})` }, key, svg('text', { x: 22, y: 12 }, label)));
    left += length;
  }
  return { nodes, height: nodes.length > 0 ? top + ROW_HEIGHT + 2 : 0 };
}
