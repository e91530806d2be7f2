// Clipping that a later filter has rounded, so that it is neither flat nor within the digitiser's range.
import type { Component } from '../../core/api.js';
import type { Extent } from './sample-faults.js';
import { rounded } from './wording.js';

const FULL_SCALE_24_BITS = 2 ** 23;
/** The anti-alias filter overshoots a clipped top by up to this factor. */
const OVERSHOOT = 1.15;
/** Each half of the swing is sorted into this many bins. */
const BINS = 40;
/**
 * A pile is this many bins wide, and lies within `depth` bins of the extreme. It holds `ratio` times the samples of an
 * equal band below it, where ground motion holds fewer, and comes from at least `swings` separate swings.
 */
const PILE = { width: 3, depth: 9, ratio: 2, samples: 12, swings: 4 };

export function softClipping(
  { acc, uncalibrated }: Component,
  { low, high, mean, quantum }: Extent,
): string | undefined {
  const share = Math.max(-low, high) / FULL_SCALE_24_BITS;
  if (uncalibrated === 'counts' && share > 1 && share < OVERSHOOT)
    return `clipping: it reaches ${Math.round(100 * share)}% of a 24-bit digitiser's range`;
  for (const extreme of [high, low]) {
    const height = extreme - mean;
    if (Math.abs(height) < 100 * quantum || Math.abs(height) < (high - low) / 4) continue;
    const { samples, swings } = depthsOf(acc, extreme, height);
    const sum = (counts: Int32Array, from: number, width: number) =>
      counts.subarray(from, from + width).reduce((total, count) => total + count, 0);
    for (let top = 0; top + PILE.width <= PILE.depth; top++) {
      const pile = sum(samples, top, PILE.width);
      const below = sum(samples, top + PILE.width, 3 * PILE.width) / 3;
      const visits = sum(swings, 0, top + PILE.width);
      // Counts scatter by their square root.
      if (pile >= PILE.samples && pile > PILE.ratio * below + 2 * Math.sqrt(below) && visits >= PILE.swings)
        return `clipping: ${visits} peaks pile up near ${rounded(extreme - ((top + PILE.width / 2) * height) / BINS)} ${uncalibrated ?? 'cm/s²'}`;
    }
  }
  return undefined;
}

/** How many samples, and how many tops of separate swings, lie at each depth below the extreme, down to half way. */
function depthsOf(acc: Float64Array, extreme: number, height: number) {
  const [samples, swings] = [new Int32Array(BINS / 2), new Int32Array(BINS / 2)];
  const scale = BINS / height;
  for (let i = 0, top = BINS; i < acc.length; i++) {
    const depth = (extreme - acc[i]) * scale;
    if (depth < BINS / 2) {
      samples[Math.floor(depth)]++;
      top = Math.min(top, Math.floor(depth));
    } else if (top < BINS) {
      swings[top]++;
      top = BINS;
    }
  }
  return { samples, swings };
}
