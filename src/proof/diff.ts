import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { changes, paired, pipelineDifferences } from '../archive/differences.js';
import { pipelineFrom } from '../cli/flags.js';
import { toJson, type Outcome, type PipelineDefinition, type Trail } from '../core/api.js';
import { orUsageError, UsageError } from '../core/errors.js';
import { readTextFile } from '../core/text/file.js';
import { readRecordings } from '../ingest/read.js';
import { readOutcome } from '../plugins/formats/asdf/outcome.js';
import { readTable } from '../toolkit/table.js';
import { Comparison } from './comparison.js';
import { openStored } from './stored.js';

/** Lines of difference, by heading. */
export type Differences = Record<string, string[]>;

export async function recordDifferences(paths: readonly [string, string]): Promise<Differences> {
  const [a, b] = await Promise.all(paths.map((path) => orUsageError(path, () => openStored(path))));
  const comparison = new Comparison();
  const results = async () => {
    const outcomes: Outcome[] = [];
    if (a.isVolume && b.isVolume && a.trail && b.trail) {
      for (const path of paths) outcomes.push(await readOutcome(path));
      return comparison.outcomes(outcomes[0], outcomes[1]);
    }
    const reading = await pipelineFrom(undefined);
    const [[left], [right]] = [await readRecordings([a.path], reading), await readRecordings([b.path], reading)];
    return comparison.recordings('record', left.recording, right.recording);
  };
  if (!a.trail || !b.trail)
    return { Trail: a.trail || b.trail ? [`${(a.trail ? b : a).path} has none`] : [], Results: await results() };

  const inputs = ({ inputs }: Trail) =>
    new Map(inputs.map(({ name, sha256, reader_version }) => [name, { sha256, reader_version }]));
  const overrides = (trail: Trail) => new Map(trail.overrides.map((override) => [toJson(override), {}]));
  return {
    Software: changes('version', a.trail.software, b.trail.software),
    Inputs: paired('input', inputs(a.trail), inputs(b.trail), changes),
    Pipeline: pipelineDifferences(a.trail.pipeline, b.trail.pipeline),
    Overrides: paired('override', overrides(a.trail), overrides(b.trail), changes),
    Steps: comparison.steps(a.trail.steps, b.trail.steps),
    Results: await results(),
  };
}

export async function folderDifferences(folders: readonly [string, string]): Promise<Differences> {
  const [a, b] = folders.map(readRun);
  const volumes: string[] = [];
  // The table rounds its numbers and holds no samples, so records that look alike there are compared whole.
  const results = paired('', a.rows, b.rows, changes);
  const listed = new Set(results.map((line) => line.split(' ')[0]));
  for (const id of new Set([...a.rows.keys()].map((key) => key.split(' ')[0]))) {
    const [left, right] = folders.map((folder) => join(folder, 'records', `${id}.h5`));
    if (!existsSync(left) || !existsSync(right) || readFileSync(left).equals(readFileSync(right))) continue;
    const { Inputs = [], Overrides = [], Results } = await recordDifferences([left, right]);
    volumes.push(...[...Inputs, ...Overrides, ...(listed.has(id) ? [] : Results)].map((line) => `${id}: ${line}`));
  }
  return {
    Software: changes('version', a.software, b.software),
    Pipeline: pipelineDifferences(a.pipeline, b.pipeline),
    Records: volumes,
    Results: results,
  };
}

function readRun(folder: string) {
  const [runFile, tableFile] = [join(folder, 'run.json'), join(folder, 'components.csv')];
  if (!existsSync(runFile)) throw new UsageError(`${folder} is not an output folder: it has no run.json`);
  const { software, pipeline } = JSON.parse(readTextFile(runFile)) as {
    software: object;
    pipeline: PipelineDefinition;
  };
  const key = ['record', 'branch', 'channel'];
  const { columns, rows } = readTable(readTextFile(tableFile), tableFile, key);
  const cells = rows.map(
    (row) =>
      [
        key.map(row.text).join(' '),
        Object.fromEntries(columns.map((name) => [name, row.text(name) || undefined])),
      ] as const,
  );
  return { software, pipeline, rows: new Map(cells) };
}
