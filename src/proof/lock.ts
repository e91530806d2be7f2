import { existsSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { changes, pipelineDifferences } from '../archive/differences.js';
import { UsageError } from '../core/errors.js';
import { MAX_PIPELINE_BYTES } from '../core/limits.js';
import { hashOf, type PipelineDefinition } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { builtInPipelines } from '../core/pipeline/read-file.js';
import type { PluginModule } from '../core/plugins/modules.js';
import { readTextFile } from '../core/text/file.js';
import { readYaml } from '../core/text/yaml.js';
import { LOCK_SCHEMA } from '../core/trail/schema.js';

/** A resolved pipeline, kept so that a later run can prove that nothing has drifted. */
export interface Lock {
  readonly format: 'groundline-lock';
  readonly version: 1;
  readonly pipeline: PipelineDefinition;
  readonly pipeline_hash: string;
  /** The version of every reader, since any of them may meet an input. */
  readonly readers: Readonly<Record<string, string>>;
}

export function lockOf({ definition, hash, registry }: Pipeline): Lock {
  const readers = Object.fromEntries(registry.all('reader').map(({ name, version }) => [name, version]));
  return { format: 'groundline-lock', version: 1, pipeline: definition, pipeline_hash: hash, readers };
}

/** `NAME.lock.json`: beside a pipeline's file or, for a built-in, in the working folder. */
export function lockPathOf(pipeline: string): string {
  return builtInPipelines().includes(pipeline)
    ? `${pipeline}.lock.json`
    : join(dirname(pipeline), `${parse(pipeline).name}.lock.json`);
}

export function readLock(path: string): Lock {
  if (!existsSync(path)) throw new UsageError(`there is no lock file ${path}; make it with "groundline lock"`);
  const lock = readYaml<Lock>(readTextFile(path, 16 * MAX_PIPELINE_BYTES), path, LOCK_SCHEMA).value;
  if (hashOf(lock.pipeline) !== lock.pipeline_hash)
    throw new UsageError(`${path} has been edited: its pipeline does not have the hash it states`);
  return lock;
}

/** Throws unless the lock has this very code. Called before the code runs. */
export function admitLocked(lock: Lock, { name, sha256 }: PluginModule): void {
  const { modules } = lock.pipeline;
  if (modules.some((module) => module.sha256 === sha256)) return;
  const locked = modules.find((module) => module.name === name);
  const drift = locked ? `code: ${locked.sha256.slice(0, 16)} -> ${sha256.slice(0, 16)}` : 'added';
  throw new UsageError(`it has drifted from the lock, and was not loaded (${drift})`);
}

/** What has changed since the lock was made. A reader for a new format is no drift. */
export function driftOf(lock: Lock, pipeline: Pipeline): string[] {
  const now = lockOf(pipeline).readers;
  const readers = Object.entries(lock.readers).flatMap(([name, version]) =>
    changes(`reader ${name}`, { version }, { version: now[name] }),
  );
  return [...new Set([...pipelineDifferences(lock.pipeline, pipeline.definition), ...readers])];
}
