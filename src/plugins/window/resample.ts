/** The kernel's half-width, in steps of the lower rate. With this Kaiser window it falls by 90 dB in 0.2 of Nyquist. */
const HALF_WIDTH = 32;
const KAISER_BETA = 9.6;
const TABLE_STEPS = 1024;

const tables = new Map<number, Float64Array>();

/** The modified Bessel function I0. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (x / 2 / k) ** 2;
  return sum;
}

/** Half of a windowed sinc that cuts at this fraction of Nyquist. */
function kernelFor(cutoff: number): Float64Array {
  const table =
    tables.get(cutoff) ??
    Float64Array.from({ length: HALF_WIDTH * TABLE_STEPS + 2 }, (_, i) => {
      const x = i / TABLE_STEPS;
      const sinc = i === 0 ? 1 : Math.sin(Math.PI * cutoff * x) / (Math.PI * cutoff * x);
      return x < HALF_WIDTH ? sinc * bessel(KAISER_BETA * Math.sqrt(1 - (x / HALF_WIDTH) ** 2)) : 0;
    });
  tables.set(cutoff, table);
  return table;
}

export const resampledLength = (length: number, step: number) => Math.floor((length - 1) / step + 1e-6) + 1;

/**
 * The signal at every `step` old samples from the first, by a symmetric kernel, so that nothing moves in time.
 * Going down, it is flat to 0.8 of the new Nyquist frequency and passes nothing above that frequency. Going up, it is
 * flat to 0.9 of the old one.
 */
export function resampleBy(samples: Float64Array, step: number): Float64Array {
  const stretch = Math.max(1, step);
  const kernel = kernelFor(step > 1 ? 0.9 : 1);
  const last = samples.length - 1;
  // Beyond an end the signal is turned about that end, which continues both its level and its slope.
  const beyond = (i: number) =>
    i < 0 ? 2 * samples[0] - samples[Math.min(-i, last)] : 2 * samples[last] - samples[Math.max(2 * last - i, 0)];
  const result = new Float64Array(resampledLength(samples.length, step));
  for (let k = 0; k < result.length; k++) {
    const centre = k * step;
    let sum = 0;
    let weights = 0;
    for (let i = Math.ceil(centre - HALF_WIDTH * stretch); i <= centre + HALF_WIDTH * stretch; i++) {
      const place = (Math.abs(i - centre) * TABLE_STEPS) / stretch;
      const at = Math.floor(place);
      const weight = kernel[at] + (place - at) * (kernel[at + 1] - kernel[at]);
      sum += weight * (i >= 0 && i <= last ? samples[i] : beyond(i));
      weights += weight;
    }
    result[k] = sum / weights;
  }
  return result;
}
