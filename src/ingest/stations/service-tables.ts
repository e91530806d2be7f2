import type { Json } from '../../core/json.js';
import { hashOf, stepsOf, type PipelineDefinition, type Use } from '../../core/pipeline/definition.js';
import { providerOf, type Pipeline } from '../../core/pipeline/pipeline.js';
import { optionSchema } from '../../core/plugins/registry.js';

// A station service's table describes every station, and a record must depend only on its own. So a run keeps the
// table apart from the pipeline's hash and from the trails, which hold the service's answer instead.

const isApart = (value: Json | undefined) => (value as { apart?: unknown } | null | undefined)?.apart === true;

function withOptions(use: Use, change: (value: Json | undefined, name: string) => Json | undefined): Use {
  const options = Object.entries(use.options).map(([name, value]) => [name, change(value, name)]);
  return { ...use, options: Object.fromEntries(options) };
}

export const hasTablesApart = ({ options }: Pick<Use, 'options'>): boolean => Object.values(options).some(isApart);

/** Version 1 of the engine keeps its hashes. A table that a plugin consults by itself stays too, for replay. */
export function withTablesApart(pipeline: Pipeline): Pipeline {
  const { definition, registry } = pipeline;
  const { plugin } = providerOf(pipeline, 'stations') ?? {};
  if (!plugin || (definition.engine ?? 1) === 1) return pipeline;
  const others = [
    ...stepsOf(definition.steps).map(({ step }) => registry.find('stage', step.use, step.version)),
    ...(['event-stage', 'writer', 'reader', 'service'] as const).flatMap((kind) => registry.all(kind)),
  ];
  if (others.some((other) => other !== plugin && other?.needs?.includes('stations'))) return pipeline;
  const mark = (value: Json | undefined, name: string) =>
    optionSchema(plugin).properties?.[name]?.format === 'file' && value ? { ...(value as object), apart: true } : value;
  const services = definition.services.map((use) => (use.use === plugin.name ? withOptions(use, mark) : use));
  return rehashed({ ...pipeline, definition: { ...definition, services } });
}

/** The definition as results hold it. */
export function published(definition: PipelineDefinition): PipelineDefinition {
  if (!definition.services.some(hasTablesApart)) return definition;
  const hide = (value: Json | undefined) => (isApart(value) ? { apart: true } : value);
  return { ...definition, services: definition.services.map((use) => withOptions(use, hide)) };
}

export function rehashed(pipeline: Pipeline): Pipeline {
  const { definition } = pipeline;
  return definition.services.some(hasTablesApart) ? { ...pipeline, hash: hashOf(published(definition)) } : pipeline;
}
