// Changes to an output folder that need no input files, since its volumes hold the inputs.
import { RunFolder } from '../archive/folder.js';
import { KINDS, rememberedPath } from '../archive/given.js';
import { pipelineOfFolder } from '../archive/revive.js';
import type { RunSummary } from '../archive/run-file.js';
import { runBatch, type RunOptions } from '../archive/run.js';
import type { ReadVolume } from '../archive/update.js';
import { restore, withdraw, type WithdrawOptions } from '../archive/withdraw.js';
import { messageOf } from '../core/errors.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { modulesNamed } from '../core/plugins/modules.js';
import { readOutcome } from '../plugins/formats/asdf/outcome.js';
import { BUILT_INS } from '../plugins/index.js';
import { inputOf } from '../proof/stored.js';

interface Trusting {
  /** The third-party code of the folder's pipeline, as paths or package names. Nothing else is ever loaded. */
  readonly plugins?: readonly string[];
}

type Pace = Pick<RunOptions, 'log' | 'jobs' | 'signal' | 'onProgress'>;

export const readVolume: ReadVolume = async (path) => {
  const outcome = await readOutcome(path);
  return { input: inputOf(outcome), trail: outcome.trail };
};

/** Moves a whole folder to this pipeline. Records that are not among `inputs` are made from their volumes. */
export function updateFolder(pipeline: Pipeline, inputs: readonly string[], options: RunOptions): Promise<RunSummary> {
  return runBatch(pipeline, inputs, { ...options, update: readVolume });
}

/** Makes again those records of a folder whose overrides are not the ones in this file. */
export async function applyOverrides(out: string, file: string, options: Trusting & Pace = {}): Promise<RunSummary> {
  return updateFolder(await pipelineOf(out, options, 'records'), [], { ...options, out, overridesFile: file });
}

/** Takes records, or all those of an event, out of a folder's tables. Returns their ids. */
export async function withdrawRecords(
  out: string,
  ids: readonly string[],
  options: WithdrawOptions & Trusting,
): Promise<string[]> {
  return withdraw(await pipelineOf(out, options, 'tables'), out, ids, options);
}

/** Brings withdrawn or superseded records back, with the folder's present pipeline and metadata. Returns their ids. */
export async function restoreRecords(
  out: string,
  ids: readonly string[],
  options: Trusting & Pace = {},
): Promise<string[]> {
  const restored = await restore(await pipelineOf(out, options, 'tables'), out, ids, options.log);
  const update = async (only?: readonly string[]) =>
    updateFolder(await pipelineOf(out, options, 'records'), [], { ...options, out, only });
  if (new RunFolder(out).isUpdating) await update();
  else if (KINDS.some((kind) => rememberedPath(out, kind)))
    await update(restored).catch((error: unknown) =>
      options.log?.warn(`what is back may have earlier stations, overrides or publisher: ${messageOf(error)}`),
    );
  return restored;
}

async function pipelineOf(out: string, { plugins }: Trusting, purpose: 'tables' | 'records'): Promise<Pipeline> {
  return pipelineOfFolder(out, { builtIns: BUILT_INS, modules: await modulesNamed(plugins) }, purpose);
}
