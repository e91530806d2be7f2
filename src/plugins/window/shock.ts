// Which of a record's phases are the earthquake's own.
import { quantile } from '../../signal/index.js';
import type { Arrivals } from './expected.js';
import { topOf, type Phase } from './phases.js';

/** Shaking has died down once it is under this share of its top. A rise from a higher level is the same shock's. */
const FALL = 1 / 3;
/** Another shock matters from this share of the earthquake's level. */
export const RIVAL = 0.2;
/** A P wave has at least this share of the top, and leads it by at most this long. */
const P_WAVE = { share: 0.01, lead_s: 60, near_s: 6 };
/** The most that a clock is taken to be off, if the record does cover the earthquake's time. */
const CLOCK_S = 300;
/** A longer record is continuous, and has a good clock unless its amplitudes say otherwise. */
const TRIGGERED_S = 300;

/** An earthquake is seen if it is this many times the median of this long a time before it. */
const NOISE = { ratio: 2.5, length_s: 30 };
/** Shaking that has grown this many times before the earthquake is due is no noise. */
const EARLY = 10;

export interface Shock extends Phase {
  /** The next shock that matters. */
  readonly next?: Phase;
  /** A shock at another time whose amplitude suits the earthquake better. */
  readonly likelier?: Phase;
  /** `timely`: it rises when it should. `shifted`: at another time. `unseen`: nothing rises. */
  readonly fit: 'timely' | 'shifted' | 'unseen';
}

export const strongestOf = (phases: readonly Phase[]): Phase =>
  phases.reduce((best, phase) => (phase.level > best.level ? phase : best));

/** The shock that these neighbouring phases belong to, with its P wave and its later phases. */
export function shockOf(own: readonly Phase[], phases: readonly Phase[], fit: Shock['fit']): Shock {
  let top = strongestOf(own);
  let first = phases.indexOf(own[0]);
  const leads = ({ level, onset_s }: Phase) =>
    phases[first].before >= FALL * level && level >= P_WAVE.share * top.level && top.top_s - onset_s <= P_WAVE.lead_s;
  while (first > 1 && leads(phases[first - 1])) first--;
  let next: Phase | undefined;
  for (const later of phases.slice(phases.indexOf(own[own.length - 1]) + 1)) {
    if (later.before >= FALL * top.level) top = strongestOf([top, later]);
    else if (later.level >= RIVAL * top.level) next = later;
    if (next) break;
  }
  // The next shock starts with its own P wave.
  const next_s = next?.onset_s ?? NaN;
  next = phases.find(({ onset_s }) => onset_s > top.top_s && onset_s >= next_s - P_WAVE.near_s && onset_s <= next_s);
  return { ...phases[first], top_s: top.top_s, level: top.level, next, fit };
}

/**
 * The shock that arrives when the earthquake should, in a record that covers that time. `misfit` gives the decades
 * between a level and what the earthquake should cause, or NaN.
 */
export function namedShock(
  levels: Float64Array,
  phases: readonly Phase[],
  { first_s, last_s, slack_s }: Arrivals,
  misfit: (level: number) => number,
): Shock {
  const from_s = first_s - slack_s;
  // A rise needs a few seconds before it to be seen.
  const rising = phases.filter(({ onset_s }, i) => (i === 0 ? first_s < 4 : onset_s >= from_s && onset_s <= last_s));
  const leadIn = levels
    .subarray(Math.max(0, from_s - NOISE.length_s), Math.max(0, from_s))
    .filter((level) => level > 0);
  // Noise too rises from its calmest spell now and then.
  const own = rising.some(({ level }) => !(level < NOISE.ratio * quantile(leadIn, 0.5))) ? rising : [];
  const top_s = topOf(levels, from_s, last_s);
  const level = own.length > 0 ? strongestOf(own).level : levels[top_s] || 0;

  const near = phases.filter(({ onset_s }, i) => i > 0 && Math.abs(onset_s - first_s) <= CLOCK_S);
  const other = near.length > 0 ? strongestOf(near) : undefined;
  const fitsBetter = other && misfit(other.level) < 1 && misfit(other.level) + 0.5 < misfit(level);
  if (other && !own.includes(other)) {
    const isUnderWay = other.onset_s < from_s && level >= FALL * other.level;
    const isSole = Number.isNaN(misfit(level)) && levels.length <= TRIGGERED_S;
    if (own.length > 0 ? fitsBetter && misfit(level) > 1 : fitsBetter || isUnderWay || isSole)
      return shockOf([other], phases, 'shifted');
  }
  if (own.length > 0) {
    const found = shockOf(own, phases, 'timely');
    const shock = fitsBetter && other.level > found.level ? { ...found, likelier: other } : found;
    if (shock.onset_s === 0 || shock.onset_s + 1 >= from_s) return shock;
    const [{ onset_s, before }] = own;
    return before > EARLY * shock.before ? { ...shock, fit: 'shifted' } : { ...shock, onset_s, before };
  }
  const next = phases.find(({ onset_s }) => onset_s > last_s);
  return { onset_s: Math.max(0, Math.floor(first_s)), top_s, level, before: level, next, fit: 'unseen' };
}
