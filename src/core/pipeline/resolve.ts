import { defined } from '../json.js';
import { ACCELERATION_UNITS, parseUnit } from '../model/units.js';
import { SERVICE_NAMES } from '../plugins/container.js';
import type { PluginModule } from '../plugins/modules.js';
import type { Plugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import { failOn, type SchemaFacts } from '../text/schema.js';
import { advise } from '../text/suggest.js';
import { ENGINE_VERSION } from '../version.js';
import {
  isFork,
  type Chain,
  type ModuleRecord,
  type PipelineDefinition,
  type ReadOptions,
  type Use,
} from './definition.js';
import type { Draft, DraftStep, DraftUse } from './draft.js';
import { READ_SCHEMA } from './file-schema.js';
import { resolveOptions, resolvePluginOptions } from './options.js';
import { chainProblems } from './rules.js';
import { serviceProblems } from './services.js';

/** Decides every option of a draft, and throws all that is wrong with it. */
export function resolveDraft(draft: Draft, registry: Registry, modules: readonly PluginModule[]): PipelineDefinition {
  const problems: string[] = [];
  const services = [...SERVICE_NAMES, ...registry.all('service').map(({ provides }) => provides)];

  const resolveUse = (kind: Plugin['kind'], draft: DraftUse, version?: string): Use => {
    const { use, where } = draft;
    const plugin: Plugin | undefined = registry.find(kind, use, version);
    if (!plugin) {
      problems.push(`${where}: ${absence(registry, kind, use, version)}`);
      return { use, version: '', options: {}, origins: {} };
    }
    for (const need of plugin.needs?.filter((name) => !services.includes(name)) ?? [])
      problems.push(
        `${where}: ${plugin.name} needs the service "${need}", which no plugin provides. ${advise(need, services)}`,
      );
    const { options, origins, problems: faults } = resolvePluginOptions(draft, plugin);
    problems.push(...faults);
    return { use, version: plugin.version, options, origins };
  };
  const resolveChain = (chain: Chain<DraftStep>): Chain =>
    chain.map((node) =>
      isFork(node)
        ? { branches: node.branches.map(({ name, steps }) => ({ name, steps: resolveChain(steps) })) }
        : { id: node.id, ...resolveUse('stage', node, node.version), when: node.when, unless: node.unless },
    );

  const { name, version, description, bases, engine = ENGINE_VERSION } = draft;
  const definition: PipelineDefinition = {
    name,
    version,
    description,
    engine: engine === 1 ? undefined : engine,
    bases,
    modules: modules.map((module) => defined({ ...module, path: undefined }) as ModuleRecord),
    read: resolveRead(draft.read, problems),
    readers: draft.readers.map((use) => resolveUse('reader', use)),
    services: draft.services.map((use) => resolveUse('service', use)),
    steps: resolveChain(draft.steps),
    events:
      draft.events.length > 0 ? draft.events.map((use) => resolveUse('event-stage', use, use.version)) : undefined,
    write: draft.write.map((use) => resolveUse('writer', use)),
  };
  const twice = Object.entries({ writer: draft.write, 'event stage': draft.events }).flatMap(([kind, uses]) =>
    uses
      .filter(({ use }, i) => uses.findIndex((other) => other.use === use) < i)
      .map(({ use, where }) => `${where}: the ${kind} "${use}" is listed twice`),
  );
  failOn([...problems, ...chainProblems(draft, registry), ...twice, ...serviceProblems(draft, registry)]);
  return definition;
}

function absence(registry: Registry, kind: Plugin['kind'], name: string, version?: string): string {
  const newest = kind === 'stage' || kind === 'event-stage' ? registry.find(kind, name) : undefined;
  if (newest)
    return `${name} has no version ${version}; this groundline has ${[...Object.keys(newest.earlier ?? {}), newest.version].join(', ')}`;
  const names = registry.all(kind).map((plugin) => plugin.name);
  return `no ${kind} is named "${name}". ${advise(name, names.sort())}`;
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
