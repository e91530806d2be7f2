import type { Component, Curve, Recording } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import { chart, extentOf, figure, type Mark } from '../../plugins/output/charts/chart.js';
import { accelerationOf, captionsOf, directionOf } from '../../plugins/output/charts/display.js';
import { rawIntegrals } from '../../plugins/output/charts/raw-integrals.js';
import { svgText } from '../../plugins/output/charts/svg-text.js';
import { colourOf, figureOf, GREY, INK } from '../../plugins/output/charts/svg.js';
import { peakPreserving } from '../../plugins/output/charts/thin.js';
import { peak } from '../../signal/statistics.js';
import { withMotion } from '../../toolkit/motion.js';
import { secondsAfter } from '../../toolkit/windows.js';
import type { Subject } from './subject.js';

type Trace = 'acc' | 'vel' | 'dis';
type Range = readonly [number, number];

export interface Framing {
  readonly traces?: readonly Trace[];
  readonly raw?: boolean;
  readonly from?: number;
  readonly to?: number;
  readonly title?: string;
}

/** A component in one branch, and when it starts on the figure's axis. */
type Drawn = {
  readonly component: Component;
  readonly start_s: number;
  readonly label?: string;
  readonly colour: string;
};

const TRACES = {
  acc: { name: 'acceleration', unit: 'cm/s²', points: 1200, size: 0.6 },
  vel: { name: 'velocity', unit: 'cm/s', points: 800, size: 0.8 },
  dis: { name: 'displacement', unit: 'cm', points: 500, size: 1.2 },
};
const COLUMNS = 3;
const LONGEST_NOTE = 44;

/** A column for each channel, and a row, on one scale, for each trace. */
export function figureText({ branches, input }: Subject, framing: Framing): string {
  const { recording } = branches[0];
  const [reference] = (input ?? recording).components;
  const all = branches.flatMap(({ name, recording }, i) =>
    recording.components.map((component): Drawn => ({
      component: calibrated(component),
      start_s: secondsAfter(reference, component),
      label: branches.length > 1 ? name : framing.raw ? 'corrected' : undefined,
      colour: branches.length > 1 || framing.raw ? colourOf(i) : INK,
    })),
  );
  if (framing.raw && !input) throw new UsageError('--raw: only a volume that groundline wrote holds its raw input');
  const traces = tracesToDraw(all, input !== undefined, framing);
  const window = windowOf(all, framing);
  const channels = [...new Set(all.map(({ component }) => component.channel))];
  const columns = channels.map((channel) => all.filter(({ component }) => component.channel === channel));
  const legend: Mark[] = [];

  const rows = traces.map((trace, row) => {
    const marks = columns.map((column) => column.flatMap((drawn) => marksOf(drawn, trace, window)));
    const raws = columns.map(([first]) => (framing.raw && input ? rawMark(input, first, trace, window) : []));
    const domain = domainOf(marks.flat(), raws.flat());
    return columns.map((column, i) => {
      const { component } = column[0];
      const shown = [...raws[i], ...marks[i]];
      legend.push(...shown);
      const isLast = row === traces.length - 1;
      const unit = component.uncalibrated ?? TRACES[trace].unit;
      return chart({
        width: Math.max(310, 640 / channels.length),
        height: isLast ? 168 : 150,
        title: row === 0 ? [component.channel, directionOf(component)].filter(Boolean).join(', ') : undefined,
        note: column.length === 1 ? noteOf(component, trace, unit) : trace === 'dis' ? offsetsOf(column) : undefined,
        x: { domain: window, label: isLast ? 'time (s)' : undefined },
        y: { domain, label: `${component.uncalibrated ? 'uncalibrated' : TRACES[trace].name} (${unit})` },
        marks: shown.map((mark) => ({ ...mark, label: undefined })),
      });
    });
  });
  const blocks = channels.flatMap((_, i) => (i % COLUMNS === 0 ? rows.map((row) => row.slice(i, i + COLUMNS)) : []));
  const heading = framing.title === undefined ? headingOf(recording, reference) : [framing.title].filter(Boolean);
  return svgText(figure(blocks, { heading, legend }));
}

function calibrated(component: Component): Component {
  const acc = accelerationOf(component);
  return acc ? { ...component, acc, uncalibrated: undefined } : component;
}

function tracesToDraw(all: readonly Drawn[], isOurs: boolean, { traces }: Framing): readonly Trace[] {
  const unfit = all.find(({ component }) => component.uncalibrated ?? component.acc.some(Number.isNaN))?.component;
  if (unfit && traces?.some((trace) => trace !== 'acc'))
    throw new Error(
      `${unfit.channel} ${unfit.uncalibrated ? `is in ${unfit.uncalibrated}` : 'has a gap'}, so it cannot be integrated`,
    );
  // The integrals of a record that nobody has corrected are mostly drift.
  const isCorrected = isOurs || all.every(({ component }) => component.history === 'processed');
  return traces ?? (isCorrected && !unfit ? ['acc', 'vel', 'dis'] : ['acc']);
}

