import type { Command } from 'commander';
import { orUsageError, UsageError } from '../core/errors.js';
import { loadPipeline } from '../core/pipeline/load.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { findModule, type PluginModule } from '../core/plugins/modules.js';
import { BUILT_INS } from '../plugins/index.js';
import { admitLocked, driftOf, lockPathOf, readLock } from '../proof/lock.js';

export interface PipelineFlagValues {
  set?: string[];
  write?: string[];
  units?: string;
  dt?: string;
  locked?: boolean;
  lockfile?: string;
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** The flags of every command that reads records. */
export function withReadFlags(command: Command): Command {
  return command
    .option('--units <unit>', 'the unit of files that state none, such as g, m/s2 or cm/s2')
    .option('--dt <seconds>', 'the time step of files that state none')
    .option(
      '--set <id.option=value>',
      'set an option of a step, a reader, a writer or "read"; may be repeated',
      collect,
    );
}

/** The flags of every command that takes a pipeline. */
export function withPipelineFlags(command: Command): Command {
  const names = (value: string, earlier: string[] = []) => [
    ...earlier,
    ...value
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean),
  ];
  return withReadFlags(command).option('--write <format,...>', "use these writers instead of the pipeline's", names);
}

/** With no name, a pipeline that only reads. */
export async function pipelineFrom(name: string | undefined, flags: PipelineFlagValues = {}): Promise<Pipeline> {
  const { set = [], write, units, dt, locked, lockfile } = flags;
  const read = Object.entries({ units, dt_s: dt }).flatMap(([option, value]) =>
    value === undefined ? [] : `read.${option}=${value}`,
  );
  const changes = { set: [...read, ...set], write };
  if (name === undefined || !(locked || lockfile)) return loadPipeline(name, BUILT_INS, changes);

  const path = lockfile ?? lockPathOf(name);
  const lock = readLock(path);
  const pipeline = await loadPipeline(name, BUILT_INS, changes, (module) => admitLocked(lock, module));
  const drift = driftOf(lock, pipeline);
  if (drift.length > 0) throw new UsageError([`the pipeline has drifted from ${path}:`, ...drift].join('\n  '));
  return pipeline;
}

/** The flags of commands that can hold a pipeline to its lock. */
export function withLockFlags(command: Command): Command {
  return command
    .option('--locked', 'refuse any drift from the file that "groundline lock" wrote')
    .option('--lockfile <file>', 'likewise, with this lock file');
}

/** The modules that `--plugin` names, found and hashed but not yet run. */
export function modulesNamed(specifiers: readonly string[] = []): Promise<PluginModule[]> {
  return Promise.all(
    specifiers.map((specifier) => orUsageError(`--plugin ${specifier}`, () => findModule(specifier, '.'))),
  );
}
