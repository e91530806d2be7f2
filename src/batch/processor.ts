import { RunFolder } from '../archive/folder.js';
import { runChain } from '../core/chain/chain.js';
import { Stopwatch, type Times } from '../core/chain/stopwatch.js';
import { messageOf, UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { once } from '../core/once.js';
import type { PipelineDefinition } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Log, Store } from '../core/plugins/services.js';
import { sha256 } from '../core/trail/digest.js';
import type { Override } from '../core/trail/trail.js';
import { VERSION } from '../core/version.js';
import { assemble } from '../ingest/assemble.js';
import { Library } from '../ingest/library.js';
import type { Job } from '../ingest/plan.js';
import { deliver, failedInput, type Lacking } from './deliver.js';
import { hashOfJob } from './key.js';
import type { Receipt } from './receipt.js';
import { Parcel } from './staging.js';
import { blamingDisk } from './store.js';

/** What every worker of a run is told. Plain data. */
export interface Setup {
  /** Unique to this run. */
  readonly run: string;
  readonly out: string;
  readonly definition: PipelineDefinition;
  readonly modules: readonly PluginModule[];
  readonly redo?: boolean;
  readonly timeout_s?: number;
}

export interface Order {
  readonly job: Job;
  readonly overrides: readonly Override[];
}

export interface Done {
  /** Missing if the folder already holds this result. */
  readonly parcel?: string;
  readonly times: Times;
}

/** Whoever does the work: this thread, a pool of them, or a queue. */
export interface Crew {
  /** How many orders it takes at once. */
  readonly capacity: number;
  process(order: Order): Promise<Done>;
  close(): Promise<void>;
}

export function isProvided(pipeline: Pipeline, service: string): boolean {
  const { definition, registry } = pipeline;
  return definition.services.some(({ use }) => registry.find('service', use)?.provides === service);
}

/** Makes one recording at a time into a parcel, in the thread that it lives in. */
export class Workshop {
  readonly wiring: Wiring;
  readonly library: Library;
  private readonly folder: RunFolder;
  private readonly recipe = once(() => sha256(toJson([VERSION, this.setup.definition])));
  private parcel?: Parcel;

  constructor(
    pipeline: Pipeline,
    readonly setup: Setup,
    log?: Log,
  ) {
    this.folder = new RunFolder(setup.out);
    const store: Store = {
      write: (path, content) => (this.parcel ?? this.folder.store).write(path, content),
      writeWith: (path, make) => (this.parcel ?? this.folder.store).writeWith(path, make),
    };
    this.wiring = new Wiring(pipeline, { store, ...(log && { log }) });
    this.library = new Library(this.wiring);
  }

  async process({ job, overrides }: Order): Promise<Done> {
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
    const station = isProvided(wiring.pipeline, 'stations') ? (await read()).recording.station : undefined;
    const own = await watch.time('check', () => hashOfJob(job, overrides, library)).catch(() => undefined);
    const key = own && sha256(toJson([this.recipe(), own, station]));
    if (key && !this.setup.redo && (await watch.time('check', () => this.folder.holds(job.id, key))))
      return { times: watch.times };

    const parcel = await this.pack(async () => {
      const receipt = await deliver(await runChain(await read(), wiring, overrides, watch), wiring, watch);
      return receipt.rows.some(({ status }) => status === 'failed') ? receipt : { ...receipt, key };
    });
    return { parcel, times: watch.times };
  }

  /** The receipt of a file, or a recording, of which nothing could be had. */
  async failure(job: Lacking, reason: string): Promise<Receipt> {
    return deliver(await runChain(failedInput(job, reason), this.wiring), this.wiring, new Stopwatch());
  }

  private async pack(make: () => Promise<Receipt>): Promise<string> {
    try {
      this.parcel = this.folder.parcel(this.setup.run);
      this.parcel.seal(await make());
      return this.parcel.name;
    } catch (error) {
      this.parcel?.discard();
      throw blamingDisk(error, this.setup.out);
    } finally {
      this.parcel = undefined;
    }
  }
}
