import type { Trace } from '../../../core/api.js';
import { titleAsCode, type Direction } from '../../../toolkit/index.js';

/** The code with 1 and 2 in place of N and E. */
export const axisOf = ({ channel }: Direction): string => channel.replace(/N$/, '1').replace(/E$/, '2');

/** One channel of a station that may have several sensors. */
export interface Placed {
  readonly traces: readonly Trace[];
  /** The station's number for the channel. */
  readonly number?: number;
  /** Such as "Roof: north wall". */
  readonly place?: string;
  /** How many channels the station has. */
  readonly total?: number;
}

/**
 * Makes each sensor a recording, by giving it the number of its first channel as its location. A sensor is the
 * channels at one place, until a direction repeats. A lone sensor keeps an empty location. Where each channel has
 * a file to itself, the place is all that they share, and so it is the location.
 */
export function bySensor(channels: readonly Placed[]): Trace[] {
  const isArray = channels.some(({ total = 0 }) => total > 3);
  const [only, its] = [channels.at(0)?.place, channels.at(0)?.number];
  if (isArray && only && its !== undefined && channels.every(({ number }) => number === its))
    return channels.flatMap(({ traces }) =>
      traces.map((trace) => ({ ...trace, location: titleAsCode(only).toUpperCase() })),
    );
  const open = new Map<string, { first: number; axes: Set<string> }>();
  const firsts = channels.map(({ traces: [trace], number, place }, i) => {
    const key = [trace.station, trace.location, trace.quantity, trace.history, isArray && place].join();
    const axis = axisOf(trace);
    let sensor = open.get(key);
    const repeats = sensor?.axes.has(axis);
    if (!sensor || repeats) open.set(key, (sensor = { first: number ?? i + 1, axes: new Set() }));
    sensor.axes.add(axis);
    return { first: sensor.first, repeats };
  });
  const isSeveral = isArray || firsts.some(({ repeats }) => repeats);
  return channels.flatMap(({ traces }, i) =>
    traces.map((trace) =>
      isSeveral ? { ...trace, location: trace.location + String(firsts[i].first).padStart(2, '0') } : trace,
    ),
  );
}
