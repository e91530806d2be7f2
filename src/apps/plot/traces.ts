import type { Component, Curve, Recording } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import { extentOf, type Mark } from '../../plugins/output/charts/chart.js';
import { startOf } from '../../plugins/output/charts/clock.js';
import { accelerationOf, directionOf, shiftOf } from '../../plugins/output/charts/display.js';
import { rawIntegrals } from '../../plugins/output/charts/raw-integrals.js';
import { colourOf, dashOf, figureOf, GREY, INK } from '../../plugins/output/charts/svg.js';
import { peakPreserving } from '../../plugins/output/charts/thin.js';
import { minus, peak } from '../../signal/index.js';
import { withMotion } from '../../toolkit/motion.js';
import { columnWidth, headingOf, wrapped, type Sheet } from './sheet.js';
import type { Subject } from './subject.js';

type Trace = 'acc' | 'vel' | 'dis';
type Range = readonly [number, number];

export interface Framing {
  readonly traces?: readonly Trace[];
  readonly raw?: boolean;
  readonly from?: number;
  readonly to?: number;
  /** Thin no trace. */
  readonly whole?: boolean;
}

/** A component in one branch, and when it starts on the figure's axis. */
type Drawn = {
  readonly component: Component;
  readonly start_s: number;
  readonly label?: string;
  readonly colour: string;
  readonly dashes: readonly number[];
};

export const TRACES = {
  acc: { name: 'acceleration', unit: 'cm/s²', points: 1200, size: 0.6 },
  vel: { name: 'velocity', unit: 'cm/s', points: 800, size: 0.8 },
  dis: { name: 'displacement', unit: 'cm', points: 500, size: 1.2 },
};
const LONGEST_NOTE = 44;

export function drawnOf({ branches, input }: Subject, withRaw: boolean): Drawn[] {
  return branches.flatMap(({ name, recording }, i) =>
    recording.components.map((component) => ({
      component: calibrated(component),
      start_s: startOf(input ?? recording, component),
      label: branches.length > 1 ? name : withRaw ? 'corrected' : undefined,
      colour: branches.length > 1 || withRaw ? colourOf(i) : INK,
      dashes: dashOf(i),
    })),
  );
}

/** A column for each channel, and a row, on one scale, for each trace. */
export function tracesSheet(subject: Subject, framing: Framing): Sheet {
  const { branches, input } = subject;
  const hasGnss = branches.some(({ recording }) => recording.components.some(({ curves }) => curves?.gnss));
  const all = drawnOf(subject, framing.raw ?? hasGnss);
  const traces = tracesToDraw(all, input !== undefined, framing);
  const window = windowOf(all, framing);
  const channels = [...new Set(all.map(({ component }) => component.channel))];
  const columns = channels.map((channel) => all.filter(({ component }) => component.channel === channel));

  const rows = traces.map((trace, row) => {
    const marks = columns.map((column) => column.flatMap((drawn) => marksOf(drawn, trace, window, framing)));
    const raws = columns.map(([first]) => (framing.raw && input ? rawMark(input, first, trace, window, framing) : []));
    const domain = domainOf(marks.flat(), raws.flat());
    return columns.map((column, i) => {
      const { component } = column[0];
      const isLast = row === traces.length - 1;
      const unit = component.uncalibrated ?? TRACES[trace].unit;
      return {
        name: component.channel,
        width: columnWidth(channels.length),
        height: (isLast ? 170 : 152) + (traces.length === 1 ? 70 : 0),
        title: row === 0 ? [component.channel, directionOf(component)].filter(Boolean).join(', ') : undefined,
        note:
          column.length === 1
            ? noteOf(column[0], trace, unit, window)
            : trace === 'dis'
              ? offsetsOf(column)
              : undefined,
        x: { domain: window, name: 'time (s)', label: isLast ? 'time (s)' : undefined },
        y: { domain, label: `${component.uncalibrated ? 'uncalibrated' : TRACES[trace].name} (${unit})` },
        marks: [...raws[i], ...marks[i]],
        legend: false,
      };
    });
  });
  return { rows: wrapped(rows), heading: headingOf(branches[0].recording, input) };
}

function calibrated(component: Component): Component {
  const acc = accelerationOf(component);
  return acc ? { ...component, acc, uncalibrated: undefined } : component;
}

