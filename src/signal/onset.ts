import { energyIndexer } from './energy.js';
import { expect } from './expect.js';
import { mean } from './statistics.js';

/** Variances of fewer samples than this are too unsteady to compare. */
const MIN_SIDE = 10;

export interface Onset {
  readonly index: number;
  /** The standard deviation after the onset over that before it. Near 1, the record has no quiet lead-in. */
  readonly contrast: number;
}

/**
 * The first arrival: the minimum of AIC(k) = k·ln var(a[0..k]) + (n - k)·ln var(a[k..n]) (Maeda 1985), with n at
 * `end`, by default the 5% energy point.
 */
export function pickOnset(samples: Float64Array, end = energyIndexer(samples, mean(samples))(0.05)): Onset {
  expect.samples({ samples });
  expect.number({ end });
  const n = Math.min(end + 1, samples.length);
  const [sum, squares] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  accumulate(samples, sum, squares);
  // A quiet lead-in may be constant to the last bit; the floor keeps its logarithm finite.
  const floor = (1e-12 * squares[n]) / n || Number.MIN_VALUE;
  const variance = (from: number, to: number) =>
    Math.max(floor, (squares[to] - squares[from]) / (to - from) - ((sum[to] - sum[from]) / (to - from)) ** 2);
  let [index, least] = [0, Infinity];
  for (let k = MIN_SIDE; k <= n - MIN_SIDE; k++) {
    const aic = k * Math.log(variance(0, k)) + (n - k) * Math.log(variance(k, n));
    if (aic < least) [index, least] = [k, aic];
  }
  return { index, contrast: index > 0 ? Math.sqrt(variance(index, n) / variance(0, index)) : 1 };
}

/** Entry k is the sum over the first k samples, less the very first. */
function accumulate(samples: Float64Array, sum: Float64Array, squares: Float64Array): void {
  for (let i = 0; i + 1 < sum.length; i++) {
    const value = samples[i] - samples[0];
    sum[i + 1] = sum[i] + value;
    squares[i + 1] = squares[i] + value * value;
  }
}
