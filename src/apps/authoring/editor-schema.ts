import { PIPELINE_FILE_SCHEMA, READ_SCHEMA } from '../../core/pipeline/file-schema.js';
import type { Plugin } from '../../core/plugins/plugin.js';
import { BUILT_IN, optionSchema, type Registry } from '../../core/plugins/registry.js';

interface Shape {
  properties: Record<string, object>;
}

/** One schema for a whole pipeline file, with every plugin's name and options: for completion and checks in an editor. */
export function editorSchema(registry: Registry): object {
  const file = PIPELINE_FILE_SCHEMA as Shape & { definitions?: Record<string, Shape> };
  const choosing = (shape: Shape | undefined, plugins: readonly Plugin[]) => ({
    ...shape,
    properties: {
      ...shape?.properties,
      use: {
        anyOf: [
          { enum: plugins.map(({ name }) => name), markdownEnumDescriptions: plugins.map(({ summary }) => summary) },
          { type: 'string', pattern: `^${BUILT_IN}|@` },
        ],
      },
    },
    allOf: plugins.map((plugin) => ({
      if: { required: ['use'], properties: { use: { const: plugin.name } } },
      then: { properties: { with: { ...optionSchema(plugin), type: ['object', 'null'] } } },
    })),
  });
  const byName = (key: string, plugins: readonly Plugin[]) => ({
    ...file.properties[key],
    additionalProperties: false,
    properties: Object.fromEntries(plugins.map((plugin) => [plugin.name, optionSchema(plugin)])),
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'groundline pipeline',
    ...file,
    properties: {
      ...file.properties,
      read: READ_SCHEMA,
      readers: byName('readers', registry.all('reader')),
      services: byName('services', registry.all('service')),
    },
    definitions: {
      step: choosing(file.definitions?.step, registry.all('stage')),
      eventStage: choosing(file.definitions?.eventStage, registry.all('event-stage')),
      writer: choosing(file.definitions?.writer, registry.all('writer')),
    },
  };
}
