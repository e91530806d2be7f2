import { Profile, type Timing } from '../../../signal/index.js';

/** With the shapes, the values and the offset, 39 blocks fill a multiple of 8 rows. */
const BLOCKS = 39;
const LEAD_BLOCKS = 4;

/** The window, cut means a fixed number of blocks: short ones in the shaking, longer ones away from it. */
export class Blocks {
  readonly count = BLOCKS;
  /** A shape of zeros, to copy. With -0, V8 stores it as doubles from the start, and spares each copy a conversion. */
  readonly blank: readonly number[] = Array.from({ length: BLOCKS + 1 }, () => -0);
  readonly edges_s: Float64Array;
  readonly middles_s: Float64Array;
  readonly widths_s: Float64Array;

  constructor({ start_s, onset_s, t5_s, t95_s, end_s, duration_s }: Timing) {
    const lead = Math.min(LEAD_BLOCKS, Math.floor(onset_s - start_s));
    const from_s = lead > 0 ? onset_s : start_s;
    const density = (t: number) => 1 / (0.35 * duration_s + Math.max(0, (t5_s - t) / 2, t - t95_s));
    const spread = Profile.of(density, from_s, end_s, duration_s / 20);
    this.edges_s = Float64Array.from({ length: BLOCKS + 1 }, (_, i) =>
      i < lead ? from_s - (from_s - start_s) * (1 - i / lead) ** 1.5 : spread.timeOf((i - lead) / (BLOCKS - lead)),
    );
    this.widths_s = this.edges_s.subarray(1).map((edge, i) => edge - this.edges_s[i]);
    this.middles_s = this.widths_s.map((width, i) => this.edges_s[i] + width / 2);
  }

  /** The mean in each block of the function that has this integral. */
  means(integral: (time_s: number) => number): Float64Array {
    const means = new Float64Array(BLOCKS);
    for (let i = 0, before = integral(this.edges_s[0]); i < BLOCKS; i++) {
      const after = integral(this.edges_s[i + 1]);
      means[i] = (after - before) / this.widths_s[i];
      before = after;
    }
    return means;
  }
}

/** The integral of a series, as a function of time. It is exact where the series is straight between samples. */
export function integralOf(samples: Float64Array, start_s: number, dt_s: number): (time_s: number) => number {
  const sums = new Float64Array(samples.length);
  for (let i = 1; i < samples.length; i++) sums[i] = sums[i - 1] + (samples[i - 1] + samples[i]) / 2;
  return (time_s) => {
    const position = (time_s - start_s) / dt_s;
    const i = Math.max(0, Math.min(samples.length - 2, Math.floor(position)));
    const part = position - i;
    return (sums[i] + part * (samples[i] + (part * (samples[i + 1] - samples[i])) / 2)) * dt_s;
  };
}