function windowOf(all: readonly Drawn[], framing: Framing): Range {
  const first_s = Math.min(...all.map(({ start_s }) => start_s));
  const last_s = Math.max(
    ...all.map(({ start_s, component }) => start_s + (component.acc.length - 1) * component.dt_s),
  );
  const { from = first_s, to = last_s } = framing;
  if (Math.max(from, first_s) >= Math.min(to, last_s))
    throw new UsageError(
      `nothing lies from ${figureOf(from)} s to ${figureOf(to)} s; the record runs from ${figureOf(first_s)} s to ${figureOf(last_s)} s`,
    );
  return [from, to];
}

function lineOf(samples: Float64Array, start_s: number, dt_s: number, trace: Trace, [from, to]: Range): Mark {
  const first = Math.max(0, Math.floor((from - start_s) / dt_s));
  const part = samples.subarray(first, Math.max(0, Math.ceil((to - start_s) / dt_s) + 1));
  const kept = [...peakPreserving(part, TRACES[trace].points)];
  return {
    kind: 'line',
    x: kept.map((i) => start_s + (first + i) * dt_s),
    y: kept.map((i) => part[i]),
    size: TRACES[trace].size,
  };
}

function marksOf({ component, start_s, label, colour }: Drawn, trace: Trace, window: Range): Mark[] {
  const line = { ...lineOf(withMotion(component)[trace], start_s, component.dt_s, trace, window), label, colour };
  if (trace !== 'dis') return [line];
  const { curves = {} } = component;
  const [lower, upper] = ['lower', 'upper'].map((role) => Object.values(curves).find((curve) => curve.role === role));
  const gnss = curves.gnss as Curve | undefined;
  const along = ({ times_s, values }: Curve) => ({ x: times_s.map((time_s) => start_s + time_s), y: values });
  const marks: (Mark | undefined)[] = [
    lower && upper && { kind: 'band', ...along(lower), y2: upper.values, colour, label: '90% interval' },
    line,
    gnss && { kind: 'line', ...along(gnss), dashed: true, label: 'GNSS' },
  ];
  return marks.filter((mark) => mark !== undefined);
}

/** Raw traces may widen a scale by half on each side. Beyond that, their drift runs off the panel. */
function domainOf(marks: readonly Mark[], raws: readonly Mark[]): Range {
  const [[low, high], all] = [marks, [...marks, ...raws]].map((some) => extentOf(some.flatMap(({ y, y2 }) => [y, y2])));
  return [Math.max(all[0], low - (high - low) / 2), Math.min(all[1], high + (high - low) / 2)];
}

function rawMark(input: Recording, { component, start_s }: Drawn, trace: Trace, window: Range): Mark[] {
  const raw = input.components.find(({ channel }) => channel === component.channel);
  const acc = raw && accelerationOf(raw);
  if (!acc) return [];
  const { from_s, [trace]: samples } =
    trace === 'acc' ? { from_s: 0, acc } : { acc, ...rawIntegrals({ ...raw, acc }, [component]) };
  if (!samples) return [];
  return [
    { ...lineOf(samples, start_s - component.offset_s + from_s, raw.dt_s, trace, window), colour: GREY, label: 'raw' },
  ];
}

function noteOf(component: Component, trace: Trace, unit: string): string {
  const { pd_cm, pd_low_cm, pd_high_cm } = component.measures;
  if (trace !== 'dis' || !pd_cm) return `peak ${figureOf(peak(withMotion(component)[trace]), 3)} ${unit}`;
  const interval =
    pd_low_cm && pd_high_cm ? ` (${figureOf(pd_low_cm.value, 3)} to ${figureOf(pd_high_cm.value, 3)})` : '';
  return `PD ${figureOf(pd_cm.value, 3)}${interval} cm`;
}

function offsetsOf(column: readonly Drawn[]): string | undefined {
  const offsets = column.flatMap(({ label, component: { measures } }) =>
    measures.pd_cm ? `${label} ${figureOf(measures.pd_cm.value, 3)}` : [],
  );
  const text = `PD: ${offsets.join(', ')} cm`;
  return offsets.length > 0 && text.length <= LONGEST_NOTE ? text : undefined;
}

function headingOf(recording: Recording, reference: Component): string[] {
  const captions = captionsOf(recording, reference).map(([name, text]) => `${name}: ${text}`);
  return [recording.id, captions.join('. ')].filter(Boolean);
}
