import type { EventSearch, ListedEvent, Source, SourceContext } from '../../core/api.js';
import { queryList, statusOf, textOf, withParameters, type Parameters } from './query.js';

const SECOND_NS = 1_000_000_000n;
const MAX_EVENTS = 100_000;
const NOT_EXISTING = /(<(?:[\w.-]+:)?type>)\s*not existing\s*</g;

type Ask = (parameters: Parameters, context: SourceContext) => Promise<ListedEvent[]>;

/** An FDSN event service, in QuakeML. */
export function eventService(service: string): Pick<Source, 'event' | 'events'> {
  const ask: Ask = (parameters, context) =>
    queryList(context.http, withParameters(`${service}query`, parameters), (bytes) => eventsIn(bytes, context));
  return {
    // QuakeML has no field for the id that the service takes, so the one asked for stands.
    event: (id, context) =>
      orDeleted(id, async () => {
        const events = await ask({ eventid: id }, context);
        const event = events.length === 1 ? events[0] : events.find((one) => one.id === id);
        return event && { ...event, id };
      }),
    events: (search, context) => searchByTime(search, (parameters) => ask(parameters, context)),
  };
}

/** The reader leaves out events that are marked "not existing", so a second reading without the mark shows them. */
async function eventsIn(bytes: Uint8Array, context: SourceContext): Promise<ListedEvent[]> {
  const read = async (text: string) => {
    const { events } = await context.read({ name: 'events.quakeml', bytes: Buffer.from(text) });
    if (!events) throw new Error('it is not QuakeML');
    return events.flatMap(({ id, ...event }) => (id === undefined ? [] : { ...event, id }));
  };
  const text = textOf(bytes);
  const [living, unmarked] = [await read(text), text.replace(NOT_EXISTING, '$1other event<')];
  if (unmarked === text) return living;
  const ids = new Set(living.map(({ id }) => id));
  return (await read(unmarked)).map((event) => (ids.has(event.id) ? event : { ...event, deleted: true }));
}

/** ComCat answers 409 for an event that it has deleted. */
export async function orDeleted(id: string, find: () => Promise<ListedEvent | undefined>) {
  try {
    return await find();
  } catch (error) {
    if (statusOf(error) === 409) return { id, deleted: true };
    throw error;
  }
}

/**
 * Pages by time, since centres disagree on `offset`, or lack it. A span that holds too many events is halved. A reply
 * may also have been cut to a limit without a word, so the time beyond its last event is asked for until nothing is new.
 */
export async function searchByTime(
  { start_ns, end_ns, min_magnitude, region }: EventSearch,
  ask: (parameters: Parameters) => Promise<ListedEvent[]>,
): Promise<ListedEvent[]> {
  const found = new Map<string, ListedEvent>();
  const page = async (starttime: bigint, endtime: bigint, west?: number, east?: number): Promise<void> => {
    let events: ListedEvent[];
    try {
      events = await ask({
        starttime,
        endtime,
        minmagnitude: min_magnitude,
        minlatitude: region?.south_deg,
        maxlatitude: region?.north_deg,
        minlongitude: west,
        maxlongitude: east,
      });
    } catch (error) {
      const isTooMany = statusOf(error) === 413 || (statusOf(error) === 400 && /exceeds|too many/i.test(String(error)));
      if (!isTooMany || endtime - starttime < 60n * SECOND_NS) throw error;
      const middle = (starttime + endtime) / 2n;
      await page(starttime, middle, west, east);
      return page(middle, endtime, west, east);
    }
    const before = found.size;
    for (const event of events) found.set(event.id, event);
    if (found.size > MAX_EVENTS) throw new Error(`over ${MAX_EVENTS} events fit the search; narrow it`);
    const [first, last] = [events.at(0)?.time_ns, events.at(-1)?.time_ns];
    if (found.size === before || first === undefined || last === undefined || first === last) return;
    if (last <= starttime || last >= endtime) return;
    return first > last ? page(starttime, last, west, east) : page(last, endtime, west, east);
  };
  if (region && region.west_deg > region.east_deg) {
    await page(start_ns, end_ns, region.west_deg, 180);
    await page(start_ns, end_ns, -180, region.east_deg);
  } else await page(start_ns, end_ns, region?.west_deg, region?.east_deg);
  return [...found.values()];
}
