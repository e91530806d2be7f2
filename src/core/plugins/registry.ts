import { UsageError } from '../errors.js';
import type { Json } from '../json.js';
import type { Schema, SchemaFacts } from '../text/schema.js';
import type { Options } from './option-types.js';
import type { EventStagePlugin, Plugin, StagePlugin } from './plugin.js';

type Versioned = StagePlugin | EventStagePlugin;
type Kind = Plugin['kind'];
type OfKind<K extends Kind> = Extract<Plugin, { kind: K }>;

/** Before a name, this asks for the built-in even where a third party's plugin has taken the name. */
export const BUILT_IN = 'groundline/';

/** The plugins that a pipeline can use. A third party's takes the place of a built-in of its kind and name. */
export class Registry {
  private readonly newest = new Map<string, Plugin>();
  private readonly shadowed = new Map<string, Plugin>();
  private readonly earlier = new Map<Plugin, Map<string, Plugin>>();
  private readonly modules = new Map<Plugin, string>();

  constructor(builtIns: readonly Plugin[]) {
    for (const plugin of builtIns) this.add(plugin);
  }

  /** `module` names where a third party's plugin came from. */
  add(plugin: Plugin, module?: string): void {
    const key = `${plugin.kind} ${plugin.name}`;
    const taken = this.newest.get(key);
    if (taken && (!module || this.moduleOf(taken))) {
      const owner = this.moduleOf(taken) ?? `a built-in ${plugin.kind}`;
      throw new UsageError(`the name of ${plugin.kind} "${plugin.name}" is already taken by ${owner}`);
    }
    if (taken) this.shadowed.set(key, taken);
    this.newest.set(key, plugin);
    if (module) this.modules.set(plugin, module);
  }

  /** Without a version, the newest. An earlier one is found only once it has been loaded. */
  find<K extends Kind>(kind: K, name: string, version?: string): OfKind<K> | undefined {
    const key = `${kind} ${name.replace(BUILT_IN, '')}`;
    const plugin = (name.startsWith(BUILT_IN) && this.shadowed.get(key)) || this.newest.get(key);
    const isEarlier = plugin && version !== undefined && version !== plugin.version;
    return (isEarlier ? this.earlier.get(plugin)?.get(version) : plugin) as OfKind<K> | undefined;
  }

  get<K extends Kind>(kind: K, name: string, version?: string): OfKind<K> {
    const plugin = this.find(kind, name, version);
    if (!plugin) throw new UsageError(`no ${kind} is named "${name}${version === undefined ? '' : `@${version}`}"`);
    return plugin;
  }

  /** Makes an earlier version of a stage available, if there is such a one. */
  async load(kind: Versioned['kind'], name: string, version: string): Promise<void> {
    const newest = this.find(kind, name);
    if (!newest?.earlier || !Object.hasOwn(newest.earlier, version) || this.find(kind, name, version)) return;
    const earlier = newest.earlier[version];
    const code = typeof earlier === 'function' ? await earlier() : withDefaults(newest, earlier.defaults);
    const [plugin, module] = [{ ...code, name: newest.name, version }, this.moduleOf(newest)];
    this.earlier.set(newest, new Map(this.earlier.get(newest)).set(version, plugin));
    if (module) this.modules.set(plugin, module);
  }

  all<K extends Kind>(kind: K): OfKind<K>[] {
    return [...this.newest.values()].filter((plugin): plugin is OfKind<K> => plugin.kind === kind);
  }

  /** Undefined for a built-in. */
  moduleOf(plugin: Plugin): string | undefined {
    return this.modules.get(plugin);
  }

  isShadowed(kind: Kind, name: string): boolean {
    return this.shadowed.has(`${kind} ${name}`);
  }
}

function withDefaults(stage: Versioned, defaults: Options): Versioned {
  const properties = { ...optionSchema(stage).properties };
  for (const [name, value] of Object.entries(defaults)) properties[name] = { ...properties[name], default: value };
  return { ...stage, options: { ...stage.options, properties } };
}

const schemas = new WeakMap<Plugin, Schema & SchemaFacts>();

/** A plugin's option schema, closed to unknown keys. */
export function optionSchema(plugin: Plugin): Schema & SchemaFacts {
  let schema = schemas.get(plugin);
  if (!schema)
    schemas.set(
      plugin,
      (schema = { type: 'object', properties: {}, ...plugin.options, ...{ additionalProperties: false } }),
    );
  return schema;
}

/** Stored options, with those that were added since at the values that change nothing. */
export function completed(plugin: Plugin, stored: Options): Options {
  const added = Object.entries(optionSchema(plugin).properties ?? {}).flatMap(([name, schema]) => {
    const value = schema.earlier === undefined ? schema.default : schema.earlier;
    return value === undefined || Object.hasOwn(stored, name) ? [] : [[name, value as Json] as const];
  });
  return added.length === 0 ? stored : { ...stored, ...Object.fromEntries(added) };
}
