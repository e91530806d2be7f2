import { formatTime, parseUnit, type Trace } from '../../../core/api.js';

export type Doubts = NonNullable<Trace['warn']>;

/** What a header says of its own samples. Zero stands for nothing said. */
export interface Claims {
  readonly peak?: number;
  /** Default: the samples' own. */
  readonly peakUnit?: string;
  readonly duration_s?: number;
}

/** Agencies take their peaks before resampling or after removing a baseline, which moves them by a few percent. */
const PEAK_SLACK = 0.05;
const DURATION_SLACK = { fraction: 0.02, least_s: 1.5 };
/** Longer than any wave travels or clock drifts, and shorter than a wrong time zone. */
const DATE_SLACK_S = 3000;

/** Samples are decoded only when used, so these doubts join `warn` then. The engine reads it after the samples. */
export function doubting<T extends Pick<Trace, 'samples' | 'warn'>>(
  trace: T,
  find: (samples: Float64Array) => Doubts,
): T {
  const warn = { ...trace.warn };
  const samples = async () => {
    const values = await trace.samples();
    Object.assign(warn, trace.warn, Object.fromEntries(Object.entries(find(values)).filter(([, text]) => text)));
    return values;
  };
  return { ...trace, warn, samples };
}

/** Doubts a trace whose header contradicts it, in its peak, its duration or the date of its earthquake. */
export function heldTo(claims: Claims, trace: Trace): Trace {
  return doubting(trace, (samples) => {
    const times_s = trace.times_s?.();
    const length_s = times_s ? times_s[times_s.length - 1] - times_s[0] : samples.length * (trace.dt_s ?? NaN);
    return {
      'header-peak': peakDoubt(claims, samples, trace.unit),
      'header-duration': durationDoubt(claims.duration_s, length_s),
      'header-date': dateDoubt(trace, length_s),
    };
  });
}

/** For fields that are there but were not understood: each is its name, its text, and what was made of it. */
export function unread(...fields: [name: string, text: string | undefined, value: unknown][]): Doubts {
  const lost = fields.filter(([, text, value]) => value === undefined && /[1-9a-z]/i.test(text ?? ''));
  const list = lost.map(([name, text]) => `${name} "${text?.trim().slice(0, 60)}"`).join(' and ');
  return list ? { 'header-unread': `its header's ${list} could not be understood` } : {};
}

const brief = (value: number) => Number(value.toPrecision(4));

function peakDoubt({ peak, peakUnit }: Claims, samples: Float64Array, unit = ''): string | undefined {
  const scale = peakUnit === undefined ? 1 : Number(parseUnit(unit)?.factor) / Number(parseUnit(peakUnit)?.factor);
  if (!peak || Number.isNaN(scale)) return undefined;
  let [least, most, sum, count] = [Infinity, -Infinity, 0, 0];
  for (let i = 0; i < samples.length; i++) {
    const sample = samples[i];
    if (Number.isNaN(sample)) continue;
    if (sample < least) least = sample;
    if (sample > most) most = sample;
    sum += sample;
    count++;
  }
  const peaks = [0, sum / count].map((level) => scale * Math.max(most - level, level - least));
  const [stated, decimals] = [Math.abs(peak), /\.(\d+)$/.exec(String(peak))?.[1].length];
  const slack = PEAK_SLACK * stated + (decimals ? 0.5 / 10 ** decimals : 0);
  if (count === 0 || peaks.some((found) => Math.abs(found - stated) <= slack)) return undefined;
  return `its header gives a peak of ${stated} ${peakUnit ?? unit}, but its samples reach ${brief(peaks[0])}`;
}

function durationDoubt(stated_s: number | undefined, length_s: number): string | undefined {
  if (!stated_s) return undefined;
  return Math.abs(length_s - stated_s) > Math.max(DURATION_SLACK.least_s, DURATION_SLACK.fraction * stated_s)
    ? `its header gives a duration of ${brief(stated_s)} s, but its samples last ${brief(length_s)} s`
    : undefined;
}

function dateDoubt({ start_ns, event }: Trace, length_s: number): string | undefined {
  if (start_ns === undefined || event?.time_ns === undefined) return undefined;
  const origin_s = Number(event.time_ns - start_ns) / 1e9;
  return origin_s < -DATE_SLACK_S || origin_s > length_s + DATE_SLACK_S
    ? `its header dates the earthquake ${formatTime(event.time_ns)}, but its first sample ${formatTime(start_ns)}`
    : undefined;
}
