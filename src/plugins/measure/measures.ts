import { attach, defineStage, horizontals, type Recording } from '../../core/api.js';
import { rotatablePair, withMotion } from '../../toolkit/index.js';
import { combiners, PERCENTILES_OPTION, SEED_OPTION, type Measures } from './combinations.js';
import { durationMeasures } from './durations.js';
import { fourierFindings, hvFindings, meanFourierFindings } from './fourier.js';
import { intensityMeasures, rotatedIntensities } from './intensities.js';
import { driftWarnings, PEAKS, rotatedMeasures, timeDomainMeasures } from './time-domain.js';

const rank = { type: 'integer', minimum: 1, maximum: 100 } as const;
const positive = { type: 'number', exclusiveMinimum: 0 } as const;
const ec8Period = { type: 'number', minimum: 0.01, maximum: 4 } as const;

export const measures = defineStage({
  name: 'measures',
  version: '2',
  earlier: { '1': { defaults: { durations: false, eas: false } } },
  describes: true,
  summary: 'Peaks, energy, durations, spectrum intensities, Fourier measures, and combinations of the horizontals.',
  measures: [
    'pga_*',
    'pgv_*',
    'pgd_cm',
    'sma_cm_s2',
    'smv_cm_s',
    'eda_*',
    'arias_cm_s',
    'cav_cm_s',
    'rms_*',
    't05_s',
    't75_s',
    't95_s',
    'significant_duration_5_75_s',
    '*_duration_s',
    '*_period_s',
    'housner_cm',
    'vsi_cm',
    'si_cm',
    'asi_cm_s',
    'epa_cm_s2',
    'epv_cm_s',
    'dga_cm_s2',
    'bandwidth_hz',
    'hv_peak*',
    '*_pga_cm_s2',
    '*_pgv_cm_s',
    '*_pgd_cm',
    'rotd*_arias_cm_s',
    'rotd*_cav_cm_s',
    'rotd*_housner_cm',
  ],
  spectra: ['fas', 'hv', 'quadratic_fas', 'eas'],
  doubts: { 'velocity-drift': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      intensities: {
        type: 'boolean',
        default: true,
        description: "Also Housner's intensity, VSI, ASI, EPA, EPV and DGA, which take 241 oscillators a component.",
      },
      fourier: {
        type: 'boolean',
        default: true,
        description: 'Also the smoothed Fourier spectrum, predominant period, bandwidth, and H/V ratio.',
      },
      eas: {
        type: 'boolean',
        default: true,
        earlier: false,
        description: "With fourier, also the horizontals' quadratic-mean and effective amplitude spectra.",
      },
      durations: {
        type: 'boolean',
        default: true,
        earlier: false,
        description: 'Also the 5-75% and sorted durations.',
      },
      percentiles: PERCENTILES_OPTION,
      sma_rank: { ...rank, default: 3, description: 'The half-cycle, by size, that gives sustained acceleration.' },
      smv_rank: { ...rank, default: 5, description: 'The half-cycle, by size, that gives sustained velocity.' },
      eda_lowpass: { ...positive, default: 9, description: 'The corner for effective design acceleration, in Hz.' },
      bracket: { ...positive, default: 0.05, description: 'The threshold of bracketed duration, in g.' },
      si_damping: {
        type: 'number',
        minimum: 0,
        exclusiveMaximum: 1,
        default: 0.05,
        description: 'The damping of si_cm, as a fraction of critical. The other intensities are defined at 0.05.',
      },
      dga_from: { ...ec8Period, default: 0.1, description: 'The shortest period that DGA is fitted over, in s.' },
      dga_to: { ...ec8Period, default: 2, description: 'The longest period that DGA is fitted over, in s.' },
      dga_ground: {
        enum: ['A', 'B', 'C', 'D', 'E'],
        default: 'A',
        description: 'The EC8 ground type whose Type 1 shape DGA scales.',
      },
      smoothing: {
        type: 'number',
        minimum: 5,
        maximum: 100,
        default: 40,
        description: 'The bandwidth coefficient b of Konno and Ohmachi. Smaller is smoother.',
      },
      hv_from: { ...positive, default: 0.2, description: 'The lowest frequency of the H/V ratio, in Hz.' },
      hv_to: { ...positive, default: 20, description: 'The highest frequency of the H/V ratio, in Hz.' },
      seed: SEED_OPTION,
    },
  },
  check({ dga_from, dga_to, hv_from, hv_to }) {
    if (dga_from > dga_to) return `dga_from (${dga_from} s) must not be above dga_to (${dga_to} s)`;
    return hv_from < hv_to ? undefined : `hv_from (${hv_from} Hz) must be below hv_to (${hv_to} Hz)`;
  },
  create: () => ({
    recording(given, { options, each }) {
      let recording = each(given, (component, { options }) => {
        const moving = withMotion(component);
        const measured = attach(component, {
          measures: {
            ...timeDomainMeasures(moving, options),
            ...(options.durations && durationMeasures(component)),
            ...(options.intensities && intensityMeasures(component, options)),
          },
          warn: driftWarnings(component, moving),
        });
        return options.fourier ? attach(measured, fourierFindings(component, options.smoothing)) : measured;
      });
      if (options.fourier) recording = attach(recording, hvFindings(recording, options.hv_from, options.hv_to));
      if (options.fourier && options.eas)
        recording = attach(recording, meanFourierFindings(recording, options.smoothing));
      const { pair, warn } = rotatablePair(recording, withMotion);
      const rotated = pair && {
        ...rotatedMeasures(pair, options.percentiles),
        ...(options.intensities && rotatedIntensities(pair, options.percentiles)),
      };
      return attach(recording, { measures: { ...combinedPeaks(recording, options.seed), ...rotated }, warn });
    },
  }),
});

function combinedPeaks(recording: Recording, seed: number): Measures {
  const both = horizontals(recording);
  if (both.length !== 2) return {};
  return Object.fromEntries(
    Object.entries(combiners(recording.id, seed)).flatMap(([way, combine]) =>
      PEAKS.map(({ name, unit }) => [
        `${way}_${name}`,
        [combine(both[0].measures[name]?.value, both[1].measures[name]?.value), unit],
      ]),
    ),
  );
}
