import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { FolderMutex } from '../../archive/mutex.js';
import { STATE_FOLDER } from '../../batch/store.js';
import { UsageError } from '../../core/errors.js';
import type { Earthquake } from '../../core/model/earthquake.js';
import { formatTime } from '../../core/model/time.js';
import type { Log } from '../../core/plugins/services.js';
import type { ListedEvent, SourceContext } from '../../core/plugins/source.js';
import { fileFault } from '../../core/text/file.js';
import { EVENT_FILE, eventFileOf } from './event-file.js';
import { EventFolder, nameOf } from './event-folder.js';
import type { LoggedRequest } from './http.js';
import { Download } from './records.js';
import { searchFor, type Scope } from './scope.js';
import { listSensors } from './sensors.js';
import type { Missing, Session } from './session.js';

export interface FetchedEvent {
  readonly id: string;
  readonly folder: string;
  readonly radius_km: number;
  /** The window, in ISO 8601. */
  readonly start: string;
  readonly end: string;
  /** The sensors in the folder, as `NET.STA.LOC.HN`. */
  readonly held: readonly string[];
  /** Those of them that came, or grew, this time. */
  readonly fetched: readonly string[];
  /** Those that would be asked for first. Only a dry run lists them. */
  readonly planned: readonly { readonly sensor: string; readonly centre: string; readonly distance_km?: number }[];
  readonly missing: readonly Missing[];
  /** The channels in the folder that start late, end early or have gaps. */
  readonly short: readonly Pick<Missing, 'what' | 'reason'>[];
}

export interface EventOptions extends Scope {
  /** Tell what would be fetched, and write nothing. */
  readonly dry_run?: boolean;
  /** Ask again for records that came short, however old the event is. */
  readonly top_up?: boolean;
  readonly log?: Log;
  /** Counts the stations of one event. */
  onProgress?(done: number, total: number): void;
}

/** An event as its catalogue gave it, with what could not be had of it. */
export interface Found {
  readonly event: ListedEvent;
  readonly missing: readonly Missing[];
}

export const SILENT: Log = { info: () => {}, warn: () => {} };

/** Appends to a folder's log of requests, one JSON object a line. @internal */
export function requestLog(folder: string): (request: LoggedRequest) => void {
  return (request) => appendFileSync(join(stateOf(folder), 'requests.jsonl'), `${JSON.stringify(request)}\n`);
}

/** Makes a folder's hidden part. */
export function stateOf(folder: string): string {
  try {
    mkdirSync(join(folder, STATE_FOLDER), { recursive: true });
    return join(folder, STATE_FOLDER);
  } catch (error) {
    throw new UsageError(`${folder}: ${fileFault(error)}`);
  }
}

/** Fetches what the folder `out/id` lacks of an event. @internal */
export async function fetchEvent(
  session: Session,
  found: Found,
  { out, id }: { out: string; id: string },
  options: EventOptions,
): Promise<FetchedEvent> {
  const [path, missing] = [join(out, id), [...found.missing]];
  const wanted = searchFor(found.event, options);
  const lock = options.dry_run ? undefined : await FolderMutex.take(stateOf(path), options.log ?? SILENT);
  try {
    const folder = new EventFolder(path);
    const context = session.contextFor(missing, lock ? requestLog(path) : () => {});
    const search = folder.widened(wanted);
    if (lock) await saveEvent({ ...found.event, id }, missing.length > 0, folder, context);
    const sensors = await listSensors(session.centres, search, context);
    const download = new Download(session, context, folder, search, options);
    const first = lock ? [] : download.queuesOf(sensors).flatMap((queue) => queue.slice(0, 1));
    if (lock) missing.push(...(await download.run(sensors)));
    return {
      id,
      folder: path,
      radius_km: search.radius_km,
      start: formatTime(search.start_ns),
      end: formatTime(search.end_ns),
      held: folder.held(),
      fetched: [...download.gained].sort(),
      planned: first.map((sensor) => ({ sensor: sensor.id, centre: nameOf(sensor), distance_km: sensor.distance_km })),
      missing,
      short: folder.short(search),
    };
  } finally {
    lock?.release();
  }
}

/** The file is read back first, so that a catalogue's nonsense is refused now and not by `run`. */
async function saveEvent(event: Earthquake, isPartial: boolean, folder: EventFolder, context: SourceContext) {
  const read = async (bytes: Uint8Array) => (await context.read({ name: EVENT_FILE, bytes })).events?.[0];
  const save = async (rupture: Earthquake['rupture']) => {
    const bytes = Buffer.from(eventFileOf({ ...event, rupture }));
    await read(bytes);
    folder.write(EVENT_FILE, bytes);
  };
  // A rupture that could not be had this time stays as it was.
  const earlier = isPartial ? folder.read(EVENT_FILE) : undefined;
  const rupture = event.rupture ?? (earlier && (await read(earlier).catch(() => undefined))?.rupture);
  try {
    await save(rupture);
  } catch (error) {
    await save(undefined);
    context.failed(`the rupture of ${event.id}`, error);
  }
}
