import { KINSHIP, type Prior } from './priors.js';

/** The joint prior of some terms' levels in all components: a two-way random-effects model of unit variance. */
export class Family {
  private current: number;

  /** `levels` has an array a component, and is read live; `members` are places in each. */
  constructor(
    private readonly name: Prior['family'],
    readonly members: readonly number[],
    private readonly levels: readonly Float64Array[],
  ) {
    this.current = this.logDensity();
  }

  /** The log ratio of the prior now to the prior at the last `settle`. */
  gain(): number {
    return this.logDensity() - this.current;
  }

  settle(gain: number): void {
    this.current += gain;
  }

  /** The sums of squares of an analysis of variance, each over its expected mean square. */
  private logDensity(): number {
    const { members, levels } = this;
    const { recording, component, term } = KINSHIP[this.name];
    const m = levels.length;
    const n = members.length;
    let all = 0;
    let byComponent = 0;
    let byTerm = 0;
    let total = 0;
    for (let c = 0; c < m; c++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += levels[c][members[k]];
      byComponent += (sum * sum) / n;
      total += sum;
    }
    for (let k = 0; k < n; k++) {
      let sum = 0;
      for (let c = 0; c < m; c++) {
        const level = levels[c][members[k]];
        sum += level;
        all += level * level;
      }
      byTerm += (sum * sum) / m;
    }
    const grand = (total * total) / (m * n);
    const own = 1 - recording - component - term;
    const misfit =
      (all - byComponent - byTerm + grand) / own +
      (byComponent - grand) / (own + n * component) +
      (byTerm - grand) / (own + m * term) +
      grand / (own + n * component + m * term + m * n * recording);
    return -misfit / 2;
  }
}
