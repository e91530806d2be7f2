import uPlot from 'uplot';
import { GRID, INK, figureOf } from '../../charts/svg.js';
import { textWidth, ticksOf, tickText } from '../../charts/ticks.js';
import { fill, h } from './dom.js';
import { Marks } from './marks.js';
import type { PanelSpec, Range, Series } from './panel-spec.js';
import { isThinned, readingAt, snapped } from './reading.js';
import { saveButtons } from './save-buttons.js';
import { savedAs } from './save.js';
import { stillOf } from './still.js';
import type { XY } from './unpack.js';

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
const CAPTION_PX = 34;
/** Thinning shows once the points are this far apart. */
const COARSE_PX = 2;

export class Panel {
  readonly element: HTMLElement;
  private readonly readout = h('output');
  private readonly notice = h('span', { className: 'notice' });
  private readonly marks: Marks;
  private plot?: uPlot;

  constructor(
    private readonly spec: PanelSpec,
    private readonly link: Link,
  ) {
    this.marks = new Marks(spec.marks ?? []);
    const style = `height: ${spec.height + CAPTION_PX}px`;
    const shift = spec.series.find((line) => line.shift)?.shift;
    const saved = savedAs(spec.name ?? spec.title, () => stillOf(spec, this.shown(), this.rangeOfY(this.shown())));
    this.element = h(
      'figure',
      { className: 'panel', style },
      h(
        'figcaption',
        {},
        h('b', {}, spec.title),
        shift !== undefined && h('small', {}, ` raw is drawn less ${figureOf(shift)}`),
        saveButtons(saved),
        this.readout,
      ),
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

  private shown(): Range {
    const lines = this.spec.series;
    const ends = [
      Math.min(...lines.map(({ x }) => x.find((at) => at > 0) ?? 0)),
      Math.max(...lines.map(({ x }) => x[x.length - 1])),
    ];
    const { min, max } = this.link.limits(this.plot?.data[0] ?? ends);
    return [min, max];
  }

  private create(width: number): uPlot {
    const { spec, link } = this;
    const { series, log = {}, height } = spec;
    const data = uPlot.join(series.map((line) => tableOf(line, log)));
    const axis = (way: 'x' | 'y', length_px: (plot: uPlot) => number): uPlot.Axis => ({
      ...AXIS,
      ...LINES,
      space: 1,
      splits: (plot, _, min, max) => ticksOf([min, max], length_px(plot), way, log[way]),
      filter: (_, ticks) => ticks,
      values: (_, ticks) => ticks.map(tickText),
    });
    const roomFor = (_: uPlot, labels: string[] | null) =>
      Math.max(46, ...(labels ?? []).map((label) => 7 + textWidth(label)));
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
        y: { distr: log.y ? 3 : 1, range: (plot) => this.rangeOfY(Object.values(link.limits(plot.data[0]))) },
      },
      axes: [
        {
          ...axis('x', (plot) => plot.bbox.width / devicePixelRatio),
          size: 20,
          ...(!spec.stacked && { label: `${spec.x[0]} (${spec.x[1]})`, labelSize: 16 }),
        },
        { ...axis('y', () => height - (spec.stacked ? 26 : 42)), size: roomFor, label: spec.y, labelSize: 14 },
      ],
      series: [
        {},
        ...series.map(({ colour, width = 1, dash }) => ({ stroke: colour, width, dash, points: { show: false } })),
      ],
      hooks: {
        drawAxes: [(plot) => spec.under?.(plot)],
        draw: [(plot) => this.marks.place(plot), (plot) => this.warn(plot)],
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

  private rangeOfY([min, max]: readonly number[]): Range {
    const { series, extras = [], log } = this.spec;
    const rangeOf = (lines: readonly (XY & { shift?: number })[]): Range | undefined => {
      let [low, high] = [Infinity, -Infinity];
      for (const { x, y, shift = 0 } of lines) {
        for (let i = 0; i < x.length; i++) {
          if (x[i] < min || x[i] > max || (log?.y && y[i] <= 0)) continue;
          if (y[i] - shift < low) low = y[i] - shift;
          if (y[i] - shift > high) high = y[i] - shift;
        }
      }
      return low <= high ? [low, high] : undefined;
    };
    const [low, high] = rangeOf([...series.filter(({ loose }) => !loose), ...extras]) ?? rangeOf(series) ?? [1, 1];
    if (log?.y) return [Math.max(low, high / DEEPEST) / 1.3, high * 1.5];
    const room = (high - low) * 0.08 || Math.abs(high) * 0.1 || 1;
    return [low - room, high + room];
  }

  /** Says so where a zoom is finer than what the page holds. */
  private warn(plot: uPlot): void {
    const { min = 0, max = 0 } = plot.scales.x;
    const least_s = (COARSE_PX * (max - min) * devicePixelRatio) / plot.bbox.width;
    const isCoarse =
      this.link.range !== undefined && this.spec.series.some((line) => isThinned(line, min, max, least_s));
    plot.over.append(fill(this.notice, isCoarse && 'Outline only: not every sample here is in the report'));
  }

  private read(plot: uPlot): void {
    const { left = -1 } = plot.cursor;
    if (left < 0) return void fill(this.readout);
    const at = snapped(this.spec.series, plot.posToVal(left, 'x'));
    const values = this.spec.series.flatMap((line) => {
      const [low, high] = readingAt(line, at);
      const text = low === high ? figureOf(low) : [...new Set([figureOf(low, 3), figureOf(high, 3)])].join('…');
      return Number.isNaN(low) || line.mute
        ? []
        : [' ', h('span', { style: `border-color: ${line.colour}` }, h('small', {}, line.label), ` ${text}`)];
    });
    fill(this.readout, `${figureOf(at, this.spec.log?.x ? 4 : 7)} ${this.spec.x[1]}`, values);
  }
}

function tableOf({ x, y, shift = 0 }: Series, log: NonNullable<PanelSpec['log']>): uPlot.AlignedData {
  const first = log.x ? x.findIndex((value) => value > 0) : 0;
  return [
    x.slice(first),
    y.slice(first).map((value) => (Number.isFinite(value) && !(log.y && value <= 0) ? value - shift : null)),
  ];
}
