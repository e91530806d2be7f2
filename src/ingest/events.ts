import type { Earthquake } from '../core/model/earthquake.js';
import { formatTime } from '../core/model/time.js';
import type { EventQuery } from '../core/plugins/services.js';

/** Catalogues differ on one earthquake's origin time by seconds; some headers give it to the minute. */
const SAME_ORIGIN_S = 65;
/** The longest that strong motion takes to reach a station and trigger it. */
const TRAVEL_S = 600;

/** The most that a recorder's clock is taken to be slow. */
export const SLOW_CLOCK_S = 300;

export interface EventMatch {
  readonly event?: Earthquake;
  readonly warning?: string;
}

const secondsBetween = (from_ns: bigint, to_ns: bigint) => Number(to_ns - from_ns) / 1e9;
export const titleOf = ({ id, time_ns }: Earthquake) => id ?? (time_ns === undefined ? 'given' : formatTime(time_ns));

/** Finds a recording's earthquake by id, or else by time. Its origin may come `late_s` after the record's end. */
export function matchEvent(
  events: readonly Earthquake[],
  { header, start_ns, end_ns = start_ns }: EventQuery,
  late_s = 0,
): EventMatch {
  const [only] = events;
  if (!only) return {};
  const gap_s = ({ time_ns }: Earthquake): number | undefined => {
    if (time_ns === undefined) return undefined;
    if (header?.time_ns !== undefined)
      return Math.max(0, Math.abs(secondsBetween(time_ns, header.time_ns)) - SAME_ORIGIN_S);
    if (start_ns === undefined || end_ns === undefined) return undefined;
    return Math.max(0, secondsBetween(time_ns, start_ns) - TRAVEL_S, secondsBetween(end_ns, time_ns) - late_s);
  };
  const farFrom = (event: Earthquake) =>
    `the event ${titleOf(event)} is ${formatSpan(gap_s(event) ?? 0)} too far from this record's time to be its earthquake; check its date and time zone`;

  const named = events.find(({ id }) => id !== undefined && id === header?.id);
  if (named) return { event: named, warning: gap_s(named) ? farFrom(named) : disagreement(named, header) };

  const timely = events.filter((event) => gap_s(event) === 0);
  const origin_ns = header?.time_ns;
  const score = ({ time_ns = 0n, magnitude = -Infinity }: Earthquake) =>
    origin_ns === undefined ? magnitude : -Math.abs(secondsBetween(time_ns, origin_ns));
  const [best] = timely.sort((a, b) => score(b) - score(a));
  if (best) {
    const doubtful = timely.length > 1 && origin_ns === undefined;
    return {
      event: best,
      warning: doubtful
        ? `${timely.length} events fit this record's time; the largest, ${titleOf(best)}, was taken`
        : disagreement(best, header),
    };
  }
  if (events.length > 1) return { warning: `none of the given events has this record's event id or time` };
  if (gap_s(only) !== undefined) return { warning: `${farFrom(only)}. It was not used` };
  // Nothing can be compared, and a header's id may only be one that its reader made from a title.
  const isOther = header?.id !== undefined && only.id !== undefined;
  return {
    event: only,
    warning: isOther
      ? `the event ${only.id} was used on trust: this record names ${header.id}, and has no time to check`
      : undefined,
  };
}

/** Catalogues differ on one earthquake by less than these. */
const SAME = { magnitude: 1, latitude_deg: 0.7, longitude_deg: 1 };

function disagreement(event: Earthquake, header: Earthquake = {}): string | undefined {
  const apart = (name: keyof typeof SAME) => {
    const gap = Math.abs((event[name] ?? NaN) - (header[name] ?? NaN));
    return Math.min(gap, 360 - gap) > SAME[name];
  };
  const names = (Object.keys(SAME) as (keyof typeof SAME)[]).filter(apart);
  if (names.length === 0) return undefined;
  const values = names.map((name) => `${name.replace('_deg', '')} ${event[name]} against ${header[name]}`);
  return `the event ${titleOf(event)} was used, but may not be the one in this record's header: ${values.join(', ')}`;
}

function formatSpan(seconds: number): string {
  return seconds < 7200
    ? `${Math.ceil(seconds / 60)} min`
    : seconds < 172_800
      ? `${Math.round(seconds / 3600)} h`
      : `${Math.round(seconds / 86_400)} days`;
}