export function tracesToDraw(all: readonly Drawn[], isOurs: boolean, { traces }: Framing): readonly Trace[] {
  const unfit = all.find(({ component }) => component.uncalibrated ?? component.acc.some(Number.isNaN))?.component;
  if (unfit && traces?.some((trace) => trace !== 'acc'))
    throw new Error(
      `${unfit.channel} ${unfit.uncalibrated ? `is in ${unfit.uncalibrated}` : 'has a gap'}, so it cannot be integrated`,
    );
  // The integrals of a record that nobody has corrected are mostly drift.
  const isCorrected = isOurs || all.every(({ component }) => component.history === 'processed');
  return traces ?? (isCorrected && !unfit ? ['acc', 'vel', 'dis'] : ['acc']);
}

export function windowOf(all: readonly Drawn[], framing: Framing): Range {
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

function lineOf(
  samples: Float64Array,
  start_s: number,
  dt_s: number,
  trace: Trace,
  [from, to]: Range,
  { whole }: Framing,
): Mark {
  const first = Math.max(0, Math.floor((from - start_s) / dt_s));
  const part = samples.subarray(first, Math.max(0, Math.ceil((to - start_s) / dt_s) + 1));
  const kept = [...peakPreserving(part, whole ? Infinity : TRACES[trace].points)];
  return {
    kind: 'line',
    x: kept.map((i) => start_s + (first + i) * dt_s),
    y: kept.map((i) => part[i]),
    size: TRACES[trace].size,
  };
}

export function marksOf(
  { component, start_s, label, colour, dashes }: Drawn,
  trace: Trace,
  window: Range,
  framing: Framing,
): Mark[] {
  const line = {
    ...lineOf(withMotion(component)[trace], start_s, component.dt_s, trace, window, framing),
    label,
    colour,
    dashed: trace !== 'acc' && dashes,
  };
  if (trace !== 'dis') return [line];
  const { curves = {} } = component;
  const [lower, upper] = ['lower', 'upper'].map((role) => Object.values(curves).find((curve) => curve.role === role));
  const gnss = curves.gnss as Curve | undefined;
  // What lies outside the window must not set the scale.
  const along = ({ times_s, values }: Curve) => {
    const isSeen = (_: number, i: number) =>
      !(start_s + times_s[i + 1] < window[0] || start_s + times_s[i - 1] > window[1]);
    return { x: times_s.filter(isSeen).map((time_s) => start_s + time_s), y: values.filter(isSeen) };
  };
  const marks: (Mark | undefined)[] = [
    lower && upper && { kind: 'band', ...along(lower), y2: along(upper).y, colour, label: '90% interval' },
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

function rawMark(
  input: Recording,
  { component, start_s }: Drawn,
  trace: Trace,
  window: Range,
  framing: Framing,
): Mark[] {
  const raw = input.components.find(({ channel }) => channel === component.channel);
  const acc = raw && accelerationOf(raw);
  if (!acc) return [];
  const shift = trace === 'acc' ? shiftOf(acc, [component]) : undefined;
  const { from_s, [trace]: samples } =
    trace === 'acc'
      ? { from_s: 0, acc: shift ? minus(acc, shift) : acc }
      : { acc, ...rawIntegrals({ ...raw, acc }, [component]) };
  if (!samples) return [];
  return [
    {
      ...lineOf(samples, start_s - component.offset_s + from_s, raw.dt_s, trace, window, framing),
      colour: GREY,
      label: shift ? 'raw, less its mean' : 'raw',
    },
  ];
}

/** The peak is that of the window. */
function noteOf({ component, start_s }: Drawn, trace: Trace, unit: string, window: Range): string | undefined {
  const [first, last] = window.map((time_s) => (time_s - start_s) / component.dt_s);
  const seen = withMotion(component)[trace].subarray(
    Math.max(0, Math.ceil(first - 1e-6)),
    Math.max(0, Math.floor(last + 1e-6) + 1),
  );
  if (seen.length === 0) return undefined;
  const { pd_cm, pd_low_cm, pd_high_cm } = component.measures;
  if (trace !== 'dis' || !pd_cm) return `peak ${figureOf(peak(seen), 3)} ${unit}`;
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
