import { resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Scanned, Scanner } from '../batch/local.js';
import { sha256 } from '../core/trail/digest.js';
import { diskExtent, inMemory, type Extent } from '../ingest/packed/extent.js';
import type { Inventory } from '../ingest/scan.js';
import { TemporaryFile } from '../ingest/temporary.js';
import type { Found } from '../ingest/walk.js';
import type { RunFolder } from './folder.js';
import { CACHE, note, stampOfInputs } from './stamps.js';

/** A frame is its length, a hash of a file's path, that file's stamp, and then some of what its headers gave. */
const HEAD = { place: 4, stamp: 20, end: 52 };
const NAME = 'headers';

const placeOf = (path: string) => sha256(resolve(path)).slice(0, HEAD.stamp - HEAD.place);

function* framesOf(extent: Extent): Generator<{ at: number; length: number; place: string; stamp: string }> {
  let [block, from] = [Buffer.alloc(0) as Buffer, 0];
  for (let at = 0; at + HEAD.end <= extent.size;) {
    if (at + HEAD.end > from + block.length) [block, from] = [extent.read(at, 2 ** 18), at];
    const head = block.subarray(at - from);
    const length = head.readUInt32LE(0);
    if (length <= HEAD.end || at + length > extent.size) throw new RangeError('the notes of headers are cut short');
    const [place, stamp] = [
      head.toString('latin1', HEAD.place, HEAD.stamp),
      head.toString('latin1', HEAD.stamp, HEAD.end),
    ];
    yield { at, length, place, stamp };
    at += length;
  }
}

/** Spares reading the headers of input files that are as they were at an earlier run. */
export class ScanCache implements Scanner {
  private stored: Extent = inMemory(new Uint8Array());
  private readonly fresh = new TemporaryFile('keep the headers');
  /** The places of the files that were read anew, and the stamps of those that could not be read. */
  private readonly reread = new Set<string>();
  private readonly unsound = new Set<string>();

  /** `reading` stands for all that has a say in how files are read. */
  constructor(
    private readonly folder: RunFolder,
    private readonly scanner: Scanner,
    private readonly reading: string,
    private readonly isTrusted: boolean,
  ) {}

  async *scan(files: Iterable<Found>): AsyncGenerator<Scanned> {
    const known = this.index();
    const { reading, reread } = this;
    const hits: { order: number; spans: number[] }[] = [];
    const misses = new Map<string, { order: number; stamp?: string }>();
    function* unknown() {
      let order = 0;
      for (const file of files) {
        const { path } = file.address;
        const stamp = file.fault ? undefined : stampOfInputs([path], [reading, path, file.named], Date.now());
        const spans = stamp && known.get(stamp);
        if (spans) hits.push({ order: order++, spans });
        else {
          misses.set(path, { order: order++, stamp });
          if (known.size > 0) reread.add(placeOf(path));
          yield file;
        }
      }
    }
    // All stay in the order of the inputs.
    let next = 0;
    const recall = function* (stored: Extent, before: number): Generator<Scanned> {
      for (; next < hits.length && hits[next].order < before; next++)
        for (let i = 0, { spans } = hits[next]; i < spans.length; i += 2) {
          const inventory = deserialize(stored.read(spans[i], spans[i + 1])) as Inventory;
          yield { files: Number(i === 0), inventory };
        }
    };
    for await (const { files: count, inventory } of this.scanner.scan(unknown())) {
      const parts = [...byFile(inventory)].map(([path, part]) => ({ path, part, order: 0, ...misses.get(path) }));
      for (const { path, part, order, stamp } of parts.sort((a, b) => a.order - b.order)) {
        yield* recall(this.stored, order);
        if (stamp) this.add(path, stamp, part);
        yield { files: 0, inventory: part };
      }
      yield { files: count, inventory: emptyInventory() };
    }
    yield* recall(this.stored, Infinity);
  }

  /** Call it once the folder is the run's. */
  async save(): Promise<void> {
    const { stored, fresh, reread, unsound } = this;
    const frames = function* () {
      for (const { at, length, place } of framesOf(stored)) if (!reread.has(place)) yield stored.read(at, length);
      for (const { at, length, stamp } of framesOf(fresh)) if (!unsound.has(stamp)) yield fresh.read(at, length);
    };
    if (fresh.size > 0) await note(this.folder, NAME, frames());
    this.close();
  }

  close(): void {
    this.fresh.close();
    this.reread.clear();
  }

  private index(): Map<string, number[]> {
    const known = new Map<string, number[]>();
    if (!this.isTrusted) return known;
    try {
      const stored = diskExtent(this.folder.store.locate(`${CACHE}/${NAME}`));
      for (const { at, length, stamp } of framesOf(stored))
        if (!known.get(stamp)?.push(at + HEAD.end, length - HEAD.end))
          known.set(stamp, [at + HEAD.end, length - HEAD.end]);
      this.stored = stored;
    } catch {
      // There are none yet, or a power cut has spoilt them.
      known.clear();
    }
    return known;
  }

  private add(path: string, stamp: string, part: Inventory): void {
    if (part.unreadable.length > 0) return void this.unsound.add(stamp);
    const frame = Buffer.concat([Buffer.alloc(HEAD.place), Buffer.from(placeOf(path) + stamp), serialize(part)]);
    frame.writeUInt32LE(frame.length);
    this.fresh.append(frame);
  }
}

function emptyInventory(): Inventory {
  return { entries: [], epochs: [], events: [], skipped: [], unreadable: [], postponed: [] };
}

function byFile(inventory: Inventory): Map<string, Inventory> {
  const parts = new Map<string, Inventory>();
  for (const kind of ['entries', 'epochs', 'events', 'skipped', 'unreadable'] as const) {
    for (const item of inventory[kind]) {
      const part = parts.get(item.address.path) ?? emptyInventory();
      parts.set(item.address.path, part);
      (part[kind] as unknown[]).push(item);
    }
  }
  return parts;
}
