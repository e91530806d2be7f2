import { seededRandom } from '../../signal/random.js';
import { estimatorFor } from './estimates.js';
import { FIRMNESSES, minimise, ownCost, ownFactor, scaleSet, type Problem, type Ratios } from './factors.js';

export interface Candidate extends Ratios {
  /** A set takes one candidate of a recording. */
  readonly recording: string;
  readonly earthquake: string;
  readonly isPulse: boolean;
  readonly isFling: boolean;
  readonly isPinned: boolean;
}

/** How many records a set has: in all, at most of one earthquake, and at least of each kind. */
export interface Quotas {
  readonly count: number;
  readonly perEvent: number;
  readonly pulses: number;
  readonly flings: number;
}

export interface Found<C> {
  readonly set: readonly C[];
  readonly factors: Float64Array;
  readonly cost: number;
}

/** How many candidates are kept, how many are scaled exactly for each place, and how often the search starts again. */
const EFFORT = { records: { kept: 250, tried: 4, restarts: 30 }, mean: { kept: 1000, tried: 2, restarts: 40 } };
/** One record short of a quota outweighs any misfit. */
const SHORTFALL_COST = 1e9;

/**
 * An iterated local search with a fixed seed. It returns the sets that it passed through, best first, or none if the
 * quotas leave too few candidates. The candidates' order must not depend on that of the pool's rows.
 */
export function search<C extends Candidate>(all: readonly C[], problem: Problem, quotas: Quotas): Found<C>[] {
  return new Search(shortlist(all, problem, quotas), problem, quotas).run();
}

/** The closest candidates, with enough of each kind, and not so many of one earthquake that they crowd out the rest. */
function shortlist<C extends Candidate>(all: readonly C[], problem: Problem, quotas: Quotas): C[] {
  const kept = Math.max(EFFORT[problem.weigh].kept, 10 * quotas.count);
  const mostOfOne = Math.ceil((kept * quotas.perEvent) / quotas.count);
  const ranked = all
    .map((one) => ({ one, cost: ownCost(one, ownFactor(one, problem)) }))
    .sort((a, b) => a.cost - b.cost);
  const best = (isOfKind: (one: C) => boolean) => {
    const [taken, seen] = [[] as C[], new Map<string, number>()];
    for (const { one } of ranked) {
      const before = seen.get(one.earthquake) ?? 0;
      if (taken.length === kept || before === mostOfOne || !isOfKind(one)) continue;
      seen.set(one.earthquake, before + 1);
      taken.push(one);
    }
    return taken;
  };
  return [
    ...new Set([
      ...ranked.flatMap(({ one }) => (one.isPinned ? one : [])),
      ...best(() => true),
      ...best(({ isPulse }) => isPulse && quotas.pulses > 0),
      ...best(({ isFling }) => isFling && quotas.flings > 0),
    ]),
  ];
}

class Search<C extends Candidate> {
  private readonly random = seededRandom(1);
  private readonly visited: Found<C>[] = [];

  constructor(
    private readonly candidates: readonly C[],
    private readonly problem: Problem,
    private readonly quotas: Quotas,
  ) {}

  run(): Found<C>[] {
    const first: C[] = [];
    for (const one of this.candidates) if (first.length < this.quotas.count && this.fits(one, first)) first.push(one);
    if (first.length < this.quotas.count) return [];
    let best = this.descend(first);
    // A larger set takes longer to improve, and depends less on any one record.
    const restarts = EFFORT[this.problem.weigh].restarts * Math.min(1, (7 / first.length) ** 2);
    for (let restart = 0; restart < restarts; restart++) {
      const found = this.descend(this.shaken(best.set));
      if (found.cost < best.cost) best = found;
    }
    return this.visited.sort((a, b) => a.cost - b.cost);
  }

  private fits(one: C, others: readonly C[]): boolean {
    let ofItsEarthquake = 1;
    for (const other of others) {
      if (other.recording === one.recording) return false;
      if (other.earthquake === one.earthquake) ofItsEarthquake++;
    }
    return ofItsEarthquake <= this.quotas.perEvent;
  }

  /** Of a set, with or without one more record. */
  private shortfall(set: readonly C[]): (added?: C) => number {
    const pulses = this.quotas.pulses - set.filter(({ isPulse }) => isPulse).length;
    const flings = this.quotas.flings - set.filter(({ isFling }) => isFling).length;
    return (added) =>
      SHORTFALL_COST *
      (Math.max(0, pulses - (added?.isPulse ? 1 : 0)) + Math.max(0, flings - (added?.isFling ? 1 : 0)));
  }

  /** With up to three records replaced at random, more often by close ones. */
  private shaken(from: readonly C[]): C[] {
    const set = [...from];
    for (let draw = 0; draw < 3; draw++) {
      const place = Math.floor(this.random.uniform() * set.length);
      const one = this.candidates[Math.floor(this.random.uniform() ** 3 * this.candidates.length)];
      if (!set[place].isPinned && this.fits(one, set.toSpliced(place, 1))) set[place] = one;
    }
    return set;
  }

  private scaled(set: readonly C[], start: Float64Array, toBeat = Infinity): Found<C> {
    const shortfall = this.shortfall(set)();
    const { factors, cost } = scaleSet(set, start, this.problem, toBeat - shortfall);
    return { set, factors, cost: cost + shortfall };
  }

  /** Goes round the places, until no replacement in any of them helps. */
  private descend(set: readonly C[]): Found<C> {
    const own = Float64Array.from(set, (one) => ownFactor(one, this.problem));
    let best = this.scaled(set, own);
    this.visited.push(best);
    let place = Math.floor(this.random.uniform() * set.length);
    for (let unchanged = 0; unchanged < set.length; unchanged++, place = (place + 1) % set.length) {
      const from = best;
      for (const { one, factors } of from.set[place].isPinned ? [] : this.rivals(from, place)) {
        const tried = this.scaled(from.set.with(place, one), factors, best.cost);
        if (tried.cost < best.cost) best = tried;
      }
      if (best === from) continue;
      this.visited.push(best);
      unchanged = 0;
    }
    return best;
  }

  /** The most promising records for one place. A soft penalty stands for the room that the other factors have. */
  private rivals({ set, factors: firm }: Found<C>, place: number): { one: C; factors: Float64Array }[] {
    const { problem } = this;
    const firmness = FIRMNESSES[0] * (problem.scales[0] < problem.scales[1] ? 0.3 : 30) ** this.random.uniform();
    const { factors } = minimise(set, firm, problem, firmness);
    const estimator = estimatorFor(set, factors, place, problem, firmness);
    const [others, { tried }] = [set.toSpliced(place, 1), EFFORT[problem.weigh]];
    const shortfall = this.shortfall(others);
    const leaders: { one: C; cost: number; factor: number }[] = [];
    for (const one of this.candidates) {
      const cost = estimator.cost(one) + shortfall(one);
      if ((leaders.length === tried && cost >= leaders[tried - 1].cost) || one === set[place]) continue;
      if (!this.fits(one, others)) continue;
      leaders.push({ one, cost, factor: estimator.factor });
      leaders.sort((a, b) => a.cost - b.cost).splice(tried);
    }
    return leaders.map(({ one, factor }) => ({ one, factors: factors.with(place, factor) }));
  }
}
