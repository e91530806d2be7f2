// Still charts as SVG. This loads d3-scale, so a plugin imports it lazily.
import { scaleLinear, scaleLog } from 'd3-scale';
import { drawMark, legendOf, type Mark, type Scale } from './chart-marks.js';
import { GRID, INK, svg, type SvgNode } from './svg.js';
import { textWidth, ticksOf, tickText } from './ticks.js';

export type { Mark } from './chart-marks.js';

export interface Axis {
  /** With its unit. */
  readonly label?: string;
  /** Stands for the label in the chart's numbers, where none is drawn. */
  readonly name?: string;
  readonly log?: boolean;
  /** By default, all that the marks hold. */
  readonly domain?: readonly [number, number];
  /** Names for the positions 0, 1, 2 and so on. */
  readonly categories?: readonly string[];
  /** It counts things, so its ticks are whole. */
  readonly whole?: boolean;
}

export interface Chart {
  readonly title?: string;
  /** Names the chart in its numbers and files, where the title does not. */
  readonly name?: string;
  /** Written at the top right. */
  readonly note?: string;
  readonly width?: number;
  readonly height?: number;
  readonly x: Axis;
  readonly y: Axis;
  /** Those with a label enter a legend under the chart, which adds to its height. */
  readonly marks: readonly Mark[];
  /** False where several charts share one. */
  readonly legend?: boolean;
  /** The least room left of the axes, in pixels, so that a stack of charts lines up. */
  readonly left?: number;
  /** A header and rows, where the marks do not hold the numbers that matter. */
  readonly numbers?: readonly (readonly (string | number | undefined)[])[];
}

const MARGIN = { left: 58, right: 14, top: 22, ticks: 22, label: 18 };
const FONT = { 'font-family': 'Helvetica, Arial, DejaVu Sans, sans-serif', 'font-size': 11, fill: INK };

/** The size of the part of a chart that lies within its axes. */
export function innerSize({ width = 420, height = 300, x }: Pick<Chart, 'width' | 'height' | 'x'>): [number, number] {
  return [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.ticks - (x.label ? MARGIN.label : 0)];
}

const upright = (spec: Chart) =>
  axisOf(
    spec.y,
    spec.marks.flatMap((mark) => [mark.y, mark.y2]),
    innerSize(spec)[1],
    'y',
  );

/** The room that the title and the ticks of the y axis need. */
export function leftOf(spec: Chart): number {
  return Math.max(spec.left ?? MARGIN.left, ...upright(spec).ticks.map(({ label }) => 28 + textWidth(label)));
}

export function chart(spec: Chart): SvgNode {
  const { title, note, width = 420, height = 300, marks } = spec;
  const left = leftOf(spec);
  const [across, down] = innerSize({ ...spec, width: width + MARGIN.left - left });
  const [x, y] = [
    axisOf(
      spec.x,
      marks.map((mark) => mark.x),
      across,
      'x',
    ),
    upright(spec),
  ];
  const text = (content: string | undefined, attributes: SvgNode['attributes']) =>
    content ? [svg('text', { 'text-anchor': 'middle', ...attributes }, content)] : [];
  const legend = legendOf(spec.legend === false ? [] : marks, across);
  return frame(
    width,
    height + legend.height,
    svg(
      'g',
      { transform: `translate(${left} ${MARGIN.top})` },
      ...x.ticks.flatMap(({ at, label }) => [
        svg('line', { x1: at, x2: at, y2: down, stroke: spec.x.categories ? 'none' : GRID }),
        ...text(at + textWidth(label) / 2 > across + MARGIN.right + 2 ? undefined : label, { x: at, y: down + 18 }),
      ]),
      ...y.ticks.flatMap(({ at, label }) => [
        svg('line', { y1: at, y2: at, x2: across, stroke: GRID }),
        ...text(label, { x: -5, y: at + 4, 'text-anchor': 'end' }),
      ]),
      // An inner svg clips what it holds.
      svg('svg', { width: across, height: down }, ...marks.map((mark) => drawMark(mark, x.scale, y.scale))),
      svg('rect', { width: across, height: down, fill: 'none', stroke: INK, 'stroke-width': 0.7 }),
      ...text(title, { y: -7, 'text-anchor': 'start', 'font-weight': 'bold', 'font-size': 12 }),
      ...text(note, { x: across, y: -7, 'text-anchor': 'end' }),
      ...text(spec.x.label, { x: across / 2, y: down + 34 }),
      ...text(spec.y.label, { transform: `translate(${13 - left} ${down / 2}) rotate(-90)` }),
      svg('g', { transform: `translate(0 ${height - MARGIN.top})` }, ...legend.nodes),
    ),
  );
}

