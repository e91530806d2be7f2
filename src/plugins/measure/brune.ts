// The ω² spectrum of Brune (1970), with the decay exp(−πκf) of Anderson and Hough (1984).

export interface BruneFit {
  /** The displacement spectrum at 0 Hz. */
  readonly level_cm_s: number;
  readonly corner_hz: number;
  readonly kappa_s: number;
  /** The root mean square of ln(observed / fitted). */
  readonly misfit_ln: number;
}

/** The corner is sought on a grid of this many points, and then twice more around the best of them. */
const SEARCH = { points: 40, rounds: 3 };

/** Least squares in ln(amplitude), of an acceleration spectrum. Without `kappa_s`, that is fitted too. */
export function fitBrune(hz: readonly number[], amplitudes: readonly number[], kappa_s?: number): BruneFit {
  const average = (values: readonly number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const middle_hz = average(hz);
  const variance = average(hz.map((f) => (f - middle_hz) ** 2));
  const displacement = amplitudes.map((value, k) => Math.log(value / (2 * Math.PI * hz[k]) ** 2));
  // Given the corner, what is left is a line in frequency.
  const fitAt = (corner_hz: number): BruneFit => {
    const rest = displacement.map((value, k) => value + Math.log1p((hz[k] / corner_hz) ** 2));
    const slope = average(rest.map((value, k) => value * (hz[k] - middle_hz))) / variance;
    const kappa = kappa_s ?? Math.max(0, -slope / Math.PI);
    const levels = rest.map((value, k) => value + Math.PI * kappa * hz[k]);
    const level = average(levels);
    const misfit_ln = Math.sqrt(average(levels.map((value) => (value - level) ** 2)));
    return { level_cm_s: Math.exp(level), corner_hz, kappa_s: kappa, misfit_ln };
  };
  let [low_hz, high_hz] = [hz[0] / 10, 10 * hz[hz.length - 1]];
  let best = fitAt(low_hz);
  for (let round = 0; round < SEARCH.rounds; round++) {
    const step = (high_hz / low_hz) ** (1 / SEARCH.points);
    for (let k = 0; k <= SEARCH.points; k++) {
      const fit = fitAt(low_hz * step ** k);
      if (fit.misfit_ln < best.misfit_ln) best = fit;
    }
    [low_hz, high_hz] = [best.corner_hz / step, best.corner_hz * step];
  }
  return best;
}
