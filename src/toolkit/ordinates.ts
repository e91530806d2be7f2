import type { Component } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { responseSpectrum } from '../signal/oscillator.js';
import { percentiles } from '../signal/rotated-peaks.js';
import { rotatedSpectrum } from '../signal/rotated-spectrum.js';

/** The unit of each response spectrum. */
export const RESPONSE_UNITS = { sa: 'cm/s^2', sd: 'cm', sv: 'cm/s', psa: 'cm/s^2', psv: 'cm/s' } as const;
export type Ordinates = Record<keyof typeof RESPONSE_UNITS, Float64Array>;

/** The percentiles over the angles, as the keys of spectra name them. */
export const ROTD = ['rotd00', 'rotd50', 'rotd100'] as const;
export type RotD = (typeof ROTD)[number];

export interface Oscillators {
  readonly periods_s: readonly number[];
  readonly damping: number;
  readonly substeps?: boolean;
}

type Solved = Map<number, readonly [sd: number, sv: number, sa: number]>;

// Spectra, intensities and tables ask for many of the same oscillators. Samples never change, so each is solved once.
const solved = new WeakMap<Float64Array, Map<string, Solved>>();

/** The five response spectra of a component. */
export function ordinatesOf(
  { acc, dt_s }: Component,
  { periods_s, damping, substeps = false }: Oscillators,
): Ordinates {
  expect.samples({ acc });
  expect.list({ periods_s });
  const key = `${dt_s} ${damping} ${substeps}`;
  const ofRecord = solved.get(acc) ?? new Map<string, Solved>();
  const known: Solved = ofRecord.get(key) ?? new Map();
  solved.set(acc, ofRecord.set(key, known));

  const missing = periods_s.filter((period_s) => !known.has(period_s));
  if (missing.length > 0) {
    const found = responseSpectrum(acc, dt_s, missing, damping, substeps);
    missing.forEach((period_s, k) => known.set(period_s, [found.sd[k], found.sv[k], found.sa[k]]));
  }

  const [sd, sv, sa] = [0, 1, 2].map((which) => Float64Array.from(periods_s.map((T) => known.get(T)![which])));
  const pseudo = (power: number, rigid: Float64Array) =>
    sd.map((value, k) => (periods_s[k] === 0 ? rigid[k] : value * ((2 * Math.PI) / periods_s[k]) ** power));
  return { sa, sd, sv, psa: pseudo(2, sa), psv: pseudo(1, sv) };
}

/** The RotD spectra of two simultaneous, perpendicular components. */
export function rotatedOrdinatesOf(
  [x, y]: readonly [Component, Component],
  { periods_s, damping, substeps }: Oscillators,
  quantity: 'sa' | 'psa',
): Record<RotD, Float64Array> {
  expect.component({ x, y });
  const all = rotatedSpectrum([x.acc, y.acc], x.dt_s, periods_s, damping, quantity, substeps).map(percentiles);
  const [rotd00, rotd50, rotd100] = ROTD.map((name) => Float64Array.from(all, (values) => values[name]));
  return { rotd00, rotd50, rotd100 };
}
