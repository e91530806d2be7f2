import { addSeconds } from '../../core/model/time.js';
import type { RecordSearch } from '../../core/plugins/source.js';

/** The time that a channel's samples span, and how much of it has none. */
export interface Coverage {
  readonly start_ms: number;
  readonly end_ms: number;
  readonly gaps_s: number;
}

/** A channel may lack this much of the window, and still be whole. */
export const SLACK_S = 1;

const toMs = (time_ns: bigint) => Number(time_ns / 1_000_000n);

/** Of pieces in order of time. A step of under half a sample is the clock's jitter. */
export function coverageOf(pieces: readonly { start_ns: bigint; length_s: number; count: number }[]): Coverage {
  let [reach_ns, gaps_s] = [pieces[0].start_ns, 0];
  for (const { start_ns, length_s, count } of pieces) {
    const [step_s, end_ns] = [Number(start_ns - reach_ns) / 1e9, addSeconds(start_ns, length_s)];
    if (step_s > length_s / count / 2) gaps_s += step_s;
    if (end_ns > reach_ns) reach_ns = end_ns;
  }
  return { start_ms: toMs(pieces[0].start_ns), end_ms: toMs(reach_ns), gaps_s };
}

/** What a channel lacks of the window, in words. Empty if nothing. */
export function shortfallOf({ start_ms, end_ms, gaps_s }: Coverage, search: RecordSearch): string {
  const [late_s, early_s] = [(start_ms - toMs(search.start_ns)) / 1000, (toMs(search.end_ns) - end_ms) / 1000];
  return [
    late_s > SLACK_S && `starts ${Math.round(late_s)} s late`,
    gaps_s > 0 && `has ${Number(gaps_s.toPrecision(3))} s of gaps`,
    early_s > SLACK_S && `ends ${Math.round(early_s)} s early`,
  ]
    .filter(Boolean)
    .join(' and ');
}
