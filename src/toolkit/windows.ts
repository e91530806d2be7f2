import type { Component } from '../core/model/recording.js';
import { addSeconds } from '../core/model/time.js';
import { expect } from '../signal/expect.js';

/** Samples `first` to `last`, both inclusive, with the start time moved to match. */
export function slice(component: Component, first: number, last: number): Component {
  expect.component({ component });
  expect.number({ first, last });
  const { acc, vel, dis, dt_s, start_ns, pads } = component;
  if (first === 0 && last === acc.length - 1) return component;
  const part = (samples: Float64Array) => samples.slice(first, last + 1);
  return {
    ...component,
    acc: part(acc),
    vel: vel && part(vel),
    dis: dis && part(dis),
    start_ns: start_ns === undefined ? undefined : addSeconds(start_ns, first * dt_s),
    offset_s: component.offset_s + first * dt_s,
    pads: pads && {
      before: Math.max(0, pads.before - first),
      after: Math.max(0, pads.after - (acc.length - 1 - last)),
    },
  };
}

/**
 * The components cut to the time they share, so that equal indices are simultaneous.
 * Undefined when their rates differ or they do not overlap.
 */
export function align(components: readonly Component[]): Component[] | undefined {
  expect.list({ components });
  const [reference] = components;
  if (!reference) return [];
  if (components.some(({ dt_s }) => Math.abs(dt_s / reference.dt_s - 1) > 1e-9)) return undefined;
  const shifts = components.map((component) => Math.round(secondsAfter(reference, component) / reference.dt_s));
  const first = Math.max(...shifts);
  const last = Math.min(...components.map(({ acc }, i) => shifts[i] + acc.length - 1));
  return last > first
    ? components.map((component, i) => slice(component, first - shifts[i], last - shifts[i]))
    : undefined;
}

/** How much later `other` starts. Without start times, the inputs are taken to have started together. */
export function secondsAfter(reference: Component, other: Component): number {
  expect.component({ reference, other });
  return reference.start_ns === undefined || other.start_ns === undefined
    ? other.offset_s - reference.offset_s
    : Number(other.start_ns - reference.start_ns) / 1e9;
}
