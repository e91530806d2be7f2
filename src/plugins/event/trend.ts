import { median } from './sensors.js';

/** A site's distance and amplitude, both as log10. */
export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** Attenuation steepens with distance, so the line is fitted to this many sites at the most similar distances. */
const NEIGHBOURS = 20;
/** Two sites show a slope only if their distances differ by this factor. */
const LEAST_SPAN = Math.log10(1.5);
const LEAST_PAIRS = 6;
/** Of peak motion with distance: what prediction equations usually have, their range, and how well it is known. */
const SLOPE = { usual: -1.5, steepest: -2.5, gentlest: -0.8, doubt: 1.5 };
/** The standard deviation of a normal distribution over its median absolute deviation. */
const SIGMA_PER_MAD = 1.4826;

export interface Trend {
  readonly y: number;
  /** Of the neighbours about the line. */
  readonly sigma: number;
  /** How wrong the line may be for having been extended beyond the neighbours. */
  readonly stretch: number;
}

/** The line of Theil and Sen, which a few wrong sites cannot move, at `x`. */
export function trendAt(x: number, others: readonly Spot[]): Trend {
  const near = others.toSorted((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x)).slice(0, NEIGHBOURS);
  const slopes = near.flatMap((a) => near.filter((b) => b.x - a.x >= LEAST_SPAN).map((b) => (b.y - a.y) / (b.x - a.x)));
  const slope =
    slopes.length < LEAST_PAIRS ? SLOPE.usual : Math.min(SLOPE.gentlest, Math.max(SLOPE.steepest, median(slopes)));
  const levels = near.map((spot) => spot.y + slope * (x - spot.x));
  const y = median(levels);
  const xs = near.map((spot) => spot.x);
  return {
    y,
    sigma: SIGMA_PER_MAD * median(levels.map((level) => Math.abs(level - y))),
    stretch: SLOPE.doubt * Math.max(0, Math.min(...xs) - x, x - Math.max(...xs)),
  };
}
