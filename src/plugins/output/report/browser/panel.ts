import uPlot from 'uplot';
import { GRID, INK, figureOf, logTicks } from '../../charts/svg.js';
import { fill, h } from './dom.js';
import { Marks, type Mark } from './marks.js';
import type { XY } from './unpack.js';

export interface Series extends XY {
  readonly label: string;
  readonly colour: string;
  readonly width?: number;
  readonly dash?: number[];
  /** It may run off the panel. */
  readonly loose?: boolean;
}

export type Range = [number, number];

export interface PanelSpec {
  readonly title: string;
  readonly y: string;
  /** The name and the unit of x. */
  readonly x: readonly [string, string];
  /** Only the lowest of a stack names its x. */
  readonly stacked?: boolean;
  readonly log?: { readonly x?: boolean; readonly y?: boolean };
  readonly height: number;
  readonly series: readonly Series[];
  /** Lines that are not listed under the cursor, but that the scale makes room for. */
  readonly extras?: readonly XY[];
  readonly marks?: readonly Mark[];
  /** Draws under the series. */
  under?(plot: uPlot): void;
}

/** Panels that share a zoom and a cursor. */
export class Link {
  readonly plots = new Set<uPlot>();
  range?: Range;
  home?: Range;

  constructor(readonly key: string) {}

  /** With no range, back to the first view. */
  zoom(range?: Range): void {
    this.range = range;
    for (const plot of this.plots) plot.setScale('x', this.limits(plot.data[0]));
  }

  limits(x: ArrayLike<number>): { min: number; max: number } {
    const [min, max] = this.range ?? this.home ?? [x[0], x[x.length - 1]];
    return { min, max };
  }
}

const AXIS = { stroke: INK, font: '11px system-ui, sans-serif', labelFont: '11px system-ui, sans-serif', gap: 2 };
const LINES = { grid: { stroke: GRID, width: 1 }, ticks: { stroke: GRID, width: 1, size: 3 } };
/** A logarithmic y spans at most this ratio. */
const DEEPEST = 1e7;

export class Panel {
  readonly element: HTMLElement;
  private readonly readout = h('output');
  private readonly marks: Marks;
  private plot?: uPlot;

  constructor(
    private readonly spec: PanelSpec,
    private readonly link: Link,
  ) {
    this.marks = new Marks(spec.marks ?? []);
    const style = `height: ${spec.height + 20}px`;
    this.element = h(
      'figure',
      { className: 'panel', style },
      h('figcaption', {}, h('b', {}, spec.title), this.readout),
    );
  }

  /** Draws at this width, or moves to it. A mark that was dragged in vain goes back. */
  fit(width: number): void {
    if (!this.plot) this.link.plots.add((this.plot = this.create(width)));
    else if (this.plot.width !== width) this.plot.setSize({ width, height: this.spec.height });
    else this.marks.place(this.plot);
  }

  destroy(): void {
    if (this.plot) this.link.plots.delete(this.plot);
    this.plot?.destroy();
  }

  private create(width: number): uPlot {
    const { spec, link } = this;
    const { series, log = {}, height } = spec;
    const data = uPlot.join(series.map((line) => tableOf(line, log)));
    const axis = (isLog: boolean | undefined, most: number): uPlot.Axis => ({
      ...AXIS,
      ...LINES,
      values: (_, ticks) => ticks.map((tick) => figureOf(tick, 6)),
      ...(isLog && { splits: (_, __, min, max) => logTicks(min, max, most), filter: (_, ticks) => ticks }),
    });
    const options: uPlot.Options = {
      width,
      height,
      padding: [6, 12, 0, 0],
      pxAlign: false,
      legend: { show: false },
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 4 },
        bind: { dblclick: () => () => (link.zoom(), null) },
        sync: { key: link.key, scales: ['x', null], filters: { pub: (type) => type === 'mousemove' } },
      },
      scales: {
        x: { time: false, distr: log.x ? 3 : 1, range: (_, min, max) => [min, max], ...link.limits(data[0]) },
        y: { distr: log.y ? 3 : 1, range: (plot) => this.rangeOfY(link.limits(plot.data[0])) },
      },
      axes: [
        {
          ...axis(log.x, width / 38),
          size: 20,
          space: 44,
          ...(!spec.stacked && { label: `${spec.x[0]} (${spec.x[1]})`, labelSize: 16 }),
        },
        { ...axis(log.y, height / 22), size: 46, space: 22, label: spec.y, labelSize: 14 },
      ],
      series: [
        {},
        ...series.map(({ colour, width = 1, dash }) => ({ stroke: colour, width, dash, points: { show: false } })),
      ],
      hooks: {
        drawAxes: [(plot) => spec.under?.(plot)],
        draw: [(plot) => this.marks.place(plot)],
        setCursor: [(plot) => this.read(plot)],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            if (width < 4) return;
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
            link.zoom([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
          },
        ],
      },
    };
    return new uPlot(options, data, this.element);
  }

  private rangeOfY({ min, max }: { min: number; max: number }): Range {
    const { series, extras = [], log } = this.spec;
    const rangeOf = (lines: readonly XY[]): Range | undefined => {
      let [low, high] = [Infinity, -Infinity];
      for (const { x, y } of lines) {
        for (let i = 0; i < x.length; i++) {
          if (x[i] < min || x[i] > max || (log?.y && y[i] <= 0)) continue;
          if (y[i] < low) low = y[i];
          if (y[i] > high) high = y[i];
        }
      }
      return low <= high ? [low, high] : undefined;
    };
    const [low, high] = rangeOf([...series.filter(({ loose }) => !loose), ...extras]) ?? rangeOf(series) ?? [1, 1];
    if (log?.y) return [Math.max(low, high / DEEPEST) / 1.3, high * 1.5];
    const room = (high - low) * 0.08 || Math.abs(high) * 0.1 || 1;
    return [low - room, high + room];
  }

  private read(plot: uPlot): void {
    const { left = -1 } = plot.cursor;
    const at = plot.posToVal(left, 'x');
    const values = this.spec.series.flatMap((line) => {
      const value = valueAt(line, at);
      return Number.isNaN(value)
        ? []
        : h('span', { style: `border-color: ${line.colour}`, title: line.label }, figureOf(value));
    });
    fill(this.readout, left >= 0 && [`${figureOf(at)} ${this.spec.x[1]}`, values]);
  }
}

function tableOf({ x, y }: XY, log: NonNullable<PanelSpec['log']>): uPlot.AlignedData {
  const first = log.x ? x.findIndex((value) => value > 0) : 0;
  return [
    x.slice(first),
    y.slice(first).map((value) => (Number.isFinite(value) && !(log.y && value <= 0) ? value : null)),
  ];
}

/** The height of the line as drawn; NaN beyond its ends. */
function valueAt({ x, y }: XY, at: number): number {
  const after = x.findIndex((value) => value >= at);
  if (after < 1) return NaN;
  return y[after - 1] + ((y[after] - y[after - 1]) * (at - x[after - 1])) / (x[after] - x[after - 1]);
}
