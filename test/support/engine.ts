import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { runBatch, type RunOptions } from '../../src/archive/run.js';
import type { Override, Recording } from '../../src/core/api.js';
import { runChain } from '../../src/core/chain/chain.js';
import { loadPipeline } from '../../src/core/pipeline/load.js';
import { Wiring } from '../../src/core/plugins/container.js';
import { assemble } from '../../src/ingest/assemble.js';
import { inspect } from '../../src/ingest/inspect.js';
import { Library } from '../../src/ingest/library.js';
import { plan } from '../../src/ingest/plan.js';
import { BUILT_INS } from '../../src/plugins/index.js';
import { folder, readCsv, ROOT } from './files.js';

/** A built-in's name, a path, or a list of steps. */
type PipelineLike = string | object[];

export function pipelineOf(pipeline: PipelineLike | undefined, set: string[] = [], write?: string[]) {
  const name = Array.isArray(pipeline)
    ? join(folder({ 'test.yaml': JSON.stringify({ steps: pipeline }) }), 'test.yaml')
    : pipeline;
  return loadPipeline(name, BUILT_INS, { set, write });
}

/** The recordings in these files, with the components that could not be read. */
export async function readInputs(inputs: string[], set: string[] = ['read.select=unprocessed'], event?: string) {
  const wiring = new Wiring(await pipelineOf(undefined, set));
  const library = new Library(wiring);
  const { jobs } = await plan(inputs, wiring, library, { event });
  const loaded = [];
  for (const job of jobs) loaded.push(await assemble(job, wiring, library));
  return loaded;
}

export async function inspectFiles(inputs: string[], set: string[] = []) {
  return inspect(inputs, new Wiring(await pipelineOf(undefined, set)));
}

/** Takes a recording through a pipeline, in memory. */
export async function runOn(
  recording: Recording,
  pipeline: PipelineLike,
  set: string[] = [],
  overrides: Override[] = [],
) {
  const outcome = await runChain(
    { recording, dropped: [], files: [], earlier: [] },
    new Wiring(await pipelineOf(pipeline, set)),
    overrides,
  );
  const [{ recording: result, dropped }] = outcome.branches;
  return { ...outcome, result, components: result.components, dropped };
}

/** Runs a batch from files to files, in this process. */
export async function runFiles(
  pipeline: PipelineLike,
  inputs: string[],
  options: Partial<RunOptions> & { set?: string[]; write?: string[] } = {},
) {
  const out = options.out ?? join(folder(), 'out');
  const summary = await runBatch(await pipelineOf(pipeline, options.set, options.write), inputs, { ...options, out });
  return { ...summary, out, rows: readCsv(join(out, 'components.csv')) };
}

export const CLI = join(ROOT, 'dist/cli/main.js');

/** Runs the built command, as a user would. */
export function groundline(args: string[], cwd?: string, nodeFlags: string[] = []) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}
