import type { Component } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { pickOnset } from '../signal/onset.js';
import { mean, minus, peak } from '../signal/statistics.js';

/** The shaking must be this much stronger than what comes before it. */
const MIN_CONTRAST = 3;
/** A lead-in with peaks over both of these is the P wave of a triggered record. */
const LOUD = { cm_s2: 3, of_peak: 0.05 };

/** The sample of the first arrival. Undefined if no quiet lead-in comes before it. */
export function firstArrival({ acc, instrument }: Component, searchEnd?: number): number | undefined {
  expect.samples({ acc });
  // An analogue instrument is started by the shaking.
  if (instrument?.analog) return undefined;
  const { index, contrast } = pickOnset(acc, searchEnd);
  if (contrast < MIN_CONTRAST) return undefined;
  const level = mean(acc.subarray(0, index));
  const noise = peak(minus(acc.subarray(0, index), level));
  return noise > LOUD.cm_s2 && noise > LOUD.of_peak * peak(minus(acc, level)) ? undefined : index;
}
