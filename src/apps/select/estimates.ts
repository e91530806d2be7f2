// Quick estimates of what a set would cost with another record in one place, to tell which are worth scaling exactly.
import { clamp, excess, MEAN_WEIGHT, meanOf, ownCost, ownFactor, type Problem, type Ratios } from './factors.js';

export interface Estimator {
  /** Leaves the factor that it assumed in `factor`. */
  cost(record: Ratios): number;
  factor: number;
}

export function estimatorFor(
  set: readonly Ratios[],
  factors: Float64Array,
  place: number,
  problem: Problem,
  firmness: number,
): Estimator {
  const rest = meanOf(set, factors.with(place, 0));
  if (problem.weigh === 'records') return new WithOthersHeld(rest, set.length, problem, firmness);
  const isFree = (i: number) => i !== place && factors[i] > problem.scales[0] && factors[i] < problem.scales[1];
  const free = set.filter((_, i) => isFree(i));
  return new WithOthersFree(rest, set.length, problem, firmness, free);
}

/** The other records keep their factors. */
class WithOthersHeld implements Estimator {
  factor = 1;

  constructor(
    protected readonly rest: Float64Array,
    protected readonly count: number,
    protected readonly problem: Problem,
    private readonly firmness: number,
  ) {}

  cost(record: Ratios): number {
    // The factor that fits a record best leaves it below the target on average, which a set cannot afford.
    const own = ownFactor(record, this.problem);
    const level = clamp(1 / record.mean, this.problem);
    const atOwn = ownCost(record, own) / this.count + this.penalty(record, own);
    const atLevel = level === own ? atOwn : ownCost(record, level) / this.count + this.penalty(record, level);
    this.factor = atOwn <= atLevel ? own : level;
    return Math.min(atOwn, atLevel);
  }

  protected penalty({ values }: Ratios, factor: number): number {
    const share = factor / this.count;
    let sum = 0;
    for (let p = 0; p < values.length; p++) sum += excess(this.rest[p] + share * values[p], p, this.problem) ** 2;
    return this.firmness * sum;
  }
}

/** Least squares, in which the other records take up all that they can: what lies in their span is projected out. */
class WithOthersFree extends WithOthersHeld {
  private readonly basis: Float64Array[] = [];
  private readonly gap: Float64Array;
  private readonly gapSquared: number;

  constructor(rest: Float64Array, count: number, problem: Problem, firmness: number, free: readonly Ratios[]) {
    super(rest, count, problem, firmness);
    for (const { values } of free) {
      const axis = this.projected(values.slice(0, problem.shaped));
      const length = Math.sqrt(dot(axis, axis));
      if (length > 1e-9) this.basis.push(axis.map((value) => value / length));
    }
    this.gap = this.projected(rest.slice(0, problem.shaped).map((value) => 1 - value));
    this.gapSquared = dot(this.gap, this.gap);
  }

  override cost(record: Ratios): number {
    const { shaped } = this.problem;
    const along = dot(this.gap, record.values);
    let squared = record.square * shaped;
    for (const axis of this.basis) squared -= dot(axis, record.values) ** 2;
    this.factor = clamp((this.count * along) / Math.max(squared, 1e-12), this.problem);
    const share = this.factor / this.count;
    const left = this.gapSquared - 2 * share * along + share * share * squared;
    return (MEAN_WEIGHT * left) / shaped + (this.basis.length > 0 ? 0 : this.penalty(record, this.factor));
  }

  private projected(vector: Float64Array): Float64Array {
    for (const axis of this.basis) {
      const along = dot(axis, vector);
      for (let p = 0; p < vector.length; p++) vector[p] -= along * axis[p];
    }
    return vector;
  }
}

/** Over the length of the first. */
function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let p = 0; p < a.length; p++) sum += a[p] * b[p];
  return sum;
}
