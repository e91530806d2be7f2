import { expect } from './expect.js';

/** The standard deviation of each block of samples, which no baseline offset can raise. NaN for a block in a gap. */
export function envelopeOf(samples: Float64Array, block: number): Float64Array {
  expect.samples({ samples });
  expect.whole({ block }, 1);
  const envelope = new Float64Array(Math.floor(samples.length / block));
  for (let k = 0; k < envelope.length; k++) {
    const level = samples[k * block];
    let [sum, squares] = [0, 0];
    for (let i = k * block; i < (k + 1) * block; i++) {
      sum += samples[i] - level;
      squares += (samples[i] - level) * (samples[i] - level);
    }
    envelope[k] = Math.sqrt(Math.max(0, squares / block - (sum / block) ** 2));
  }
  return envelope;
}

/** Samples to a block of one second, but enough for a deviation to mean something. */
export const blockOf = (dt_s: number) => Math.max(10, Math.round(1 / dt_s));

/** The value that this fraction of the others lie below. */
export function quantile(values: Float64Array, fraction: number): number {
  expect.that({ values }, ArrayBuffer.isView, 'a Float64Array');
  expect.fraction({ fraction });
  return values.toSorted()[Math.floor(fraction * (values.length - 1))];
}
