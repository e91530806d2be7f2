import { randomUUID } from 'node:crypto';
import { deliverStrays } from '../batch/deliver.js';
import { recipeOf } from '../batch/key.js';
import { checkResources, LocalThreads, type Resources } from '../batch/local.js';
import { planRun, type Candidate, type RunPlan } from '../batch/plan.js';
import { Processor } from '../batch/processor.js';
import type { Receipt } from '../batch/receipt.js';
import { checkShard, type Shard } from '../batch/shard.js';
import { UsageError } from '../core/errors.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { Log } from '../core/plugins/services.js';
import type { Override } from '../core/trail/override.js';
import { Catalog } from '../ingest/catalog.js';
import { Planner, readEvents, type Planned } from '../ingest/plan.js';
import { withTablesApart } from '../ingest/stations/service-tables.js';
import { continuing, withEarlierWriters } from './earlier.js';
import { RunFolder, type Mode } from './folder.js';
import { readGiven, type GivenFiles } from './given.js';
import { Intake } from './intake.js';
import { Making, type Pace } from './making.js';
import type { RunSummary } from './run-file.js';
import { ScanCache } from './scan-cache.js';
import { writeShardFile } from './shard-file.js';
import { checkUpdate, storedIds, type ReadVolume } from './update.js';

export interface RunOptions extends Resources, GivenFiles {
  /** The output folder. */
  readonly out: string;
  /** A file of events. */
  readonly event?: string;
  /** In the place of a file of them. */
  readonly overrides?: readonly Override[];
  /** Replace the results of a different pipeline. */
  readonly force?: boolean;
  /** @internal Moves the whole folder to this pipeline, and reads with this the records that the inputs lack. */
  readonly update?: ReadVolume;
  /** @internal Confines an update that keeps the pipeline to these stored records. */
  readonly only?: readonly string[];
  /** Make every recording again, even if nothing of it has changed. */
  readonly redo?: boolean;
  /** Do only this part of the recordings. `index` counts from 1. */
  readonly shard?: Shard;
  /** The `redis://` address of a queue whose workers do the recordings. */
  readonly queue?: string;
  /** Stops the run, which then rejects with the signal's reason. Finished recordings are kept. */
  readonly signal?: AbortSignal;
  readonly log?: Log;
  /** Called after each recording. */
  onProgress?(
    done: number,
    total: number,
    receipt: Pick<Receipt, 'id' | 'rows' | 'warnings'> & { unchanged: boolean },
  ): void;
  /** @internal */
  onScan?(files: number): void;
  /** @internal Called once the headers have been read, before any recording is made. */
  onPlan?(recordings: number, threads: number, hash: string): void;
}

/** Runs a pipeline on files, folders and archives, and writes its results to a folder. What is already there is kept. */
export async function runBatch(asked: Pipeline, inputs: readonly string[], options: RunOptions): Promise<RunSummary> {
  const { out, shard, timeout_s } = options;
  checkResources(options);
  if (shard) checkShard(shard);
  const [folder, mode] = [new RunFolder(out), modeOf(options)];
  if (mode === 'update' && inputs.length === 0 && !folder.kept())
    throw new UsageError(`${out} is not the --out folder of a run, so there is nothing to update`);
  const own = withTablesApart(asked);
  const pipeline =
    mode === 'force' ? own : mode === 'update' ? withEarlierWriters(own, folder) : await continuing(own, folder);
  folder.check(pipeline, inputs, mode);
  const { definition, modules } = pipeline;
  const processor = new Processor(pipeline, { run: randomUUID(), out, definition, modules, timeout_s }, options.log);
  try {
    await processor.wiring.startAll();
    const log = await processor.wiring.service('log');
    for (const notice of pipeline.notices) log.info(notice);
    return await planAndRun(inputs, processor, folder, { ...options, log });
  } finally {
    await processor.wiring.close();
  }
}

function modeOf({ update, force, shard, queue }: RunOptions): Mode {
  const rival = force ? '--force' : shard ? '--shard' : queue && '--queue';
  if (update && rival) throw new UsageError(`--update cannot be used with ${rival}`);
  return update ? 'update' : force ? 'force' : 'add';
}

type Logged = RunOptions & { readonly log: Log };

