import { expect } from './expect.js';
import { Profile } from './profile.js';
import { mean } from './statistics.js';

/** When the main shock shakes, in s from the first sample. */
export interface Timing {
  /** The squared acceleration of all components, less its slowly changing level. */
  readonly power: Profile;
  readonly start_s: number;
  readonly onset_s: number;
  readonly t5_s: number;
  readonly t95_s: number;
  readonly end_s: number;
  /** From 5% to 95% of the energy, and at least `MIN_DURATION_S`: the unit of every time scale of the model. */
  readonly duration_s: number;
  /** The RMS acceleration of the lead-in, over that from t5 to t95. */
  readonly leadLevel: number;
  /** The RMS acceleration at the end, over that from t5 to t95. */
  readonly tailLevel: number;
}

const MIN_DURATION_S = 2;
/** The memory of the level that is taken off before energy is counted, so that a tilt is not taken for shaking. */
const LEVEL_MEMORY_S = 3;
/** Shocks are told apart by a lull this long, with under this share of the strongest power. */
const LULL_S = 10;
const LULL_POWER = 1e-3;
/** How long before the strong shaking a P wave is looked for. */
const ONSET_SEARCH_S = 60;

/** Finds the strongest shock in simultaneous components, and a window around it. With `whole`, the window is all. */
export function findTiming(components: readonly Float64Array[], dt_s: number, whole = false): Timing {
  expect.list({ components });
  expect.samples({ 'the first component': components[0] });
  expect.positive({ dt_s });
  const length_s = lastLive(components, dt_s) * dt_s;
  const power = new Profile(powerOf(components, dt_s), -dt_s / 2, dt_s);
  const [from_s, to_s] = strongestShock(power, length_s);
  const [t5_s, t95_s] = [0.05, 0.95].map((q) => Math.min(length_s, Math.max(0, power.timeOf(q, from_s, to_s))));
  const onset_s = firstArrival(power, Math.max(0, from_s - ONSET_SEARCH_S), t5_s, dt_s);
  const duration_s = Math.max(MIN_DURATION_S, t95_s - t5_s);
  const start_s = whole ? 0 : Math.max(0, onset_s - Math.max(20, 2 * duration_s));
  const end_s = whole ? length_s : Math.min(length_s, t95_s + Math.max(40, 4 * duration_s));
  const strong = power.mean(t5_s, t5_s + duration_s);
  const levelOf = (from: number, to: number) => Math.sqrt(power.mean(from, to) / strong);
  const leadLevel = onset_s > start_s ? levelOf(start_s, onset_s) : 1;
  const tailLevel = levelOf(Math.max(t95_s, end_s - duration_s / 2), end_s);
  return { power, start_s, onset_s, t5_s, t95_s, end_s, duration_s, leadLevel, tailLevel };
}

/** The last sample before any padding: a constant run of over a second that begins in the midst of noise. */
function lastLive(components: readonly Float64Array[], dt_s: number): number {
  const [last, second] = [components[0].length - 1, Math.ceil(1 / dt_s)];
  const live = Math.max(...components.map((acc) => acc.findLastIndex((value) => value !== acc[last])));
  if (last - live < second || live < 100 + 2 * second) return last;
  const turns = components[0]
    .subarray(live - second, live)
    .filter((x, i, acc) => (x - acc[i - 1]) * (acc[i + 1] - x) < 0);
  return turns.length >= 4 ? live : last;
}

function powerOf(components: readonly Float64Array[], dt_s: number): Float64Array {
  const power = new Float64Array(components[0].length);
  const rate = Math.min(0.5, dt_s / LEVEL_MEMORY_S);
  for (const acc of components) {
    let level = mean(acc.subarray(0, Math.ceil(1 / rate)));
    for (let i = 0; i < acc.length; i++) {
      const swing = acc[i] - level;
      power[i] += swing * swing;
      level += rate * swing;
    }
  }
  return power;
}

/** The stretch between lulls that holds the most energy. */
function strongestShock(power: Profile, length_s: number): [from_s: number, to_s: number] {
  const levels = Float64Array.from({ length: Math.ceil(length_s) + 1 }, (_, t) => power.mean(t - 2, t + 2));
  const threshold = LULL_POWER * levels.reduce((most, level) => Math.max(most, level));
  let best: [number, number] = [0, 0];
  let [from_s, last_s] = [0, -Infinity];
  levels.forEach((level, time_s) => {
    if (level < threshold) return;
    if (time_s - last_s > LULL_S) from_s = time_s - 1;
    last_s = time_s;
    if (power.between(from_s, time_s + 1) > power.between(...best)) best = [from_s, time_s + 1];
  });
  return best;
}

/** The likeliest time for a step up in variance (Maeda 1985). */
function firstArrival(power: Profile, from_s: number, to_s: number, dt_s: number): number {
  // Motion ten thousand times weaker than the shaking counts as silence, whether or not the record has any noise.
  const floor = 1e-8 * power.mean(from_s, to_s);
  const step_s = Math.max(dt_s, 0.02);
  let [onset_s, least] = [from_s, Infinity];
  for (let t = from_s + 10 * step_s; t < to_s - step_s; t += step_s) {
    const [before, after] = [power.mean(from_s, t), power.mean(t, to_s)];
    const aic = (t - from_s) * Math.log(before + floor) + (to_s - t) * Math.log(after + floor);
    if (after > before && aic < least) [onset_s, least] = [t, aic];
  }
  return onset_s;
}

const MIN_LEAD_S = 1;
/** The most motion, as a share of the strong shaking's RMS, that a lead-in and the end of a tail may hold. */
const MAX_LEAD_LEVEL = 0.05;
const MAX_TAIL_LEVEL = 0.35;

/** Without one, the ground's velocity at the first sample is not known. */
export function hasLeadIn({ start_s, onset_s, leadLevel }: Timing): boolean {
  expect.number({ onset_s, leadLevel });
  return onset_s - start_s >= MIN_LEAD_S && leadLevel <= MAX_LEAD_LEVEL;
}

/** Without one, the ground is never seen at rest, and drift cannot be told from motion. */
export function hasTail({ t95_s, end_s, duration_s, tailLevel }: Timing): boolean {
  expect.number({ t95_s, tailLevel });
  return end_s - t95_s >= Math.max(3, duration_s / 2) && tailLevel <= MAX_TAIL_LEVEL;
}
