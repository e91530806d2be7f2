import type { Problem } from './factors.js';
import type { Layout } from './layout.js';
import type { PoolRecord } from './pool.js';
import { judge, type RecordSet } from './rules.js';
import { search } from './search.js';
import type { Settings } from './settings.js';
import type { Target } from './target.js';

/** Where a code sets no upper limit, a set within this one is still preferred. */
const PREFERRED_MOST = 1.3;
/** An alternative has at least this many records that each better set lacks. */
const LEAST_CHANGE = 2;

/** The best set and its alternatives. If none complies, the one that comes closest; with too few records, none. */
export function choose(
  records: readonly PoolRecord[],
  layout: Layout,
  target: Target,
  settings: Settings,
): RecordSet[] {
  const rows = <T>(shaped: T, pga: T) => [...Array<T>(layout.shaped).fill(shaped), ...(layout.pga_g ? [pga] : [])];
  let sets: RecordSet[] = [];
  for (const most of new Set([Math.min(PREFERRED_MOST, target.band[1]), target.band[1]])) {
    const problem: Problem = {
      shaped: layout.shaped,
      low: rows(target.band[0] + settings.margin, 1),
      high: rows(most - settings.margin, Infinity),
      scales: [1 / settings.maxScale, settings.maxScale],
      weigh: settings.weigh,
    };
    const taken: (readonly PoolRecord[])[] = [];
    sets = [];
    for (const found of search(records, problem, settings)) {
      const isNew = (other: readonly PoolRecord[]) =>
        found.set.filter((one) => !other.includes(one)).length >= LEAST_CHANGE;
      if (sets.length > settings.alternatives || sets[0]?.complies === false) break;
      const set = taken.every(isNew) ? judge(found, layout, target, settings) : undefined;
      if (!set || (!set.complies && sets.length > 0)) continue;
      sets.push(set);
      taken.push(found.set);
    }
    if (sets[0]?.complies) break;
  }
  return sets;
}
