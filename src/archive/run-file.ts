import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import type { PipelineDefinition } from '../core/pipeline/definition.js';
import { Wiring } from '../core/plugins/container.js';
import { readTextFile } from '../core/text/file.js';
import { check, failOn } from '../core/text/schema.js';
import type { Trail } from '../core/trail/trail.js';
import { VERSION } from '../core/version.js';
import { published } from '../ingest/stations/service-tables.js';
import { DEFINITIONS } from '../ingest/stored-trail.js';

export interface RunSummary {
  /** All but `recordings` count rows: one for each component and branch. */
  readonly counts: {
    readonly recordings: number;
    readonly ok: number;
    readonly rejected: number;
    readonly failed: number;
  };
  /** Of the rows that are ok, as the tables have them. Version 1 of the engine gives none. */
  readonly grades?: { readonly good: number; readonly doubtful: number; readonly bad: number };
  /** How many of those rows have each doubt, the commonest first. */
  readonly doubts?: readonly { readonly code: string; readonly count: number }[];
  /** Recordings among the inputs that were passed over, since they are withdrawn or superseded. */
  readonly withheld?: number;
  /** Records that this run superseded, and those of another pipeline that it removed by force. */
  readonly superseded?: number;
  readonly removed?: number;
  /** How many of the recordings the folder already held, unchanged. */
  readonly unchanged: number;
  readonly skipped: readonly { readonly file: string; readonly reason: string }[];
  readonly unreadable: readonly { readonly file: string; readonly reason: string }[];
}

/** `run.json`, as far as programs read it back. */
export interface RunFile extends RunSummary {
  readonly format: 'groundline-run';
  readonly version: number;
  readonly software: Trail['software'];
  readonly pipeline: PipelineDefinition;
  readonly pipeline_hash: string;
  /** The SHA-256 of the list of checksums. Format 1 has no such list. */
  readonly checksums?: string;
}

export const FOLDER_VERSION = 2;

/** The one file that differs between two runs of the same work. */
export async function writeRunFile(
  wiring: Wiring,
  started: Date,
  facts: RunSummary & Record<string, unknown>,
): Promise<void> {
  const run = {
    format: 'groundline-run',
    version: FOLDER_VERSION,
    software: { groundline: VERSION, node: process.versions.node },
    pipeline: published(wiring.pipeline.definition),
    pipeline_hash: wiring.pipeline.hash,
    started: started.toISOString(),
    finished: (await wiring.service('clock')).now().toISOString(),
    ...facts,
  };
  await (await wiring.service('store')).write('run.json', `${toJson(run, 2)}\n`);
}

/** Undefined if the folder has none. Anyone may have edited it, so its shape is checked. */
export function readRunFile(folder: string): RunFile | undefined {
  const path = join(folder, 'run.json');
  if (!existsSync(path)) return undefined;
  let run: RunFile;
  try {
    run = JSON.parse(readTextFile(path)) as RunFile;
  } catch (error) {
    throw new UsageError(`${path} is damaged: ${messageOf(error)}`);
  }
  if (run?.version > FOLDER_VERSION)
    throw new UsageError(`${folder} was written by a later groundline (folder format ${run.version})`);
  failOn(check(RUN_SCHEMA, run, (inner) => `${path} is damaged at /${inner.join('/')}`).slice(0, 1));
  return run;
}

const RUN_SCHEMA = {
  type: 'object',
  required: ['version', 'software', 'pipeline', 'pipeline_hash', 'counts', 'unreadable'],
  properties: {
    software: { type: 'object' },
    pipeline: { $ref: '#/definitions/pipeline' },
    counts: { type: 'object' },
    unreadable: { type: 'array', items: { type: 'object', required: ['file', 'reason'] } },
  },
  definitions: DEFINITIONS,
};
