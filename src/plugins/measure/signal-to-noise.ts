import { attach, defineStage, type Component, type Spectrum } from '../../core/api.js';
import { husid, mean, minus, taper } from '../../signal/index.js';
import { firstArrival, periodTag } from '../../toolkit/index.js';
import { amplitudeSpectrum } from './fourier.js';

const SMOOTHING = 40;
const TAPER = 0.05;
const MIN_NOISE_S = 1;

export const signalToNoise = defineStage({
  name: 'signal-to-noise',
  version: '1',
  summary: 'The ratio of the Fourier amplitudes of the shaking and of the noise before it, by period.',
  measures: ['snr_t*'],
  consults: ['noise_fas'],
  options: {
    type: 'object',
    properties: {
      snr_periods: {
        type: 'array',
        items: { type: 'number', minimum: 0.001, maximum: 1000 },
        minItems: 1,
        maxItems: 200,
        default: [0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10],
        description: 'The periods, in s. One that is longer than the noise, or beyond Nyquist, has no value.',
      },
    },
  },
  create: () => ({
    component(component, { options, note }) {
      const [signal, noise] = spectraOf(component) ?? [];
      if (!signal || !noise) {
        note({ left_out: 'no noise comes before the shaking' });
        return component;
      }
      const ratios = options.snr_periods.map((period_s) => {
        const ratio = amplitudeAt(signal, 1 / period_s) / amplitudeAt(noise, 1 / period_s);
        return [`snr_t${periodTag(period_s)}`, [ratio, '']] as const;
      });
      return attach(component, { measures: Object.fromEntries(ratios) });
    },
  }),
});

/** Those that the corners were picked from, if there are such. The noise is scaled to the signal's duration. */
function spectraOf(component: Component): [signal: Spectrum, noise: Spectrum] | undefined {
  const { acc, dt_s, spectra, pads } = component;
  const { fas, noise_fas } = spectra;
  if (fas && noise_fas && String(fas.abscissae) === String(noise_fas.abscissae)) return [fas, noise_fas];
  const [first, arrival] = [pads?.before ?? 0, firstArrival(component)];
  if (arrival === undefined || (arrival - first) * dt_s < MIN_NOISE_S) return undefined;
  const noise = acc.subarray(first, arrival);
  // A long quiet tail would dilute the signal.
  const shaking = Math.round(husid(minus(acc, mean(acc)), dt_s).t95_s / dt_s) - arrival;
  const signal = acc.subarray(arrival, arrival + Math.max(noise.length, 2 * shaking));
  const spectrumOf = (samples: Float64Array) => {
    const width = Math.round(TAPER * samples.length);
    const scale = Math.sqrt(signal.length / samples.length);
    const scaled = taper(minus(samples, mean(samples)), width, width).map((value) => scale * value);
    return amplitudeSpectrum([scaled], dt_s, SMOOTHING);
  };
  return [spectrumOf(signal), spectrumOf(noise)];
}

/** Linear in the logarithms of both. NaN outside the spectrum. */
function amplitudeAt({ abscissae, values }: Spectrum, hz: number): number {
  const above = abscissae.findIndex((at) => at >= hz);
  if (abscissae[above] === hz) return values[above];
  const share = Math.log(hz / abscissae[above - 1]) / Math.log(abscissae[above] / abscissae[above - 1]);
  return values[above - 1] * (values[above] / values[above - 1]) ** share;
}
