// The second generalized coordinate system of Spudich and Chiou (2015), for ruptures that bend or have several strands.
import type { RuptureSegment } from '../../core/api.js';
import { distanceAndAzimuth, type Point } from '../../signal/index.js';
import { faultCoordinates, faultCorners } from '../../toolkit/index.js';

type Vector = readonly [number, number];

interface Placed {
  readonly segment: RuptureSegment;
  /** -1 if its strand runs against the rupture's nominal strike. */
  readonly sense: number;
  /** U at the start of its top edge. */
  readonly start_km: number;
}

/** A segment that starts this near the end of another continues its strand. */
const JOINED_KM = 0.1;
const ON_TRACE_KM = 1e-9;

const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1]];
const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1];
const endOf = (segment: RuptureSegment): Point => faultCorners(segment)[1];

/** U runs along the strike from the rupture's first end, and T across it, positive to the right. */
export function gc2(rupture: readonly RuptureSegment[], site: Point) {
  const placed = place(rupture);
  const terms = placed.map(({ segment, sense, start_km }) => {
    const { along_km: u, across_km } = faultCoordinates(segment, site);
    const t = Math.max(Math.abs(across_km), ON_TRACE_KM);
    // ∫ds/r² along the segment: the angle that it subtends, over t.
    const weight = Math.atan2(segment.length_km * t, t * t + u * (u - segment.length_km)) / t;
    return { weight, u_km: start_km + sense * u, t_km: sense * across_km };
  });
  const total = terms.reduce((sum, { weight }) => sum + weight, 0);
  const [u_km, t_km] = (['u_km', 't_km'] as const).map(
    (key) => terms.reduce((sum, term) => sum + term.weight * term[key], 0) / total,
  );
  const ends = placed.flatMap(({ segment, sense, start_km }) => [start_km, start_km + sense * segment.length_km]);
  const [first_km, last_km] = [Math.min(...ends), Math.max(...ends)];
  return { u_km, t_km, ry_km: u_km - (first_km + last_km) / 2, ry0_km: Math.max(0, first_km - u_km, u_km - last_km) };
}

/** Chains the segments, in whatever order they are listed. */
function strandsOf(rupture: readonly RuptureSegment[]): RuptureSegment[][] {
  const strands = rupture.map((segment) => [segment]);
  for (const strand of [...strands]) {
    while (strands.includes(strand)) {
      const end = endOf(strand[strand.length - 1]);
      const next = strands.findIndex(
        (one) => one !== strand && distanceAndAzimuth(end, one[0]).distance_km <= JOINED_KM,
      );
      if (next < 0) break;
      strand.push(...strands.splice(next, 1)[0]);
    }
  }
  return strands;
}

function place(rupture: readonly RuptureSegment[]): Placed[] {
  const flat = (point: Point): Vector => {
    const { along_km, across_km } = faultCoordinates(rupture[0], point);
    return [along_km, across_km];
  };
  const strands = strandsOf(rupture).map((segments) => {
    const [from, to] = [flat(segments[0]), flat(endOf(segments[segments.length - 1]))];
    return { segments, from, to, chord: minus(to, from) };
  });
  const ends = strands.flatMap(({ from, to }) => [from, to]);
  const apart = ([a, b]: readonly Vector[]) => Math.hypot(...minus(a, b));
  const farthest = ends.flatMap((a) => ends.map((b) => [a, b])).reduce((a, b) => (apart(b) > apart(a) ? b : a));
  const trial = minus(farthest[1], farthest[0]);
  const leaning = strands.reduce((sum, { chord }) => sum + dot(chord, trial), 0) < 0 ? -1 : 1;
  const senses = strands.map(({ chord }) => (leaning * dot(chord, trial) < 0 ? -1 : 1));
  const [x, y] = [0, 1].map((axis) => strands.reduce((sum, { chord }, j) => sum + senses[j] * chord[axis], 0));
  const strike: Vector = [x / Math.hypot(x, y), y / Math.hypot(x, y)];
  const origin = farthest[dot(trial, strike) < 0 ? 1 : 0];
  return strands.flatMap(({ segments, from, to }, j) => {
    const sense = senses[j];
    let reached_km = dot(minus(sense > 0 ? from : to, origin), strike);
    return (sense > 0 ? segments : segments.toReversed()).map((segment) => {
      reached_km += segment.length_km;
      return { segment, sense, start_km: sense > 0 ? reached_km - segment.length_km : reached_km };
    });
  });
}
