import { seededRandom } from '../../../signal/index.js';
import { Chain } from './chain.js';
import { Family } from './family.js';
import { release } from './machine.js';
import type { Model } from './model.js';
import type { Constraint, Gaussian } from './process.js';

export interface Problem {
  readonly observed: Float64Array;
  readonly model: Model;
  readonly constraint?: Constraint;
}

/** Equally likely draws. Given the amplitudes and timings of one draw, the ground's motion is Gaussian. */
export interface Posterior {
  readonly offsets: Gaussian[];
  /** For fewer draws, the ground's mean displacement in each block, then the offset. */
  readonly histories: Gaussian[][];
}

const SEED = 1;
/**
 * A chain can settle on one of several explanations, so it is shaken loose and run again. Each run's first sweeps have
 * a trust in the data that grows from `FIRST_TRUST` to 1, and give no draws.
 */
const RUNS = 3;
const SWEEPS = 60;
const WARMING = 25;
const FIRST_TRUST = 0.15;
const SWEEPS_A_HISTORY = 5;
/** Episodes are cheap to change, so a sweep visits them several times. */
const PASSES = 3;

/** Metropolis sampling of the components of one recording, which inform each other through their priors. */
export function samplePosteriors(problems: readonly Problem[]): Posterior[] {
  release();
  const random = seededRandom(SEED);
  const chains = problems.map(({ observed, model, constraint }) => new Chain(observed, model, random, constraint));
  const [{ model }] = problems;
  const families = familiesOf(model, chains);
  const posteriors = chains.map((): Posterior => ({ offsets: [], histories: [] }));
  for (let round = 0; round < RUNS * SWEEPS; round++)
    chains.forEach((chain, c) => {
      const kept = round % SWEEPS >= WARMING ? posteriors[c] : undefined;
      chain.trust = Math.min(1, FIRST_TRUST ** (1 - (round % SWEEPS) / (0.8 * WARMING)));
      sweep(chain, model, families, round, kept?.offsets);
      if (round % SWEEPS_A_HISTORY === 0) kept?.histories.push(chain.history());
    });
  return posteriors;
}

/** The family of each term. */
function familiesOf({ spreads, episodes }: Model, chains: readonly Chain[]): Family[] {
  const names = [...spreads, ...episodes].map(({ prior }) => prior.family);
  const levels = chains.map((chain) => chain.levels);
  const families: Family[] = [];
  for (const name of names) {
    const members = [...names.keys()].filter((t) => names[t] === name);
    families.push(families[members[0]] ?? new Family(name, members, levels));
  }
  return families;
}

function sweep(chain: Chain, { spreads, episodes }: Model, families: Family[], round: number, offsets?: Gaussian[]) {
  for (let t = 0; t < spreads.length; t++) {
    // The data pin the background down, so it takes turns.
    const { spread, family } = spreads[t].prior;
    if (spread > 0 && (family !== 'background' || (round + t) % 2 === 0)) chain.nudge(t, families[t]);
  }
  for (let pass = 0; pass < PASSES; pass++) {
    for (let e = 0; e < episodes.length; e++) {
      chain.nudge(spreads.length + e, families[spreads.length + e]);
      if (episodes[e].freedoms > 0) chain.retime(e);
    }
    const t = spreads.length + ((round * PASSES + pass) % episodes.length);
    chain.swap(t, families[t]);
    offsets?.push(chain.offset());
  }
}
