import type { Component, Recording } from '../../core/api.js';
import { blockOf, envelopeOf, peak, peakIndex, pickOnset, quantile } from '../../signal/index.js';
import { firstArrival } from '../../toolkit/index.js';

/** The onset is sought before the first second with this share of the strongest. */
const SEARCH_SHARE = 0.3;
/** What precedes an onset is itself a wave if it rose by this factor, to this share of the strongest second. */
const P_WAVE = { contrast: 3, share: 0.01, longest_s: 25 };
/** RMS in cm/s². A lead-in over the first is shaking. So is one over the second, if the record later gets quieter. */
const SHAKING_CM_S2 = { surely: 1, perhaps: 0.1 };

/**
 * The sample at which the noise ends; undefined if the record starts in the shaking. It goes by the deviation of each
 * second, which a step in the baseline does not raise.
 */
export function noiseEnd(component: Component, { labels }: Recording): number | undefined {
  const { acc, dt_s } = component;
  const block = blockOf(dt_s);
  const envelope = envelopeOf(acc, block);
  if (labels.start === 'after-arrival' || envelope.length < 3) return undefined;
  const top = peak(envelope);
  const arrival = firstArrival(component, (envelope.findIndex((level) => level >= SEARCH_SHARE * top) + 1) * block);
  if (arrival === undefined) return undefined;
  const levelOf = (from: number, to: number) => quantile(envelope.subarray(from / block, to / block), 0.5);

  const earlier = pickOnset(acc, arrival - 1);
  const isWave = earlier.contrast >= P_WAVE.contrast && levelOf(earlier.index, arrival) >= P_WAVE.share * top;
  const end = isWave ? earlier.index : arrival;
  const noise = levelOf(0, end);
  const calmest = quantile(envelope.subarray(peakIndex(envelope)), 0.1);
  const mayBeWave = noise > SHAKING_CM_S2.perhaps && end * dt_s < P_WAVE.longest_s;
  const isShaking = noise > SHAKING_CM_S2.surely || (mayBeWave && calmest < noise / 2);
  return isShaking && noise > 0.002 * top ? undefined : end;
}
