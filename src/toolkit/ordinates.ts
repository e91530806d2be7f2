import type { Component } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { responseSpectrum } from '../signal/oscillator.js';
import { percentiles } from '../signal/rotated-peaks.js';
import { rotatedSpectrum } from '../signal/rotated-spectrum.js';
import { atRates, rateFor } from './upsample.js';

/** The unit of each response spectrum. */
export const RESPONSE_UNITS = { sa: 'cm/s^2', sd: 'cm', sv: 'cm/s', psa: 'cm/s^2', psv: 'cm/s' } as const;
export type Ordinates = Record<keyof typeof RESPONSE_UNITS, Float64Array>;

/** The percentiles over the angles, as the keys of spectra name them. */
export const ROTD = ['rotd00', 'rotd50', 'rotd100'] as const;
export type RotD = (typeof ROTD)[number];

export interface Oscillators {
  readonly periods_s: readonly number[];
  readonly damping: number;
  /** Splits the steps linearly at short periods, as PEER does. It wins over `resample`. */
  readonly substeps?: boolean;
  /** Interpolates the record within its band at short periods. */
  readonly resample?: boolean;
}

type Solution = readonly [sd: number, sv: number, sa: number];
type Solved = Map<number, Solution>;

// Spectra, intensities and tables ask for many of the same oscillators. Samples never change, so each is solved once.
const solved = new WeakMap<Float64Array, Map<string, Solved>>();

/** The five response spectra of a component. */
export function ordinatesOf({ acc, dt_s }: Component, oscillators: Oscillators): Ordinates {
  const { periods_s, damping, substeps = false } = oscillators;
  expect.samples({ acc });
  expect.list({ periods_s });
  const key = `${dt_s} ${damping} ${substeps}`;
  const ofRecord = solved.get(acc) ?? new Map<string, Solved>();
  solved.set(acc, ofRecord);

  const rows = new Map<number, Solution>();
  const samplesAt = atRates(acc);
  for (const [rate, periods] of byRate(oscillators, dt_s, acc.length)) {
    const known: Solved = ofRecord.get(`${key} ${rate}`) ?? new Map();
    ofRecord.set(`${key} ${rate}`, known);
    const missing = periods.filter((period_s) => !known.has(period_s));
    if (missing.length > 0) {
      const found = responseSpectrum(samplesAt(rate), dt_s / rate, missing, damping, substeps);
      missing.forEach((period_s, k) => known.set(period_s, [found.sd[k], found.sv[k], found.sa[k]]));
    }
    for (const period_s of periods) rows.set(period_s, known.get(period_s)!);
  }

  const [sd, sv, sa] = [0, 1, 2].map((which) => Float64Array.from(periods_s.map((T) => rows.get(T)![which])));
  const pseudo = (power: number, rigid: Float64Array) =>
    sd.map((value, k) => (periods_s[k] === 0 ? rigid[k] : value * ((2 * Math.PI) / periods_s[k]) ** power));
  return { sa, sd, sv, psa: pseudo(2, sa), psv: pseudo(1, sv) };
}

/** The RotD spectra of two simultaneous, perpendicular components. `more` names further percentiles, such as 84. */
export function rotatedOrdinatesOf(
  [x, y]: readonly [Component, Component],
  oscillators: Oscillators,
  quantity: 'sa' | 'psa',
  more: readonly number[] = [],
): Record<RotD | `rotd${number}`, Float64Array> {
  const { periods_s, damping, substeps } = oscillators;
  expect.component({ x, y });
  expect.oscillators(periods_s, damping);
  const byPeriod = new Map<number, Float64Array>();
  const [xAt, yAt] = [atRates(x.acc), atRates(y.acc)];
  for (const [rate, periods] of byRate(oscillators, x.dt_s, x.acc.length)) {
    const peaks = rotatedSpectrum([xAt(rate), yAt(rate)], x.dt_s / rate, periods, damping, quantity, substeps);
    periods.forEach((period_s, k) => byPeriod.set(period_s, peaks[k]));
  }
  const all = Array.from(periods_s, (period_s) => percentiles(byPeriod.get(period_s)!));
  const [rotd00, rotd50, rotd100] = ROTD.map((name) => Float64Array.from(all, (values) => values[name]));
  const others = more.map((percent) => [
    `rotd${String(percent).padStart(2, '0')}`,
    Float64Array.from(periods_s, (period_s) => percentileOf(byPeriod.get(period_s)!, percent)),
  ]);
  return { ...(Object.fromEntries(others) as Record<string, Float64Array>), rotd00, rotd50, rotd100 };
}

/** Linear between the sorted values, which makes 50 the median. */
function percentileOf(values: Float64Array, percent: number): number {
  const [sorted, at] = [values.toSorted(), (percent / 100) * (values.length - 1)];
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below + (at % 1) * (above - below);
}

/** The periods, by how many times the record's rate is raised for them. */
function byRate({ periods_s, substeps, resample }: Oscillators, dt_s: number, count: number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const period_s of periods_s) {
    const rate = resample && !substeps ? rateFor(period_s, dt_s, count) : 1;
    if (!groups.get(rate)?.push(period_s)) groups.set(rate, [period_s]);
  }
  return groups;
}
