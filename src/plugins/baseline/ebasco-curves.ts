import type { Curve } from '../../core/api.js';
import { baselineAt, baselineIntegralAt, type Candidate } from './ebasco/search.js';

const FAN_LINES = 8;
const FAN_POINTS = 200;

/** A few of the candidates, spread over the range of their offsets. */
export function fanOf(candidates: readonly Candidate[]): Candidate[] {
  const sorted = candidates.toSorted((a, b) => a.offset_cm - b.offset_cm);
  return [
    ...new Set(
      Array.from({ length: FAN_LINES }, (_, i) => sorted[Math.round((i * (sorted.length - 1)) / (FAN_LINES - 1))]),
    ),
  ];
}

/** The winner's baseline, and the displacement that each other candidate would have given. */
export function curvesOf(
  best: Candidate,
  fan: readonly Candidate[],
  dis: Float64Array,
  dt_s: number,
): Record<string, Curve> {
  const last = dis.length - 1;
  const curve = (role: Curve['role'], samples: number[], valueAt: (i: number) => number): Curve => ({
    role,
    times_s: Float64Array.from(samples, (i) => i * dt_s),
    values: Float64Array.from(samples, valueAt),
  });
  const even = Array.from({ length: FAN_POINTS }, (_, i) => Math.round((i * last) / (FAN_POINTS - 1)));
  const others = fan
    .filter((other) => other !== best)
    .map(
      (other, k) =>
        [
          `candidate_${k + 1}`,
          curve(
            'candidate',
            even,
            (i) => dis[i] + baselineIntegralAt(best, i, dt_s) - baselineIntegralAt(other, i, dt_s),
          ),
        ] as const,
    );
  return {
    baseline: curve('baseline', [0, best.t1, best.t2, last], (i) => baselineAt(best, i, dt_s)),
    ...Object.fromEntries(others),
  };
}