async function planAndRun(
  inputs: readonly string[],
  processor: Processor,
  folder: RunFolder,
  options: Logged,
): Promise<RunSummary> {
  const { log, update, redo, signal } = options;
  const { wiring, library, setup } = processor;
  const { pipeline } = wiring;
  const intake = await Intake.start(folder, wiring, setup.run);
  const given = await readGiven(folder, options, pipeline, library, log);
  const planner = new Planner(wiring, await readEvents(options.event, library));
  const local = new LocalThreads(processor, options, log);
  const headers = new ScanCache(folder, local, recipeOf(pipeline.definition), !redo);
  const queue =
    options.queue === undefined
      ? undefined
      : await (await import('../batch/queue/dispatcher.js')).Dispatcher.connect(options.queue, log);
  try {
    const others = (planned: ReadonlySet<string>) => (given.isStanding || update ? candidates(folder, planned) : []);
    const planning = { ...options, overrides: given.overrides, others };
    const plan = await intake.phases.time('scan', () => planRun(inputs, planner, headers, planning));
    for (const warning of plan.warnings) intake.warn(warning);
    if (queue) await local.close();
    const stored = (planned: readonly Planned[]) =>
      update
        ? storedIds(folder, new Set(planned.map(({ id }) => id))).filter((id) => options.only?.includes(id) ?? true)
        : [];
    checkUpdate(folder, stored(plan.recordings), pipeline);

    return await intake.during(modeOf(options), async () => {
      await given.remember();
      await headers.save();
      const recordings = intake.admitted(plan.recordings);
      let [done, total, threads] = [0, recordings.length + stored(recordings).length, 0];
      options.onPlan?.(total, queue ? 0 : local.threadsFor(total), pipeline.hash);
      queue?.open(setup);
      const pace: Pace = {
        signal,
        async executorFor(count) {
          const executor = queue ?? (await local.executorFor(count));
          threads = Math.max(threads, local.threads);
          return executor;
        },
        onKept(receipt, unchanged) {
          done++;
          options.onProgress?.(done, total, { ...receipt, unchanged });
        },
      };
      const [recipe, events] = [
        folder.recipeOf(setup.definition),
        update && planner.given && new Catalog(planner.given),
      ];
      const wanted = { pipeline, recipe, given, events, redo, overridesOf: plan.overridesOf };
      const making = new Making(intake, processor, wanted, pace);
      await intake.phases.time('recordings', async () => {
        await making.fromFiles(recordings, plan);
        if (!update) return;
        await intake.supersede();
        await intake.noticeLosses(true);
        const ids = stored(recordings);
        total = done + ids.length;
        await making.fromVolumes(ids, update);
        await folder.setUpdating(false);
      });
      // With no inputs, what the last run could not use is still the news.
      const { skipped = [], unreadable = [] } = inputs.length === 0 ? (folder.lastRun() ?? {}) : plan;
      return conclude({ ...plan, recordings, skipped, unreadable }, intake, { threads, shard: options.shard });
    });
  } finally {
    planner.close();
    headers.close();
    await local.close();
    await queue?.close();
  }
}

/** The folder's records that are not among the inputs. A receipt is read only for an override that names a channel. */
function candidates(folder: RunFolder, planned: ReadonlySet<string>): Candidate[] {
  const withdrawn = folder.retired.all().filter(({ record, status }) => status === 'withdrawn' && !planned.has(record));
  return [...storedIds(folder, planned), ...withdrawn.map(({ record }) => record)].map((id) => ({
    id,
    get sources() {
      return (folder.earlier(id) ?? folder.retired.receipt(id))?.rows ?? [];
    },
  }));
}

async function conclude(plan: RunPlan, intake: Intake, facts: { threads: number; shard?: Shard }): Promise<RunSummary> {
  const { shard } = facts;
  const strays = await deliverStrays(plan.unreadable, intake.wiring);
  const summary = await intake.finish(strays, { skipped: plan.skipped, unreadable: plan.unreadable }, facts);
  if (!shard) return summary;
  const { warnings, work } = intake;
  const ids = plan.recordings.map(({ id }) => id).filter((id) => intake.ids.has(id));
  const results = { shard, ids, strays, summary, warnings, times_s: { work: work.times }, ...plan.shared() };
  await writeShardFile(intake.folder, intake.wiring.pipeline, results);
  return summary;
}
