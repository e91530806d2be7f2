// The public API: whatever a command does, a program can do. docs/reference/api.md lists it, and CI compares the two.
import type { FetchOptions, FetchSummary } from './apps/fetch/fetch.js';
import { INSTALLED } from './apps/installed.js';
import type { Selection } from './apps/select/selection.js';
import type { SelectOptions } from './apps/select/settings.js';
import type { WatchOptions } from './apps/watch/options.js';
import { runChain } from './core/chain/chain.js';
import type { Recording } from './core/model/recording.js';
import type { PipelineFile } from './core/pipeline/file-schema.js';
import type { PipelineFlags } from './core/pipeline/flags.js';
import { loadPipeline as load } from './core/pipeline/load.js';
import type { Pipeline } from './core/pipeline/pipeline.js';
import { Wiring } from './core/plugins/container.js';
import { failOn } from './core/text/schema.js';
import type { Outcome } from './core/trail/outcome.js';
import type { Override } from './core/trail/override.js';
import { readRecordings as read } from './ingest/read.js';
import { BUILT_INS } from './plugins/index.js';
import type { StoredFit } from './plugins/shaking/stored-fit.js';
import { diffPaths, type Differences } from './proof/diff.js';
import { loadLocked, lockOf, writeLock, type Lock } from './proof/lock.js';
import type { Verdict } from './proof/verdict.js';
import { verifyPaths, type Verification, type VerifyOptions } from './proof/verify.js';

export { audit, type Audit, type AuditOptions } from './apps/audit.js';
export { testReader, type ReaderTest } from './apps/authoring/test-reader.js';
export { testStage, type StageTest } from './apps/authoring/test-stage.js';
export { testWriter, type WriterTest } from './apps/authoring/test-writer.js';
export { find, type FindOptions, type Found } from './apps/find.js';
export { release, type Change, type ReleaseOptions, type ReleaseSummary } from './apps/release.js';
export { restoreRecords as restore, updateFolder as update, withdrawRecords as withdraw } from './apps/update.js';
export { runBatch as runOnFiles, type RunOptions } from './archive/run.js';
export type { RunSummary } from './archive/run-file.js';
export { writeOutcomes as write, type WriteOptions } from './archive/write.js';
export * from './core/api.js';
export { createRecording, type RecordingParts } from './ingest/create.js';
export { readOverrides } from './ingest/overrides/read.js';
export * as signal from './signal/index.js';
export { rowsOf, type Row } from './toolkit/rows.js';
export { readTable, type Table, type TableRow } from './toolkit/table.js';
export { csvLine, escapeMarkup, type Cell } from './toolkit/text.js';
export { align, secondsAfter, slice } from './toolkit/windows.js';
export type {
  Differences,
  FetchOptions,
  FetchSummary,
  Lock,
  Pipeline,
  PipelineFile,
  PipelineFlags,
  Selection,
  SelectOptions,
  StoredFit,
  Verdict,
  Verification,
  VerifyOptions,
  WatchOptions,
};

export interface LoadOptions extends PipelineFlags {
  /** A lock file. The pipeline gets the versions that it names, and any other drift from it is refused. */
  readonly lockfile?: string;
  /** Refuse steps in a wrong order, and not only list them in `warnings`. */
  readonly strict?: boolean;
}

/** Loads a built-in pipeline by name, a YAML file, or an object with the keys of one, and checks it whole. */
export async function loadPipeline(source: string | PipelineFile, options: LoadOptions = {}): Promise<Pipeline> {
  const { lockfile, strict, ...flags } = options;
  const pipeline = await (lockfile === undefined
    ? load(source, BUILT_INS, flags)
    : loadLocked(source, BUILT_INS, flags, lockfile));
  if (strict) failOn(pipeline.warnings);
  return pipeline;
}

/** Reads files into memory, as the pipeline's `read` options say. Throws if any of them cannot be read. */
export async function readRecordings(pipeline: Pipeline, inputs: readonly string[]): Promise<Recording[]> {
  const loaded = await read(inputs, pipeline);
  const [lost] = loaded.flatMap(({ dropped }) => dropped);
  if (lost) throw new Error(lost.reason);
  return loaded.map(({ recording }) => recording);
}

/** Takes a recording through a pipeline in memory. No writer runs; `write` does that. */
export function runOnRecording(
  pipeline: Pipeline,
  recording: Recording,
  options: { overrides?: readonly Override[] } = {},
): Promise<Outcome> {
  const input = { recording, dropped: [], files: [], earlier: [] };
  return Wiring.during(pipeline, {}, (wiring) => runChain(input, wiring, options.overrides));
}

/** Checks that records or output folders are intact, and runs their chains again. */
export function verify(paths: string | readonly string[], options?: VerifyOptions): Promise<Verification> {
  return verifyPaths([paths].flat(), INSTALLED, options);
}

/** How two records, or two output folders, differ. Empty if they do not. */
export function diff(a: string, b: string): Promise<Differences> {
  return diffPaths(a, b, INSTALLED);
}

/** Records a pipeline exactly. With a path, it also writes the lock file. */
export function lock(pipeline: Pipeline, path?: string): Lock {
  return path === undefined ? lockOf(pipeline) : writeLock(pipeline, path);
}

/** Fits ground-motion equations, given as model files, to a table. A fit that fails is among the `faults`. */
export async function fit(
  table: string,
  models: string | readonly string[],
  options: { out?: string } = {},
): Promise<{ fits: StoredFit[]; faults: string[] }> {
  const { rivals, faults } = await (await import('./apps/fit/run.js')).fitFiles(table, [models].flat(), options.out);
  return { fits: rivals.flat(), faults };
}

/** Chooses and scales a set of records that matches a target. `pool` is an output folder, a release or a flat-file. */
export async function select(pool: string, options: SelectOptions): Promise<Selection> {
  return (await import('./apps/select/select.js')).selectSet(pool, options);
}

/** Fetches earthquakes with their records from data centres, into a folder that `runOnFiles` can take. */
export async function fetchRecords(options: FetchOptions): Promise<FetchSummary> {
  return (await import('./apps/fetch/fetch.js')).fetchRecords(options);
}

/** Keeps an archive up to date with a catalogue, until `signal` stops it. With `once`, tells whether all went well. */
export async function watch(pipeline: Pipeline, options: WatchOptions): Promise<boolean> {
  return (await import('./apps/watch/watch.js')).watch(pipeline, options);
}
