// The ways to find the band in which a component is free of noise.

import type { Component, Spectrum } from '../../core/api.js';
import {
  amplitudesOf,
  energyIndexer,
  fftSize,
  mean,
  minus,
  peakIndex,
  realFft,
  removeLine,
  responseSpectrum,
  smoothKonnoOhmachi,
  taper,
} from '../../signal/index.js';

export type Range = readonly [low_hz: number, high_hz: number];

/** Response spectra hold up to this fraction of the high-pass corner's period, as in PEER's database. */
export const USABLE_PERIOD = 0.8;

const PER_DECADE = 20;
const HALF_OCTAVE = Math.round((PER_DECADE * Math.log10(2)) / 2);
/** A minimum lies under this fraction of the peak, and runs on while within this factor of its lowest value. */
const TROUGH = { depth: 0.25, flatness: 1.2 };
/** Older noise adds nothing: its spectrum already reaches 1/120 Hz. */
const MAX_NOISE_S = 120;
/** Converse and Brady (1992) look no further. */
const LONGEST_PERIOD_S = 15;
/** A spectrum that peaks beyond this is showing its noise. */
const LONGEST_PEAK_S = 4;

/** Anti-alias filters take what lies above. */
export const highestHz = (dt_s: number) => 0.4 / dt_s;

function logSpaced(from: number, to: number): Float64Array {
  const steps = Math.max(1, Math.ceil(PER_DECADE * Math.log10(to / from)));
  return Float64Array.from({ length: steps + 1 }, (_, i) => from * (to / from) ** (i / steps));
}

/**
 * Smoothed Fourier spectra after and before the sample `arrival`, from one cycle in the noise window up. The noise is
 * scaled to the signal's duration, so that their ratio is the signal-to-noise ratio.
 */
export function signalAndNoise({ acc, dt_s }: Component, arrival: number): { fas: Spectrum; noise_fas: Spectrum } {
  const noise = acc.subarray(Math.max(0, arrival - Math.round(MAX_NOISE_S / dt_s)), arrival);
  // A long quiet tail would dilute the signal.
  const shaking = energyIndexer(acc, mean(acc))(0.95) - arrival;
  const signal = acc.subarray(arrival, arrival + Math.max(noise.length, 2 * shaking));
  const size = fftSize(Math.max(noise.length, signal.length));
  const abscissae = logSpaced(1 / (noise.length * dt_s), highestHz(dt_s));
  const spectrumOf = (samples: Float64Array): Spectrum => {
    const width = Math.round(0.05 * samples.length);
    const bins = realFft(taper(minus(samples, mean(samples)), width, width), size);
    const scale = dt_s * Math.sqrt(signal.length / samples.length);
    const values = smoothKonnoOhmachi(amplitudesOf(bins, scale), 1 / (size * dt_s), abscissae, 40);
    return { quantity: 'FAS', axis: 'frequency_hz', abscissae, values, unit: 'cm/s' };
  };
  return { fas: spectrumOf(signal), noise_fas: spectrumOf(noise) };
}

/** The unbroken band, around the strongest signal that reaches `ratio`, in which all of it does. */
export function bandAboveNoise({ abscissae, values }: Spectrum, noise: Spectrum, ratio: number): Range | undefined {
  const clear = values.map((value, i) => (value >= ratio * noise.values[i] ? value : 0));
  let low = peakIndex(clear);
  let high = low;
  while (clear[low - 1] > 0) low--;
  while (clear[high + 1] > 0) high++;
  // Noise alone passes now and then, over less than an octave.
  return abscissae[high] >= 2 * abscissae[low] ? [abscissae[low], abscissae[high]] : undefined;
}

/** Where the 5% PSV is least beyond its peak: the earthquake falls towards long periods, and the noise rises. */
export function spectralMinimumHz({ acc, dt_s }: Component): number | undefined {
  const periods_s = logSpaced(0.1, LONGEST_PERIOD_S);
  const { sd } = responseSpectrum(removeLine(acc), dt_s, periods_s, 0.05);
  // Over an octave, so that a notch between two peaks does not pass for the end of the signal.
  const psv = sd
    .map((value, i) => Math.log(value / periods_s[i]))
    .map((_, i, logs) => Math.exp(mean(logs.subarray(Math.max(0, i - HALF_OCTAVE), i + HALF_OCTAVE + 1))));
  const top = peakIndex(psv.filter((_, i) => periods_s[i] <= LONGEST_PEAK_S));
  const least = Math.min(...psv.subarray(top));
  // Of a flat trough, the far end keeps the most signal.
  const at = psv.findLastIndex((value) => value <= TROUGH.flatness * least);
  return least <= TROUGH.depth * psv[top] && at < psv.length - 1 ? 1 / periods_s[at] : undefined;
}

/** The defaults of the USGS's gmprocess. */
export function bandByMagnitude(magnitude: number): Range {
  return magnitude < 3.5 ? [0.5, 25] : magnitude < 5.5 ? [0.3, 35] : [0.1, 40];
}
