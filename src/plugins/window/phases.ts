// A recording's shaking second by second, and where it rises.
import type { Component } from '../../core/api.js';
import { blockOf, envelopeOf } from '../../signal/index.js';
import { secondsAfter } from '../../toolkit/index.js';

/** A phase begins at this many times the calmest spell of the recent past. */
const RISE = { ratio: 3, spell_s: 3, memory_s: 20 };

/** RMS levels, one for each second from the recording's earliest sample. */
export interface Levels {
  /** The median of the components, so that a glitch on one has no say. */
  readonly typical: Float64Array;
  /** The greatest. NaN where any component has a gap. */
  readonly loudest: Float64Array;
}

/** Shaking from one rise to the next: a P wave, an S wave, an aftershock. The first is whatever the record starts in. */
export interface Phase {
  readonly onset_s: number;
  readonly top_s: number;
  readonly level: number;
  /** The level that it rose from. NaN for the first. */
  readonly before: number;
}

export const earliestOf = (components: readonly Component[]): Component =>
  components.reduce((earliest, one) => (secondsAfter(earliest, one) < 0 ? one : earliest));

/** `lateOf` gives the seconds by which a component starts after the earliest. */
export function levelsOf(components: readonly Component[], lateOf: (component: Component) => number): Levels {
  const tracks = components.map((one) => {
    const block = blockOf(one.dt_s);
    return { envelope: envelopeOf(one.acc, block), block_s: block * one.dt_s, late_s: lateOf(one) };
  });
  const length = Math.max(1, ...tracks.map((one) => Math.floor(one.late_s + one.envelope.length * one.block_s)));
  const [typical, loudest] = [new Float64Array(length), new Float64Array(length)];
  for (let t = 0; t < length; t++) {
    const live: number[] = [];
    for (const { envelope, block_s, late_s } of tracks) {
      const level = envelope[Math.floor((t + 0.5 - late_s) / block_s)] ?? 0;
      loudest[t] = Math.max(loudest[t], level);
      if (level > 0) live.push(level);
    }
    live.sort((a, b) => a - b);
    const silence = Number.isNaN(loudest[t]) ? NaN : 0;
    typical[t] = live.length > 0 ? Math.sqrt(live[(live.length - 1) >> 1] * live[live.length >> 1]) : silence;
  }
  return { typical, loudest };
}

/** The second of the greatest level from one time up to another, gaps aside. */
export function topOf(levels: Float64Array, from_s: number, to_s: number): number {
  let top = Math.min(levels.length - 1, Math.max(0, Math.floor(from_s)));
  for (let t = top; t < Math.min(to_s, levels.length); t++) if (levels[t] > (levels[top] || 0)) top = t;
  return top;
}

export function phasesOf(levels: Float64Array): Phase[] {
  const spells = levels.map((level, t) => Math.max(level, levels[t + 1], levels[t + 2]));
  const rises = [{ onset_s: 0, before: NaN }];
  for (let t = 0, since = 0; t < levels.length; t++) {
    let calm = Infinity;
    for (let past = Math.max(since, t - RISE.memory_s); past <= t - RISE.spell_s; past++)
      if (spells[past] < calm) calm = spells[past];
    if (!(levels[t] > RISE.ratio * calm)) continue;
    let onset_s = t;
    while (levels[onset_s - 1] > (RISE.ratio / 2) * calm) onset_s--;
    rises.push({ onset_s, before: calm });
    since = t;
  }
  return rises.map((rise, i) => {
    const top_s = topOf(levels, rise.onset_s, rises[i + 1]?.onset_s ?? Infinity);
    return { ...rise, top_s, level: levels[top_s] || 0 };
  });
}
