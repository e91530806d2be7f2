// What the baselines that are fitted to the velocity have in common.

import { attach, Rejection, type Component } from '../../core/api.js';
import { fitLine, mean, trapezoids } from '../../signal/index.js';
import { fitPolynomial, type FitOptions } from './polynomial.js';

const CURVE_POINTS = 100;

export const timeOption = (what: string) =>
  ({ type: 'number', exclusiveMinimum: 0, description: `${what}, in s from the start of the cut.` }) as const;

export function checkOrder({ t1_s = 0, t2_s = Infinity }: { t1_s?: number; t2_s?: number }): string | undefined {
  return t1_s < t2_s ? undefined : `t1_s (${t1_s} s) must be before t2_s (${t2_s} s)`;
}

/** The nearest sample. `name` is the option that gave the time. */
export function sampleAt({ acc, dt_s }: Component, time_s: number, name: string): number {
  const index = Math.round(time_s / dt_s);
  if (index >= acc.length)
    throw new Rejection(
      `${name} is ${time_s} s, but the record ends at ${Number(((acc.length - 1) * dt_s).toPrecision(9))} s`,
    );
  return index;
}

/** Fits a polynomial to the velocity, from zero, and takes its derivative off the acceleration. */
export function withoutPolynomial(component: Component, degree: number, except?: FitOptions['except']): Component {
  const { acc, dt_s } = component;
  const fitted = acc.length - (except ? except[1] - except[0] - 1 : 0);
  if (fitted <= degree + 1) throw new Rejection(`${fitted} samples are too few for degree ${degree}`);
  const { values, slopes } = fitPolynomial(trapezoids(acc, dt_s), degree, { fromZero: true, except });
  const shown = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => Math.round((i * (acc.length - 1)) / CURVE_POINTS));
  return corrected(
    component,
    acc.map((sample, i) => sample - slopes[i] / dt_s),
    shown,
    shown.map((i) => values[i]),
  );
}

/**
 * Fits lines to the velocity before sample `first` (from zero) and after `last`, joins them, and takes the three slopes
 * off the acceleration.
 */
export function withoutSegments(component: Component, first: number, last: number) {
  const { acc, dt_s } = component;
  const end = acc.length - 1;
  if (last <= first || last >= end - 1)
    throw new Rejection(
      `the break times, ${spoken(first, dt_s)} and ${spoken(last, dt_s)}, must be in order and before the end, ${spoken(end, dt_s)}`,
    );
  const vel = trapezoids(acc, dt_s);
  const atFirst = first > 0 ? fitPolynomial(vel.subarray(0, first + 1), 1, { fromZero: true }).values[first] : 0;
  const { intercept: atLast, slope } = fitLine(vel.subarray(last));
  const during = (atLast - atFirst) / (last - first) / dt_s;
  const [before, after] = [first > 0 ? atFirst / first / dt_s : during, slope / dt_s];
  // A sample on a break takes half of each level, so that trapezoids give back the lines.
  const levelAt = (i: number) => (i < first ? before : i < last ? during : after);
  const result = corrected(
    component,
    acc.map((sample, i) => sample - (levelAt(i - 0.5) + levelAt(i + 0.5)) / 2),
    [0, first, last, end],
    [0, atFirst, atLast, atLast + slope * (end - last)],
  );
  return { result: withOffset(result, first, last), levels_cm_s2: [before, during, after] };
}

/** With the break times, and the mean displacement after the last. */
export function withOffset(component: Component, first: number, last: number): Component {
  const { dis, dt_s } = component;
  return attach(component, {
    measures: { t1_s: [first * dt_s, 's'], t2_s: [last * dt_s, 's'], pd_cm: [dis && mean(dis.subarray(last)), 'cm'] },
  });
}

const spoken = (index: number, dt_s: number) => `${Number((index * dt_s).toPrecision(9))} s`;

function corrected(component: Component, acc: Float64Array, indices: number[], baseline: number[]): Component {
  const { dt_s } = component;
  const vel = trapezoids(acc, dt_s);
  const times_s = Float64Array.from(indices, (i) => i * dt_s);
  const curves = { baseline: { role: 'baseline', times_s, values: Float64Array.from(baseline) } } as const;
  return { ...component, acc, vel, dis: trapezoids(vel, dt_s), curves };
}
