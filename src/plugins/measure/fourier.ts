import {
  horizontals,
  isVertical,
  type Attachment,
  type Component,
  type Recording,
  type Spectrum,
} from '../../core/api.js';
import { amplitudesOf, fftSize, peakIndex, realFft, smoothKonnoOhmachi } from '../../signal/index.js';

/** Every spectrum is given at the frequencies 10^(k/100) Hz, so that any two can be divided. */
const PER_DECADE = 100;

/** The bandwidth coefficient of PEER's effective amplitude spectrum: a window of 1/30 of a decade. */
const EAS_SMOOTHING = 188.5;

/** The smoothed Fourier amplitudes of a record, or the quadratic mean of two, from one cycle in it up to Nyquist. */
export function amplitudeSpectrum(records: readonly Float64Array[], dt_s: number, bandwidth: number): Spectrum {
  const lengths = records.map(({ length }) => length);
  const size = fftSize(Math.max(...lengths));
  const [a, b] = records.map((acc) => amplitudesIn(acc, size, dt_s));
  const amplitudes = b ? a.map((value, k) => Math.sqrt((value * value + b[k] * b[k]) / 2)) : a;
  const first = Math.ceil(PER_DECADE * Math.log10(1 / (Math.min(...lengths) * dt_s)));
  const last = Math.floor(PER_DECADE * Math.log10(0.5 / dt_s));
  const abscissae = Float64Array.from({ length: last - first + 1 }, (_, k) => 10 ** ((first + k) / PER_DECADE));
  const values = smoothKonnoOhmachi(amplitudes, 1 / (size * dt_s), abscissae, bandwidth);
  return { quantity: 'FAS', axis: 'frequency_hz', abscissae, values, unit: 'cm/s' };
}

// A component and the horizontals' two means ask for the same transform.
const transformed = new WeakMap<Float64Array, { key: string; amplitudes: Float64Array }>();

function amplitudesIn(acc: Float64Array, size: number, dt_s: number): Float64Array {
  const [key, known] = [`${size} ${dt_s}`, transformed.get(acc)];
  const amplitudes = known?.key === key ? known.amplitudes : amplitudesOf(realFft(acc, size), dt_s);
  transformed.set(acc, { key, amplitudes });
  return amplitudes;
}

/** The quadratic mean of the horizontals, which no rotation changes: smoothed as `fas` is, and as PEER does. */
export function meanFourierFindings(recording: Recording, bandwidth: number): Attachment {
  const both = horizontals(recording);
  if (both.length !== 2 || both[0].dt_s !== both[1].dt_s) return {};
  const smoothed = (b: number) =>
    amplitudeSpectrum(
      both.map(({ acc }) => acc),
      both[0].dt_s,
      b,
    );
  const quadratic_fas = smoothed(bandwidth);
  return quadratic_fas.values.length > 0 ? { spectra: { quadratic_fas, eas: smoothed(EAS_SMOOTHING) } } : {};
}

/** At the top of the parabola through the largest ordinate and its neighbours. */
function peakFrequency({ abscissae, values }: Spectrum): number {
  const at = peakIndex(values);
  const [before, top, after] = [values[at - 1], values[at], values[at + 1]];
  const shift = (before - after) / (2 * (before - 2 * top + after));
  return abscissae[at] * 10 ** ((shift || 0) / PER_DECADE);
}

export function fourierFindings(component: Component, bandwidth: number): Attachment {
  const fas = amplitudeSpectrum([component.acc], component.dt_s, bandwidth);
  const { abscissae, values } = fas;
  if (values.length === 0) return {};
  const level = values[peakIndex(values)] / Math.SQRT2;
  const crossing = (inside: number, outward: number) => {
    const part = (values[inside] - level) / (values[inside] - values[inside + outward]);
    return abscissae[inside] * 10 ** ((outward * (part || 0)) / PER_DECADE);
  };
  const reaches = (value: number) => value >= level;
  const [low_hz, high_hz] = [crossing(values.findIndex(reaches), -1), crossing(values.findLastIndex(reaches), 1)];
  return {
    spectra: { fas },
    measures: { predominant_period_s: [1 / peakFrequency(fas), 's'], bandwidth_hz: [high_hz - low_hz, 'Hz'] },
  };
}

/** The geometric mean of the horizontals' smoothed spectra over the vertical's, in the band that no filter touched. */
export function hvFindings(recording: Recording, from_hz: number, to_hz: number): Attachment {
  const vertical = recording.components.filter((component) => !component.derived && isVertical(component));
  const three = [...horizontals(recording), ...vertical];
  if (vertical.length !== 1 || three.length !== 3 || three.some(({ spectra }) => !spectra.fas)) return {};
  const low_hz = Math.max(from_hz, ...three.map(({ measures }) => measures.highpass_hz?.value ?? 0));
  const high_hz = Math.min(to_hz, ...three.map(({ measures }) => measures.lowpass_hz?.value ?? Infinity));
  const all = three.map(({ spectra }) => spectra.fas);
  const abscissae = all[0].abscissae.filter(
    (hz) => hz >= low_hz && hz <= high_hz && all.every((fas) => fas.abscissae.includes(hz)),
  );
  if (abscissae.length === 0)
    return {
      warn: { 'no-hv': `no H/V ratio: the three components share no band between ${from_hz} Hz and ${to_hz} Hz` },
    };
  const [h1, h2, v] = all.map((fas) => fas.values.subarray(fas.abscissae.indexOf(abscissae[0])));
  const values = abscissae.map((_, k) => Math.sqrt(h1[k] * h2[k]) / v[k]);
  const hv: Spectrum = { quantity: 'HV', axis: 'frequency_hz', abscissae, values, unit: '' };
  return {
    spectra: { hv },
    measures: { hv_peak: [values[peakIndex(values)], ''], hv_peak_hz: [peakFrequency(hv), 'Hz'] },
  };
}
