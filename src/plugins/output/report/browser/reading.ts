// What the cursor reads. It gives a sample only where the page holds that sample.
import type { XY } from './unpack.js';

/** The index of the first x that is not below `at`. */
export function indexAt(x: readonly number[], at: number): number {
  let [low, high] = [0, x.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x[middle] < at) low = middle + 1;
    else high = middle;
  }
  return low;
}

function nearest(x: readonly number[], at: number): number {
  const after = Math.min(indexAt(x, at), x.length - 1);
  return after > 0 && at - x[after - 1] < x[after] - at ? after - 1 : after;
}

/** The time of the sample, or the abscissa of the spectrum, that is nearest to the pointer. */
export function snapped(lines: readonly XY[], at: number): number {
  const { x, dt_s } = lines.find((line) => line.dt_s) ?? lines[lines.length - 1];
  return dt_s ? x[0] + Math.round((at - x[0]) / dt_s) * dt_s : x[nearest(x, at)];
}

/**
 * A line's value, twice; or, where its sample was thinned away, the bounds of that sample. Thinning keeps the lowest
 * and the highest of each run, and those are among the two points on either side. NaN beyond its ends, or in a gap.
 */
export function readingAt({ x, y, dt_s }: XY, at: number): [low: number, high: number] {
  const [near, after] = [nearest(x, at), indexAt(x, at)];
  if (Math.abs(x[near] - at) <= 0.501 * (dt_s ?? 0)) return [y[near], y[near]];
  if (after === 0 || after === x.length) return [NaN, NaN];
  if (dt_s) {
    const around = y.slice(Math.max(0, after - 2), after + 2);
    return [Math.min(...around), Math.max(...around)];
  }
  const value = y[after - 1] + ((y[after] - y[after - 1]) * (at - x[after - 1])) / (x[after] - x[after - 1]);
  return [value, value];
}

/** Whether samples are missing over more than `least_s` anywhere between two times. */
export function isThinned({ x, dt_s = Infinity }: XY, from: number, to: number, least_s = 0): boolean {
  for (let i = Math.max(1, indexAt(x, from)); i < x.length && x[i - 1] < to; i++)
    if (x[i] - x[i - 1] > Math.max(1.5 * dt_s, least_s)) return true;
  return false;
}
