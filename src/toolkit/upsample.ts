// A line between samples cuts the crests of short waves, and so lowers the response of stiff oscillators.
// Interpolation within the record's band does not (Boore and Goulet 2014).

/** From this rate on, in Hz, ground motion itself is well sampled, and only the oscillator's own period matters. */
const FAST_HZ = 200;
/** Longer records are raised less, to fit in memory. */
const MAX_SAMPLES = 2 ** 24;

/** 1, 2, 4 or 8: how many times to raise the rate for an oscillator. Period 0 gives the samples' own peak. */
export function rateFor(period_s: number, dt_s: number, count: number): number {
  const steps = period_s / dt_s + 1e-6;
  const isSlow = dt_s * FAST_HZ > 1 + 1e-6;
  let rate = period_s === 0 ? 1 : steps < 6 ? 8 : steps < 20 ? 4 : steps < 60 && isSlow ? 2 : 1;
  while (rate > 1 && rate * count > MAX_SAMPLES) rate /= 2;
  return rate;
}

/** Gives the samples at a rate that is a power of two times their own, making each rate once. */
export function atRates(samples: Float64Array): (rate: number) => Float64Array {
  const made = new Map([[1, samples]]);
  const at = (rate: number): Float64Array => {
    const known = made.get(rate) ?? doubled(at(rate / 2), rate === 2 ? SHARP : GENTLE);
    made.set(rate, known);
    return known;
  };
  return at;
}

/** The weights of the samples on one side of a midpoint: a sinc under Blackman's window. */
function weightsOf(count: number): Float64Array {
  const weights = Float64Array.from({ length: count }, (_, k) => {
    const [x, turn] = [Math.PI * (k + 0.5), (Math.PI * (k + 0.5)) / count];
    return (Math.sin(x) / x) * (0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn));
  });
  const total = 2 * weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** The first doubling holds to 90% of Nyquist. After it, the upper half of the band is empty. */
const [SHARP, GENTLE] = [weightsOf(28), weightsOf(6)];

/** With a sample after each. Beyond its ends, the record is taken to stay level. */
function doubled(samples: Float64Array, weights: Float64Array): Float64Array {
  const [count, reach] = [samples.length, weights.length];
  const padded = new Float64Array(count + 2 * reach).fill(samples[0], 0, reach).fill(samples[count - 1], reach + count);
  padded.set(samples, reach);
  const fine = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    let sum = 0;
    for (let k = 0, at = i + reach; k < reach; k++) sum += weights[k] * (padded[at - k] + padded[at + 1 + k]);
    fine[2 * i] = samples[i];
    fine[2 * i + 1] = sum;
  }
  return fine;
}
