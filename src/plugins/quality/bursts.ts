// Bursts of electrical or mechanical noise. Ground motion has a coda, and reaches every component.
import { isVertical, type Component } from '../../core/api.js';
import { peak } from '../../signal/index.js';
import { secondsAfter } from '../../toolkit/index.js';
import { seconds } from './wording.js';

const BLOCK_S = 0.25;
/** A burst matters from this share of the record's greatest swing. */
const SHARE = 0.3;
/** It is this many times all that lies from `near_s` to `far_s` on either side. */
const ALONE = { ratio: 10, near_s: 2.5, far_s: 5 };
/**
 * Or it is `sudden` times those, and `ratio` times its partners, allowing for their gains. A P wave may be that much
 * stronger on the vertical.
 */
const UNSHARED = { sudden: 2, ratio: 3.5, vertical: 6, reach_s: 0.5 };

const cache = new WeakMap<Float64Array, Float64Array>();
const blockOf = (dt_s: number) => Math.max(5, Math.round(BLOCK_S / dt_s));

/** From peak to peak, block by block. */
function swingsOf({ acc, dt_s }: Component): Float64Array {
  const known = cache.get(acc);
  if (known) return known;
  const block = blockOf(dt_s);
  const swings = new Float64Array(Math.floor(acc.length / block));
  for (let k = 0; k < swings.length; k++) {
    let low = acc[k * block];
    let high = low;
    for (let i = k * block + 1; i < (k + 1) * block; i++) {
      if (acc[i] < low) low = acc[i];
      else if (acc[i] > high) high = acc[i];
    }
    swings[k] = high - low;
  }
  cache.set(acc, swings);
  return swings;
}

/** The greatest swing between two times, in s from the component's start. NaN if it has none there. */
function swingBetween(component: Component, from_s: number, to_s: number): number {
  const block_s = blockOf(component.dt_s) * component.dt_s;
  const [from, to] = [Math.floor(from_s / block_s), Math.ceil(to_s / block_s)].map((k) => Math.max(0, k));
  const part = swingsOf(component).subarray(from, to);
  return part.length > 0 ? peak(part) : NaN;
}

export function bursts(component: Component, partners: readonly Component[]): string | undefined {
  const swings = swingsOf(component);
  const block_s = blockOf(component.dt_s) * component.dt_s;
  const least = SHARE * peak(swings);
  const alike = partners.filter(({ uncalibrated }) => uncalibrated === component.uncalibrated);
  const overPartners = (from_s: number, to_s: number) => {
    const theirs = alike.map((one) => {
      const late_s = secondsAfter(component, one);
      return swingBetween(one, from_s - late_s - UNSHARED.reach_s, to_s - late_s + UNSHARED.reach_s);
    });
    return swingBetween(component, from_s, to_s) / Math.max(...theirs);
  };
  // A wrong gain raises every block alike. It is judged where the partners shake most.
  const usual = () => {
    const theirs = swingsOf(alike[0]);
    const [strong, their_s] = [SHARE * peak(theirs), blockOf(alike[0].dt_s) * alike[0].dt_s];
    const times_s = [...theirs.keys()]
      .filter((k) => theirs[k] >= strong)
      .map((k) => k * their_s + secondsAfter(component, alike[0]));
    const ratios = times_s.map((time_s) => overPartners(time_s, time_s + block_s)).filter(Number.isFinite);
    return ratios.sort((a, b) => a - b)[ratios.length >> 1];
  };

  let typical: number | undefined;
  for (let k = 0; k < swings.length; k++) {
    if (!(swings[k] >= least)) continue;
    const time_s = (k + 0.5) * block_s;
    const [before, after] = [
      swingBetween(component, time_s - ALONE.far_s, time_s - ALONE.near_s),
      swingBetween(component, time_s + ALONE.near_s, time_s + ALONE.far_s),
    ];
    const ratio = alike.length > 0 ? overPartners(time_s - block_s / 4, time_s + block_s / 4) : NaN;
    const alone = swings[k] / Math.max(before || 0, after || 0);
    const limit = isVertical(component) ? UNSHARED.vertical : UNSHARED.ratio;
    if (alone > UNSHARED.sudden && ratio > limit && ratio > limit * (typical ??= usual()))
      return `burst: at ${seconds(k * block_s)} it swings ${Math.round(ratio)} times as far as its partners`;
    // A small, near earthquake is short too, but leaves more after it than there was before.
    if (alone > ALONE.ratio && after < 1.5 * before)
      return `burst: at ${seconds(k * block_s)} it swings ${Math.round(alone)} times as far as before and after, and has no coda`;
  }
  return undefined;
}
