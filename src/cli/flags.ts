import type { Command } from 'commander';
import { withVersionsOf } from '../archive/earlier.js';
import { RunFolder } from '../archive/folder.js';
import type { Kept } from '../core/pipeline/definition.js';
import { loadPipeline } from '../core/pipeline/load.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { failOn } from '../core/text/schema.js';
import { BUILT_INS } from '../plugins/index.js';
import { log } from './terminal.js';

export interface PipelineFlagValues {
  set?: string[];
  write?: string[];
  units?: string;
  dt?: string;
  locked?: boolean;
  lockfile?: string;
  strict?: boolean;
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
  return withReadFlags(command)
    .option('--write <format,...>', "use these writers instead of the pipeline's", names)
    .option('--strict', 'refuse a pipeline whose steps are in a wrong order, and not only warn');
}

/** With no name, a pipeline that only reads. With `out`, one that goes on with that folder's versions. */
export async function pipelineFrom(
  name: string | undefined,
  flags: PipelineFlagValues = {},
  out?: string,
): Promise<Pipeline> {
  const { set = [], write, units, dt, locked, lockfile, strict } = flags;
  const read = Object.entries({ units, dt_s: dt }).flatMap(([option, value]) =>
    value === undefined ? [] : `read.${option}=${value}`,
  );
  const changes = { set: [...read, ...set], write };
  const load = (keep?: Kept) => loadPipeline(name, BUILT_INS, changes, { keep });
  const pipeline =
    name !== undefined && (locked || lockfile)
      ? await (await import('../proof/lock.js')).loadLocked(name, BUILT_INS, changes, lockfile)
      : ((out === undefined ? undefined : await withVersionsOf(new RunFolder(out), load)) ?? (await load()));
  if (strict) failOn(pipeline.warnings);
  pipeline.warnings.forEach(log.warn);
  return pipeline;
}

/** The flags of commands that can hold a pipeline to its lock. */
export function withLockFlags(command: Command): Command {
  return command
    .option('--locked', 'run the versions that "groundline lock" recorded, and refuse any other drift')
    .option('--lockfile <file>', 'likewise, with this lock file');
}
