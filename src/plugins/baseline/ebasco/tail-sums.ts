import { fitLine } from '../../../signal/index.js';

/** c0 + c1·u + c2·u², where u counts samples back from the last. */
export type Quadratic = readonly [c0: number, c1: number, c2: number];

const WIDTH = 6;

/**
 * Sums from each sample to the end, which give any tail's line and any candidate's variance in constant time.
 * Two things limit cancellation: time runs back from the end, and a rough line of the tail is taken out first.
 */
export class TailSums {
  /** The rough line of the velocity, as its value at the end and its change for each step back. */
  readonly rough: readonly [number, number];
  private readonly sums: Float64Array;

  /** Covers the samples from `first` on. The rough line is fitted from `quiet` on. */
  constructor(vel: Float64Array, first: number, quiet: number) {
    const last = vel.length - 1;
    const { intercept, slope } = fitLine(vel.subarray(quiet));
    const level = intercept + slope * (last - quiet);
    this.rough = [level, -slope];
    // Row k sums over u < k. With w the velocity less the rough line, and x its integral along u: w, u·w, x, u·x, u²·x, x².
    const sums = (this.sums = new Float64Array((last - first + 2) * WIDTH));
    for (let u = 0, x = 0, before = 0; u <= last - first; u++) {
      const w = vel[last - u] - level + slope * u;
      if (u > 0) x += (before + w) / 2;
      before = w;
      const row = u * WIDTH;
      sums[row + 6] = sums[row] + w;
      sums[row + 7] = sums[row + 1] + u * w;
      sums[row + 8] = sums[row + 2] + x;
      sums[row + 9] = sums[row + 3] + u * x;
      sums[row + 10] = sums[row + 4] + u * u * x;
      sums[row + 11] = sums[row + 5] + x * x;
    }
  }

  /** The least-squares line of w over the last `count` samples: its value at u = 0, and its slope along u. */
  line(count: number): [number, number] {
    const [sum, moment] = [this.sums[count * WIDTH], this.sums[count * WIDTH + 1]];
    const middle = (count - 1) / 2;
    const slope = (moment - middle * sum) / ((count * (count * count - 1)) / 12);
    return [sum / count - slope * middle, slope];
  }

  /** The sum of x - q and of its square, over `from` <= u < `to`. */
  residuals(from: number, to: number, [c0, c1, c2]: Quadratic): [sum: number, squares: number] {
    const { sums } = this;
    const [low, high] = [from * WIDTH, to * WIDTH];
    const count = to - from;
    // About the span's middle, odd powers of u sum to zero and even ones have closed forms.
    const middle = (from + to - 1) / 2;
    const level = c0 + middle * (c1 + middle * c2);
    const slope = c1 + 2 * middle * c2;
    const second = (count * (count * count - 1)) / 12;
    const fourth = (second * (3 * count * count - 7)) / 20;
    const x = sums[high + 2] - sums[low + 2];
    const xq = c0 * x + c1 * (sums[high + 3] - sums[low + 3]) + c2 * (sums[high + 4] - sums[low + 4]);
    const qq = count * level * level + second * (slope * slope + 2 * level * c2) + fourth * c2 * c2;
    return [x - count * level - second * c2, sums[high + 5] - sums[low + 5] - 2 * xq + qq];
  }
}
