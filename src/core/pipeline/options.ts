import { basename, isAbsolute, join } from 'node:path';
import { messageOf } from '../errors.js';
import { toJson, type Json } from '../json.js';
import { MAX_PIPELINE_BYTES } from '../limits.js';
import type { Options } from '../plugins/option-types.js';
import type { Plugin } from '../plugins/plugin.js';
import { optionSchema } from '../plugins/registry.js';
import { readTextFile } from '../text/file.js';
import { unquoted } from '../text/scalars.js';
import { check, type Locate, type SchemaFacts } from '../text/schema.js';
import type { Origin } from './definition.js';
import type { DraftUse } from './draft.js';

export interface ResolvedOptions {
  readonly options: Options;
  readonly origins: Record<string, Origin>;
  readonly problems: string[];
}

/** Checks the given options, adds the defaults, and reads the files that options name. */
export function resolveOptions({ settings, where }: DraftUse, schema: SchemaFacts): ResolvedOptions {
  const given = [...settings].filter(
    ([name, { value }]) => value !== null || !Object.hasOwn(schema.properties ?? {}, name),
  );
  const written = Object.fromEntries(given.map(([name, { value }]) => [name, structuredClone(value)]));
  const options = unquoted(written, schema) as Record<string, Json | undefined>;
  const locate: Locate = ([name, ...inner], key) => settings.get(String(name))?.locate(inner, key) ?? where;
  const problems = check(schema, options, locate);

  for (const [name, { value, folder }] of given) {
    if (schema.properties?.[name]?.format !== 'file' || typeof value !== 'string') continue;
    try {
      options[name] = {
        name: basename(value),
        text: readTextFile(isAbsolute(value) ? value : join(folder, value), MAX_PIPELINE_BYTES),
      };
    } catch (error) {
      problems.push(`${locate([name])}: ${messageOf(error)}`);
    }
  }
  const origins = Object.fromEntries(
    Object.keys(options).map((name) => [name, new Map(given).get(name)?.origin ?? 'default']),
  );
  return { options, origins, problems };
}

/** `resolveOptions`, and then the plugin's own check of how its options relate. */
export function resolvePluginOptions(draft: DraftUse, plugin: Plugin): ResolvedOptions {
  const { properties = {} } = optionSchema(plugin);
  const resolved = resolveOptions(draft, optionSchema(plugin));
  const fault = resolved.problems.length === 0 ? relationFault(plugin, resolved.options) : undefined;
  // An option that changes nothing is left out, so that adding one leaves every hash, lock and trail as it was.
  const matters = ([name]: [string, unknown]) => toJson(properties[name]?.earlier) !== toJson(resolved.options[name]);
  return {
    options: Object.fromEntries(Object.entries(resolved.options).filter(matters)),
    origins: Object.fromEntries(Object.entries(resolved.origins).filter(matters)),
    problems: fault ? [`${draft.where}: ${plugin.name}: ${fault}`] : resolved.problems,
  };
}

export function relationFault(plugin: Plugin, options: Options): string | undefined {
  try {
    return plugin.check?.(options);
  } catch (error) {
    return messageOf(error);
  }
}
