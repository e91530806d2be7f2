import type { Component, Curve } from '../../../core/api.js';
import { mean, minus, trapezoids } from '../../../signal/index.js';
import { withMotion } from '../../../toolkit/index.js';
import { samplesOf } from './display.js';

const hasBaseline = ({ curves = {} }: Component): boolean =>
  Object.values(curves).some(({ role }) => role === 'baseline');

/** The share of a window, at its start, that is taken to show the sensor's zero. */
const LEAD_IN = 0.05;

export interface RawIntegrals {
  readonly from_s: number;
  readonly vel?: Float64Array;
  readonly dis?: Float64Array;
  /** A result's baseline, moved onto `vel` from the velocity that it was fitted to, whatever zero that one had. */
  onVelocity(baseline: Curve, result: Component): Float64Array;
}

/**
 * The integrals of an input over the windows of the results that have a baseline, less their first sample, as in
 * eBASCO. Without a baseline, the mean of the first result's start is taken off instead.
 */
export function rawIntegrals({ acc, dt_s }: Component, results: readonly Component[]): RawIntegrals {
  const fitted = results.filter(hasBaseline);
  const ends = (fitted.length > 0 ? fitted : results.slice(0, 1)).flatMap((result) => samplesOf(result, dt_s));
  const [first, end] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, acc.length];
  const part = acc.subarray(first, end);
  const level = fitted.length > 0 ? part[0] : mean(part.subarray(0, Math.ceil(LEAD_IN * part.length)));
  const vel = Number.isFinite(level) ? trapezoids(minus(part, level), dt_s) : undefined;
  const dis = vel && trapezoids(vel, dt_s);
  return {
    from_s: first * dt_s,
    vel,
    dis,
    onVelocity({ times_s, values }, result) {
      if (!vel || !dis || times_s.length < 2) return values;
      // The two velocities differ by a line. Its slope is the one that makes the displacements agree.
      const ends_s = [times_s[0], times_s[times_s.length - 1]];
      const [from, to] = ends_s.map((time_s) => Math.round((result.offset_s + time_s) / dt_s) - first);
      const [start, stop] = ends_s.map((time_s) => Math.round(time_s / result.dt_s));
      const corrected = withMotion(result);
      const lift = vel[from] - corrected.vel[start] - values[0];
      const area = values.reduce(
        (sum, value, i) => (i ? sum + ((value + values[i - 1]) * (times_s[i] - times_s[i - 1])) / 2 : 0),
        0,
      );
      const span_s = ends_s[1] - ends_s[0];
      const slope =
        (2 * (dis[to] - dis[from] - (corrected.dis[stop] - corrected.dis[start]) - area - lift * span_s)) / span_s ** 2;
      return Number.isFinite(slope)
        ? values.map((value, i) => value + lift + slope * (times_s[i] - ends_s[0]))
        : values;
    },
  };
}
