import type { Component } from '../../core/api.js';
import { energyIndexer, envelopeOf, mean, peak } from '../../signal/index.js';

/** Where a component's energy lies. */
export interface Shaking {
  /** The samples at 5% and 95% of the energy, with the mean removed. */
  readonly first: number;
  readonly last: number;
  /** The standard deviation of each second or so, in cm/s². */
  readonly levels: Float64Array;
  readonly blockSamples: number;
  readonly strongest: number;
}

export function shakingOf({ acc, dt_s }: Component): Shaking {
  const blockSamples = Math.min(acc.length, Math.max(20, Math.round(1 / dt_s)));
  const levels = envelopeOf(acc, blockSamples);
  const energyAt = energyIndexer(acc, mean(acc));
  return { first: energyAt(0.05), last: energyAt(0.95), levels, blockSamples, strongest: peak(levels) };
}

/** Whether a channel missed the earthquake that a sibling shows: it is far longer, and either steady or far weaker. */
export function isNoise(own: Shaking, sibling: Shaking): boolean {
  const seconds = ({ first, last, blockSamples }: Shaking) => (last - first) / blockSamples;
  const isSteady = ({ levels, strongest }: Shaking) => strongest < 3 * levels.toSorted()[levels.length >> 1];
  return (
    seconds(own) > 1.5 * seconds(sibling) &&
    !isSteady(sibling) &&
    (isSteady(own) || own.strongest < 0.01 * sibling.strongest)
  );
}

/** Whether the shaking dies down for several seconds between 5% and 95% of the energy, and then comes back. */
export function hasSecondEvent({ first, last, levels, blockSamples }: Shaking): boolean {
  const span = levels.subarray(Math.floor(first / blockSamples), Math.floor(last / blockSamples) + 1);
  const later = span.slice();
  for (let i = later.length - 2; i >= 0; i--) later[i] = Math.max(later[i], later[i + 1]);
  let earlier = 0;
  return span.filter((level, i) => level < 0.1 * Math.min((earlier = Math.max(earlier, level)), later[i])).length >= 5;
}

/** Whether the ground is already moving at this sample: well above the noise before it, or near the strongest shaking. */
export function isMovingAt({ levels, blockSamples, strongest }: Shaking, sample: number): boolean {
  const block = Math.min(levels.length - 1, Math.floor(sample / blockSamples));
  const noise = levels.subarray(0, block + 1).reduce((least, level) => Math.min(least, level));
  return levels[block] > 0.1 * strongest || levels[block] > Math.max(10 * noise, 0.002 * strongest);
}
