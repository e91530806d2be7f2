import { attach, isVertical, Rejection, type Component } from '../../core/api.js';
import { RADIANS } from '../../signal/index.js';
import { align, secondsAfter } from '../../toolkit/index.js';
import { carry } from './carry.js';

export interface Axis {
  readonly channel: string;
  readonly azimuth_deg: number;
  readonly dip_deg: number;
}

/** East, north and up. */
type Vector = readonly number[];

/** Axes that span less than this are within 30° of each other, and solving for them would amplify their noise. */
const MIN_VOLUME = 0.5;
const ROUNDING = 1e-9;

const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vector, b: Vector) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** Undefined if the orientation is not known. A plumb vertical needs no azimuth. */
export function directionOf({ azimuth_deg, dip_deg }: Partial<Axis>): Vector | undefined {
  if (dip_deg !== undefined && Math.abs(dip_deg) === 90) return [0, 0, -Math.sign(dip_deg)];
  if (azimuth_deg === undefined || dip_deg === undefined) return undefined;
  const [azimuth, dip] = [azimuth_deg * RADIANS, dip_deg * RADIANS];
  return [Math.sin(azimuth) * Math.cos(dip), Math.cos(azimuth) * Math.cos(dip), -Math.sin(dip)];
}

/** From 0 to 180; NaN if either orientation is not known. */
export function angleBetween(a: Partial<Axis>, b: Partial<Axis>): number {
  const [u, v] = [directionOf(a), directionOf(b)];
  return u && v ? Math.atan2(Math.hypot(...cross(u, v)), dot(u, v)) / RADIANS : NaN;
}

/** The motion along each axis, from two horizontals or from three components. They need not be at right angles. */
export function project(sources: readonly Component[], axes: readonly Axis[], carries: boolean): Component[] {
  const names = sources.map(({ channel }) => channel).join(' and ');
  const [a, b, c = [0, 0, 1]] = sources.map((source) => directionOf(source) ?? [0, 0, 0]);
  const volume = dot(a, cross(b, c));
  if (Math.abs(volume) < MIN_VOLUME) throw new Rejection(`${names} point too nearly the same way to be rotated`);
  const aligned = align(sources);
  if (!aligned) throw new Rejection(`${names} differ in rate, or share no time`);
  const lag = Math.max(...aligned.map((other) => Math.abs(secondsAfter(aligned[0], other)) / other.dt_s));
  const skew_deg = Math.abs(angleBetween(sources[0], sources[1]) - 90);
  const warn = {
    'samples-apart': lag > 0.1 && `${names} were combined although their samples lie ${lag.toFixed(2)} of a step apart`,
    'skewed-axes': skew_deg > 5 && `${names} are ${skew_deg.toFixed(0)}° from a right angle; check their azimuths`,
  };
  const duals = [cross(b, c), cross(c, a), cross(a, b)].slice(0, sources.length);
  return axes.map((axis) => {
    const weights = duals.map((dual) => dot(dual, directionOf(axis) ?? []) / volume);
    return attach(combine(aligned, weights, axis, carries), { warn });
  });
}

/** The component turned onto an axis that lies along it, one way or the other. */
export function turn(component: Component, axis: Axis, carries: boolean): Component {
  return angleBetween(component, axis) > 90 ? combine([component], [-1], axis, carries) : { ...component, ...axis };
}

/** The same line, the other way. */
export function opposite(component: Component): Axis {
  const { channel, azimuth_deg = 0, dip_deg = 0 } = component;
  const isPlumb = isVertical(component) && Math.abs(dip_deg) === 90;
  return { channel, azimuth_deg: isPlumb ? 0 : (azimuth_deg + 180) % 360, dip_deg: 0 - dip_deg };
}

/** With `carries`, the sum keeps the offset and the band of its parts. */
function combine(all: readonly Component[], allWeights: readonly number[], axis: Axis, carries: boolean): Component {
  const terms = all
    .map((source, i) => ({ source, weight: allWeights[i] }))
    .filter(({ weight }) => Math.abs(weight) > ROUNDING)
    .sort((p, q) => Math.abs(p.weight) - Math.abs(q.weight));
  const main = terms[terms.length - 1].source;
  const sum = (trace: 'acc' | 'vel' | 'dis') => {
    const total = new Float64Array(main.acc.length);
    for (const { source, weight } of terms) {
      const samples = source[trace];
      if (!samples) return undefined;
      for (let i = 0; i < total.length; i++) total[i] += weight * samples[i];
    }
    return total;
  };
  const combined: Component = {
    ...main,
    ...axis,
    acc: sum('acc') as Float64Array,
    vel: sum('vel'),
    dis: sum('dis'),
    // What was measured along the old axes does not hold along the new.
    measures: {},
    spectra: {},
    curves: undefined,
    labels: Object.fromEntries(terms.flatMap(({ source }) => Object.entries(source.labels))),
    warning_codes: Object.fromEntries(terms.flatMap(({ source }) => Object.entries(source.warning_codes ?? {}))),
    warnings: [...new Set(terms.flatMap(({ source }) => source.warnings))],
  };
  return carries ? carry(combined, terms) : combined;
}
