import { ACCELERATION_UNITS } from '../model/units.js';
import type { Options } from '../plugins/option-types.js';
import { ENGINE_VERSION } from '../version.js';

type WrittenCondition = Record<string, string | boolean | number | (string | boolean | number)[]>;

export interface WrittenStep {
  use?: string;
  id?: string;
  with?: Options | null;
  when?: WrittenCondition;
  unless?: WrittenCondition;
  branches?: Record<string, WrittenStep[] | null>;
}

export interface WrittenChange extends Omit<WrittenStep, 'id' | 'branches'> {
  change?: string;
  remove?: string;
  insert?: WrittenStep | WrittenStep[];
  before?: string;
  after?: string;
}

/** A pipeline as its file has it. */
export interface PipelineFile {
  name?: string;
  version?: string | number;
  description?: string;
  extends?: string;
  engine?: number;
  plugins?: string[];
  read?: Options;
  readers?: Record<string, Options>;
  services?: Record<string, Options>;
  steps?: WrittenStep[];
  changes?: WrittenChange[];
  events?: { use: string; with?: Options | null }[];
  write?: { use: string; with?: Options | null }[];
}

const text = (description: string) => ({ type: 'string', description });
const mapping = (properties: object, more: object = {}) => ({
  type: 'object',
  additionalProperties: false,
  properties,
  ...more,
});
const options = { type: ['object', 'null'], description: "The plugin's options." };
const NAME = '^[A-Za-z][A-Za-z0-9_-]*$';
const steps = { type: 'array', items: { $ref: '#/definitions/step' } };
const labelValue = { type: ['string', 'boolean', 'number'] };
const condition = (description: string) => ({
  type: 'object',
  description,
  minProperties: 1,
  additionalProperties: { anyOf: [labelValue, { type: 'array', minItems: 1, items: labelValue }] },
});
const stepKeys = {
  use: text('The name of a stage, or NAME@VERSION.'),
  with: options,
  when: condition('Run only where every label has one of these values.'),
  unless: condition('Skip where every label has one of these values.'),
};

export const READ_SCHEMA = mapping({
  select: {
    enum: ['unprocessed', 'processed', 'any'],
    default: 'unprocessed',
    description:
      'Which traces to use. "any" takes the processed ones where there are both. Traces of unknown history always count.',
  },
  processing: text('Where a channel has several processed versions, the one to use, such as MP or AB.'),
  units: text(`The unit of files that state none: ${ACCELERATION_UNITS}.`),
  encoding: {
    enum: [
      ...['shift_jis', 'euc-jp', 'big5', 'gbk', 'euc-kr', 'koi8-r', 'iso-8859-7'],
      ...[1250, 1251, 1252, 1253, 1254, 1255, 1256].map((page) => `windows-${page}`),
    ],
    description:
      "The code page of text files that are not Unicode. Without it, the format's usual one, or windows-1252.",
  },
  dt_s: {
    type: 'number',
    exclusiveMinimum: 0,
    description: 'The step of files that state none, and the one that uneven samples are interpolated to, in s.',
  },
});

/** The shape of the file. Each plugin's options are checked against that plugin's own schema. */
export const PIPELINE_FILE_SCHEMA = mapping(
  {
    name: text("The pipeline's name. Default: the file's."),
    version: { type: ['string', 'number'], description: "The pipeline's own version." },
    description: text('What the pipeline is for.'),
    extends: text(
      'What to start from: a built-in pipeline such as itaca or itaca@1, a path relative to this file, or an npm package.',
    ),
    engine: {
      type: 'integer',
      minimum: 1,
      maximum: ENGINE_VERSION,
      description: "The version of the engine's own behaviour. Default: the newest.",
    },
    plugins: {
      type: 'array',
      items: { type: 'string' },
      description: 'Modules to load: paths relative to this file, or package names.',
    },
    read: { type: 'object', description: 'How inputs are chosen and read.' },
    readers: { type: 'object', additionalProperties: { type: 'object' }, description: 'Options of readers, by name.' },
    services: {
      type: 'object',
      additionalProperties: { type: 'object' },
      description: 'Options of service plugins, by name. Of two that provide one service, the one named here is used.',
    },
    steps: { ...steps, description: 'The chain, in order.' },
    changes: {
      type: 'array',
      description: 'Changes to the steps of the pipeline that this one extends, in order.',
      items: mapping({
        change: text('The id of the step to change.'),
        ...stepKeys,
        remove: text('The id of the step to remove.'),
        insert: { if: { type: 'array' }, then: steps, else: steps.items, description: 'A step, or a list of steps.' },
        before: text('The id of the step to insert before.'),
        after: text('The id of the step to insert after.'),
      }),
    },
    events: {
      type: 'array',
      items: { $ref: '#/definitions/eventStage' },
      description: 'The event stages, which see all recordings of an earthquake.',
    },
    write: { type: 'array', items: { $ref: '#/definitions/writer' }, description: 'The writers.' },
  },
  {
    definitions: {
      step: mapping({
        ...stepKeys,
        id: {
          type: 'string',
          pattern: NAME,
          description: 'Names the step for --set, overrides and changes. Default: its stage.',
        },
        branches: {
          type: 'object',
          minProperties: 1,
          propertyNames: { type: 'string', pattern: NAME },
          additionalProperties: { ...steps, type: ['array', 'null'] },
          description: 'Each branch starts from the same recording; later steps run on each.',
        },
      }),
      eventStage: mapping({ use: text('The name of an event stage.'), with: options }, { required: ['use'] }),
      writer: mapping({ use: text('The name of a writer.'), with: options }, { required: ['use'] }),
    },
  },
);
