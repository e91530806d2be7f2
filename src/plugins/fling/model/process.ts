import type { Covariance, Shape } from './kernels.js';
import { allocate, theMachine } from './machine.js';

/** An offset known from elsewhere, with its standard deviation, in cm. */
export interface Constraint {
  readonly offset: number;
  readonly sigma: number;
}

export interface Gaussian {
  readonly mean: number;
  readonly variance: number;
}

/** A Cholesky factor, the dot products of its rows of shapes and values, and the log of its determinant. */
interface Factored {
  readonly factor: Float64Array;
  readonly dots: Float64Array;
  logDet: number;
}

/** Rounding errors grow with the largest variances; this share of each keeps the sum positive definite. */
const JITTER = 1e-12;
/** The shapes and the observed values together fill at most this many rows. */
const SIDE = 8;

/**
 * A sum of Gaussian processes, conditioned on the block means of a raw displacement. Terms with a full covariance are
 * factorised together; those of a single shape are added by Woodbury's identity, which makes them cheap to change.
 * Under the observations, the matrix has rows for the shapes, the observed values, and the points to predict.
 */
export class Process {
  /** The variance of each term: the full ones, then the shapes. */
  readonly variances: Float64Array;
  private readonly machine = theMachine();
  private readonly weights: Float64Array;
  private readonly matrices: Float64Array;
  private readonly scratch: Float64Array;
  private readonly shapes: Shape[] = [];
  private readonly columns: number;
  private readonly rows: number;
  private now: Factored;
  private before: Factored;
  private readonly small = new Float64Array(SIDE * SIDE);

  /** `asked` lists the points of the ground's motion to predict: blocks, or one past the last for the offset. */
  constructor(
    private readonly observed: Float64Array,
    private readonly spreads: readonly { readonly covariance: Covariance; readonly ground: boolean }[],
    private readonly episodes: readonly { readonly ground: boolean }[],
    private readonly asked: readonly number[],
    constraint?: Constraint,
  ) {
    const count = observed.length;
    const values = constraint ? [...observed, constraint.offset] : [...observed];
    const points = [...values.keys(), ...episodes.map(() => -1), -1, ...asked];
    const columns = (this.columns = values.length);
    const rows = (this.rows = Math.ceil(points.length / 8) * 8);
    const matrices = (this.matrices = allocate((spreads.length + 1) * columns * rows));
    this.variances = new Float64Array(spreads.length + episodes.length);
    this.weights = allocate(spreads.length + 1).fill(1);
    this.scratch = allocate(columns + SIDE);
    [this.now, this.before] = [0, 1].map(() => ({
      factor: allocate(columns * rows),
      dots: allocate(SIDE * SIDE),
      logDet: 0,
    }));
    spreads.forEach(({ covariance, ground }, t) => {
      for (let j = 0; j < columns; j++) {
        const column = ((t + 1) * columns + j) * rows;
        for (let i = j; i < (ground ? points.length : count); i++) {
          const p = points[i];
          if (p >= 0) matrices[column + i] = covariance[Math.max(p, j) * (count + 1) + Math.min(p, j)];
        }
        matrices[column + j] *= 1 + JITTER;
      }
    });
    values.forEach((value, j) => {
      matrices[j * rows + columns + episodes.length] = value;
      matrices[j * rows + j] = constraint && j === count ? constraint.sigma ** 2 : JITTER * value * value;
    });
  }

  /** To be called when the variance of a full term has changed. */
  factorize(): void {
    const { rows, columns, weights, machine } = this;
    this.undoFactorize();
    const { factor, dots } = this.now;
    for (let t = 1; t < weights.length; t++) weights[t] = this.variances[t - 1];
    machine.factorize(rows, columns, weights.length, weights.byteOffset, this.matrices.byteOffset, factor.byteOffset);
    for (let e = 0; e <= this.episodes.length; e++)
      machine.dots(rows, columns, factor.byteOffset, columns + e, columns, dots.byteOffset + 8 * SIDE * e);
    let [logDet, product] = [0, 1];
    for (let j = 0; j < columns; j++) {
      product *= factor[j * rows + j];
      if (j % 8 < 7) continue;
      logDet += Math.log(product);
      product = 1;
    }
    this.now.logDet = logDet + Math.log(product);
  }

  undoFactorize(): void {
    [this.now, this.before] = [this.before, this.now];
  }

  setShape(e: number, shape: Shape): void {
    const { rows, columns, matrices, scratch, machine } = this;
    const { factor, dots } = this.now;
    this.shapes[e] = shape;
    for (let j = 0; j < columns; j++) matrices[j * rows + columns + e] = scratch[j] = shape[j];
    machine.whiten(rows, columns, factor.byteOffset, scratch.byteOffset, columns + e);
    machine.dots(rows, columns, factor.byteOffset, columns + e, columns, dots.byteOffset + 8 * SIDE * e);
    for (let k = 0; k < SIDE; k++) dots[k * SIDE + e] = dots[e * SIDE + k];
  }

  /** The log likelihood of the observations, up to a constant. NaN if rounding won. */
  likelihood(): number {
    const { small, variances } = this;
    const { dots, logDet } = this.now;
    const count = this.episodes.length;
    const first = this.spreads.length;
    let product = 1;
    let misfit = 0;
    for (let i = 0; i <= count; i++)
      for (let j = 0; j <= i; j++) {
        let sum = dots[i * SIDE + j];
        for (let k = 0; k < j; k++) sum -= small[i * SIDE + k] * small[j * SIDE + k];
        if (j < i) small[i * SIDE + j] = sum / small[j * SIDE + j];
        else if (i === count) misfit = sum;
        else {
          small[i * SIDE + i] = Math.sqrt(sum + 1 / variances[first + i]);
          product *= sum * variances[first + i] + 1;
        }
      }
    return -logDet - (Math.log(product) + misfit) / 2;
  }

  /** The posterior of the point `asked[index]`, after `likelihood`. */
  predict(index: number): Gaussian {
    const { rows, columns, spreads, episodes, small, scratch: dots, variances } = this;
    const { factor } = this.now;
    const [point, count] = [this.asked[index], episodes.length];
    const row = columns + count + 1 + index;
    this.machine.dots(rows, columns, factor.byteOffset, row, columns, dots.byteOffset);
    let [mean, variance] = [dots[count], 0];
    for (let t = 0; t < spreads.length; t++)
      if (spreads[t].ground) variance += variances[t] * spreads[t].covariance[point * (this.observed.length + 2)];
    for (let j = 0; j < columns; j++) variance -= factor[j * rows + row] ** 2;
    for (let e = 0; e < count; e++) {
      if (episodes[e].ground) dots[e] -= this.shapes[e][point];
      for (let k = 0; k < e; k++) dots[e] -= dots[k] * small[e * SIDE + k];
      dots[e] /= small[e * SIDE + e];
      mean -= dots[e] * small[count * SIDE + e];
      variance += dots[e] ** 2;
    }
    return { mean, variance: Math.max(0, variance) };
  }
}
