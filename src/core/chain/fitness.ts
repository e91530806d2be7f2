import type { Component } from '../model/recording.js';

// Arrays are immutable and shared between steps, so each is looked at once.
const faults = new WeakMap<Float64Array, number>();

/** The index of the first sample that is not finite, or -1. */
export function firstNonFinite(samples: Float64Array): number {
  let at = faults.get(samples);
  if (at === undefined) {
    at = 0;
    while (at < samples.length && samples[at] - samples[at] === 0) at++;
    faults.set(samples, (at = at < samples.length ? at : -1));
  }
  return at;
}

/** Why a component cannot be processed as acceleration, if it cannot. */
export function unfitness({ acc, dt_s, uncalibrated, response }: Component): string | undefined {
  const missing = firstNonFinite(acc);
  if (missing >= 0) {
    const count = acc.reduce((sum, sample) => sum + (Number.isFinite(sample) ? 0 : 1), 0);
    return `${count} of its samples are NaN, infinite or in a gap, the first at ${Number((missing * dt_s).toPrecision(9))} s`;
  }
  if (acc.every((sample) => sample === acc[0]))
    return `dead channel: every sample is ${acc[0] === 0 ? 'zero' : acc[0]}`;
  if (uncalibrated === 'counts' && !response) {
    return "it holds counts, and no response covers this channel and time; add the station's StationXML or SAC pole-zero file to the inputs";
  }
  return (
    uncalibrated &&
    `it holds ${uncalibrated}, not acceleration; the pipeline needs a step that removes the response first`
  );
}
