import { randomUUID } from 'node:crypto';
import { deliver } from '../batch/deliver.js';
import { Processor } from '../batch/processor.js';
import { UsageError } from '../core/errors.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { Log } from '../core/plugins/services.js';
import type { Outcome } from '../core/trail/outcome.js';
import { withEarlierWriters } from './earlier.js';
import { RunFolder } from './folder.js';
import { Intake } from './intake.js';
import type { RunSummary } from './run-file.js';

export interface WriteOptions {
  /** The output folder. Results of the same pipeline that it already holds are kept. */
  readonly out: string;
  /** The writers, in place of the pipeline's. */
  readonly write?: readonly string[];
  /** Their options, each as `WRITER.OPTION=VALUE`. */
  readonly set?: readonly string[];
  /** Replace the results of a different pipeline. */
  readonly force?: boolean;
  readonly log?: Log;
}

/** Writes results that were made in memory to an output folder, as a run would have. */
export async function writeOutcomes(
  made: Pipeline,
  outcomes: Outcome | Iterable<Outcome>,
  options: WriteOptions,
): Promise<RunSummary> {
  const { out, write, set, force = false } = options;
  const all = 'trail' in outcomes ? [outcomes] : [...outcomes];
  const [folder, run] = [new RunFolder(out), randomUUID()];
  const asked = ((write ?? set) && (await made.reload?.({ write, set }))) || made;
  const pipeline = force ? asked : withEarlierWriters(asked, folder);
  checkOutcomes(all, pipeline);
  const mode = force ? 'force' : 'add';
  folder.check(pipeline, [], mode);
  const { definition, modules } = pipeline;
  const processor = new Processor(pipeline, { run, out, definition, modules }, options.log);
  const { wiring } = processor;
  try {
    for (const use of definition.write) await wiring.writer(use);
    const intake = await Intake.start(folder, wiring, run);
    return await intake.during(mode, async () => {
      for (const { outcome } of intake.admitted(all.map((one) => ({ id: one.input.id, outcome: one })))) {
        const trail = { ...outcome.trail, pipeline: { ...outcome.trail.pipeline, write: definition.write } };
        const staged = await processor.stage(() => deliver({ ...outcome, trail }, wiring));
        intake.keep(outcome.input.id, { staged, times: {} });
      }
      return intake.finish([], { skipped: [], unreadable: [] }, {});
    });
  } finally {
    await wiring.close();
  }
}

function checkOutcomes(outcomes: readonly Outcome[], { hash }: Pipeline): void {
  const ids = new Set<string>();
  for (const {
    input: { id },
    trail,
  } of outcomes) {
    if (trail.pipeline_hash !== hash) throw new UsageError(`${id} was made by another pipeline than the one given`);
    if (!/^[\w-][\w.-]*$/.test(id)) throw new UsageError(`the id "${id}" cannot be a file's name`);
    if (ids.has(id.toLowerCase()))
      throw new UsageError(`two results have the id ${id}; give each its own station or event`);
    ids.add(id.toLowerCase());
  }
}
