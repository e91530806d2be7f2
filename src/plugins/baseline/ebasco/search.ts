import { minus, peak, trapezoids } from '../../../signal/index.js';
import type { Grid, Points } from './candidates.js';
import { TailSums } from './tail-sums.js';

/** Three joined lines in the velocity. Their slopes are the sensor's zero level before, during and after the shaking. */
export interface Baseline extends Points {
  readonly initial_cm_s2: number;
  readonly middle_cm_s2: number;
  readonly final_cm_s2: number;
}

export interface Candidate extends Baseline {
  /** sd(t) / sd(d)³ from T3 to the end, in s/cm³: the papers' |r| / (|b|·σ), without the division by a vanishing slope. */
  readonly flatness: number;
  /** The mean displacement from T3 to the end, before any filter or taper. */
  readonly offset_cm: number;
}

/** Scores every candidate, each in constant time. `vel` is the acceleration integrated by trapezoids. */
export function scoreCandidates(vel: Float64Array, dt_s: number, grid: Grid): Candidate[] {
  const tails = grid.tails.filter(({ t2 }) => t2.length > 0);
  if (tails.length === 0) return [];
  const last = vel.length - 1;
  const starts = tails.map(({ t3 }) => t3);
  const sums = new TailSums(vel, Math.min(...starts), Math.max(...starts));
  const [roughLevel, roughSlope] = sums.rough;
  const heads = grid.t1.map((t1) => ({ t1, slope: slopeThroughOrigin(vel, t1) }));
  const area = areaUnder(vel);

  // Below, time is in samples and u = last - t, so a slope along u is minus one along t.
  const candidates: Candidate[] = [];
  for (const { t3, t2: ends } of tails) {
    const count = last - t3 + 1;
    const timeSpread_s = Math.sqrt((count * count - 1) / 12) * dt_s;
    for (const t2 of ends) {
      const u2 = last - t2;
      const [level, slope] = sums.line(u2 + 1);
      const [tailSum, tailSquares] = sums.residuals(0, u2 + 1, [0, level, slope / 2]);
      const final = -(slope + roughSlope);
      const atEnd = level + roughLevel;
      const atT2 = atEnd - final * u2;
      for (const { t1, slope: initial } of heads) {
        if (t1 >= t3) continue;
        const atT1 = initial * t1;
        const middle = (atT2 - atT1) / (t2 - t1);
        // Before T2, the baseline's integral leaves the tail's parabola by bend·(u - u2)².
        const bend = (final - middle) / 2;
        const [sum, squares] = sums.residuals(u2 + 1, count, [bend * u2 * u2, level - 2 * bend * u2, slope / 2 + bend]);
        const mean = (sum + tailSum) / count;
        const variance_cm2 = Math.max(
          Number.EPSILON ** 2,
          ((squares + tailSquares) / count - mean * mean) * dt_s * dt_s,
        );
        const baselineArea = (atT1 * t1 + (atT1 + atT2) * (t2 - t1) + (atT2 + atEnd) * u2) / 2;
        candidates.push({
          t1,
          t2,
          t3,
          initial_cm_s2: initial / dt_s,
          middle_cm_s2: middle / dt_s,
          final_cm_s2: final / dt_s,
          flatness: timeSpread_s / (variance_cm2 * Math.sqrt(variance_cm2)),
          offset_cm: (area - baselineArea - mean) * dt_s,
        });
      }
    }
  }
  return candidates;
}

/** By trapezoids, with time in samples. */
function areaUnder(vel: Float64Array): number {
  let area = -(vel[0] + vel[vel.length - 1]) / 2;
  for (let i = 0; i < vel.length; i++) area += vel[i];
  return area;
}

function slopeThroughOrigin(vel: Float64Array, last: number): number {
  let moment = 0;
  for (let i = 1; i <= last; i++) moment += i * vel[i];
  return moment / ((last * (last + 1) * (2 * last + 1)) / 6);
}

/** The baseline's value at a sample, in cm/s. */
export function baselineAt(
  { t1, t2, initial_cm_s2, middle_cm_s2, final_cm_s2 }: Baseline,
  i: number,
  dt_s: number,
): number {
  return (
    (initial_cm_s2 * Math.min(i, t1) +
      middle_cm_s2 * Math.max(0, Math.min(i, t2) - t1) +
      final_cm_s2 * Math.max(0, i - t2)) *
    dt_s
  );
}

/** The baseline's integral up to a sample, in cm. */
export function baselineIntegralAt(
  { t1, t2, initial_cm_s2, middle_cm_s2, final_cm_s2 }: Baseline,
  i: number,
  dt_s: number,
): number {
  const ramp = (from: number) => Math.max(0, i - from) ** 2;
  return (
    ((initial_cm_s2 * ramp(0) + (middle_cm_s2 - initial_cm_s2) * ramp(t1) + (final_cm_s2 - middle_cm_s2) * ramp(t2)) *
      dt_s *
      dt_s) /
    2
  );
}

export interface Search {
  /** The acceleration less its first sample, and its integral. */
  readonly acc: Float64Array;
  readonly vel: Float64Array;
  readonly candidates: readonly Candidate[];
}

/** eBASCO's search (Schiappapietra et al. 2021), up to the choice among candidates. */
export function search(samples: Float64Array, dt_s: number, gridOf: (acc: Float64Array) => Grid): Search {
  const acc = minus(samples, samples[0]);
  const vel = trapezoids(acc, dt_s);
  return { acc, vel, candidates: scoreCandidates(vel, dt_s, gridOf(acc)) };
}

/** 2021: at both break points, the correction changes the acceleration by less than `eps` of itself. */
export function smallAtBreaks(acc: Float64Array, eps: number): (baseline: Baseline) => boolean {
  return ({ t1, t2, initial_cm_s2, middle_cm_s2, final_cm_s2 }) =>
    Math.abs(initial_cm_s2 + middle_cm_s2) / 2 < eps * Math.abs(acc[t1]) &&
    Math.abs(middle_cm_s2 + final_cm_s2) / 2 < eps * Math.abs(acc[t2]);
}

/** 2019: at both break points, the correction jumps by less than `eps` of the peak acceleration. */
export function smallJumps(acc: Float64Array, eps: number): (baseline: Baseline) => boolean {
  const limit_cm_s2 = eps * peak(acc);
  return ({ initial_cm_s2, middle_cm_s2, final_cm_s2 }) =>
    Math.abs(middle_cm_s2 - initial_cm_s2) < limit_cm_s2 && Math.abs(final_cm_s2 - middle_cm_s2) < limit_cm_s2;
}

/** The flattest of one or more candidates. */
export function flattest(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((best, candidate) => (candidate.flatness > best.flatness ? candidate : best));
}
