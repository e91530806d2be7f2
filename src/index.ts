// The public API. docs/reference/api.md lists it, and CI fails if the two differ.

import { runChain } from './core/chain/chain.js';
import type { Recording } from './core/model/recording.js';
import type { PipelineFlags } from './core/pipeline/flags.js';
import { loadPipeline as load } from './core/pipeline/load.js';
import type { Pipeline } from './core/pipeline/pipeline.js';
import { Wiring } from './core/plugins/container.js';
import type { Outcome } from './core/trail/outcome.js';
import type { Override } from './core/trail/trail.js';
import { readRecordings as read } from './ingest/read.js';
import { BUILT_INS } from './plugins/index.js';

export * from './core/api.js';
export { createRecording, type RecordingParts } from './ingest/create.js';
export { readOverrides } from './ingest/overrides/read.js';
export { runBatch as runOnFiles, type RunOptions, type RunSummary } from './archive/run.js';
export * as signal from './signal/index.js';
export { testStage, type StageTest } from './apps/authoring/test-stage.js';
export { rowsOf, type Row } from './toolkit/rows.js';
export { readTable, type Table, type TableRow } from './toolkit/table.js';
export { csvLine, escapeMarkup, type Cell } from './toolkit/text.js';
export { align, secondsAfter, slice } from './toolkit/windows.js';
export type { Pipeline, PipelineFlags };

/** Loads a built-in pipeline by name, or a YAML file, and checks it whole. */
export function loadPipeline(nameOrPath: string, flags?: PipelineFlags): Promise<Pipeline> {
  return load(nameOrPath, BUILT_INS, flags);
}

/** Reads files into memory, as the pipeline's `read` options say. Throws if any of them cannot be read. */
export async function readRecordings(pipeline: Pipeline, inputs: readonly string[]): Promise<Recording[]> {
  const loaded = await read(inputs, pipeline);
  const [lost] = loaded.flatMap(({ dropped }) => dropped);
  if (lost) throw new Error(lost.reason);
  return loaded.map(({ recording }) => recording);
}

/** Takes a recording through a pipeline in memory. No writer runs. */
export function runOnRecording(
  pipeline: Pipeline,
  recording: Recording,
  options: { overrides?: readonly Override[] } = {},
): Promise<Outcome> {
  return runChain({ recording, dropped: [], files: [], earlier: [] }, new Wiring(pipeline), options.overrides);
}
