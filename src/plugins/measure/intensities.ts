import type { Component } from '../../core/api.js';
import { ANGLES, mean, rotatedSpectrum } from '../../signal/index.js';
import { ordinatesOf } from '../../toolkit/index.js';
import { rotdMeasures, type Measures } from './combinations.js';

const DAMPING = 0.05;
const STEP_S = 0.01;
/** 0.1 s to 2.5 s. Division gives the same doubles as the period lists, whose oscillators are then shared. */
const GRID_S = Array.from({ length: 241 }, (_, k) => (10 + k) / 100);
const DGA_PERIODS = 41;

/** S, TB and TC of Eurocode 8's Type 1 spectrum, by ground type. */
const EC8 = {
  A: [1, 0.15, 0.4],
  B: [1.2, 0.15, 0.5],
  C: [1.15, 0.2, 0.6],
  D: [1.35, 0.2, 0.8],
  E: [1.4, 0.15, 0.5],
} as const;
const EC8_TD_S = 2;

interface Choices {
  readonly si_damping: number;
  readonly dga_from: number;
  readonly dga_to: number;
  readonly dga_ground: keyof typeof EC8;
}

/** Over the first ordinates of the grid, by trapezoids. */
function integral(values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 1; k < values.length; k++) sum += values[k - 1] + values[k];
  return (sum * STEP_S) / 2;
}

/** The measures that sum up a response spectrum. */
export function intensityMeasures(component: Component, options: Choices): Measures {
  const { sa, sv, psv } = ordinatesOf(component, { periods_s: GRID_S, damping: DAMPING });
  const asi = integral(sa.subarray(0, GRID_S.indexOf(0.5) + 1));
  return {
    housner_cm: [integral(psv), 'cm'],
    vsi_cm: [integral(sv), 'cm'],
    si_cm: [integral(ordinatesOf(component, { periods_s: GRID_S, damping: options.si_damping }).sv), 'cm'],
    asi_cm_s: [asi, 'cm/s'],
    epa_cm_s2: [asi / 0.4 / 2.5, 'cm/s^2'],
    epv_cm_s: [psv[GRID_S.indexOf(1)] / 2.5, 'cm/s'],
    dga_cm_s2: [designGroundAcceleration(component, options), 'cm/s^2'],
  };
}

/** The factor that best fits the EC8 shape to SA, in logarithms, at periods evenly spaced in logarithm. */
function designGroundAcceleration(component: Component, { dga_from, dga_to, dga_ground }: Choices): number {
  const periods_s = Array.from({ length: DGA_PERIODS }, (_, k) => {
    const period_s = dga_from * (dga_to / dga_from) ** (k / (DGA_PERIODS - 1));
    return Math.round(100 * period_s) / 100;
  });
  const [S, TB, TC] = EC8[dga_ground];
  const shape = (T: number) => S * (T <= TB ? 1 + (1.5 * T) / TB : 2.5 * Math.min(1, TC / T, (TC * EC8_TD_S) / T ** 2));
  const { sa } = ordinatesOf(component, { periods_s, damping: DAMPING });
  return Math.exp(mean(sa.map((value, k) => Math.log(value / shape(periods_s[k])))));
}

/** The RotD values of Housner's intensity: it is taken at each angle first. */
export function rotatedIntensities([x, y]: readonly [Component, Component], more: readonly number[]): Measures {
  const psv = rotatedSpectrum([x.acc, y.acc], x.dt_s, GRID_S, DAMPING, 'psv');
  const byAngle = new Float64Array(ANGLES);
  psv.forEach((peaks, k) => {
    const weight_s = k === 0 || k === psv.length - 1 ? STEP_S / 2 : STEP_S;
    for (let angle = 0; angle < ANGLES; angle++) byAngle[angle] += weight_s * peaks[angle];
  });
  return rotdMeasures('housner_cm', 'cm', byAngle, more);
}
