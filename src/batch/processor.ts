import { runChain } from '../core/chain/chain.js';
import { Stopwatch } from '../core/chain/stopwatch.js';
import { messageOf, UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { once } from '../core/once.js';
import { providerOf, type Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import type { Log, Store } from '../core/plugins/services.js';
import { sha256 } from '../core/trail/digest.js';
import { assemble } from '../ingest/assemble.js';
import { Library } from '../ingest/library.js';
import { deliver, failedInput } from './deliver.js';
import { hashOfJob } from './key.js';
import { areWhole, type Receipt } from './receipt.js';
import { Staging } from './staging.js';
import { blamingDisk, FolderStore } from './store.js';
import type { Setup, Task, TaskResult } from './task.js';

/** Reads, processes and stages one recording at a time, in the thread that it lives in. */
export class Processor {
  readonly wiring: Wiring;
  readonly library: Library;
  private readonly folder: FolderStore;
  private staging?: Staging;

  constructor(
    pipeline: Pipeline,
    readonly setup: Setup,
    log?: Log,
  ) {
    this.folder = new FolderStore(setup.out);
    const store: Store = {
      write: (path, content) => (this.staging ?? this.folder).write(path, content),
      writeWith: (path, make) => (this.staging ?? this.folder).writeWith(path, make),
    };
    this.wiring = new Wiring(pipeline, { store, log });
    this.library = new Library(this.wiring);
  }

  async process({ job, overrides, recipe, held }: Task): Promise<TaskResult> {
    const { wiring, library } = this;
    const watch = new Stopwatch();
    const read = once(() =>
      watch
        .time('read', () => assemble(job, wiring, library))
        .catch((error: unknown) => {
          if (error instanceof UsageError) throw error;
          return failedInput(job, messageOf(error));
        }),
    );
    // A station database may have changed its answer, and is asked only as the recording is read.
    const station = providerOf(wiring.pipeline, 'stations') ? (await read()).recording.station : undefined;
    const own = await watch.time('check', () => hashOfJob(job, overrides, library)).catch(() => undefined);
    const key = own && sha256(toJson([recipe, own, station]));
    if (key && held?.key === key && (await watch.time('check', () => areWhole(this.folder, held))))
      return { times: watch.times };

    const staged = await this.stage(async () => {
      const receipt = await deliver(await runChain(await read(), wiring, overrides, watch), wiring, watch);
      return receipt.rows.some(({ status }) => status === 'failed') ? receipt : { ...receipt, key };
    });
    return { staged, times: watch.times };
  }

  /** Catches what `make` writes in a staging folder, and returns that folder's name. */
  async stage(make: () => Promise<Receipt>): Promise<string> {
    try {
      this.staging = new Staging(this.setup.out, this.setup.run);
      this.staging.seal(await make());
      return this.staging.name;
    } catch (error) {
      this.staging?.discard();
      throw blamingDisk(error, this.setup.out);
    } finally {
      this.staging = undefined;
    }
  }
}
