import { orUsageError } from '../errors.js';
import { findModule, importPlugins, type PluginModule } from '../plugins/modules.js';
import type { Plugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import { hashOf, stepsOf, type Kept, type PipelineDefinition } from './definition.js';
import type { Draft, DraftUse } from './draft.js';
import type { PipelineFile } from './file-schema.js';
import { findPipeline } from './find.js';
import { applyFlags, type PipelineFlags } from './flags.js';
import { orderWarnings } from './order.js';
import type { Pipeline } from './pipeline.js';
import { objectDraft, readDraft } from './read-file.js';
import { resolveDraft } from './resolve.js';
import { chosenServices } from './services.js';
import { chooseStages, keeping, noticesOf } from './versions.js';

interface LoadOptions {
  /** Take the versions of this stored definition, wherever the pipeline names none. */
  readonly keep?: Kept;
  /** Sees each module before its code runs, and may throw. */
  admit?(module: PluginModule): void;
}

/** Loads a built-in pipeline, a file or an object, and checks it whole. With none, gives one that only reads. */
export async function loadPipeline(
  source: string | PipelineFile | undefined,
  builtIns: readonly Plugin[],
  flags: PipelineFlags = {},
  { keep, admit }: LoadOptions = {},
): Promise<Pipeline> {
  const draft =
    typeof source === 'string'
      ? readDraft(findPipeline(source, '.', undefined, keep), keep)
      : objectDraft(source ?? { name: 'read', read: { select: 'any' }, steps: [] }, keep);
  const { registry, modules } = await loadPlugins(draft.plugins, builtIns, admit);
  const everyOne = (plugins: Plugin[], uses: DraftUse[]) => [
    ...uses,
    ...plugins
      .filter(({ name }) => !uses.some(({ use }) => use === name))
      .map(({ name }) => ({ use: name, where: draft.name, settings: new Map() })),
  ];
  await chooseStages(draft, registry, keep);
  draft.services = chosenServices(everyOne(registry.all('service'), draft.services), registry);
  draft.readers = everyOne(
    registry.all('reader').filter(({ options }) => options),
    draft.readers,
  );
  applyFlags(draft, flags, registry);
  draft.write = everyOne(
    registry.all('writer').filter(({ always }) => always),
    draft.write,
  );

  const definition = keeping(resolveDraft(draft, registry, modules), keep);
  return {
    definition,
    hash: hashOf(definition),
    warnings: orderWarnings(draft, definition, registry),
    notices: noticesOf(definition, registry),
    registry,
    modules,
    reload: ({ set = [], write = flags.write }, other = keep) =>
      loadPipeline(source, builtIns, { set: [...(flags.set ?? []), ...set], write }, { keep: other, admit }),
  };
}

export async function loadPlugins(
  plugins: Draft['plugins'],
  builtIns: readonly Plugin[],
  admit?: (module: PluginModule) => void,
): Promise<Pick<Pipeline, 'registry' | 'modules'>> {
  const registry = new Registry(builtIns);
  const modules: PluginModule[] = [];
  for (const { specifier, folder, where } of plugins) {
    await orUsageError(`${where}: plugin ${specifier}`, async () => {
      const module = await findModule(specifier, folder);
      if (modules.some(({ path }) => path === module.path)) return;
      admit?.(module);
      modules.push({ ...module, plugins: await register(module, registry) });
    });
  }
  return { registry, modules };
}

/** Makes a resolved pipeline runnable again: in a worker, or from a trail. Only `modules` are loaded. */
export async function revivePipeline(
  definition: PipelineDefinition,
  builtIns: readonly Plugin[],
  modules: readonly PluginModule[],
): Promise<Pipeline> {
  const registry = new Registry(builtIns);
  for (const module of modules) await orUsageError(`plugin ${module.name}`, () => register(module, registry));
  for (const { step } of stepsOf(definition.steps)) await registry.load('stage', step.use, step.version);
  for (const { use, version } of definition.events ?? []) await registry.load('event-stage', use, version);
  const notices = noticesOf(definition, registry);
  return { definition, hash: hashOf(definition), warnings: [], notices, registry, modules };
}

async function register(module: PluginModule, registry: Registry): Promise<string[]> {
  const plugins = await importPlugins(module);
  for (const plugin of plugins) registry.add(plugin, module.name);
  return plugins.map(({ kind, name }) => `${kind} ${name}`);
}
