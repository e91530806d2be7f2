import { mean, type Timing } from '../../../signal/index.js';

/** Motion along one direction, in s from a component's first sample. */
export interface Track {
  readonly times_s: Float64Array;
  readonly values: Float64Array;
}

/** GNSS positions wander, so levels are taken close to the shaking. */
const LEVEL_SPAN_S = 100;

export function within({ times_s, values }: Track, from_s: number, to_s: number): Track {
  const inside = (_: number, i: number) => times_s[i] >= from_s && times_s[i] <= to_s;
  return { times_s: times_s.filter(inside), values: values.filter(inside) };
}

/** A track zeroed before the first arrival, and its mean once the shaking is over. Undefined if it misses either. */
export function zeroed(track: Track, { onset_s, t95_s, duration_s }: Timing): (Track & { offset: number }) | undefined {
  const rest_s = t95_s + duration_s / 2;
  const before = mean(within(track, onset_s - LEVEL_SPAN_S, onset_s).values);
  const offset = mean(within(track, rest_s, rest_s + LEVEL_SPAN_S).values) - before;
  if (Number.isNaN(offset)) return undefined;
  return { times_s: track.times_s, values: track.values.map((value) => value - before), offset };
}

/** Σxy / √(Σx²·Σy²), with no mean removed, at the epochs of `track` that `other` covers. NaN if there are under three. */
export function correlation(track: Track, other: (time_s: number) => number, lag_s = 0): number {
  let [xy, xx, yy, count] = [0, 0, 0, 0];
  track.values.forEach((x, i) => {
    const y = other(track.times_s[i] - lag_s);
    if (Number.isNaN(y)) return;
    xy += x * y;
    xx += x * x;
    yy += y * y;
    count++;
  });
  return count >= Math.max(3, track.values.length / 2) ? xy / Math.sqrt(xx * yy) : NaN;
}

/** Straight lines between the points of a track, and NaN outside it. */
export function interpolator({ times_s, values }: Track): (time_s: number) => number {
  return (time_s) => {
    let [low, high] = [0, times_s.length - 1];
    if (!(time_s >= times_s[low] && time_s <= times_s[high])) return NaN;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (times_s[middle] <= time_s) low = middle;
      else high = middle;
    }
    return values[low] + ((values[high] - values[low]) * (time_s - times_s[low])) / (times_s[high] - times_s[low]);
  };
}
