// What the band-pass chains do to the ends of a record: tapers, pads and the compatible finish.

import { addSeconds, attach, MAX_SAMPLES, Rejection, type Component, type Recording } from '../core/api.js';
import { energyIndexer } from '../signal/energy.js';
import { expect } from '../signal/expect.js';
import { motionOf } from '../signal/integrate.js';
import { mean, peak } from '../signal/statistics.js';
import { taper } from '../signal/taper.js';
import { ramp, settledDisplacement } from './compatible.js';
import { slice } from './windows.js';

const NO_PADS = { before: 0, after: 0 };
/** Fractions of the energy: the most that a taper may take unremarked, and where the shaking starts. */
const [TOLERATED_LOSS, SHAKING_START] = [0.01, 0.001];
/** Of the PGA: the most that the finish may change a sample unremarked. */
const TOLERATED_CHANGE = 0.1;

const percent = (fraction: number) => `${Number((100 * fraction).toPrecision(2))}%`;

/** The samples of pad at each end; zeros where there are none. */
export const padsOf = (component: Component) => component.pads ?? NO_PADS;

function unpaddedSamples(component: Component): Float64Array {
  const { before, after } = padsOf(component);
  return component.acc.subarray(before, component.acc.length - after);
}

/** In samples, rounded as ESM does. */
export function taperWidth(component: Component, fraction: number): number {
  expect.component({ component });
  expect.fraction({ fraction });
  return Math.floor(fraction * unpaddedSamples(component).length + 0.5);
}

/** Whether an earlier step, or an analyst, has labelled the trigger late. */
export function isLate(recording: Recording, component: Component): boolean {
  expect.recording({ recording });
  expect.component({ component });
  return (component.labels.trigger ?? recording.labels.trigger) === 'late';
}

/** Whether a taper of this fraction would cut into the start of the shaking. */
export function startsWithinTaper(component: Component, fraction: number): boolean {
  expect.component({ component });
  const samples = unpaddedSamples(component);
  return taperLoss(samples, taperWidth(component, fraction), 0) > TOLERATED_LOSS;
}

/** The width of a leading taper that ends before the shaking. */
export function sparingWidth(component: Component, fraction: number): number {
  expect.component({ component });
  const samples = unpaddedSamples(component);
  return Math.min(taperWidth(component, fraction), energyIndexer(samples, mean(samples))(SHAKING_START));
}

/** The fraction of the energy that the tapers take. */
function taperLoss(samples: Float64Array, head: number, tail: number): number {
  const level = mean(samples);
  let lost = 0;
  let total = 0;
  for (let i = 0; i < samples.length; i++) total += (samples[i] - level) * (samples[i] - level);
  const rise = ramp(head);
  const fall = tail === head ? rise : ramp(tail);
  for (let i = 0; i < rise.length; i++) lost += (samples[i] - level) ** 2 * (1 - rise[i] ** 2);
  for (let i = 0; i < fall.length; i++) lost += (samples[samples.length - 1 - i] - level) ** 2 * (1 - fall[i] ** 2);
  return lost / total;
}

/** Tapers what lies between the pads, and warns if that costs some of the shaking. */
export function tapered(component: Component, head: number, tail: number): Component {
  expect.component({ component });
  const samples = unpaddedSamples(component);
  const loss = taperLoss(samples, head, tail);
  let acc = taper(samples, head, tail);
  if (samples.length < component.acc.length) {
    const inner = acc;
    (acc = component.acc.slice()).set(inner, padsOf(component).before);
  }
  const warning = `the taper takes ${percent(loss)} of the energy; shorten it, or cut a wider window`;
  return attach({ ...component, acc }, { warn: { 'taper-loss': loss > TOLERATED_LOSS && warning } });
}

/** Samples of pad for each end. Converse and Brady (1992) ask for this much in all; twice that leaves a margin. */
export function padFor(order: number, corner_hz: number, dt_s: number): number {
  expect.positive({ order, corner_hz, dt_s });
  return Math.round((1.5 * order) / corner_hz / dt_s);
}

/** With more zeros at each end, and the start time moved back to match. */
export function padded(component: Component, before: number, after: number): Component {
  expect.component({ component });
  expect.whole({ before, after });
  if (before === 0 && after === 0) return component;
  const { dt_s, start_ns, offset_s } = component;
  const length = before + component.acc.length + after;
  if (length > MAX_SAMPLES)
    throw new Rejection(
      `with pads of ${(before + after) * dt_s} s it would be over the limit of ${MAX_SAMPLES} samples`,
    );
  const acc = new Float64Array(length);
  acc.set(component.acc, before);
  const had = padsOf(component);
  return {
    ...component,
    acc,
    vel: undefined,
    dis: undefined,
    start_ns: start_ns === undefined ? undefined : addSeconds(start_ns, -before * dt_s),
    offset_s: offset_s - before * dt_s,
    pads: { before: had.before + before, after: had.after + after },
  };
}

/** Without its pads, and with the start time moved to match. */
export function unpadded(component: Component): Component {
  expect.component({ component });
  const { before, after } = padsOf(component);
  const inner = slice(component, before, component.acc.length - 1 - after);
  // Adding and taking off a pad must not leave 1e-15 s behind.
  return { ...inner, offset_s: Number(inner.offset_s.toFixed(9)) + 0, pads: undefined };
}

/**
 * The compatible finish: two running sums, each detrended and tapered, and then two differences. Running sums of the
 * new acceleration give back its velocity and displacement. Where there are pads, the tapers stay inside them.
 */
export function finished(component: Component, fraction: number, detrendVelocity = true): Component {
  expect.component({ component });
  expect.fraction({ fraction });
  const { acc, dt_s } = component;
  const { before, after } = padsOf(component);
  const width = Math.max(2, Math.floor(fraction * acc.length + 0.5));
  const [head, tail] = [before, after].map((pad) => (pad >= 2 ? Math.min(width, pad) : width));
  const motion = motionOf(settledDisplacement(acc, dt_s, head, tail, detrendVelocity), dt_s);
  const change = largestDifference(motion.acc, acc) / peak(acc);
  const warning = `bringing the ends to rest changed the acceleration by up to ${percent(change)} of its peak; keep the pads, or cut a wider window`;
  return attach({ ...component, ...motion }, { warn: { 'finish-change': change > TOLERATED_CHANGE && warning } });
}

function largestDifference(a: Float64Array, b: Float64Array): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}
