import { MAX_SAMPLES } from '../core/limits.js';
import { attach } from '../core/model/components.js';
import type { Component } from '../core/model/recording.js';

/** RENADIC's recorders date a second part some 10 s late, so the samples decide where it belongs. */
const CLOCK_SLACK_S = 30;
const COMPARED = { least: 200, most: 2000 };
/** Parts that were resampled apart differ by this share of their motion. A shift of one sample gives more than twice as much. */
const MAX_MISFIT = 0.15;

/** One channel from two parts, if one goes on where the other ends and they agree where they overlap. */
export function joined(a: Component, b: Component): Component | undefined {
  if (a.start_ns === undefined || b.start_ns === undefined) return undefined;
  const isAlike = Math.abs(a.dt_s / b.dt_s - 1) < 1e-6 && a.uncalibrated === b.uncalibrated && a.history === b.history;
  if (!isAlike || a.history === 'processed') return undefined;
  const [first, second] = a.start_ns <= b.start_ns ? [a, b] : [b, a];
  const dated = Math.round(Math.abs(Number(b.start_ns - a.start_ns)) / 1e9 / a.dt_s);
  const isAbutting = Math.abs(dated - first.acc.length) < COMPARED.least && repeats(first.acc, second.acc, dated);
  const at = placeOf(first.acc, second.acc, dated, Math.round(CLOCK_SLACK_S / a.dt_s)) ?? (isAbutting ? dated : 0);
  const count = at + second.acc.length;
  if (at === 0 || count <= first.acc.length || count > MAX_SAMPLES) return undefined;

  const acc = new Float64Array(count);
  acc.set(second.acc, at);
  acc.set(first.acc);
  const seconds = (samples: number) => Number((Math.abs(samples) * a.dt_s).toFixed(3));
  const moved = at === dated ? '' : `; the samples put the later one ${seconds(at - dated)} s from its header's time`;
  const remark = `two parts that overlap by ${seconds(first.acc.length - at)} s were joined${moved}`;
  const whole = { ...first, acc, warnings: [...new Set([...first.warnings, ...second.warnings, remark])] };
  const doubts = Object.entries(second.warning_codes ?? {}).map(([text, code]) => [code, text] as const);
  return doubts.length > 0 ? attach(whole, { warn: Object.fromEntries(doubts) }) : whole;
}

const repeats = (first: Float64Array, second: Float64Array, at: number) =>
  at <= first.length && first.subarray(at).every((sample, i) => sample === second[i]);

/** The sample of `first` at which `second` starts. Of equal fits, the one nearest the headers' wins. */
function placeOf(first: Float64Array, second: Float64Array, dated: number, reach: number): number | undefined {
  let [best, least] = [undefined as number | undefined, MAX_MISFIT];
  for (let step = 0; step <= 2 * reach && least > 0; step++) {
    const at = dated + (step % 2 ? -1 : 1) * Math.ceil(step / 2);
    const count = Math.min(first.length - at, second.length, COMPARED.most);
    const misfit = at >= 0 && count >= COMPARED.least ? misfitOf(first.subarray(at, at + count), second) : Infinity;
    if (misfit < least) [best, least] = [at, misfit];
  }
  return best;
}

/** The root-mean-square difference, as a share of the first's standard deviation. */
function misfitOf(first: Float64Array, second: Float64Array): number {
  let [sum, squares, differences] = [0, 0, 0];
  for (let i = 0; i < first.length; i++) {
    sum += first[i] - first[0];
    squares += (first[i] - first[0]) ** 2;
    differences += (first[i] - second[i]) ** 2;
  }
  return Math.sqrt(differences / (squares - sum ** 2 / first.length));
}
