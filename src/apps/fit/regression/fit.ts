// This loads ml-matrix, so nothing that is loaded at start-up imports it.
import {
  derivativesOf,
  predict,
  type Coefficients,
  type Scenario,
  type Terms,
} from '../../../plugins/shaking/equation.js';
import { mean, minus } from '../../../signal/statistics.js';
import { checkConverged, checkGroups, checkSeparable, H_GRID_KM, tangled, TAU_OVER_PHI_GRID } from './checks.js';
import { maximise } from './maximise.js';
import { dot, groupSums, Moments, type Groups } from './moments.js';

export interface Observation extends Scenario {
  /** log10 of the amplitude. */
  readonly y: number;
  /** Of every observation, or of none: then the fit is by least squares. */
  readonly event?: string;
}

export interface Fit {
  readonly coefficients: Coefficients;
  /** Of the free terms. */
  readonly standardErrors: Coefficients;
  readonly tau?: number;
  readonly phi: number;
  readonly logLikelihood: number;
  /** The free terms, and the variances. */
  readonly parameters: number;
  readonly events?: number;
  readonly rSquared: number;
  /** Observed less predicted, and the part of it that is the earthquake's. */
  readonly residuals: Float64Array;
  readonly between?: Float64Array;
  readonly doubts: string[];
}

/** Under these, an estimate lies on its bound of zero. */
const LEAST = { h_km: 0.01, tauOverPhi: 1e-3, phi: 1e-4 };
/** Ordinary values, at which to ask whether the terms can be told apart before any is known. */
const TYPICAL: Coefficients = { c: -1.1, c2: 0.13, k: -0.003, h: 7 };

/**
 * Maximum likelihood. Given h and τ/φ the equation is linear, so only those two are searched for, each over its whole
 * range: there are no starting values. Throws, naming the cause, where the observations do not determine the terms.
 */
export function fitEquation(observations: readonly Observation[], terms: Terms): Fit {
  const n = observations.length;
  const free = Object.keys(terms).filter((term) => terms[term] === 'free');
  const linear = free.filter((term) => term !== 'h');
  const withFree = (value: (term: string) => number): Coefficients =>
    Object.fromEntries(Object.entries(terms).map(([term, given]) => [term, given === 'free' ? value(term) : given]));
  const groups = groupsOf(observations);
  const slopes = derivativesOf(observations);
  const observed = Float64Array.from(observations.map(({ y }) => y));
  const fixed = Object.keys(terms).filter((term) => term !== 'h' && terms[term] !== 'free' && terms[term] !== 0);

  if (n <= free.length + (groups ? 1 : 0)) throw new Error(`${n} rows are too few for ${free.length} free terms`);
  if (groups) checkGroups(groups);
  const typical = slopes(
    free,
    withFree((term) => TYPICAL[term] ?? 0),
  );
  checkSeparable(new Moments(typical, groups), free, groups);

  const profile = (h: number) => {
    const columns = slopes([...linear, ...fixed], { h });
    const left = observed.slice();
    columns.splice(linear.length).forEach((column, j) => {
      const coefficient = Number(terms[fixed[j]]);
      for (let i = 0; i < n; i++) left[i] -= coefficient * column[i];
    });
    const moments = new Moments([...columns, left], groups);
    const likelihoodAt = (tauOverPhi: number) => {
      const ratio = tauOverPhi ** 2;
      const value =
        -(n * (Math.log((2 * Math.PI * moments.misfit(ratio)) / n) + 1) + moments.logDeterminant(ratio)) / 2;
      return Number.isFinite(value) ? value : -Infinity;
    };
    const tauOverPhi = groups ? maximise(likelihoodAt, TAU_OVER_PHI_GRID) : 0;
    return { moments, tauOverPhi, logLikelihood: likelihoodAt(tauOverPhi) };
  };
  let h = terms.h === 'free' ? maximise((tried) => profile(tried).logLikelihood, H_GRID_KM) : (terms.h ?? 0);
  const isHOnBound = terms.h === 'free' && h < LEAST.h_km;
  if (isHOnBound && observations.every(({ distance_km }) => distance_km > 0)) h = 0;
  const { moments, tauOverPhi, logLikelihood } = profile(h);
  checkConverged(terms.h === 'free' ? h : 0, tauOverPhi, logLikelihood);

  const ratio = tauOverPhi < LEAST.tauOverPhi ? 0 : tauOverPhi ** 2;
  const solution = moments.solution(ratio);
  const coefficients = withFree((term) => (term === 'h' ? h : solution[linear.indexOf(term)]));
  const misfit = moments.misfit(ratio);
  // As R does: nlme's φ is the likeliest, nls's allows for the free terms, and the standard errors of both do.
  const variance = misfit / (n - free.length);
  const phi = Math.sqrt(groups ? misfit / n : variance);

  const estimated = isHOnBound ? linear : free;
  const information = new Moments(slopes(estimated, coefficients), groups);
  checkSeparable(information, estimated, groups);
  const inverse = information.inverse(ratio);
  const standardErrors = Object.fromEntries(estimated.map((term, i) => [term, Math.sqrt(variance * inverse[i][i])]));

  const residuals = observed.map((y, i) => y - predict(coefficients, observations[i]));
  const spread = minus(observed, mean(observed));
  const doubts = [
    phi < LEAST.phi && 'the rows lie on the equation with no scatter, so the standard errors and tests mean nothing',
    isHOnBound && 'h went to its bound of 0 km, and has no standard error; fix it, or leave it out',
    standardErrors.h > h && 'the rows hardly determine h: its standard error is larger than itself',
    groups && ratio === 0 && 'tau went to its bound of 0: the earthquakes differ no more than their records do',
    ...tangled(estimated, inverse),
  ];
  return {
    coefficients,
    standardErrors,
    tau: groups && phi * Math.sqrt(ratio),
    phi,
    logLikelihood,
    parameters: free.length + (groups ? 2 : 1),
    events: groups?.sizes.length,
    rSquared: 1 - dot(residuals, residuals) / dot(spread, spread),
    residuals,
    between: groups && eventTerms(residuals, groups, ratio),
    doubts: doubts.filter((doubt) => typeof doubt === 'string'),
  };
}

function groupsOf(observations: readonly Observation[]): Groups | undefined {
  if (observations[0]?.event === undefined) return undefined;
  const numbers = new Map<string | undefined, number>();
  const sizes: number[] = [];
  const ofRow = observations.map(({ event }) => {
    const group = numbers.get(event) ?? sizes.push(0) - 1;
    numbers.set(event, group);
    sizes[group]++;
    return group;
  });
  return { ofRow, sizes };
}

/** Each row's between-event residual: equation 10 of Abrahamson and Youngs (1992). */
function eventTerms(residuals: Float64Array, groups: Groups, ratio: number): Float64Array {
  const sums = groupSums(residuals, groups);
  return Float64Array.from(groups.ofRow, (g) => (ratio * sums[g]) / (1 + groups.sizes[g] * ratio));
}
