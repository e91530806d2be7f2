import { formatTime } from '../../../core/api.js';
import type { DataRecord } from './record.js';

/** After a longer gap, what follows is another trigger. */
const MAX_GAP_S = 600;
/** Gaps may take this many samples for each that is present, and so many besides. That bounds their memory. */
const GAP_ALLOWANCE = { each: 4, besides: 150_000 };
/** Rates closer than this are one rate, as in libmseed. */
const RATE_TOLERANCE = 1e-4;

/** The records of one channel that make one trace. */
export interface Segment {
  readonly placed: { readonly record: DataRecord; readonly index: number }[];
  count: number;
  /** Samples in gaps. */
  missing: number;
  gaps: number;
  overlapping: number;
  /** The furthest that a record's time stamp lies from its place, in s. */
  drift_s: number;
  /** Leap seconds since its first sample. */
  leaps_s: number;
}

const secondsBetween = (a: DataRecord, b: DataRecord) => Number(b.start_ns - a.start_ns) / 1e9;

/** Puts one channel's records in order of time, each at its sample. */
export function segmentsOf(records: readonly DataRecord[]): Segment[] {
  const segments: Segment[] = [];
  for (const record of records.toSorted((a, b) => Number(a.start_ns - b.start_ns))) {
    const last = segments.at(-1);
    if (!last || !place(last, record)) {
      const placed = [{ record, index: 0 }];
      segments.push({ placed, count: record.count, missing: 0, gaps: 0, overlapping: 0, drift_s: 0, leaps_s: 0 });
    }
  }
  return segments;
}

/** False if the record does not continue the segment. */
function place(segment: Segment, record: DataRecord): boolean {
  const { placed, count, missing } = segment;
  const [first, previous] = [placed[0].record, placed[placed.length - 1]];
  const leap_s = leapBetween(previous.record, record);
  // From the previous record, so that a clock's slow drift opens no gap.
  const index = previous.index + Math.round((secondsBetween(previous.record, record) + leap_s) / previous.record.dt_s);
  const gap = Math.max(0, index - count);
  const allowance = GAP_ALLOWANCE.besides + GAP_ALLOWANCE.each * (count - missing);
  const isSameRate = Math.abs(record.dt_s / first.dt_s - 1) < RATE_TOLERANCE;
  if (!isSameRate || gap * first.dt_s > MAX_GAP_S || missing + gap > allowance) return false;
  placed.push({ record, index });
  segment.missing += gap;
  segment.gaps += Math.sign(gap);
  segment.overlapping += Math.max(0, Math.min(count - index, record.count));
  segment.count = Math.max(count, index + record.count);
  segment.leaps_s += leap_s;
  segment.drift_s = Math.max(
    segment.drift_s,
    Math.abs(secondsBetween(first, record) + segment.leaps_s - index * first.dt_s),
  );
  return true;
}

/** A leap second, if the next record is out by just that. Not all recorders flag one, but it ends June or December. */
function leapBetween(record: DataRecord, next: DataRecord): number {
  const early_s = record.count * record.dt_s - secondsBetween(record, next);
  const leap_s = Math.round(early_s);
  if (Math.abs(leap_s) !== 1 || Math.abs(early_s - leap_s) > Math.min(0.1, record.dt_s / 2)) return 0;
  const halfYear = (time_ns: bigint) => Math.floor(new Date(Number(time_ns / 1_000_000n)).getUTCMonth() / 6);
  const endsHalfYear = halfYear(record.start_ns) !== halfYear(next.start_ns + 1_000_000_000n);
  return leap_s === record.leap_s || leap_s === next.leap_s || (leap_s === 1 && endsHalfYear) ? leap_s : 0;
}

/** NaN in gaps, and where overlapping records disagree. */
export function samplesOf(
  { placed, count }: Segment,
  decode: (record: DataRecord, target: Float64Array) => void,
): Float64Array {
  const samples = new Float64Array(count).fill(NaN);
  let end = 0;
  for (const { record, index } of placed) {
    const target = samples.subarray(index, index + record.count);
    const earlier = index < end ? target.slice(0, end - index) : undefined;
    decode(record, target);
    earlier?.forEach((sample, i) => (target[i] = sample === target[i] ? sample : NaN));
    end = Math.max(end, index + record.count);
  }
  return samples;
}

export function warningsOf(segment: Segment, pieces: number): string[] {
  const { placed, gaps, missing, overlapping, drift_s, leaps_s } = segment;
  const { dt_s, start_ns } = placed[0].record;
  return [
    gaps > 0 && `${missing} samples are missing, in ${gaps} ${gaps === 1 ? 'gap' : 'gaps'}`,
    overlapping > 0 && `${overlapping} samples come twice; any that disagree count as a gap`,
    leaps_s !== 0 && 'it spans a leap second, after which its times are a second from UTC',
    drift_s > dt_s && `its time stamps stray up to ${drift_s.toPrecision(2)} s from its sampling rate`,
    pieces > 1 &&
      `long gaps or changes of rate split this channel into ${pieces} traces; this one starts at ${formatTime(start_ns)}`,
  ].filter((warning) => warning !== false);
}
