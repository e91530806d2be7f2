import { applyBiquads, minus, runningSum, taper, type Biquad } from '../../../signal/index.js';
import type { Baseline } from './search.js';

/** Takes the baseline off the acceleration, low-passes it, and integrates twice with a taper on the first samples. */
export function correctedDisplacement(
  acc: Float64Array,
  dt_s: number,
  baseline: Baseline,
  lowpass: readonly Biquad[],
  taperSamples: number,
): Float64Array {
  // A taper that reached past T1 would eat into the fling.
  const integrate = (samples: Float64Array) => taper(runningSum(samples, dt_s), Math.min(taperSamples, baseline.t1), 0);
  const dis = integrate(integrate(applyBiquads(withoutBaseline(acc, baseline), lowpass, true)));
  // Only without a taper does it not start at zero.
  return dis[0] === 0 ? dis : minus(dis, dis[0]);
}

function withoutBaseline(acc: Float64Array, { t1, t2, initial_cm_s2, middle_cm_s2, final_cm_s2 }: Baseline) {
  const level = new Float64Array(acc.length)
    .fill(initial_cm_s2, 0, t1)
    .fill(middle_cm_s2, t1, t2)
    .fill(final_cm_s2, t2);
  level[t1] = (initial_cm_s2 + middle_cm_s2) / 2;
  level[t2] = (middle_cm_s2 + final_cm_s2) / 2;
  for (let i = 0; i < acc.length; i++) level[i] = acc[i] - level[i];
  return level;
}
