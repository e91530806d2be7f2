import { attach, defineStage, isVertical, type Component, type Recording } from '../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';
import { fitBrune } from './brune.js';

const positive = { type: 'number', exclusiveMinimum: 0 } as const;

/** The radiation pattern of S waves, their share on one horizontal, and the free surface. */
const RADIATION = 0.55 * Math.SQRT1_2 * 2;
/** A filter's gain is within a few percent of 1 this far inside its corner. */
const INSIDE_CORNER = 1.5;
/** Three unknowns need this ratio of the highest frequency to the lowest. */
const LEAST_BAND = 8;
/** The amplification by a generic crust (Boore and Thompson 2015), as gmprocess tabulates it. */
const CRUST = {
  hz: [0.001, 0.009, 0.025, 0.049, 0.081, 0.15, 0.37, 0.68, 1.11, 2.36, 5.25, 60.3],
  gain: [1, 1.01, 1.03, 1.06, 1.1, 1.19, 1.39, 1.58, 1.77, 2.24, 2.75, 4.49],
};

export const bruneFit = defineStage({
  name: 'fit-brune',
  version: '1',
  summary:
    "Fits Brune's source spectrum and kappa to each horizontal: corner frequency, moment magnitude, stress drop.",
  describes: true,
  requires: ['fas'],
  measures: ['brune_*', 'kappa_s'],
  labels: { brune_fit: ['resolved', 'corner outside the band', 'no band'] },
  options: {
    type: 'object',
    properties: {
      band_from: { ...positive, default: 0.1, description: 'The lowest frequency fitted, in Hz.' },
      band_to: { ...positive, default: 25, description: 'The highest frequency fitted, in Hz.' },
      kappa: { type: 'number', minimum: 0, description: 'Holds kappa at this value, in s. Unset, it is fitted.' },
      q0: { ...positive, default: 180, description: 'The quality factor of the path at 1 Hz.' },
      q_exponent: { type: 'number', minimum: 0, maximum: 1, default: 0.45, description: 'Q grows as f to this power.' },
      crossover: { ...positive, default: 40, description: 'Spreading is 1/R up to here, in km, and 1/√R beyond.' },
      shear_velocity: { ...positive, default: 3.7, description: 'At the source and along the path, in km/s.' },
      density: { ...positive, default: 2.8, description: 'At the source, in g/cm³.' },
      crust: { type: 'boolean', default: true, description: 'Allows for the amplification by a generic crust.' },
    },
  },
  check: ({ band_from, band_to }) =>
    band_to >= LEAST_BAND * band_from ? undefined : `band_to must be at least ${LEAST_BAND} times band_from`,
  create: () => ({
    component(component, { options, recording, note }) {
      const { fas } = component.spectra;
      if (!fas || isVertical(component)) return component;
      const [low_hz, high_hz] = bandOf(component, { from: options.band_from, to: options.band_to });
      const bins = [...fas.abscissae.keys()].filter(
        (k) => fas.abscissae[k] >= low_hz && fas.abscissae[k] <= high_hz && fas.values[k] > 0,
      );
      const hz = bins.map((k) => fas.abscissae[k]);
      const [first_hz, last_hz] = [hz[0], hz[hz.length - 1]];
      if (!(last_hz >= LEAST_BAND * first_hz)) return attach(component, { labels: { brune_fit: 'no band' } });

      const { q0, q_exponent, crossover, shear_velocity, density } = options;
      const distance_km = hypocentralKm(recording);
      const gainAt = (f: number) =>
        Math.exp((-Math.PI * f * (distance_km ?? 0)) / (q0 * f ** q_exponent * shear_velocity)) *
        (options.crust ? crustAt(f) : 1);
      const source = bins.map((k) => fas.values[k] / gainAt(fas.abscissae[k]));
      const { level_cm_s, corner_hz, kappa_s, misfit_ln } = fitBrune(hz, source, options.kappa);
      note({ from_hz: first_hz, to_hz: last_hz, distance_km, corner_hz });

      // A corner below the band leaves the moment open, and one above it leaves kappa open.
      const isResolved = corner_hz > first_hz && corner_hz < last_hz;
      const spread_km = distance_km && Math.min(distance_km, Math.sqrt(distance_km * crossover));
      const moment_n_m =
        isResolved && spread_km
          ? (4 * Math.PI * density * shear_velocity ** 3 * spread_km * level_cm_s * 1e13) / RADIATION
          : NaN;
      const radius_m = (2.34 * 1000 * shear_velocity) / (2 * Math.PI * corner_hz);
      return attach(component, {
        labels: { brune_fit: isResolved ? 'resolved' : 'corner outside the band' },
        measures: {
          kappa_s: [corner_hz < last_hz ? kappa_s : undefined, 's'],
          brune_corner_hz: [isResolved ? corner_hz : undefined, 'Hz'],
          brune_magnitude: [(Math.log10(moment_n_m) - 9.05) / 1.5, ''],
          brune_stress_drop_mpa: [((7 / 16) * moment_n_m) / radius_m ** 3 / 1e6, 'MPa'],
          brune_misfit_ln: [misfit_ln, ''],
        },
      });
    },
  }),
});

/** Inside the filter's corners and the band that stands above the noise. */
function bandOf({ measures, header, dt_s }: Component, { from, to }: { from: number; to: number }): [number, number] {
  const highpass_hz = measures.highpass_hz?.value ?? (Number(header.LOW_CUT_FREQUENCY_HZ) || 0);
  const lowpass_hz = measures.lowpass_hz?.value ?? (Number(header.HIGH_CUT_FREQUENCY_HZ) || Infinity);
  return [
    Math.max(from, highpass_hz * INSIDE_CORNER, measures.usable_low_hz?.value ?? 0),
    Math.min(to, lowpass_hz / INSIDE_CORNER, measures.usable_high_hz?.value ?? Infinity, 0.35 / dt_s),
  ];
}

function hypocentralKm({ station, event }: Recording): number | undefined {
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  if (!site || !epicentre || event?.depth_km === undefined) return undefined;
  return Math.hypot(distanceAndAzimuth(site, epicentre).distance_km, event.depth_km);
}

/** The logarithm of the gain is linear in frequency between the table's rows. */
function crustAt(f: number): number {
  const { hz, gain } = CRUST;
  const below = hz.findLastIndex((at) => at <= f);
  if (below < 0 || below === hz.length - 1) return gain[Math.max(0, below)];
  return gain[below] * (gain[below + 1] / gain[below]) ** ((f - hz[below]) / (hz[below + 1] - hz[below]));
}
