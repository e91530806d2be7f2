import { isSameCode, type ModuleRecord, type PipelineDefinition } from '../core/pipeline/definition.js';
import { revivePipeline } from '../core/pipeline/load.js';
import { providerOf, type Pipeline } from '../core/pipeline/pipeline.js';
import { SERVICE_NAMES } from '../core/plugins/container.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import { ENGINE_VERSION } from '../core/version.js';
import { Unproven } from './verdict.js';

/** The recorded pipeline, ready to run. Only code that the user offers is loaded, and only if it is the recorded code. */
export async function recordedPipeline(
  definition: PipelineDefinition,
  builtIns: readonly Plugin[],
  offered: readonly PluginModule[],
): Promise<Pipeline> {
  if ((definition.engine ?? 1) > ENGINE_VERSION)
    throw new Unproven('missing', `it was made by version ${definition.engine} of the engine; upgrade groundline`);
  const known = offered.filter((module) => definition.modules.some((recorded) => isSameCode(recorded, module)));
  for (const recorded of absentModules({ definition, modules: known })) {
    const altered = offered.find((module) => !known.includes(module) && module.name === recorded.name);
    if (altered)
      throw new Unproven(
        'differs',
        `plugin ${altered.name}: its code is not the code that made this record, and was not loaded${importDrift(recorded, altered)}`,
      );
  }
  const pipeline = await revivePipeline(definition, builtIns, known);
  // A third party's store would send what is written again to wherever the results are published.
  const services = definition.services.filter(
    ({ use }) => pipeline.registry.find('service', use)?.provides !== 'store',
  );
  return { ...pipeline, definition: { ...definition, services } };
}

/** Names the imported package that has changed, if that is all that has. */
export function importDrift(recorded: ModuleRecord, module: ModuleRecord): string {
  const changed = module.imports?.find(({ sha256 }) => !recorded.imports?.some((one) => one.sha256 === sha256));
  const was = recorded.imports?.find(({ name }) => name === changed?.name)?.version;
  return changed && recorded.sha256 === module.sha256
    ? `; it imports ${changed.name}, which has changed${was ? ` since its version ${was}` : ''}`
    : '';
}

export function absentModules({ definition, modules }: Pick<Pipeline, 'definition' | 'modules'>): ModuleRecord[] {
  return definition.modules.filter((recorded) => !modules.some((module) => isSameCode(recorded, module)));
}

export function lackOfCode(pipeline: Pipeline): Unproven {
  const names = absentModules(pipeline).map(({ name, sha256 }) => `${name} (sha256 ${sha256.slice(0, 16)})`);
  return new Unproven(
    'missing',
    `it was made with a third party's code. If you trust that, name it with --plugin: ${names.join(', ')}`,
  );
}

/** Throws unless the pipeline has this plugin and its services. Of a reader or a writer, only the newest version is kept. */
export function demandPlugin<K extends Plugin['kind']>(
  pipeline: Pipeline,
  kind: K,
  name: string,
  version: string,
): Extract<Plugin, { kind: K }> {
  const { registry, definition } = pipeline;
  const absent = absentModules(pipeline);
  const newest = registry.find(kind, name);
  const isSuperseded = newest && (kind === 'reader' || kind === 'writer') && isEarlier(version, newest.version);
  const plugin = isSuperseded ? newest : registry.find(kind, name, version);
  // A missing service plugin may have replaced any service that a third party's plugin asks for.
  const isReplaced = definition.services.some(({ use }) => !registry.find('service', use));
  const isServed = (need: string) => SERVICE_NAMES.includes(need) || providerOf(pipeline, need);
  const lacksService = plugin?.needs?.some((need) => !isServed(need) || (isReplaced && registry.moduleOf(plugin)));
  const isTheirs = absent.some(({ plugins }) => plugins?.includes(`${kind} ${name}`));
  if (plugin && !lacksService && !isTheirs) return plugin;
  if (absent.length > 0) throw lackOfCode(pipeline);
  const has = newest ? `has version ${newest.version}` : 'has none of that name';
  throw new Unproven(
    'missing',
    `it was made with version ${version} of the ${kind} ${name}, and this groundline ${has}`,
  );
}

function isEarlier(version: string, newest: string): boolean {
  return /^[1-9]\d*$/.test(version) && Number(version) < Number(newest);
}
