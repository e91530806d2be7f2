import { parse } from 'yaml';
import { UsageError } from '../errors.js';
import type { Json } from '../json.js';
import { optionSchema, type Registry } from '../plugins/registry.js';
import type { SchemaFacts } from '../text/schema.js';
import { stepsNamed } from './changes.js';
import { stepsOf } from './definition.js';
import type { Draft, DraftUse } from './draft.js';
import { READ_SCHEMA } from './file-schema.js';

/** What the command line may change in a pipeline. */
export interface PipelineFlags {
  /** `ID.OPTION=VALUE`. ID is a step's id, `BRANCH/ID`, `read`, or the name of a writer, service or reader. */
  readonly set?: readonly string[];
  /** Replaces the pipeline's writers. */
  readonly write?: readonly string[];
}

export function applyFlags(draft: Draft, { set = [], write }: PipelineFlags, registry: Registry): void {
  if (write) {
    draft.write = [...new Set(write)].map(
      (name) => draft.write.find(({ use }) => use === name) ?? { use: name, where: '--write', settings: new Map() },
    );
  }
  for (const assignment of set) {
    const where = `--set ${assignment}`;
    const [, target, option, text] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (!target) throw new UsageError(`${where}: expected ID.OPTION=VALUE, such as cut.from=10`);
    for (const [use, schema] of targetsOf(draft, target, where, registry)) {
      const value = parseValue(text, schema.properties?.[option]);
      use.settings.set(option, { value, origin: 'flag', locate: () => where, folder: '.' });
    }
  }
}

function targetsOf(draft: Draft, target: string, where: string, registry: Registry): [DraftUse, SchemaFacts][] {
  if (target === 'read') return [[draft.read, READ_SCHEMA as SchemaFacts]];
  if (!stepsOf(draft.steps).some(({ step }) => step.id === target)) {
    for (const [kind, uses] of [
      ['event-stage', draft.events],
      ['writer', draft.write],
      ['service', draft.services],
      ['reader', draft.readers],
    ] as const) {
      const [use, plugin] = [uses.find(({ use }) => use === target), registry.find(kind, target)];
      if (use && plugin) return [[use, optionSchema(plugin)]];
    }
  }
  return stepsNamed(draft.steps, target, where).map((step) => {
    const plugin = registry.find('stage', step.use, step.version);
    return [step, plugin ? optionSchema(plugin) : {}];
  });
}

/** Reads a typed value as YAML. Where the option takes a list, the brackets may be left out. */
export function parseValue(text: string, schema: SchemaFacts = {}): Json {
  const types = [schema, ...(schema.anyOf ?? schema.oneOf ?? [])].flatMap(
    ({ type, enum: values }) => type ?? values?.map((value) => typeof value) ?? [],
  );
  if (types.length > 0 && types.every((type) => type === 'string')) return text;
  try {
    const value = parse(text, { logLevel: 'error' }) as Json;
    if (!types.includes('array') || Array.isArray(value)) return value;
    const standsAlone = types.includes(typeof value) || (types.includes('integer') && typeof value === 'number');
    return standsAlone && !text.includes(',') ? value : (parse(`[${text}]`, { logLevel: 'error' }) as Json);
  } catch {
    return text;
  }
}
