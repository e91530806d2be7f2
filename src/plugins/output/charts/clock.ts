// The one clock of the pages and the figures: seconds from the earliest sample of a recording's input.
import type { Component, Recording } from '../../../core/api.js';
import { secondsAfter } from '../../../toolkit/index.js';
import { windowOf } from './display.js';

/** Whether a measure or an option is an instant, which counts from its component's first sample, and not a duration. */
export const isInstant = (name: string): boolean => /^t\d+_s$|_(time|onset)_s$/.test(name);

/** Without the noise of sums. */
export const tidy = (time_s: number): number => Number(time_s.toFixed(6));

export const earliestOf = ({ components }: Recording): Component =>
  components.reduce((earliest, other) => (secondsAfter(earliest, other) < 0 ? other : earliest));

/** When a component of the input, or one made from it, starts. */
export function startOf(input: Recording, component: Component): number {
  const source = input.components.find(({ channel }) => channel === component.channel) ?? component;
  const lead_s = input.components.length > 0 ? secondsAfter(earliestOf(input), source) : source.offset_s;
  return tidy(lead_s + component.offset_s - source.offset_s);
}

/** Its first and last time, without pads. */
export function spanOf(input: Recording, component: Component): [from_s: number, to_s: number] {
  const [from, to] = windowOf(component).map((time_s) => tidy(time_s - component.offset_s + startOf(input, component)));
  return [from, to];
}

/** The values of a component's measures, with the instants moved onto this clock. */
export function clockedMeasures(input: Recording, component: Component): Record<string, number> {
  const start_s = startOf(input, component);
  return Object.fromEntries(
    Object.entries(component.measures).map(([name, { value }]) => [
      name,
      isInstant(name) ? tidy(start_s + value) : value,
    ]),
  );
}
