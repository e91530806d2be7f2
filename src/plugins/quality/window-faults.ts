// Faults of the record's window, judged from its envelope second by second.
import type { Component } from '../../core/api.js';
import { blockOf, envelopeOf, peakIndex, pickOnset, quantile } from '../../signal/index.js';
import { rounded, seconds } from './wording.js';

export interface WindowLimits {
  readonly min_lead_in_s: number;
  readonly min_tail_s: number;
  readonly min_snr: number;
}

export type WindowFaults = Partial<Record<'lead-in' | 'tail' | 'snr' | 'second-event', string>>;

/** Shaking is this many times the record's quiet level, and this share of its strongest second. */
const SHAKING = { ratio: 4, share: 0.02 };
/** Shaking under this share of the strongest second has ended. */
const ENDED_SHARE = 0.25;
/** A second earthquake reaches this share of the first, after a lull of this share of itself and this length. */
const SECOND = { share: 0.25, lull: 0.1, lull_s: 5 };

export function windowFaults({ acc, dt_s }: Component, limits: WindowLimits): WindowFaults {
  const block = blockOf(dt_s);
  const block_s = block * dt_s;
  const envelope = envelopeOf(acc, block);
  const top = peakIndex(envelope);
  const strongest = envelope[top];
  if (envelope.length < 3 || !(strongest > 0))
    return { tail: `short tail: the record lasts only ${seconds(acc.length * dt_s)}` };

  // Padding is quieter than any sensor.
  const live = envelope.filter((level) => level > 0);
  const quiet = quantile(live, 0.1);
  const leadIn_s = leadIn(acc, envelope, block, quiet) * dt_s;
  const before = envelope.subarray(0, Math.floor(leadIn_s / block_s)).filter((level) => level > 0);
  const snr = strongest / (before.length > 0 ? quantile(before, 0.5) : quiet);
  // In noise, the other checks would find faults by chance.
  if (snr < limits.min_snr && (leadIn_s > 0 || strongest < limits.min_snr * quiet))
    return { snr: `poor signal to noise: its strongest second is only ${rounded(snr)} times its quiet level` };

  const end = envelope.findLastIndex((level) => level > Math.max(ENDED_SHARE * strongest, SHAKING.ratio * quiet));
  const tail_s = acc.length * dt_s - (Math.max(end, top) + 1) * block_s;
  const second = secondEvent(envelope, top, quiet, Math.ceil(SECOND.lull_s / block_s));
  return {
    'lead-in':
      leadIn_s >= limits.min_lead_in_s
        ? undefined
        : `short lead-in: it starts ${leadIn_s > 0 ? `only ${seconds(leadIn_s)} before the shaking` : 'in shaking or strong noise'}, so its signal to noise cannot be judged`,
    tail: tail_s >= limits.min_tail_s ? undefined : `short tail: it ends ${seconds(tail_s)} after strong shaking`,
    'second-event':
      second === undefined
        ? undefined
        : `second earthquake: separate shaking at ${seconds(second * block_s)} reaches ${Math.round((100 * envelope[second]) / strongest)}% of that at ${seconds(top * block_s)}`,
  };
}

/** Samples before the shaking. In a record that starts after the P wave, the S wave would pass for the onset. */
function leadIn(acc: Float64Array, envelope: Float64Array, block: number, quiet: number): number {
  const top = peakIndex(envelope);
  const shaking = Math.max(SHAKING.ratio * quiet, SHAKING.share * envelope[top]);
  // A passing lorry does not end the lead-in if the ground comes to rest again before the earthquake.
  const rest = envelope.findLastIndex((level, k) => k > 0 && k < top && Math.max(level, envelope[k - 1]) < shaking);
  const first = envelope.findIndex((level, k) => k > rest && level >= Math.min(shaking, envelope[top]));
  if (first > 2) return (first - 1) * block;
  const { index, contrast } = pickOnset(acc, (first + 1) * block - 1);
  const [level] = index > 0 ? envelopeOf(acc.subarray(0, index), index) : [Infinity];
  return level < shaking && (first > 0 || contrast > SHAKING.ratio) ? index : 0;
}

/** The strongest block that a lull parts from the top. */
function secondEvent(envelope: Float64Array, top: number, quiet: number, lull: number): number | undefined {
  let found: number | undefined;
  let least = Math.max(SECOND.share * envelope[top], quiet / SECOND.lull);
  for (const way of [-1, 1]) {
    let calmest = Infinity;
    for (let k = top + way * lull; k >= 0 && k < envelope.length; k += way) {
      let loudest = 0;
      for (let i = 0; i < lull; i++) loudest = Math.max(loudest, envelope[k - way * i]);
      calmest = Math.min(calmest, loudest);
      if (envelope[k] > least && calmest < SECOND.lull * envelope[k]) [found, least] = [k, envelope[k]];
    }
  }
  return found;
}
