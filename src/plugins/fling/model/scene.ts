import {
  applyBiquads,
  mean,
  minus,
  peak,
  Profile,
  runningSum,
  type Biquad,
  type Timing,
} from '../../../signal/index.js';
import { Blocks, integralOf } from './blocks.js';

/** What the model knows of one component. */
export interface Scene {
  readonly timing: Timing;
  readonly blocks: Blocks;
  /** The mean acceleration of the lead-in. */
  readonly level: number;
  /** The acceleration in the window, less that level, and low-passed. */
  readonly acc: Float64Array;
  readonly dt_s: number;
  /** The time of `acc[0]`. */
  readonly start_s: number;
  /** Its double integral, and the mean of that in each block. */
  readonly dis: Float64Array;
  readonly observed: Float64Array;
  /** The peak acceleration of the recording. */
  readonly pga: number;
  /** The mean square of the displacement in two bands of period, both well short of the shaking's duration. */
  readonly short: Band;
  readonly long: Band;
}

export interface Band {
  readonly scale_s: number;
  readonly power: (from_s: number, to_s: number) => number;
}

/** Integrates simultaneous components in the window, and measures their shaking. */
export function scenesOf(
  components: readonly Float64Array[],
  dt_s: number,
  timing: Timing,
  lowpass: readonly Biquad[] = [],
): Scene[] {
  const [first, onset, last] = [timing.start_s, timing.onset_s, timing.end_s].map((time) => Math.round(time / dt_s));
  const start_s = first * dt_s;
  const blocks = new Blocks(timing);
  const traces = components.map((samples) => {
    const level = mean(samples.subarray(first, Math.max(first + 1, onset)));
    const acc = applyBiquads(minus(samples.subarray(first, last + 1), level), lowpass, true);
    const dis = runningSum(runningSum(acc, dt_s), dt_s);
    return { level, acc, dis, integral: integralOf(dis, start_s, dt_s) };
  });
  const integrals = traces.map(({ integral }) => integral);
  const [short, long] = [12, 4].map((parts) => bandsOf(integrals, timing.duration_s / parts, timing));
  const pga = Math.max(...traces.map(({ acc }) => peak(acc)));
  return traces.map(({ level, acc, dis, integral }, i) => {
    const observed = blocks.means(integral);
    return { timing, blocks, level, acc, dt_s, start_s, dis, observed, pga, short: short[i], long: long[i] };
  });
}

/** Third differences of neighbouring means, which no steady tilt can reach. Half of each power is the recording's. */
function bandsOf(integrals: readonly ((time_s: number) => number)[], scale_s: number, timing: Timing): Band[] {
  const { start_s, onset_s, t5_s, end_s } = timing;
  const h = Math.min(scale_s, (end_s - start_s) / 4);
  const profiles = integrals.map((at) => {
    const square = (time_s: number) => {
      const t = Math.max(start_s + 2 * h, Math.min(end_s - 2 * h, time_s));
      return ((at(t - 2 * h) - 4 * at(t - h) + 6 * at(t) - 4 * at(t + h) + at(t + 2 * h)) / h) ** 2 / 20;
    };
    return Profile.of(square, start_s, end_s, h / 3);
  });
  return profiles.map((own) => ({
    scale_s,
    power(from_s, to_s) {
      const around = (profile: Profile) => profile.mean(from_s - h, to_s + h);
      const shared = profiles.reduce((sum, profile) => sum + around(profile), 0) / profiles.length;
      // The differences look ahead, but the ground cannot move before the first arrival.
      const arrived = Math.max(0, Math.min(1, ((from_s + to_s) / 2 - onset_s) / Math.max(h / 2, t5_s - onset_s)));
      return (arrived * (around(own) + shared)) / 2;
    },
  }));
}
