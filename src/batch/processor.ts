import { runChain } from '../core/chain/chain.js';
import type { Input } from '../core/chain/input.js';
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
import { withStation } from '../ingest/stations/entry.js';
import { rehashed } from '../ingest/stations/service-tables.js';
import { deliver, failedInput } from './deliver.js';
import { causeOf, firstHashOfJob, ingredientsOf } from './key.js';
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
    this.wiring = new Wiring(rehashed(pipeline), { store, log });
    this.library = new Library(this.wiring);
  }

  async process(task: Task): Promise<TaskResult> {
    const { wiring, library } = this;
    const { overrides, publisher, held } = task;
    const watch = new Stopwatch();
    const read = once(() => watch.time('read', () => this.read(task)));
    // A station database may have changed its answer, and is asked only as the recording is read.
    const asked = providerOf(wiring.pipeline, 'stations') && (await read());
    const made = await watch
      .time('check', () => ingredientsOf(task, wiring.pipeline.hash, library, asked?.answers?.stations))
      .catch(() => undefined);
    const key = made && sha256(toJson(made));
    const isSame = async () => key && held?.key && held.key === (held.made ? key : await this.firstKey(task, asked));
    if (await watch.time('check', async () => (await isSame()) && areWhole(this.folder, held ?? {})))
      return { times: watch.times };

    const staged = await this.stage(async () => {
      const outcome = await runChain({ ...(await read()), publisher }, wiring, overrides, watch);
      const receipt = { ...(await deliver(outcome, wiring, watch)), made, cause: made && causeOf(held, made) };
      return receipt.rows.some(({ status }) => status === 'failed') ? receipt : { ...receipt, key };
    });
    return { staged, times: watch.times };
  }

  private async read({ job, stored, station }: Task): Promise<Input> {
    if (stored) return withStation(stored, station, this.wiring, stored.recording.components[0]?.start_ns);
    return assemble(job, this.wiring, this.library, station).catch((error: unknown) => {
      if (error instanceof UsageError) throw error;
      return failedInput(job, messageOf(error));
    });
  }

  /** The key that format 1 would have given it, so that an upgrade makes nothing again. */
  private async firstKey(task: Task, asked?: Input): Promise<string | undefined> {
    if (task.stored || task.station || task.publisher) return undefined;
    const own = await firstHashOfJob(task.job, task.overrides, this.library).catch(() => undefined);
    return own && sha256(toJson([task.recipe, own, asked?.recording.station]));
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
