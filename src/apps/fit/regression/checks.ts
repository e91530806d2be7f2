// Why a fit cannot be trusted, in words.
import type { Groups, Moments } from './moments.js';

/** Where the searches look. A maximum at the far end is no maximum. */
export const H_GRID_KM = [0, 0.3, 1, 2, 4, 7, 12, 20, 35, 60, 100, 170, 300];
export const TAU_OVER_PHI_GRID = [0, 0.1, 0.25, 0.5, 1, 2, 5, 20, 100, 1000];
const MAX_SILENT_CORRELATION = 0.999;

const inWords = (names: readonly string[]) => names.join(', ').replace(/, (?!.*, )/, ' and ');

export function checkGroups({ sizes }: Groups): void {
  const remedy = 'leave out `event` to fit by least squares';
  if (sizes.length === 1)
    throw new Error(`the rows are of a single event, which gives no tau; ${remedy}, with no free term of magnitude`);
  if (sizes.every((size) => size === 1))
    throw new Error(`every event has a single row, so the data cannot separate tau from phi; ${remedy}`);
}

export function checkSeparable(moments: Moments, free: readonly string[], groups?: Groups): void {
  const those = (marks: boolean[]) => free.filter((_, i) => marks[i]);
  const dependent = those(moments.dependent());
  if (dependent.length === 1)
    throw new Error(
      `the data cannot determine ${dependent[0]}: it changes no row's prediction; fix it or leave it out`,
    );
  if (dependent.length > 1)
    throw new Error(
      `the data cannot separate ${inWords(dependent)}: the rows hold too few different magnitudes, distances or site classes; fix one of these terms or leave it out`,
    );
  const ofEvents = groups && free.length > 0 ? those(moments.constantWithin()) : [];
  if (groups && groups.sizes.length <= ofEvents.length)
    throw new Error(
      `the data cannot separate tau from ${inWords(ofEvents)}: that takes more than ${groups.sizes.length} events`,
    );
}

export function checkConverged(h_km: number, tauOverPhi: number, logLikelihood: number): void {
  const atEnd = (value: number, grid: number[]) => value > 0.99 * grid[grid.length - 1];
  const cause =
    (!Number.isFinite(logLikelihood) && 'the likelihood has no finite value') ||
    (atEnd(h_km, H_GRID_KM) &&
      `the likelihood still rises at h = ${H_GRID_KM.at(-1)} km; check that distances are in km and that amplitudes fall with them, or fix h`) ||
    (atEnd(tauOverPhi, TAU_OVER_PHI_GRID) && 'phi falls to zero, as the rows of an event show no scatter');
  if (cause) throw new Error(`the fit does not converge: ${cause}`);
}

/** A warning for each pair of terms that is only just separable. */
export function tangled(names: readonly string[], covariance: number[][]): string[] {
  return names.flatMap((name, i) =>
    names.slice(0, i).flatMap((other, j) => {
      const correlation = covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
      return Math.abs(correlation) > MAX_SILENT_CORRELATION
        ? `the data hardly separate ${other} and ${name}: their estimates correlate at ${correlation.toFixed(4)}`
        : [];
    }),
  );
}
