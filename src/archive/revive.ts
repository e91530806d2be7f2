import { UsageError } from '../core/errors.js';
import { isSameCode, type ModuleRecord, type PipelineDefinition } from '../core/pipeline/definition.js';
import { revivePipeline } from '../core/pipeline/load.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import { rehashed } from '../ingest/stations/service-tables.js';
import { RunFolder } from './folder.js';

/** The code that a stored pipeline may use. A third party's is loaded only if the user has named it. */
export interface Code {
  readonly builtIns: readonly Plugin[];
  readonly modules: readonly PluginModule[];
}

/** For `tables`, no stage runs, so only a third party's writers, event stages and store are needed. */
export async function revived(
  { definition, hasOwnStore }: { definition: PipelineDefinition; hasOwnStore?: boolean },
  { builtIns, modules }: Code,
  purpose: 'tables' | 'records',
  user: string,
): Promise<Pipeline> {
  const find = (recorded: ModuleRecord) => modules.find((module) => isSameCode(recorded, module));
  const pipeline = await revivePipeline(
    definition,
    builtIns,
    definition.modules.flatMap((recorded) => find(recorded) ?? []),
  );
  const absent = definition.modules.filter((recorded) => !find(recorded)).map(({ name }) => name);
  if (
    absent.length > 0 &&
    (purpose === 'records' ||
      hasOwnStore ||
      definition.write.some(({ use }) => !pipeline.registry.find('writer', use)) ||
      definition.events?.some(({ use }) => !pipeline.registry.find('event-stage', use)))
  )
    throw new UsageError(
      `${user} used the plugin ${absent.join(' and ')}; if you trust it, name that same code with --plugin`,
    );
  // The files are made by the writers of this release.
  const write = definition.write.map((use) => ({ ...use, version: pipeline.registry.get('writer', use.use).version }));
  return rehashed({ ...pipeline, definition: { ...definition, write } });
}

/** The pipeline that an output folder belongs to. */
export function pipelineOfFolder(out: string, code: Code, purpose: 'tables' | 'records'): Promise<Pipeline> {
  return revived(new RunFolder(out).own(), code, purpose, out);
}
