import { randomUUID } from 'node:crypto';
import { deliverFailure, deliverStrays } from '../batch/deliver.js';
import { execute, type TaskHandlers } from '../batch/execute.js';
import { checkResources, LocalThreads, type Resources } from '../batch/local.js';
import { planRun, type RunPlan } from '../batch/plan.js';
import { Processor } from '../batch/processor.js';
import type { Receipt } from '../batch/receipt.js';
import { checkShard, type Shard } from '../batch/shard.js';
import { Staging } from '../batch/staging.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { Log } from '../core/plugins/services.js';
import type { Override } from '../core/trail/override.js';
import { Planner, readEvents } from '../ingest/plan.js';
import { continuing } from './earlier.js';
import { RunFolder } from './folder.js';
import { Intake } from './intake.js';
import type { RunSummary } from './run-file.js';
import { writeShardFile } from './shard-file.js';

export interface RunOptions extends Resources {
  /** The output folder. */
  readonly out: string;
  /** A file of events. */
  readonly event?: string;
  readonly overrides?: readonly Override[];
  /** Replace the results of a different pipeline. */
  readonly force?: boolean;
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
  /** @internal Called once the headers have been read, before the folder is touched. */
  onPlan?(recordings: number, threads: number, hash: string): void;
}

/** Runs a pipeline on files, folders and archives, and writes its results to a folder. What is already there is kept. */
export async function runBatch(asked: Pipeline, inputs: readonly string[], options: RunOptions): Promise<RunSummary> {
  const { out, force = false, shard, timeout_s } = options;
  checkResources(options);
  if (shard) checkShard(shard);
  const folder = new RunFolder(out);
  const pipeline = force ? asked : await continuing(asked, folder);
  folder.check(pipeline, inputs, force);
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

type Logged = RunOptions & { readonly log: Log };

async function planAndRun(
  inputs: readonly string[],
  processor: Processor,
  folder: RunFolder,
  options: Logged,
): Promise<RunSummary> {
  const { log, force = false } = options;
  const intake = await Intake.start(folder, processor.wiring, processor.setup.run);
  const planner = new Planner(processor.wiring, await readEvents(options.event, processor.library));
  const local = new LocalThreads(processor, options, log);
  const queue =
    options.queue === undefined
      ? undefined
      : await (await import('../batch/queue/dispatcher.js')).Dispatcher.connect(options.queue, log);
  try {
    const plan = await intake.phases.time('scan', () => planRun(inputs, planner, local, options));
    for (const warning of plan.warnings) intake.warn(warning);
    if (queue) await local.close();
    const executor = queue ?? (await local.executorFor(plan.recordings.length));
    const { threads } = local;
    options.onPlan?.(plan.recordings.length, threads, processor.wiring.pipeline.hash);

    return await intake.during(force, async () => {
      queue?.open(processor.setup);
      const handlers = handlersOf(plan, processor, intake, options);
      await intake.phases.time('recordings', () => execute(executor, plan.recordings, handlers, options.signal));
      return conclude(plan, intake, { threads, shard: options.shard });
    });
  } finally {
    planner.close();
    await local.close();
    await queue?.close();
  }
}

function handlersOf(
  plan: RunPlan,
  processor: Processor,
  intake: Intake,
  { redo, onProgress }: RunOptions,
): TaskHandlers {
  const recipe = intake.folder.recipeOf(processor.setup.definition);
  return {
    taskOf(recording) {
      const { key, checks } = (redo ? undefined : intake.folder.earlier(recording.id)) ?? {};
      return { job: plan.jobOf(recording), overrides: plan.overridesOf(recording), recipe, held: { key, checks } };
    },
    keep({ id }, result) {
      const receipt = intake.keep(id, result);
      onProgress?.(intake.counts.recordings, plan.recordings.length, { ...receipt, unchanged: !result.staged });
    },
    async fail(recording, reason) {
      const receipt = await deliverFailure(plan.jobOf(recording), reason, processor.wiring);
      const staging = new Staging(processor.setup.out, processor.setup.run);
      staging.seal(receipt);
      return { staged: staging.name, times: {} };
    },
  };
}

async function conclude(plan: RunPlan, intake: Intake, facts: { threads: number; shard?: Shard }): Promise<RunSummary> {
  const { shard } = facts;
  const strays = await deliverStrays(plan.unreadable, intake.wiring);
  const summary = await intake.finish(strays, { skipped: plan.skipped, unreadable: plan.unreadable }, facts);
  if (!shard) return summary;
  const { warnings, work } = intake;
  const ids = plan.recordings.map(({ id }) => id);
  const results = { shard, ids, strays, summary, warnings, times_s: { work: work.times }, ...plan.shared() };
  await writeShardFile(intake.folder, intake.wiring.pipeline, results);
  return summary;
}
