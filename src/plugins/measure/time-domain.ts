import { G_CM_S2, type Attachment, type Component } from '../../core/api.js';
import {
  absoluteIntegral,
  applyBiquads,
  butterworth,
  husid,
  interleave,
  peak,
  peakIndex,
  rotatedAbsoluteIntegral,
  rotatedHusid,
  rotatedPeaks,
} from '../../signal/index.js';
import type { Moving } from '../../toolkit/index.js';
import { rotdMeasures, type Measures } from './combinations.js';
import { bracketedSteps, sustainedPeak } from './cycles.js';

export const PEAKS = [
  { name: 'pga_cm_s2', unit: 'cm/s^2', trace: 'acc' },
  { name: 'pgv_cm_s', unit: 'cm/s', trace: 'vel' },
  { name: 'pgd_cm', unit: 'cm', trace: 'dis' },
] as const;

const ARIAS_PER_ENERGY = Math.PI / (2 * G_CM_S2);
const EDA_ORDER = 4;

interface Choices {
  readonly sma_rank: number;
  readonly smv_rank: number;
  readonly eda_lowpass: number;
  readonly bracket: number;
}

/** Amplitudes, energy and durations of one component. */
export function timeDomainMeasures({ acc, vel, dis, dt_s }: Moving, options: Choices): Measures {
  const at = peakIndex(acc);
  const [pga, pgv, pgd] = [Math.abs(acc[at]), peak(vel), peak(dis)];
  const { energy, t05_s, t95_s } = husid(acc, dt_s);
  // A record sampled too slowly to hold anything above the corner needs no filter.
  const isFiltered = options.eda_lowpass < 0.5 / dt_s;
  const slow = isFiltered ? applyBiquads(acc, butterworth('lowpass', EDA_ORDER, options.eda_lowpass, dt_s), true) : acc;
  return {
    pga_cm_s2: [pga, 'cm/s^2'],
    pgv_cm_s: [pgv, 'cm/s'],
    pgd_cm: [pgd, 'cm'],
    pga_time_s: [at * dt_s, 's'],
    sma_cm_s2: [sustainedPeak(acc, options.sma_rank), 'cm/s^2'],
    smv_cm_s: [sustainedPeak(vel, options.smv_rank), 'cm/s'],
    eda_cm_s2: [peak(slow), 'cm/s^2'],
    eda_kennedy_cm_s2: [1.25 * (sustainedPeak(slow, 3) ?? NaN), 'cm/s^2'],
    arias_cm_s: [ARIAS_PER_ENERGY * energy, 'cm/s'],
    cav_cm_s: [absoluteIntegral(acc, dt_s), 'cm/s'],
    rms_cm_s2: [Math.sqrt((0.9 * energy) / (t95_s - t05_s)), 'cm/s^2'],
    rms_whole_cm_s2: [Math.sqrt(energy / ((acc.length - 1) * dt_s)), 'cm/s^2'],
    t05_s: [t05_s, 's'],
    t95_s: [t95_s, 's'],
    significant_duration_s: [t95_s - t05_s, 's'],
    bracketed_duration_s: [bracketedSteps(acc, options.bracket * G_CM_S2) * dt_s, 's'],
    pgv_over_pga_s: [pgv / pga, 's'],
    harmonic_period_s: [(2 * Math.PI * pgv) / pga, 's'],
    pgv_over_pgd_per_s: [pgv / pgd, '1/s'],
  };
}

/** Ground that ends at half its peak speed has not stopped: the integral shows a baseline, not the earthquake. */
export function driftWarnings(given: Component, { vel }: Moving): Attachment['warn'] {
  const isDrifting = !given.vel && Math.abs(vel[vel.length - 1]) > peak(vel) / 2;
  return {
    'velocity-drift':
      isDrifting &&
      'the velocity ends at over half its peak: PGV, PGD and long periods may show a baseline that was not removed',
  };
}

/** The resultant and the RotD values of two simultaneous, perpendicular components. */
export function rotatedMeasures([x, y]: readonly [Moving, Moving], more: readonly number[]): Measures {
  const energies = rotatedHusid(x.acc, y.acc, x.dt_s);
  const arias = energies.map(({ energy }) => ARIAS_PER_ENERGY * energy);
  const durations = energies.map(({ t05_s, t95_s }) => t95_s - t05_s);
  return Object.assign(
    rotdMeasures('arias_cm_s', 'cm/s', arias, more),
    rotdMeasures('significant_duration_s', 's', durations, more),
    rotdMeasures('cav_cm_s', 'cm/s', rotatedAbsoluteIntegral(x.acc, y.acc, x.dt_s), more),
    ...PEAKS.map(({ name, unit, trace }) => ({
      [`resultant_${name}`]: [resultant(x[trace], y[trace]), unit],
      ...rotdMeasures(name, unit, rotatedPeaks(interleave(x[trace], y[trace])), more),
    })),
  );
}

function resultant(x: Float64Array, y: Float64Array): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) {
    const square = x[i] * x[i] + y[i] * y[i];
    if (square > most) most = square;
  }
  return Math.sqrt(most);
}
