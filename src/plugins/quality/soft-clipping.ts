// Clipping that a later filter has rounded, so that it is neither flat nor within the digitiser's range.
import type { Component } from '../../core/api.js';
import type { Extent } from './sample-faults.js';
import { rounded } from './wording.js';

const FULL_SCALE_24_BITS = 2 ** 23;
/** The anti-alias filter overshoots a clipped top by up to this factor. */
const OVERSHOOT = 1.15;
/** The way from the peak down to the mean is split into this many bins, of which the upper ones are counted. */
const BINS = { all: 40, counted: 30 };
/** A pile is this many bins wide and within `depth` of the peak. Ground motion has about half the density of the bins below. */
const PILE = { width: 3, depth: 9, below: 10, density: 0.5 };
/** Scores from which a pile is clipping, and may be. Of 240 unclipped components, none reached the second. */
const SCORE = { sure: 18, likely: 9.7 };

/** For each bin of depth below a peak: the samples there, and the separate swings that end there. */
interface Depths {
  readonly samples: number[];
  readonly swings: number[];
}

export function softClipping(
  { acc, uncalibrated }: Component,
  { low, high, mean, quantum }: Extent,
): { clipping?: string; 'crowded-peaks'?: string } {
  const share = Math.max(-low, high) / FULL_SCALE_24_BITS;
  if (uncalibrated === 'counts' && share > 1 && share < OVERSHOOT)
    return { clipping: `clipping: it reaches ${Math.round(100 * share)}% of a 24-bit digitiser's range` };
  const height = Math.max(high - mean, mean - low);
  // In a record of a few counts, equal peaks are a matter of chance.
  if (height < 100 * quantum) return {};
  const { samples, swings } = depthsOf(acc, mean, height);
  const scores = Array.from({ length: PILE.depth - PILE.width + 1 }, (_, top) =>
    Math.sqrt(excess(samples, top) * excess(swings, top)),
  );
  const score = Math.max(...scores);
  const level = rounded(height * (1 - (scores.indexOf(score) + PILE.width / 2) / BINS.all));
  const pile = `its peaks pile up ${level} ${uncalibrated ?? 'cm/s²'} from its mean`;
  if (score > SCORE.sure) return { clipping: `clipping: ${pile}` };
  return score > SCORE.likely ? { 'crowded-peaks': `it may be clipped: ${pile}` } : {};
}

/** Poisson's deviance of the count in a pile, over what the bins below it lead one to expect. */
function excess(counts: readonly number[], top: number): number {
  const sum = (from: number, width: number) => counts.slice(from, from + width).reduce((total, count) => total + count);
  const found = sum(top, PILE.width);
  const expected = (PILE.density * (sum(top + PILE.width, PILE.below) + 1) * PILE.width) / PILE.below;
  return found > expected ? 2 * (found * Math.log(found / expected) - found + expected) : 0;
}

/** Both signs count together, since a sensor's limits are alike. */
function depthsOf(acc: Float64Array, mean: number, height: number): Depths {
  const [samples, swings] = [0, 0].map(() => Array<number>(BINS.counted).fill(0));
  const [scale, least] = [BINS.all / height, height * (1 - BINS.counted / BINS.all)];
  for (let i = 0, top = -1, side = 0; i < acc.length; i++) {
    const value = acc[i] - mean;
    const now = value > least ? 1 : value < -least ? -1 : 0;
    if (now !== side && top >= 0) {
      swings[top]++;
      top = -1;
    }
    side = now;
    if (now === 0) continue;
    const depth = Math.min(BINS.counted - 1, Math.floor((height - Math.abs(value)) * scale));
    samples[depth]++;
    top = top < 0 ? depth : Math.min(top, depth);
  }
  return { samples, swings };
}
