import { existsSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { pipelineDifferences } from '../archive/differences.js';
import { writeWhole } from '../archive/write-whole.js';
import { UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { MAX_PIPELINE_BYTES } from '../core/limits.js';
import {
  hashOf,
  hashOfCode,
  isSameCode,
  stepsOf,
  type PipelineDefinition,
  type Use,
} from '../core/pipeline/definition.js';
import type { PipelineFile } from '../core/pipeline/file-schema.js';
import { isBuiltIn } from '../core/pipeline/find.js';
import type { PipelineFlags } from '../core/pipeline/flags.js';
import { loadPipeline } from '../core/pipeline/load.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import { optionSchema, Registry } from '../core/plugins/registry.js';
import { readTextFile } from '../core/text/file.js';
import { readYaml } from '../core/text/yaml.js';
import { LOCK_SCHEMA } from '../ingest/stored-trail.js';
import { importDrift } from './recorded.js';

/** A resolved pipeline, kept so that a later run can prove that nothing has drifted. */
export interface Lock {
  readonly format: 'groundline-lock';
  readonly version: number;
  readonly pipeline: PipelineDefinition;
  readonly pipeline_hash: string;
  /** The version of every reader, so that a run can say which have been corrected since. */
  readonly readers: Readonly<Record<string, string>>;
}

export function lockOf(pipeline: Pipeline): Lock {
  const { definition, hash, registry } = pipeline;
  const readers = Object.fromEntries(registry.all('reader').map(({ name, version }) => [name, version]));
  return { format: 'groundline-lock', version: 2, pipeline: definition, pipeline_hash: hash, readers };
}

/** `NAME.lock.json`: beside a pipeline's file or, for a built-in, in the working folder. */
export function lockPathOf(pipeline: string): string {
  return isBuiltIn(pipeline) ? `${pipeline}.lock.json` : join(dirname(pipeline), `${parse(pipeline).name}.lock.json`);
}

export function readLock(path: string): Lock {
  if (!existsSync(path)) throw new UsageError(`there is no lock file ${path}; make it with "groundline lock"`);
  const text = readTextFile(path, 16 * MAX_PIPELINE_BYTES);
  const lock = readYaml<Lock>(text, path, LOCK_SCHEMA).value;
  if (hashOf(lock.pipeline) !== lock.pipeline_hash)
    throw new UsageError(`${path} has been edited: its pipeline does not have the hash it states`);
  return lock;
}

/** Returns the lock. */
export function writeLock(pipeline: Pipeline, path: string): Lock {
  const lock = lockOf(pipeline);
  writeWhole(path, `${toJson(lock, 2)}\n`);
  return lock;
}

/** Loads a pipeline with the versions that its lock names, and refuses any other drift from the lock. */
export async function loadLocked(
  source: string | PipelineFile,
  builtIns: readonly Plugin[],
  flags: PipelineFlags,
  path = lockPathOf(typeof source === 'string' ? source : (source.name ?? 'pipeline')),
): Promise<Pipeline> {
  const lock = readLock(path);
  const pipeline = await loadPipeline(source, builtIns, flags, {
    keep: lock.pipeline,
    admit: (module) => admit(lock, module),
  });
  const drift = driftOf(lock, pipeline);
  if (drift.length > 0) throw new UsageError([`the pipeline has drifted from ${path}:`, ...drift].join('\n  '));
  return {
    ...pipeline,
    notices: [...pipeline.notices, ...corrections(lock, pipeline)],
    // The lock's versions win over those of an output folder.
    reload: (more) => pipeline.reload!(more),
  };
}

/** Throws unless the lock has this very code. Called before the code runs. */
function admit({ pipeline: { modules } }: Lock, module: PluginModule): void {
  if (modules.some((locked) => isSameCode(locked, module))) return;
  const locked = modules.find(({ name }) => name === module.name);
  const [was, is] = [locked ?? module, module].map((one) => hashOfCode(one).slice(0, 16));
  const drift = locked ? `code: ${was} -> ${is}${importDrift(locked, module)}` : 'added';
  throw new UsageError(`it has drifted from the lock, and was not loaded (${drift})`);
}

/** A corrected writer is no drift, nor is one that has come to run always; options that were chosen for it still count. */
function driftOf({ pipeline: locked, version }: Lock, { definition, registry }: Pipeline): string[] {
  const chosen = (use: Use): Use => ({
    ...use,
    version: '',
    options: Object.fromEntries(Object.entries(use.options).filter(([name]) => use.origins[name] !== 'default')),
  });
  const comparable = (own: PipelineDefinition, other: PipelineDefinition) => ({
    ...own,
    write: own.write.flatMap((use) => {
      const twin = other.write.find((one) => one.use === use.use);
      if (!twin && registry.find('writer', use.use)?.always) return [];
      return twin && twin.version !== use.version ? chosen(use) : use;
    }),
  });
  const drift = pipelineDifferences(comparable(locked, definition), comparable(definition, locked));
  // A lock of format 1 did not tell an option that was set to its default from one that was left alone.
  return drift.length > 0 || version === 1 ? drift : settingDrift(locked, definition, registry);
}

function settingDrift(locked: PipelineDefinition, definition: PipelineDefinition, registry: Registry): string[] {
  const earlier = stepsOf(locked.steps);
  return stepsOf(definition.steps).flatMap(({ step, branch }) => {
    const was = earlier.find((one) => one.branch === branch && one.step.id === step.id);
    if (was) earlier.splice(earlier.indexOf(was), 1);
    const { properties = {} } = optionSchema(registry.get('stage', step.use, step.version));
    const wordsFor = ({ origins }: Use, name: string) => (origins[name] === 'default' ? 'left at its default' : 'set');
    return Object.keys(properties)
      .filter((name) => was && properties[name].countsWhenSet && wordsFor(was.step, name) !== wordsFor(step, name))
      .map(
        (name) =>
          `step ${step.id}: ${name}: ${wordsFor(was!.step, name)} -> ${wordsFor(step, name)}, which changes what is written`,
      );
  });
}

function corrections({ readers, pipeline }: Lock, { registry }: Pipeline): string[] {
  const locked = [
    ...Object.entries(readers).map(([name, version]) => ['reader', name, version] as const),
    ...pipeline.write.map(({ use, version }) => ['writer', use, version] as const),
  ];
  const corrected = locked.flatMap(([kind, name, was]) => {
    const is = registry.find(kind, name)?.version ?? was;
    return is === was ? [] : `the ${kind} ${name} (${was} to ${is})`;
  });
  return corrected.length > 0
    ? [`corrected since the lock was made, and run in their new versions: ${corrected.join(', ')}`]
    : [];
}
