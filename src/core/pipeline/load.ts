import { orUsageError } from '../errors.js';
import { ACCELERATION_UNITS, parseUnit } from '../model/units.js';
import { SERVICE_NAMES } from '../plugins/container.js';
import { findModule, importPlugins, type PluginModule } from '../plugins/modules.js';
import type { Plugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import { failOn, type SchemaFacts } from '../text/schema.js';
import { advise } from '../text/suggest.js';
import { hashOf, isFork, type Chain, type PipelineDefinition, type ReadOptions, type Use } from './definition.js';
import type { Draft, DraftStep, DraftUse } from './draft.js';
import { READ_SCHEMA } from './file-schema.js';
import { applyFlags, type PipelineFlags } from './flags.js';
import { resolveOptions, resolvePluginOptions } from './options.js';
import type { Pipeline } from './pipeline.js';
import { findPipeline, readDraft } from './read-file.js';
import { chainProblems } from './rules.js';

/**
 * Loads a built-in pipeline or a file, and checks it whole. With no name, gives one that only reads.
 * `admit` sees each module before its code runs, and may throw.
 */
export async function loadPipeline(
  name: string | undefined,
  builtIns: readonly Plugin[],
  flags: PipelineFlags = {},
  admit?: (module: PluginModule) => void,
): Promise<Pipeline> {
  const draft = name === undefined ? readingDraft() : readDraft(findPipeline(name));
  const { registry, modules } = await loadPlugins(draft.plugins, builtIns, admit);
  const everyOne = (plugins: Plugin[], uses: DraftUse[]) => [
    ...uses,
    ...plugins
      .filter(({ name }) => !uses.some(({ use }) => use === name))
      .map(({ name }) => ({ use: name, where: draft.name, settings: new Map() })),
  ];
  draft.services = everyOne(registry.all('service'), draft.services);
  draft.readers = everyOne(
    registry.all('reader').filter(({ options }) => options),
    draft.readers,
  );
  applyFlags(draft, flags, registry);
  draft.write = everyOne(
    registry.all('writer').filter(({ always }) => always),
    draft.write,
  );

  const definition = resolve(draft, registry, modules);
  return { definition, hash: hashOf(definition), registry, modules };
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
      await register(module, registry);
      modules.push(module);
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
  return { definition, hash: hashOf(definition), registry, modules };
}

async function register(module: PluginModule, registry: Registry): Promise<void> {
  for (const plugin of await importPlugins(module)) registry.add(plugin, module.name);
}

function readingDraft(): Draft {
  const select = { value: 'any', origin: 'pipeline', locate: () => 'read', folder: '.' } as const;
  const read = { use: 'read', where: 'read', settings: new Map([['select', select]]) };
  return { name: 'read', plugins: [], read, readers: [], services: [], steps: [], write: [] };
}

function resolve(draft: Draft, registry: Registry, modules: readonly PluginModule[]): PipelineDefinition {
  const problems: string[] = [];
  const services = [...SERVICE_NAMES, ...registry.all('service').map(({ provides }) => provides)];

  const resolveUse = (kind: Plugin['kind'], use: DraftUse): Use => {
    const plugin: Plugin | undefined = registry.find(kind, use.use);
    if (!plugin) {
      problems.push(
        `${use.where}: no ${kind} is named "${use.use}". ${advise(
          use.use,
          registry
            .all(kind)
            .map(({ name }) => name)
            .sort(),
        )}`,
      );
      return { use: use.use, version: '', options: {}, origins: {} };
    }
    for (const need of plugin.needs ?? []) {
      if (!services.includes(need))
        problems.push(
          `${use.where}: ${plugin.name} needs the service "${need}", which no plugin provides. ${advise(need, services)}`,
        );
    }
    const { options, origins, problems: faults } = resolvePluginOptions(use, plugin);
    problems.push(...faults);
    return { use: plugin.name, version: plugin.version, options, origins };
  };
  const resolveChain = (chain: Chain<DraftStep>): Chain =>
    chain.map((node) =>
      isFork(node)
        ? { branches: node.branches.map(({ name, steps }) => ({ name, steps: resolveChain(steps) })) }
        : { id: node.id, ...resolveUse('stage', node), when: node.when, unless: node.unless },
    );

  const definition: PipelineDefinition = {
    name: draft.name,
    version: draft.version,
    description: draft.description,
    modules: modules.map(({ name, sha256 }) => ({ name, sha256 })),
    read: resolveRead(draft.read, problems),
    readers: draft.readers.map((use) => resolveUse('reader', use)),
    services: draft.services.map((use) => resolveUse('service', use)),
    steps: resolveChain(draft.steps),
    write: draft.write.map((use) => resolveUse('writer', use)),
  };
  failOn([...problems, ...chainProblems(draft, registry), ...rivals(draft, registry)]);
  return definition;
}

function resolveRead(draft: DraftUse, problems: string[]): ReadOptions {
  const { options, problems: faults } = resolveOptions(draft, READ_SCHEMA as SchemaFacts);
  problems.push(...faults);
  if (typeof options.units === 'string' && parseUnit(options.units)?.quantity !== 'acceleration') {
    problems.push(
      `${draft.settings.get('units')?.locate([])}: "${options.units}" is not a unit of acceleration. Accepted: ${ACCELERATION_UNITS}.`,
    );
  }
  return options as ReadOptions;
}

/** Two plugins that would each undo the other's work. */
function rivals({ write, name }: Draft, registry: Registry): string[] {
  const writers = write.filter(({ use }, i) => write.findIndex((other) => other.use === use) < i);
  const services = registry.all('service').flatMap((plugin, i, all) => {
    const first = all.slice(0, i).find(({ provides }) => provides === plugin.provides);
    return first ? [`${name}: "${first.name}" and "${plugin.name}" both provide the service "${plugin.provides}"`] : [];
  });
  return [...writers.map(({ use, where }) => `${where}: the writer "${use}" is listed twice`), ...services];
}
