import { scatter, type Covariance, type Shape } from './kernels.js';
import { PRIORS, type Prior } from './priors.js';
import type { Scene } from './scene.js';

interface Term {
  readonly prior: Prior;
  /** What the prior's amplitude is a multiple of. */
  readonly unit: number;
  /** Real motion, as against an error of the sensor. */
  readonly ground: boolean;
}

/** A Gaussian process of unknown amplitude. */
export interface Spread extends Term {
  readonly covariance: Covariance;
}

/** One event of unknown amplitude, whose timing is set by `freedoms` numbers that are uniform between 0 and 1. */
export interface Episode extends Term {
  readonly freedoms: number;
  shape(timing: readonly number[]): Shape;
}

type Name = keyof typeof PRIORS;

export function termsOf(origin: 'ground' | 'sensor', unit: number) {
  const term = (name: Name): Term => ({ prior: PRIORS[name], unit, ground: origin === 'ground' });
  return {
    spread: (name: Name, covariance: Covariance): Spread => ({ ...term(name), covariance }),
    episode: (name: Name, freedoms: number, shape: Episode['shape']): Episode => ({ ...term(name), freedoms, shape }),
  };
}

/** The covariance of many small events, one in the middle of each half block, with the variance that `weight` gives it. */
export function manyOf(
  { blocks }: Scene,
  weight: (from_s: number, to_s: number) => number,
  shape: (time_s: number) => Shape,
): Covariance {
  const cells = [...blocks.middles_s].flatMap((middle, i) => [
    [blocks.edges_s[i], middle],
    [middle, blocks.edges_s[i + 1]],
  ]);
  return scatter(
    cells.map(([from, to]) => shape((from + to) / 2)),
    cells.map(([from, to]) => weight(from, to)),
  );
}
