import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { changes, paired, pipelineDifferences } from '../archive/differences.js';
import { readRunFile } from '../archive/run-file.js';
import { toJson, type Outcome, type Trail } from '../core/api.js';
import { orUsageError, UsageError } from '../core/errors.js';
import { loadPipeline } from '../core/pipeline/load.js';
import { readTextFile } from '../core/text/file.js';
import { readRecordings } from '../ingest/read.js';
import { readTable } from '../toolkit/table.js';
import { Comparison } from './comparison.js';
import type { Installation } from './installation.js';
import { versionOf } from './release/cause.js';
import { changeOf, changesBetween, type Change } from './release/changes.js';
import { snapshotOf } from './release/snapshot.js';
import { openStored } from './stored.js';

/** Lines of difference, as `what: A -> B`, by kind. A kind with none is left out. */
export type Differences = Partial<
  Record<'trail' | 'software' | 'inputs' | 'pipeline' | 'overrides' | 'steps' | 'records' | 'results', string[]>
> & {
  /** The summary: one for each recording that differs, as in a release's CHANGES.csv. */
  changes?: Change[];
};

/** How two records, or two output folders, differ. */
export async function diffPaths(a: string, b: string, installation: Installation): Promise<Differences> {
  if (isFolder(a) !== isFolder(b)) throw new UsageError('give two records or two output folders, not one of each');
  const differences = await (isFolder(a) ? folderDifferences : recordDifferences)([a, b], installation);
  return Object.fromEntries(Object.entries(differences).filter(([, lines]) => lines.length > 0));
}

function isFolder(path: string): boolean {
  if (!existsSync(path)) throw new UsageError(`${path}: no such file or folder`);
  return statSync(path).isDirectory();
}

async function recordDifferences(paths: readonly [string, string], installation: Installation): Promise<Differences> {
  const [a, b] = await Promise.all(paths.map((path) => orUsageError(path, () => openStored(path, installation))));
  const comparison = new Comparison();
  const outcomes: Outcome[] = [];
  if (a.isVolume && b.isVolume && a.trail && b.trail)
    for (const path of paths) outcomes.push(await installation.volumes.readOutcome(path));
  const results = async () => {
    if (outcomes.length > 0) return comparison.outcomes(outcomes[0], outcomes[1]);
    const reading = await loadPipeline(undefined, installation.plugins);
    const [[left], [right]] = [await readRecordings([a.path], reading), await readRecordings([b.path], reading)];
    return comparison.recordings('record', left.recording, right.recording);
  };
  if (!a.trail || !b.trail)
    return { trail: a.trail || b.trail ? [`${(a.trail ? b : a).path} has none`] : [], results: await results() };

  const inputs = ({ inputs }: Trail) =>
    new Map(inputs.map(({ name, sha256, reader_version }) => [name, { sha256, reader_version }]));
  const overrides = (trail: Trail) => new Map(trail.overrides.map((override) => [toJson(override), {}]));
  const lines = {
    software: changes('version', a.trail.software, b.trail.software),
    inputs: paired('input', inputs(a.trail), inputs(b.trail), changes),
    pipeline: pipelineDifferences(a.trail.pipeline, b.trail.pipeline),
    overrides: paired('override', overrides(a.trail), overrides(b.trail), changes),
    steps: comparison.steps(a.trail.steps, b.trail.steps),
    results: await results(),
  };
  if (outcomes.length === 0) return lines;
  const isSame =
    Object.values(lines).every(({ length }) => length === 0) && toJson(a.trail.publisher) === toJson(b.trail.publisher);
  return {
    ...lines,
    changes: isSame ? [] : [changeOf(b.trail.recording, versionOf(outcomes[0]), versionOf(outcomes[1]))],
  };
}

async function folderDifferences(folders: readonly [string, string], installation: Installation): Promise<Differences> {
  const [a, b] = folders.map(readRun);
  const volumes: string[] = [];
  // The table rounds its numbers and holds no samples, so records that look alike there are compared whole.
  const results = paired('', a.rows, b.rows, changes);
  const listed = new Set(results.map((line) => line.split(' ')[0]));
  for (const id of new Set([...a.rows.keys()].map((key) => key.split(' ')[0]))) {
    const [left, right] = folders.map((folder) => join(folder, 'records', id + installation.volumes.ending));
    if (!existsSync(left) || !existsSync(right) || readFileSync(left).equals(readFileSync(right))) continue;
    const { inputs = [], overrides = [], results: own = [] } = await recordDifferences([left, right], installation);
    volumes.push(...[...inputs, ...overrides, ...(listed.has(id) ? [] : own)].map((line) => `${id}: ${line}`));
  }
  return {
    software: changes('version', a.software, b.software),
    pipeline: pipelineDifferences(a.pipeline, b.pipeline),
    records: volumes,
    results,
    changes: await changesBetween(snapshotOf(folders[0]), snapshotOf(folders[1]), installation),
  };
}

function readRun(folder: string) {
  const [run, tableFile] = [readRunFile(folder), join(folder, 'components.csv')];
  if (!run) throw new UsageError(`${folder} is not an output folder: it has no run.json`);
  const key = ['record', 'branch', 'channel'];
  const { columns, rows } = readTable(readTextFile(tableFile), tableFile, key);
  const cells = rows.map(
    (row) =>
      [
        key.map(row.text).join(' '),
        Object.fromEntries(columns.map((name) => [name, row.text(name) || undefined])),
      ] as const,
  );
  return { ...run, rows: new Map(cells) };
}
