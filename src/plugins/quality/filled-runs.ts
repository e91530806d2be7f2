// Stretches that no sensor recorded: a gap filled with a constant or a line, padding, a channel that sticks.
import type { Component } from '../../core/api.js';
import type { Extent } from './sample-faults.js';
import { seconds } from './wording.js';

/** The samples on each side of a run that show how often the record is straight by itself. */
const NEIGHBOURS = 60;
const SHORTEST = 4;
/** A run is no accident if its chance is under ten to the minus this. Real samples are not independent, so it is high. */
const DECADES = 14;
/** A record that is straight more often than this is coarse, or was digitised from film. */
const MOST_OFTEN = 0.6;
/** A run beside this share of the record's swing, or for longer than this, has replaced real shaking. */
const GRAVE = { share: 0.2, length_s: 10 };

interface Run {
  readonly first: number;
  readonly last: number;
}

export function filledRuns(
  component: Component,
  extent: Extent,
): { stuck?: string; filled?: string; padding?: string } {
  const { acc, dt_s, history, instrument } = component;
  const swing = extent.high - extent.low;
  // A line that was rounded to counts, or to single precision, bends by one step.
  const step = 1.01 * Math.max(Math.min(extent.quantum, swing / 100), 2e-7 * Math.max(extent.high, -extent.low));
  const isFlat = (i: number) => acc[i] === acc[i - 1];
  const isStraight = (i: number) => Math.abs(acc[i] - 2 * acc[i - 1] + acc[i - 2]) <= step;
  const { flat, straight } = runsOf(acc, step);
  const runs = [
    ...flat.filter((run) => isUnlikely(run, acc.length, isFlat) || isDropout(acc, run)),
    ...straight.filter(
      (run) => !instrument?.analog && isUnlikely(run, acc.length, isStraight) && isLine(acc, run, step),
    ),
  ];

  const found: ReturnType<typeof filledRuns> = {};
  for (const { first, last } of runs) {
    const length_s = (last - first + 1) * dt_s;
    const what = acc[first] !== acc[last] ? 'a straight line' : acc[first] === 0 ? 'zeros' : 'one value';
    const where = `${seconds(length_s)} of ${what} at ${seconds(first * dt_s)}`;
    const isAtEnd = first <= 1 || last >= acc.length - 2;
    const isInShaking =
      Math.max(swingOf(acc, first - NEIGHBOURS, first), swingOf(acc, last + 1, last + 1 + NEIGHBOURS)) >
      GRAVE.share * swing;
    if (isAtEnd && history === 'processed') continue;
    if (isInShaking && first > 1) found.stuck ??= `stuck or filled in the shaking: ${where}`;
    else if (isAtEnd) found.padding ??= `padding: ${where}, which no sensor recorded`;
    else if (length_s > GRAVE.length_s) found.stuck ??= `stuck: ${where}`;
    else found.filled ??= `filled gap: ${where}`;
  }
  return found;
}

/** The runs of equal samples, and those that bend by no more than `step`. */
function runsOf(acc: Float64Array, step: number): { flat: Run[]; straight: Run[] } {
  const [flat, straight]: Run[][] = [[], []];
  for (let i = 1, level = 0, line = 0; i <= acc.length; i++) {
    const value = i < acc.length ? acc[i] : NaN;
    if (value !== acc[i - 1]) {
      if (i - level >= SHORTEST) flat.push({ first: level, last: i - 1 });
      level = i;
    }
    if (i > 1 && !(Math.abs(value - 2 * acc[i - 1] + acc[i - 2]) <= step)) {
      if (i - line >= 2 * SHORTEST) straight.push({ first: line, last: i - 1 });
      line = i - 1;
    }
  }
  return { flat, straight };
}

/** Judged by the calmer side, so that quiet before an onset does not pass for a fill. */
function isUnlikely({ first, last }: Run, length: number, holds: (i: number) => boolean): boolean {
  let chance = 0;
  for (const [from, to] of [
    [Math.max(2, first - NEIGHBOURS), first],
    [last + 3, Math.min(length, last + 3 + NEIGHBOURS)],
  ]) {
    let count = 0;
    for (let i = from; i < to; i++) if (holds(i)) count++;
    if (to - from >= NEIGHBOURS / 2) chance = Math.max(chance, (count + 0.5) / (to - from));
  }
  return chance > 0 && chance < MOST_OFTEN && -(last - first) * Math.log10(chance) > DECADES;
}

/** A few zeros, far from the level on both sides. */
function isDropout(acc: Float64Array, { first, last }: Run): boolean {
  if (acc[first] !== 0 || first < NEIGHBOURS) return false;
  const jump = Math.min(Math.abs(acc[first - 1]), Math.abs(acc[last + 1]));
  return jump > 3 * swingOf(acc, first - NEIGHBOURS, first) && swingOf(acc, first - NEIGHBOURS, first) > 0;
}

/** A slow curve bends little from sample to sample too, but leaves its chord. */
function isLine(acc: Float64Array, run: Run, step: number): boolean {
  const margin = Math.min(4, (run.last - run.first) >> 2);
  const [first, last] = [run.first + margin, run.last - margin];
  const slope = (acc[last] - acc[first]) / (last - first);
  return acc.subarray(first, last).every((value, i) => Math.abs(value - acc[first] - slope * i) <= step);
}

function swingOf(acc: Float64Array, from: number, to: number): number {
  const part = acc.subarray(Math.max(0, from), to);
  return part.length > 0 ? Math.max(...part) - Math.min(...part) : 0;
}
