import { CholeskyDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';

/** Columns of unit length that leave less than this of a combination's square are taken to be dependent. */
const DEPENDENT = 1e-11;

/** Which earthquake each row belongs to, counted from 0, and how many rows each has. */
export interface Groups {
  readonly ofRow: readonly number[];
  readonly sizes: readonly number[];
}

/**
 * All that a linear model with a random term for each group needs of its columns X. With ratio = τ²/φ², the n rows of
 * a group have covariance φ²·V, where V⁻¹ = I − 11ᵀ·ratio/(1 + n·ratio) (Abrahamson and Youngs 1992). So one pass over
 * the rows, and a sum for each size of group, give XᵀV⁻¹X at every ratio.
 */
export class Moments {
  private readonly total: Float64Array;
  private readonly bySize = new Map<number, { count: number; products: Float64Array }>();
  private readonly width: number;

  constructor(columns: readonly Float64Array[], groups?: Groups) {
    const width = (this.width = columns.length);
    this.total = new Float64Array(width * width);
    for (let i = 0; i < width; i++)
      for (let j = 0; j <= i; j++) this.total[i * width + j] = dot(columns[i], columns[j]);
    if (!groups) return;
    const sums = columns.map((column) => groupSums(column, groups));
    groups.sizes.forEach((size, g) => {
      const alike = this.bySize.get(size) ?? { count: 0, products: new Float64Array(width * width) };
      this.bySize.set(size, alike);
      alike.count++;
      for (let i = 0; i < width; i++)
        for (let j = 0; j <= i; j++) alike.products[i * width + j] += sums[i][g] * sums[j][g];
    });
  }

  /** XᵀV⁻¹X. At an infinite ratio, only what varies within the groups is left. */
  weighted(ratio: number): Matrix {
    const { width } = this;
    const lower = this.total.slice();
    for (const [size, { products }] of this.bySize) {
      const weight = 1 / (size + 1 / ratio);
      for (let k = 0; k < lower.length; k++) lower[k] -= weight * products[k];
    }
    const matrix = new Matrix(width, width);
    for (let i = 0; i < width; i++)
      for (let j = 0; j <= i; j++) matrix.set(i, j, lower[i * width + j]).set(j, i, lower[i * width + j]);
    return matrix;
  }

  /** ln |V| of all the rows. */
  logDeterminant(ratio: number): number {
    let sum = 0;
    for (const [size, { count }] of this.bySize) sum += count * Math.log1p(size * ratio);
    return sum;
  }

  /** What generalised least squares of the last column on the others leaves of its weighted sum of squares. */
  misfit(ratio: number): number {
    const last = this.width - 1;
    const matrix = this.weighted(ratio);
    // Keeps the matrix positive definite when the fit is exact.
    matrix.set(last, last, matrix.get(last, last) + 1e-12 * this.total.at(-1)! + 1e-30);
    const factors = new CholeskyDecomposition(matrix);
    return factors.isPositiveDefinite() ? factors.lowerTriangularMatrix.get(last, last) ** 2 : NaN;
  }

  /** The coefficients of that regression. */
  solution(ratio: number): number[] {
    const last = this.width - 1;
    if (last === 0) return [];
    const matrix = this.weighted(ratio);
    return new CholeskyDecomposition(matrix.subMatrix(0, last - 1, 0, last - 1))
      .solve(matrix.subMatrix(0, last - 1, last, last))
      .to1DArray();
  }

  /** (XᵀV⁻¹X)⁻¹ */
  inverse(ratio: number): number[][] {
    if (this.width === 0) return [];
    return new CholeskyDecomposition(this.weighted(ratio)).solve(Matrix.eye(this.width)).to2DArray();
  }

  /** For each column, whether it is zero or a combination of others. */
  dependent(): boolean[] {
    if (this.width === 0) return [];
    const matrix = this.weighted(0);
    const lengths = matrix.diag().map((square) => Math.sqrt(square) || 1);
    const { diagonal, rightSingularVectors } = new SingularValueDecomposition(
      matrix.divRowVector(lengths).divColumnVector(lengths),
    );
    return lengths.map((_, i) =>
      diagonal.some((value, k) => value < DEPENDENT && Math.abs(rightSingularVectors.get(i, k)) > 1e-4),
    );
  }

  /** For each column, whether it is constant within every group. */
  constantWithin(): boolean[] {
    const total = this.weighted(0).diag();
    return this.weighted(Infinity)
      .diag()
      .map((square, i) => square < DEPENDENT * total[i]);
  }
}

export function groupSums(column: Float64Array, { ofRow, sizes }: Groups): Float64Array {
  const sums = new Float64Array(sizes.length);
  for (let i = 0; i < column.length; i++) sums[ofRow[i]] += column[i];
  return sums;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
