import type { Spectrum } from '../../../core/api.js';
import { mean, minus, realFft } from '../../../signal/index.js';

/** Thirty bands a decade. */
const BAND = 10 ** (1 / 30);

/**
 * A Fourier amplitude spectrum that is quick and good enough to look at, for chains that compute none: the root mean
 * square over each band. Undefined across a gap.
 */
export function sketchedFourier(acc: Float64Array, dt_s: number): Spectrum | undefined {
  const level = mean(acc);
  if (!Number.isFinite(level)) return undefined;
  const { re, im, size } = realFft(minus(acc, level));
  const [abscissae, values]: number[][] = [[], []];
  for (let start = Math.ceil(size / acc.length), end; start < re.length; start = end) {
    end = Math.min(re.length, Math.ceil(start * BAND));
    let power = 0;
    for (let k = start; k < end; k++) power += re[k] * re[k] + im[k] * im[k];
    abscissae.push((start + end - 1) / 2 / (size * dt_s));
    values.push(dt_s * Math.sqrt(power / (end - start)));
  }
  return {
    quantity: 'FAS',
    axis: 'frequency_hz',
    unit: 'cm/s',
    abscissae: new Float64Array(abscissae),
    values: new Float64Array(values),
  };
}
