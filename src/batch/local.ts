import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setImmediate as breathe } from 'node:timers/promises';
import { UsageError } from '../core/errors.js';
import type { Log } from '../core/plugins/services.js';
import type { Address } from '../ingest/library.js';
import { scanFiles, type Inventory } from '../ingest/scan.js';
import type { Found } from '../ingest/walk.js';
import { Lost, Pool } from './pool.js';
import type { Processor } from './processor.js';
import type { Executor } from './task.js';

/** Up to here, starting threads takes longer than it saves. */
const FEW = { recordings: 4, lots: 3 };
/** What a thread scans in one call. An archive or a volume of more than a few lots is shared out like a folder. */
const LOT = { files: 24, bytes: 2 ** 25 };
const MIN_MEMORY_MB = 256;

export interface Resources {
  /** The number of worker threads. `auto` is one a core, unless the run is small. Default: none, so all runs in this thread. */
  readonly jobs?: number | 'auto';
  /** A recording that takes longer in a worker fails. Default: 600. */
  readonly timeout_s?: number;
  /** For each worker. Default: an even share of three quarters of the machine's memory. */
  readonly memory_mb?: number;
}

export function checkResources({ jobs = 1, timeout_s = 1, memory_mb = MIN_MEMORY_MB }: Resources): void {
  if (jobs !== 'auto' && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= 1024))
    throw new UsageError(`--jobs is ${jobs}; expected a whole number from 1 to 1024`);
  if (!(timeout_s > 0)) throw new UsageError(`--timeout is ${timeout_s}; expected seconds, above 0`);
  if (!(memory_mb >= MIN_MEMORY_MB && memory_mb < Infinity))
    throw new UsageError(`--memory is ${memory_mb}; expected megabytes, at least ${MIN_MEMORY_MB}`);
}

export const threadsOf = ({ jobs = 1 }: Resources): number => (jobs === 'auto' ? availableParallelism() : jobs);

export interface Scanned {
  readonly files: number;
  readonly inventory: Inventory;
}

export interface Scanner {
  scan(files: Iterable<Found>): AsyncGenerator<Scanned>;
}

/** This machine's part in a run. It starts threads only when they are worth it, or were asked for. */
export class LocalThreads {
  private pool?: Pool;
  private readonly isGuarded: boolean;

  constructor(
    private readonly processor: Processor,
    private readonly resources: Resources,
    private readonly log: Log,
  ) {
    this.isGuarded = resources.timeout_s !== undefined || resources.memory_mb !== undefined;
  }

  get threads(): number {
    return this.pool?.size ?? 0;
  }

  /** The headers of these files, lot by lot and in their order. */
  async *scan(files: Iterable<Found>): AsyncGenerator<Scanned> {
    const lots = inLots(files);
    const first: Found[][] = [];
    for (let lot; first.length <= FEW.lots && !(lot = lots.next()).done;) first.push(lot.value);
    const isMany = this.resources.jobs !== undefined && first.length > FEW.lots;
    // A pool that an outer scan is using must stay.
    if (!this.pool && (isMany || this.isGuarded)) await this.start(isMany ? Infinity : 1);

    const waiting: Promise<Scanned[]>[] = [];
    for (const source of [first, lots]) {
      for (const lot of source) {
        const scanning = this.scanLot(lot);
        // Its failure is thrown below, in its turn.
        scanning.catch(() => {});
        if (waiting.push(scanning) > 2 * this.threads) yield* this.withPostponed(await (waiting.shift() ?? []));
      }
    }
    for (const scanning of waiting) yield* this.withPostponed(await scanning);
  }

  /** How many threads would make so many recordings. */
  threadsFor(recordings: number): number {
    const { jobs } = this.resources;
    const isMany = jobs !== undefined && recordings > (jobs === 'auto' ? FEW.recordings : 1);
    return Math.max(this.threads, isMany || this.isGuarded ? Math.min(recordings, threadsOf(this.resources)) : 0);
  }

  async executorFor(recordings: number): Promise<Executor> {
    await this.start(this.threadsFor(recordings));
    const { pool, processor } = this;
    return {
      // One task waits, so that a thread need not idle while its last result is put away.
      capacity: pool ? pool.size + 1 : 1,
      // Without threads, signals and timers are heard only between recordings.
      process: (task) =>
        pool ? pool.run(processor.setup, { kind: 'process', task }) : breathe().then(() => processor.process(task)),
      close: () => this.close(),
    };
  }

  async close(): Promise<void> {
    await this.pool?.close();
    this.pool = undefined;
  }

  private async start(most: number): Promise<void> {
    const size = Math.min(most, threadsOf(this.resources));
    if (size <= this.threads) return;
    await this.close();
    this.pool = await Pool.start(size, this.log, this.resources.memory_mb);
  }

  private async *withPostponed(results: readonly Scanned[]): AsyncGenerator<Scanned> {
    for (const result of results) {
      yield result;
      yield* this.scan(result.inventory.postponed);
    }
  }

  private async scanLot(files: Found[]): Promise<Scanned[]> {
    const { library, setup } = this.processor;
    const most = FEW.lots * LOT.files;
    const counted = (inventory: Inventory) => [
      { files: files.filter(({ address }) => address.part === undefined).length, inventory },
    ];
    try {
      return counted(await (this.pool?.run(setup, { kind: 'scan', files, most }) ?? scanFiles(files, library, most)));
    } catch (error) {
      if (!(error instanceof Lost)) throw error;
      if (files.length === 1) return counted(await scanFiles([{ ...files[0], fault: error.message }], library));
      // One by one, to find the file that is to blame.
      const singles = [];
      for (const file of files) singles.push(...(await this.scanLot([file])));
      return singles;
    }
  }
}

function* inLots(files: Iterable<Found>): Generator<Found[], undefined> {
  let [lot, bytes] = [[] as Found[], 0];
  for (const file of files) {
    bytes += sizeOf(file.address);
    if (lot.push(file) < LOT.files && bytes < LOT.bytes) continue;
    yield lot;
    [lot, bytes] = [[], 0];
  }
  if (lot.length > 0) yield lot;
}

/** Known only for a whole file on disk. */
function sizeOf({ path, members, part }: Address): number {
  try {
    return members.length === 0 && part === undefined ? statSync(path).size : 0;
  } catch {
    // The scan will say why.
    return 0;
  }
}
