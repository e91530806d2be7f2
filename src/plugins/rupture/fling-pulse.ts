// The fling of Kamai, Abrahamson and Graves (2014): one sine cycle of acceleration, which leaves an offset.

export interface FlingPulse {
  readonly offset_cm: number;
  readonly period_s: number;
  /** From the first sample. */
  readonly onset_s: number;
}

const TURN = 2 * Math.PI;
/** The mean square of the unit ramp. */
const RAMP_SQUARE = 1 / 3 + 5 / (2 * TURN ** 2);
const NODES = 96;
/** In samples. */
const SHORTEST_PERIOD = 4;

export function flingDisplacement({ offset_cm, period_s, onset_s }: FlingPulse, time_s: number): number {
  const phase = (time_s - onset_s) / period_s;
  return phase <= 0 ? 0 : phase >= 1 ? offset_cm : offset_cm * (phase - Math.sin(TURN * phase) / TURN);
}

/**
 * Velocity and acceleration are central differences of the displacement. Samples of the sine itself would not sum
 * to zero, and would drift in anyone's integration.
 */
export function flingMotion(pulse: FlingPulse, count: number, dt_s: number) {
  const wide = Float64Array.from({ length: count + 2 }, (_, i) => flingDisplacement(pulse, (i - 1) * dt_s));
  const dis = wide.slice(1, -1);
  return {
    acc: dis.map((here, i) => (wide[i + 2] - 2 * here + wide[i]) / dt_s ** 2),
    vel: dis.map((_, i) => (wide[i + 2] - wide[i]) / (2 * dt_s)),
    dis,
  };
}

/**
 * The onset and the period that fit a displacement best, by least squares, for a known offset. `misfit` is the
 * largest error over the offset; a mean error would be flattered by a long quiet tail.
 * Undefined if the displacement never gets halfway to the offset.
 */
export function fitFlingPulse(
  dis: Float64Array,
  dt_s: number,
  offset_cm: number,
): (FlingPulse & { readonly misfit: number }) | undefined {
  const firstHigh = dis.findIndex((value) => value / offset_cm >= 0.5);
  const lastLow = dis.findLastIndex((value) => value / offset_cm < 0.5);
  if (firstHigh < 0 || lastLow < 0) return undefined;
  const costOf = squaredError(dis, offset_cm);

  let best = { centre: 0, period: 0, cost: Infinity };
  const tryOut = (centre: number, period: number): boolean => {
    const cost = costOf(centre - period / 2, period);
    if (!(cost < best.cost)) return false;
    best = { centre, period, cost };
    return true;
  };
  // A best pulse spans a sample at which the record crosses half the offset.
  for (let period = SHORTEST_PERIOD; period < dis.length; period *= 1.25) {
    const stride = Math.max(period / 8, (lastLow - firstHigh) / 200);
    for (let centre = firstHigh - period / 2; centre <= lastLow + period / 2; centre += stride) tryOut(centre, period);
  }
  if (best.cost === Infinity) return undefined;
  for (let step = best.period / 4; step > 1e-4 * best.period;) {
    const { centre, period } = best;
    // The diagonal moves hold one end still, and so can slide along the end of the record.
    const moves = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((k) => tryOut(centre + (i * step) / 2, period + k * step)));
    if (!moves.includes(true)) step /= 2;
  }
  const pulse = { offset_cm, period_s: best.period * dt_s, onset_s: (best.centre - best.period / 2) * dt_s };
  let error_cm = 0;
  for (let i = 0; i < dis.length; i++)
    error_cm = Math.max(error_cm, Math.abs(dis[i] - flingDisplacement(pulse, i * dt_s)));
  return { ...pulse, misfit: error_cm / Math.abs(offset_cm) };
}

/** The sum of squared errors, less a constant, at a cost that does not grow with the record. Times are in samples. */
function squaredError(dis: Float64Array, offset_cm: number): (onset: number, period: number) => number {
  const last = dis.length - 1;
  // Integrated by parts, record times ramp is the record's remaining area times the ramp's slope.
  const remaining = new Float64Array(dis.length);
  for (let i = last - 1; i >= 0; i--) remaining[i] = remaining[i + 1] + (dis[i] + dis[i + 1]) / (2 * offset_cm);
  const slopes = Float64Array.from({ length: NODES }, (_, k) => (1 - Math.cos((TURN * (k + 0.5)) / NODES)) / NODES);
  return (onset, period) => {
    if (period < SHORTEST_PERIOD || onset < 1 || onset + period > last - 1) return Infinity;
    let product = 0;
    for (let k = 0; k < NODES; k++) {
      const x = onset + ((k + 0.5) * period) / NODES;
      const i = Math.floor(x);
      product += slopes[k] * (remaining[i] + (x - i) * (remaining[i + 1] - remaining[i]));
    }
    return last - onset - period * (1 - RAMP_SQUARE) - 2 * product;
  };
}
