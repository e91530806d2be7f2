import { expect } from './expect.js';

/** NaN for no samples. */
export function mean(samples: Float64Array): number {
  expect.samples({ samples });
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i];
  return sum / samples.length;
}

/** The index of the first sample with the largest absolute value. */
export function peakIndex(samples: Float64Array): number {
  expect.samples({ samples });
  let [at, most] = [0, -1];
  for (let i = 0; i < samples.length; i++) {
    const size = Math.abs(samples[i]);
    if (size > most) {
      most = size;
      at = i;
    }
  }
  return at;
}

/** The largest absolute value. */
export function peak(samples: Float64Array): number {
  return Math.abs(samples[peakIndex(samples)]);
}

/** A copy with `level` taken off every sample. */
export function minus(samples: Float64Array, level: number): Float64Array {
  expect.samples({ samples });
  expect.number({ level });
  const result = new Float64Array(samples.length);
  for (let i = 0; i < samples.length; i++) result[i] = samples[i] - level;
  return result;
}

/** The least-squares line, with time in samples from the first. */
export function fitLine(samples: Float64Array): { intercept: number; slope: number } {
  expect.samples({ samples });
  const n = samples.length;
  const [middle, level] = [(n - 1) / 2, mean(samples)];
  let moment = 0;
  for (let i = 0; i < n; i++) moment += (i - middle) * (samples[i] - level);
  const slope = n > 1 ? moment / ((n * (n * n - 1)) / 12) : 0;
  return { intercept: level - slope * middle, slope };
}

/** A copy without its least-squares line. */
export function removeLine(samples: Float64Array): Float64Array {
  const { intercept, slope } = fitLine(samples);
  const result = new Float64Array(samples.length);
  for (let i = 0; i < samples.length; i++) result[i] = samples[i] - intercept - slope * i;
  return result;
}
