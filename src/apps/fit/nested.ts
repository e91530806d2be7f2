import type { NestedTest } from '../../plugins/shaking/stored-fit.js';
import type { Fitted } from './fitted.js';
import { chiSquaredTail, fisherTail } from './regression/distributions.js';

/** Tests `full` against each rival that is a special case of it. All were fitted to the same rows. */
export function nestedTests(full: Fitted, rivals: readonly Fitted[]): NestedTest[] {
  return rivals.filter((simple) => contains(full, simple)).map((simple) => testOf(full, simple));
}

function contains(full: Fitted, simple: Fitted): boolean {
  const names = Object.keys({ ...full.terms, ...simple.terms });
  return (
    full.fit.parameters > simple.fit.parameters &&
    names.every((name) => full.terms[name] === 'free' || (full.terms[name] ?? 0) === (simple.terms[name] ?? 0)) &&
    simple.used.every(({ m, distance_km, event, site }, i) => {
      const other = full.used[i];
      const isSame = m === other.m && distance_km === other.distance_km;
      return isSame && (event ?? other.event) === other.event && (site ?? other.site) === other.site;
    })
  );
}

function testOf(full: Fitted, simple: Fitted): NestedTest {
  const against = simple.result.model.name;
  const added = full.fit.parameters - simple.fit.parameters;
  const ratio = Math.max(0, 2 * (full.fit.logLikelihood - simple.fit.logLikelihood));
  if (!full.fit.between) {
    const left = full.used.length - (full.fit.parameters - 1);
    // exp(ratio / n) is the ratio of the two sums of squares.
    const statistic = (Math.expm1(ratio / full.used.length) * left) / added;
    const p_value = fisherTail(statistic, added, left);
    return { against, test: 'F', statistic, degrees_of_freedom: [added, left], p_value };
  }
  // τ = 0 lies on a bound, so a test that adds τ has an even mixture of two χ² (Self and Liang 1987).
  const p_value = (chiSquaredTail(ratio, added) + chiSquaredTail(ratio, simple.fit.between ? added : added - 1)) / 2;
  return { against, test: 'likelihood-ratio', statistic: ratio, degrees_of_freedom: [added], p_value };
}
