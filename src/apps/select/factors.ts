// The scale factors of one set. Every value here is a record's ordinate over the target's.

/** What a set is held to. The first `shaped` rows are spectral ordinates; any other, such as PGA, has only its limits. */
export interface Problem {
  readonly shaped: number;
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly scales: readonly [least: number, most: number];
  /** `records` wants each record close to the target and little scaled; `mean` weighs only their mean. */
  readonly weigh: 'records' | 'mean';
}

/** A record's values, with their mean and mean square over the shaped rows. */
export interface Ratios {
  readonly values: Float64Array;
  readonly mean: number;
  readonly square: number;
}

export interface Scaled {
  readonly factors: Float64Array;
  readonly cost: number;
}

/** Scaling by 5 weighs as much as 0.013 of misfit. */
const SCALING_WEIGHT = 0.005;
/** Brings a mean's squared misfit to about the size of a record's misfit. */
export const MEAN_WEIGHT = 10;
/** A penalty leaves a set a little beyond its limits, so the search aims this far within them. */
export const MARGIN = 2e-4;
export const FIRMNESSES = [3, 300, 1e5];

export function ratiosOf(values: Float64Array, shaped: number): Ratios {
  let [sum, squares] = [0, 0];
  for (let p = 0; p < shaped; p++) [sum, squares] = [sum + values[p], squares + values[p] ** 2];
  return { values, mean: sum / shaped, square: squares / shaped };
}

/** δ: the RMS of scaled over target, less one (Iervolino, Galasso and Cosenza 2010). */
export const misfitOf = ({ mean, square }: Ratios, factor: number): number =>
  Math.sqrt(Math.max(1e-14, square * factor * factor - 2 * mean * factor + 1));

export const ownCost = (record: Ratios, factor: number): number =>
  misfitOf(record, factor) + SCALING_WEIGHT * Math.log(factor) ** 2;

export const clamp = (factor: number, { scales }: Problem): number => Math.min(scales[1], Math.max(scales[0], factor));

export const ownFactor = (record: Ratios, problem: Problem): number => clamp(record.mean / record.square, problem);

/** How far a mean lies above its limits, or below them if negative. */
export function excess(mean: number, row: number, { low, high }: Problem): number {
  return Math.min(0, mean - low[row] - MARGIN) + Math.max(0, mean - high[row] + MARGIN);
}

export function meanOf(set: readonly Ratios[], factors: ArrayLike<number>): Float64Array {
  const mean = new Float64Array(set[0].values.length);
  for (let i = 0; i < set.length; i++) {
    const share = factors[i] / set.length;
    const { values } = set[i];
    for (let p = 0; p < mean.length; p++) mean[p] += share * values[p];
  }
  return mean;
}

/**
 * The best factors, under ever firmer penalties for leaving the limits. Each stage's cost is a lower bound on the
 * next one's, so it gives up as soon as it cannot get below `toBeat`.
 */
export function scaleSet(set: readonly Ratios[], start: Float64Array, problem: Problem, toBeat = Infinity): Scaled {
  let scaled = { factors: start, cost: -Infinity };
  for (const firmness of FIRMNESSES) {
    if (scaled.cost >= toBeat) break;
    scaled = minimise(set, scaled.factors, problem, firmness);
  }
  return scaled;
}

function costOf(set: readonly Ratios[], factors: Float64Array, problem: Problem, firmness: number): number {
  const mean = meanOf(set, factors);
  let cost = 0;
  for (let p = 0; p < mean.length; p++) cost += firmness * excess(mean[p], p, problem) ** 2;
  if (problem.weigh === 'records')
    for (let i = 0; i < set.length; i++) cost += ownCost(set[i], factors[i]) / set.length;
  else for (let p = 0; p < problem.shaped; p++) cost += (MEAN_WEIGHT * (mean[p] - 1) ** 2) / problem.shaped;
  return cost;
}

/** Newton's method, with the factors that press against their bounds held there. */
export function minimise(set: readonly Ratios[], start: Float64Array, problem: Problem, firmness: number): Scaled {
  let best = { factors: start, cost: costOf(set, start, problem, firmness) };
  for (let round = 0; round < 30 && problem.scales[0] < problem.scales[1]; round++) {
    const { factors, cost } = best;
    const step = newtonStep(set, factors, problem, firmness);
    for (let share = 1; share > 1e-4 && best.cost === cost; share /= 3) {
      const tried = factors.slice();
      for (let i = 0; i < tried.length; i++) tried[i] = clamp(factors[i] - share * step[i], problem);
      const triedCost = costOf(set, tried, problem, firmness);
      if (triedCost < cost) best = { factors: tried, cost: triedCost };
    }
    if (cost - best.cost <= 1e-5 * cost) break;
  }
  return best;
}

function newtonStep(set: readonly Ratios[], factors: Float64Array, problem: Problem, firmness: number): Float64Array {
  const n = set.length;
  const mean = meanOf(set, factors);
  const slope = new Float64Array(n);
  const curvature = new Float64Array(n * n);
  for (let p = 0; p < mean.length; p++) {
    const over = excess(mean[p], p, problem);
    const weight = problem.weigh === 'mean' && p < problem.shaped ? MEAN_WEIGHT / problem.shaped : 0;
    if (over === 0 && weight === 0) continue;
    const first = (2 * (firmness * over + weight * (mean[p] - 1))) / n;
    const second = (2 * (weight + (over === 0 ? 0 : firmness))) / (n * n);
    for (let i = 0; i < n; i++) {
      const value = set[i].values[p];
      slope[i] += first * value;
      for (let j = 0; j <= i; j++) curvature[i * n + j] += second * value * set[j].values[p];
    }
  }
  for (let i = 0; i < n; i++) {
    const factor = factors[i];
    if (problem.weigh === 'records') {
      const misfit = misfitOf(set[i], factor);
      const rise = (set[i].square * factor - set[i].mean) / misfit;
      slope[i] += (rise + (2 * SCALING_WEIGHT * Math.log(factor)) / factor) / n;
      curvature[i * n + i] += ((set[i].square - rise * rise) / misfit + (2 * SCALING_WEIGHT) / factor ** 2) / n;
    }
    const isHeld = factor === problem.scales[slope[i] > 0 ? 0 : 1];
    curvature[i * n + i] = isHeld ? Infinity : curvature[i * n + i] * (1 + 1e-9) + 1e-12;
  }
  return solveSymmetric(curvature, slope);
}

/** By Cholesky's factors, in place, from the lower triangle. An infinite diagonal holds its unknown at zero. */
function solveSymmetric(matrix: Float64Array, x: Float64Array): Float64Array {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * n + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * n + k] * matrix[j * n + k];
      matrix[i * n + j] = j < i ? sum / matrix[j * n + j] : Math.sqrt(Math.max(sum, 1e-14));
    }
    for (let k = 0; k < i; k++) x[i] -= matrix[i * n + k] * x[k];
    x[i] /= matrix[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= matrix[k * n + i] * x[k];
    x[i] /= matrix[i * n + i];
  }
  return x;
}
