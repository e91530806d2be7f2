import { UsageError } from '../core/errors.js';
import { compareText } from '../core/json.js';
import type { Earthquake } from '../core/model/earthquake.js';
import type { ChannelEpoch } from '../core/model/station.js';
import { parseUnit, type Quantity } from '../core/model/units.js';
import type { Contents, Trace } from '../core/plugins/reader.js';
import { fileFault } from '../core/text/file.js';
import { pointOf, type Point } from '../signal/geodesy.js';
import { labelOf, nameOf, type Address, type Library } from './library.js';
import type { Members } from './packed/archive.js';
import { TRAIL_FILE_ENDING } from './trail-files.js';
import { LITTER, walk, type Found } from './walk.js';

/** Enough of a trace to group it, and to find it again. */
export interface Entry extends Pick<
  Trace,
  'network' | 'station' | 'location' | 'channel' | 'event' | 'start_ns' | 'history' | 'processing'
> {
  readonly address: Address;
  /** Among its file's traces. */
  readonly index: number;
  readonly sensor: string;
  readonly end_ns?: bigint;
  /** Where the trace's own header puts the station. */
  readonly point?: Point;
  readonly quantity: Quantity;
  readonly richness: number;
}

export interface FileNote {
  readonly address: Address;
  readonly reason: string;
}

/** Metadata from a file among the inputs. */
export interface Sidecar<T> {
  readonly address: Address;
  readonly value: T;
}

export interface Inventory {
  readonly entries: Entry[];
  readonly epochs: Sidecar<ChannelEpoch>[];
  readonly events: Sidecar<Earthquake>[];
  readonly skipped: FileNote[];
  readonly unreadable: FileNote[];
  /** Not yet read. */
  readonly postponed: Found[];
}

const MAX_NESTING = 4;

/** Reads the headers of every file in the inputs, folders and archives included. */
export async function scan(inputs: readonly string[], library: Library): Promise<Inventory> {
  return scanFiles(walk(inputs), library);
}

/** What lies within an archive or a volume is left for a later call, if it is more than `most` files or parts. */
export async function scanFiles(files: Iterable<Found>, library: Library, most = Infinity): Promise<Inventory> {
  const inventory: Inventory = { entries: [], epochs: [], events: [], skipped: [], unreadable: [], postponed: [] };
  // The parts of one file may each give all of its events.
  let [eventFile, events] = ['', new Set<Earthquake>()];

  const record = (address: Address, contents: Contents, richness: number) => {
    const { part, ...whole } = address;
    const { traces = [], channels = [], events: own = [], parts = [], skipped = 'it holds no traces' } = contents;
    traces.forEach((trace, index) => inventory.entries.push(entryOf(trace, address, index, richness)));
    for (const value of channels) inventory.epochs.push({ address: whole, value });
    if (eventFile !== labelOf(whole)) [eventFile, events] = [labelOf(whole), new Set()];
    for (const value of own) if (!events.has(value)) inventory.events.push({ address: whole, value });
    for (const value of own) events.add(value);
    if (part === undefined && traces.length + channels.length + own.length + parts.length === 0)
      inventory.skipped.push({ address, reason: skipped });
  };

  /** Returns what lies within the file. */
  const read = async ({ address, named }: Found): Promise<Address[]> => {
    const { members, reader, contents } = await library.open(address);
    if (members) return membersOf(address, members);
    if (reader && contents) record(address, contents, reader.richness ?? 1);
    else (named ? inventory.unreadable : inventory.skipped).push(unknown(address, library));
    return contents?.parts?.map((_, part) => ({ ...address, part })) ?? [];
  };

  const take = async (file: Found): Promise<void> => {
    const { address, fault } = file;
    if (fault) return void inventory.unreadable.push({ address, reason: fault });
    if (nameOf(address).endsWith(TRAIL_FILE_ENDING))
      return void inventory.skipped.push({ address, reason: 'an audit trail' });
    const within = await read(file).catch((error: unknown) => {
      if (error instanceof UsageError && !error.message.startsWith(nameOf(address))) throw error;
      inventory.unreadable.push({ address, reason: fileFault(error) });
      return [];
    });
    for (const inner of within) {
      if (within.length > most) inventory.postponed.push({ address: inner, named: false });
      else await take({ address: inner, named: false });
    }
  };

  for (const file of files) await take(file);
  return inventory;
}

function membersOf(archive: Address, members: Members): Address[] {
  if (archive.members.length >= MAX_NESTING) throw new Error(`archives are nested more than ${MAX_NESTING} deep`);
  const names = [...members.keys()].filter((name) => !LITTER.test(name)).sort(compareText);
  return names.map((name) => ({ ...archive, members: [...archive.members, name] }));
}

/** Throws if the file's name promises a known format. */
function unknown(address: Address, { readers }: Library): FileNote {
  const claimant = readers.find(({ extensions }) =>
    extensions?.some((ending) => labelOf(address).toLowerCase().endsWith(ending)),
  );
  if (!claimant) return { address, reason: 'not in any known format' };
  throw new Error(
    `its name says ${claimant.name}, but its content is not that, nor any other known format; it may be truncated`,
  );
}

export function quantityOf({ quantity, unit }: Trace): Quantity {
  return quantity ?? parseUnit(unit ?? '')?.quantity ?? 'acceleration';
}

/** Of digitised film. Times that cannot be read are reported when the trace is loaded, and spare its siblings. */
function unevenSpan(trace: Trace): number | undefined {
  try {
    const times_s = trace.times_s?.();
    const span_s = times_s ? times_s[times_s.length - 1] - times_s[0] : NaN;
    return span_s >= 0 && span_s < Infinity ? span_s : undefined;
  } catch {
    return undefined;
  }
}

function entryOf(trace: Trace, address: Address, index: number, richness: number): Entry {
  const { network, station, location, channel, event, start_ns, history, processing, count, dt_s = 0 } = trace;
  const span_s = unevenSpan(trace) ?? (Number.isFinite(dt_s * count) ? Math.max(0, count - 1) * dt_s : 0);
  // Cloned, since a string cut from a file's text would keep all of that text alive.
  return structuredClone({
    address,
    index,
    network,
    station,
    location,
    channel,
    event,
    start_ns,
    history,
    processing,
    richness,
    sensor: trace.sensor ?? (/^[A-Z]{2}[A-Z0-9]$/.test(channel) ? channel.slice(0, 2) : ''),
    end_ns: start_ns === undefined ? undefined : start_ns + BigInt(Math.round(span_s * 1e9)),
    point: pointOf(trace.site),
    quantity: quantityOf(trace),
  });
}