/** Charts in rows, on white, under a heading and above a legend that they share. */
export function figure(
  rows: readonly (readonly SvgNode[])[],
  { heading = [], legend = [] }: { heading?: readonly string[]; legend?: readonly Mark[] } = {},
): SvgNode {
  const width = Math.max(...rows.map((row) => row.reduce((sum, panel) => sum + Number(panel.attributes.width), 0)));
  const lines = heading.flatMap((text, i) => {
    const style = i === 0 ? { 'font-size': 14, 'font-weight': 'bold' } : {};
    // Text is not measured, so these widths of a letter are generous.
    const letters = Math.floor((width - MARGIN.left) / (i === 0 ? 9.5 : 6.4));
    return (text.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)|\\S{${letters}}`, 'gsu')) ?? []).map((line) => ({
      line,
      style,
    }));
  });
  const nodes = lines.map(({ line, style }, i) => svg('text', { x: MARGIN.left, y: 20 + 17 * i, ...style }, line));
  let y = lines.length > 0 ? 12 + 17 * lines.length : 0;
  for (const row of rows) {
    let x = 0;
    for (const panel of row) {
      nodes.push(svg('g', { transform: `translate(${x} ${y})` }, ...panel.children));
      x += Number(panel.attributes.width);
    }
    y += Math.max(0, ...row.map((panel) => Number(panel.attributes.height)));
  }
  const key = legendOf(legend, width - MARGIN.left);
  nodes.push(svg('g', { transform: `translate(${MARGIN.left} ${y})` }, ...key.nodes));
  const height = y + key.height + 4;
  return frame(width, height, svg('rect', { width, height, fill: 'white' }), ...nodes);
}

function frame(width: number, height: number, ...children: SvgNode[]): SvgNode {
  return svg('svg', { width, height, viewBox: `0 0 ${width} ${height}`, ...FONT }, ...children);
}

function axisOf(axis: Axis, columns: readonly (ArrayLike<number> | undefined)[], length: number, way: 'x' | 'y') {
  const { log, categories, whole } = axis;
  const [low, high] = axis.domain ?? (categories ? [-0.6, categories.length - 0.4] : extentOf(columns, log));
  const scale = (log ? scaleLog() : scaleLinear()).domain([low, high]).range(way === 'x' ? [0, length] : [length, 0]);
  const values = categories?.map((_, i) => i) ?? ticksOf([low, high], length, way, log);
  return {
    scale: ((value) => (log && value <= 0 ? NaN : scale(value))) as Scale,
    ticks: values
      .filter((value) => !whole || Number.isInteger(value))
      .map((value) => ({ at: scale(value), label: categories?.[value] ?? tickText(value) })),
  };
}

/** The range of the values, with a little room at each end. */
export function extentOf(columns: readonly (ArrayLike<number> | undefined)[], log = false): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of columns.flatMap((column) => Array.from(column ?? [], (v) => (log ? Math.log10(v) : v)))) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) [low, high] = [0, 1];
  const room = (high - low) * 0.06 || 0.5;
  return log ? [10 ** (low - room), 10 ** (high + room)] : [low - room, high + room];
}
