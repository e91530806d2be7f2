import { existsSync, statSync } from 'node:fs';
import { UsageError } from '../../core/errors.js';
import type { EventSearch, ListedEvent, SourceContext } from '../../core/plugins/source.js';
import { timePart } from '../../ingest/identity.js';
import { readEvents } from '../../ingest/plan.js';
import type { Centre } from './centres.js';
import { safeId } from './event-file.js';
import { fetchEvent, requestLog, stateOf, type EventOptions, type FetchedEvent, type Found } from './fetch-event.js';
import type { LoggedRequest } from './http.js';
import { checkScope, checkSearch } from './scope.js';
import { Session, type Missing, type SourceOptions } from './session.js';

export interface FetchOptions extends SourceOptions, EventOptions {
  /** Each event gets a folder in this one. */
  readonly out: string;
  /** Ids, or files of events. */
  readonly events?: readonly string[];
  readonly search?: EventSearch;
  /** Called after each event. */
  onEvent?(event: FetchedEvent): void;
}

export interface FetchSummary {
  readonly events: readonly FetchedEvent[];
  /** Events and catalogues. Each event lists its own stations. */
  readonly missing: readonly Missing[];
}

type RequestLog = (request: LoggedRequest) => void;

/** Fetches earthquakes with their records, into a folder that `runBatch` can take. What is already there is kept. */
export async function fetchRecords(options: FetchOptions): Promise<FetchSummary> {
  const { out, events: named = [], search, dry_run } = options;
  if (named.length === 0 && !search) throw new UsageError('name an event with --event, or search with --since');
  checkScope(options);
  if (search) checkSearch(search);
  if (search && search.start_ns >= search.end_ns)
    throw new UsageError('--since must be before --until, and in the past');

  return Session.during(options, undefined, async (session) => {
    const [events, missing]: [FetchedEvent[], Missing[]] = [[], []];
    const log: RequestLog = dry_run ? () => {} : requestLog(out);
    const wanted = new Map<string, () => Promise<Found | undefined>>();
    for (const name of named) {
      if (isFile(name)) {
        for (const event of await eventsIn(name, session)) wanted.set(event.id, async () => ({ event, missing: [] }));
      } else {
        const catalogs = session.catalogs('event');
        wanted.set(name, () => findEvent(session, catalogs, name, log));
      }
    }
    if (!dry_run) stateOf(out);
    if (search) {
      const { centre, listed } = await searchEvents(
        session.catalogs('events'),
        search,
        session.contextFor(missing, log),
      );
      for (const event of listed.filter(({ deleted }) => !deleted))
        wanted.set(event.id, async () => (await findEvent(session, centre, event.id, log)) ?? { event, missing: [] });
    }

    for (const [name, find] of wanted) {
      try {
        const found = await find();
        if (!found)
          throw new Error('the catalogue has no such event; an id belongs to one catalogue, which --catalog names');
        if (found.event.deleted) throw new Error('the catalogue has deleted this event');
        const id = safeId(found.event.id);
        if (events.some((event) => event.id === id)) continue;
        events.push(await fetchEvent(session, found, { out, id }, options));
        options.onEvent?.(events[events.length - 1]);
      } catch (error) {
        missing.push({ what: name, reason: session.reasonOf(error), failed: true });
      }
    }
    for (const [a, b] of neighbours(events))
      options.log?.warn(
        `the records of ${a.id} and ${b.id} are too close in time to be told apart; run each folder by itself`,
      );
    return { events, missing };
  });
}

/** From the first catalogue that knows the id. Undefined only if all of them say that they do not. @internal */
export async function findEvent(
  session: Session,
  catalogs: readonly Centre[],
  id: string,
  log: RequestLog,
): Promise<Found | undefined> {
  const faults: string[] = [];
  for (const { source } of catalogs) {
    const missing: Missing[] = [];
    try {
      const event = await source.event?.(id, session.contextFor(missing, log));
      if (event) return { event, missing };
    } catch (error) {
      faults.push(session.reasonOf(error));
    }
  }
  if (faults.length > 0) throw new Error(faults.join('; '));
  return undefined;
}

/** In the first catalogue that answers, since two would list each earthquake twice. */
async function searchEvents(catalogs: readonly Centre[], search: EventSearch, context: SourceContext) {
  for (const centre of catalogs) {
    try {
      const listed = [...((await centre.source.events?.(search, context)) ?? [])];
      return { centre: [centre], listed: listed.sort((a, b) => Number((a.time_ns ?? 0n) - (b.time_ns ?? 0n))) };
    } catch (error) {
      context.failed(`the events of ${centre.label}`, error);
    }
  }
  return { centre: [], listed: [] };
}

/** A name with such an ending is a file even if it is not there, so that a slip is not sent off as an id. */
const isFile = (name: string) =>
  /\.(ya?ml|xml|quakeml|json|csv)$/i.test(name) || (existsSync(name) && statSync(name).isFile());

async function eventsIn(path: string, { library }: Session): Promise<ListedEvent[]> {
  return ((await readEvents(path, library)) ?? []).map(({ value }) => {
    if (value.time_ns === undefined || value.latitude_deg === undefined)
      throw new UsageError(`--event ${path}: each event needs a time, a latitude and a longitude`);
    return { ...value, id: value.id ?? timePart(value.time_ns) };
  });
}

/** A run matches a record with any event from 10 minutes before its start to its end. */
function neighbours(events: readonly FetchedEvent[]): FetchedEvent[][] {
  const inOrder = events.toSorted((a, b) => Date.parse(a.start) - Date.parse(b.start));
  const pairs = inOrder.slice(1).map((event, i) => [inOrder[i], event]);
  return pairs.filter(([a, b]) => Date.parse(b.start) <= Math.max(Date.parse(a.end), Date.parse(a.start) + 720_000));
}
