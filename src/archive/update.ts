import { readdirSync } from 'node:fs';
import { failedInput } from '../batch/deliver.js';
import { digestsOfChoices } from '../batch/key.js';
import { checkOf, volumeOf, type Receipt } from '../batch/receipt.js';
import type { Task } from '../batch/task.js';
import type { Input } from '../core/chain/input.js';
import { UsageError } from '../core/errors.js';
import { defined, toJson } from '../core/json.js';
import { attach } from '../core/model/components.js';
import type { Earthquake } from '../core/model/earthquake.js';
import type { Recording } from '../core/model/recording.js';
import { addSeconds } from '../core/model/time.js';
import { isChosen, type Kept } from '../core/pipeline/definition.js';
import { providerOf, type Pipeline } from '../core/pipeline/pipeline.js';
import type { Override } from '../core/trail/override.js';
import type { Trail } from '../core/trail/trail.js';
import type { Catalog } from '../ingest/catalog.js';
import { entryIn, EVENT_LIST, excerpt } from '../ingest/excerpt.js';
import { recordingId } from '../ingest/identity.js';
import { STATION_TABLE, type StationEntry } from '../ingest/stations/entry.js';
import { plural } from '../toolkit/text.js';
import { changes } from './differences.js';
import type { RunFolder } from './folder.js';
import { some } from './foreign.js';
import type { Given } from './given.js';
import { lossOf } from './succession.js';

/** Reads what a volume stores of its input. The format is a plugin's, which this layer does not import. */
export type ReadVolume = (path: string) => Promise<{ input: Input; trail: Trail }>;

export interface Wanted {
  readonly pipeline: Pipeline;
  readonly recipe: string;
  readonly given: Given;
  readonly events?: Catalog;
  readonly redo?: boolean;
  overridesOf(record: { readonly id: string }): readonly Override[];
}

/** The folder's records that no input of this run gives. A copy that has lost its receipts still has its volumes. */
export function storedIds(folder: RunFolder, planned: ReadonlySet<string>): string[] {
  const files = folder.has('records') ? readdirSync(folder.store.locate('records')) : [];
  const volumes = folder.isAdopted ? files.flatMap((file) => /^(.*)\.h5$/.exec(file)?.[1] ?? []) : [];
  return [...new Set([...folder.ids(), ...volumes])].filter((id) => !planned.has(id) && !folder.retired.get(id)).sort();
}

/** Refuses, before the folder is touched, an update that could not be completed. */
export function checkUpdate(folder: RunFolder, ids: readonly string[], { definition, hash }: Pipeline): void {
  const kept = folder.kept();
  if (!kept || kept.hash === hash || ids.length === 0) return;
  const lost = ids.filter((id) => {
    const receipt = folder.earlier(id);
    return receipt?.input_digest && !receipt.checks?.[volumeOf(id)];
  });
  if (lost.length > 0)
    throw new UsageError(
      `${folder.path} has no volume with the input of ${plural(lost.length, 'record')}: ${some(lost)}. Give the original files as inputs, or withdraw those records`,
    );
  if (kept.definition.read) checkReading(kept.definition, definition);
}

/** A stored input cannot be read in another way. */
function checkReading(was: Kept, now: Kept): void {
  const chosen = ({ readers = [] }: Kept) =>
    Object.fromEntries(
      readers.filter(isChosen).map(({ use, options, origins }) => {
        return [use, Object.entries(options).filter(([name]) => origins[name] !== 'default')];
      }),
    );
  const differences = [...changes('read', was.read, now.read), ...changes('reader', chosen(was), chosen(now))];
  if (differences.length > 0)
    throw new UsageError(
      `the volumes hold inputs that were read otherwise (${differences.join('; ')}). Keep those options, or give the original files as inputs`,
    );
}

/** Whether a receipt alone shows that a record needs nothing. */
export function isCurrent(folder: RunFolder, receipt: Receipt, wanted: Wanted): boolean {
  const { made, key, station, when, rows } = receipt;
  const { stations, publisher, overrides } = wanted.given;
  if (!made || !key || !station || wanted.redo || wanted.events || providerOf(wanted.pipeline, 'stations'))
    return false;
  const start_ns = when && BigInt(when.start_ms) * 1_000_000n;
  const now = digestsOfChoices({
    overrides: wanted.overridesOf(receipt),
    publisher: publisher ?? undefined,
    station: stations?.entryOf(
      station,
      rows.map(({ channel }) => channel),
      start_ns,
    ),
  });
  return (
    made.recipe === wanted.recipe &&
    (overrides === undefined || made.overrides === now.overrides) &&
    (publisher === undefined || made.publisher === now.publisher) &&
    (stations === undefined || made.station === now.station) &&
    lossOf(folder, receipt).gone.length === 0
  );
}

