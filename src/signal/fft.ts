import FFT from 'fft.js';
import { expect } from './expect.js';

/** Bins 0 to size/2 of the transform of a real signal, with the sign exp(-2πi·k·n/size). */
export interface HalfSpectrum {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

// A plan costs several transforms to build. Sizes are powers of two, so all plans together are under twice the largest.
const plans = new Map<number, FFT>();

function planFor(size: number): FFT {
  const plan = plans.get(size) ?? new FFT(size);
  plans.set(size, plan);
  return plan;
}

/** The smallest power of two that holds `length` samples. */
export function fftSize(length: number): number {
  expect.number({ length });
  return 2 ** Math.max(2, Math.ceil(Math.log2(length)));
}

/** Pads with zeros to `size`, a power of two. */
export function realFft(samples: Float64Array, size = fftSize(samples.length)): HalfSpectrum {
  expect.samples({ samples });
  expect.that({ size }, () => size >= 2 && Number.isInteger(Math.log2(size)), 'a power of two');
  expect.that({ size }, () => size >= samples.length, `at least the ${samples.length} samples`);
  const padded = new Float64Array(size);
  padded.set(samples);
  const bins = new Float64Array(2 * size);
  planFor(size).realTransform(bins, padded);
  const [re, im] = [new Float64Array(size / 2 + 1), new Float64Array(size / 2 + 1)];
  for (let k = 0; k <= size / 2; k++) {
    re[k] = bins[2 * k];
    im[k] = bins[2 * k + 1];
  }
  return { size, re, im };
}

/** The size of each bin, times `scale`. */
export function amplitudesOf({ re, im }: HalfSpectrum, scale: number): Float64Array {
  expect.samples({ re, im });
  expect.number({ scale });
  const amplitudes = new Float64Array(re.length);
  for (let k = 0; k < re.length; k++) amplitudes[k] = scale * Math.sqrt(re[k] * re[k] + im[k] * im[k]);
  return amplitudes;
}

/** The first `length` samples of the inverse of `realFft`. */
export function inverseRealFft({ size, re, im }: HalfSpectrum, length = size): Float64Array {
  expect.samples({ re, im });
  expect.that({ size }, () => size >= 2 && Number.isInteger(Math.log2(size)), 'a power of two');
  expect.that({ length }, () => length >= 0 && length <= size, `at most the size, ${size}`);
  // The Hartley transform, re - im, is real and its own inverse, so one more real transform does it.
  const hartley = new Float64Array(size);
  hartley[0] = re[0];
  hartley[size / 2] = re[size / 2];
  for (let k = 1; k < size / 2; k++) {
    hartley[k] = re[k] - im[k];
    hartley[size - k] = re[k] + im[k];
  }
  const back = realFft(hartley, size);
  const samples = new Float64Array(length);
  for (let i = 0; i < length; i++)
    samples[i] = (i <= size / 2 ? back.re[i] - back.im[i] : back.re[size - i] + back.im[size - i]) / size;
  return samples;
}

/** Multiplies the spectrum by a complex gain. Leave room in `size` for the filter's response, or it wraps around. */
export function filterInFrequency(
  samples: Float64Array,
  dt_s: number,
  gainAt: (frequency_hz: number) => readonly [re: number, im: number],
  size = fftSize(samples.length),
): Float64Array {
  expect.positive({ dt_s });
  const { re, im } = realFft(samples, size);
  for (let k = 0; k < re.length; k++) {
    const gain = gainAt(k / (size * dt_s));
    const real = re[k] * gain[0] - im[k] * gain[1];
    im[k] = re[k] * gain[1] + im[k] * gain[0];
    re[k] = real;
  }
  return inverseRealFft({ size, re, im }, samples.length);
}

/** The integral from zero, by dividing the spectrum by iω. The mean, which that cannot hold, is integrated as a line. */
export function integrateInFrequency(samples: Float64Array, dt_s: number): Float64Array {
  expect.samples({ samples });
  expect.positive({ dt_s });
  const size = fftSize(2 * samples.length);
  const level = samples.reduce((sum, sample) => sum + sample, 0) / size;
  const rest = filterInFrequency(samples, dt_s, (hz) => [0, hz === 0 ? 0 : -1 / (2 * Math.PI * hz)], size);
  return rest.map((value, i) => value - rest[0] + level * i * dt_s);
}