/** The task that makes a record again from its volume. What this run was not given stays as the trail has it. */
export async function storedTask(folder: RunFolder, id: string, read: ReadVolume, wanted: Wanted): Promise<Task> {
  const { recipe, given, events, pipeline } = wanted;
  const receipt = folder.earlier(id);
  const held = receipt && { ...receipt, summaries: {}, key: wanted.redo ? undefined : receipt.key };
  if (receipt && !receipt.input_digest)
    return { job: { id, sources: [], warnings: [] }, stored: unread(receipt), overrides: [], recipe, held };

  const [path, check] = [folder.store.locate(volumeOf(id)), receipt?.checks?.[volumeOf(id)]];
  if (receipt && !check) throw new Error('no volume holds its input');
  if (check && checkOf(path) !== check) throw new Error('its volume has changed since it was written');
  const { input: filed, trail } = await read(path);
  if (filed.recording.id !== id) throw new Error(`its volume holds ${filed.recording.id}`);
  checkReading(trail.pipeline, pipeline.definition);
  const stored = events ? withEvent(filed, events, pipeline) : filed;
  const { id: record, station, event, warnings, components } = stored.recording;
  if (record !== id && ![undefined, trail.input_digest].includes(folder.earlier(record)?.input_digest))
    throw new Error(`its event would give it the id ${record}, which another record has`);
  const channels = components.map(({ channel }) => channel);
  return {
    job: { id: record, sources: [], event, warnings },
    stored,
    recipe,
    held: record === id ? held : undefined,
    overrides: (given.overrides ? wanted.overridesOf({ id }) : trail.overrides).map((one) => ({ ...one, record })),
    publisher: given.publisher === undefined ? trail.publisher : (given.publisher ?? undefined),
    station:
      given.stations === undefined
        ? entryIn<StationEntry>(trail.inputs, STATION_TABLE)
        : given.stations?.entryOf(station, channels, components[0]?.start_ns),
  };
}

/** A recording of which nothing could be read keeps its rows. */
function unread({ id, station, rows }: Receipt): Input {
  const { recording, ...rest } = failedInput({ id, sources: [] }, '');
  const [network, code, location, sensor] = id.split('.');
  return {
    ...rest,
    recording: { ...recording, station: station ?? { network, code, location, sensor } },
    dropped: rows
      .filter(({ branch }) => branch === rows[0].branch)
      .map(({ channel, status, reason }) => ({ channel, status: status === 'ok' ? 'failed' : status, reason })),
  };
}

/** A record that no event of the list fits keeps its own. */
function withEvent(input: Input, events: Catalog, { definition }: Pipeline): Input {
  const { recording } = input;
  const span = spanOf(recording);
  const match = events.match({ header: recording.event, ...span }, []);
  const event: Earthquake = { ...recording.event, ...defined(match.event) };
  if (!match.event || toJson(event) === toJson(recording.event)) return input;
  const { station } = recording;
  const isRenamed = event.id !== recording.event?.id;
  const id = isRenamed ? recordingId({ ...station, station: station.code }, event.id, span.start_ns) : recording.id;
  const warnings = match.warning ? [match.warning] : [];
  // Only the files can tell whether another earthquake overlaps this one.
  const overlap = recording.warnings.find((text) => recording.warning_codes?.[text] === 'overlap');
  const doubts = defined({ overlap, 'event-mismatch': (definition.engine ?? 1) > 1 ? match.warning : undefined });
  const warn = Object.keys(doubts).length > 0 ? doubts : undefined;
  const renewed = { ...recording, id, event, warnings, warning_codes: undefined };
  return {
    ...input,
    recording: warn ? attach(renewed, { warn }) : renewed,
    files: [...input.files.filter(({ name }) => name !== EVENT_LIST), excerpt(EVENT_LIST, { event, warnings, warn })],
  };
}

function spanOf({ components: [first] }: Recording): { start_ns?: bigint; end_ns?: bigint } {
  if (first?.start_ns === undefined) return {};
  return { start_ns: first.start_ns, end_ns: addSeconds(first.start_ns, (first.acc.length - 1) * first.dt_s) };
}
