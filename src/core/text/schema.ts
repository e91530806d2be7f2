import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { UsageError } from '../errors.js';
import { advise } from './suggest.js';

/** A JSON Schema, draft 7. */
export type Schema = object;
export type Path = readonly (string | number)[];
/** Says where the value at a path, or its key, was written. */
export type Locate = (path: Path, key?: boolean) => string;

/** The parts of a schema that messages and reference pages are made from. */
export interface SchemaFacts {
  type?: string | readonly string[];
  description?: string;
  format?: string;
  pattern?: string;
  default?: unknown;
  /** Of an option that was added later: the value that gives the behaviour from before it. */
  earlier?: unknown;
  /** Setting the option matters, even to its default, so a lock records whether it was set. */
  countsWhenSet?: boolean;
  const?: unknown;
  enum?: readonly unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minItems?: number;
  maxItems?: number;
  items?: SchemaFacts;
  anyOf?: readonly SchemaFacts[];
  oneOf?: readonly SchemaFacts[];
  properties?: Record<string, SchemaFacts>;
}

const MAX_PROBLEMS = 20;

// Checking each schema against the meta-schema would cost more than the rest of start-up; `schemaFault` does it on demand.
const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  useDefaults: true,
  strict: false,
  strictNumbers: true,
  validateSchema: false,
  validateFormats: false,
  code: { optimize: false },
});
const compiled = new WeakMap<Schema, ValidateFunction>();

/** What is wrong with `value`, one message a fault. Fills defaults into `value`. */
export function check(schema: Schema, value: unknown, locate: Locate): string[] {
  let validate = compiled.get(schema);
  if (!validate) compiled.set(schema, (validate = ajv.compile(schema)));
  if (validate(value)) return [];
  return [...new Set(telling(validate.errors ?? []).map((error) => explain(error, locate)))];
}

export function failOn(problems: readonly string[]): void {
  const more = problems.length > MAX_PROBLEMS ? [`and ${problems.length - MAX_PROBLEMS} more`] : [];
  if (problems.length > 0) throw new UsageError([...problems.slice(0, MAX_PROBLEMS), ...more].join('\n'));
}

/** Why a schema is not a valid one, if it is not. */
export function schemaFault(schema: Schema): string | undefined {
  return ajv.validateSchema(schema) ? undefined : ajv.errorsText(ajv.errors?.slice(0, 1), { dataVar: 'options' });
}

/** Of a failed choice between schemas, keeps the faults inside the value if there are any, or else the choice itself. */
function telling(errors: readonly ErrorObject[]): ErrorObject[] {
  const choices = errors.filter(({ keyword }) => keyword === 'anyOf' || keyword === 'oneOf');
  const isInside = (error: ErrorObject, choice: ErrorObject) =>
    error.instancePath.startsWith(`${choice.instancePath}/`) ||
    (error.instancePath === choice.instancePath && ['required', 'additionalProperties'].includes(error.keyword));
  return errors.filter((error) => {
    if (error.keyword === 'if' || error.keyword === 'propertyNames') return false;
    if (choices.includes(error)) return !errors.some((other) => isInside(other, error));
    return !choices.some((choice) => choice.instancePath === error.instancePath && !isInside(error, choice));
  });
}

function explain(error: ErrorObject, locate: Locate): string {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((part) => part.replaceAll('~1', '/').replaceAll('~0', '~'));
  const schema = error.parentSchema as SchemaFacts;
  if (error.keyword === 'additionalProperties') {
    const key = String(error.params.additionalProperty);
    return `${locate([...path, key], true)}: unknown key "${key}". ${advise(key, Object.keys(schema.properties ?? {}))}`;
  }
  if (error.keyword === 'required') return `${locate(path)}: "${String(error.params.missingProperty)}" is missing`;
  const name = path.findLast((part) => !/^\d+$/.test(part)) ?? 'the file';
  const found = `${locate(path)}: ${name} ${/^\d+$/.test(path.at(-1) ?? '') ? 'holds' : 'is'} ${abridge(error.data)}`;
  const names = [schema, ...(schema.anyOf ?? schema.oneOf ?? [])].flatMap((one) => one.enum ?? []).map(String);
  if (schema.enum && typeof error.data === 'string') return `${found}. ${advise(error.data, names)}`;
  const covered = /^(type|enum|const|anyOf|oneOf|pattern|(exclusiveM|m)(in|ax)imum|m(in|ax)Items)$/.test(error.keyword);
  return covered ? `${found}; expected ${describe(schema)}` : `${found}; it ${error.message}`;
}

function abridge(value: unknown): string {
  const text = value === null ? 'empty' : typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

const TYPE_WORDS: Record<string, string> = {
  number: 'a number',
  integer: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
  null: 'nothing',
};

/** What a schema accepts, in words. */
export function describe(schema: SchemaFacts): string {
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return choices.map(describe).join(', or ');
  if (schema.enum) return `one of ${schema.enum.join(', ')}`;
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.format === 'file') return 'the path of a file';
  const bounds = Object.entries({
    'at least': schema.minimum,
    above: schema.exclusiveMinimum,
    'at most': schema.maximum,
    below: schema.exclusiveMaximum,
    'of length at least': schema.minItems,
    'of length at most': schema.maxItems,
    matching: schema.pattern,
  }).flatMap(([words, bound]) => (bound === undefined ? [] : [`${words} ${bound}`]));
  const types =
    [schema.type ?? []]
      .flat()
      .map((type) => TYPE_WORDS[type])
      .join(' or ') || 'any value';
  return (
    [types, bounds.join(' and ')].filter(Boolean).join(' ') + (schema.items ? `, each ${describe(schema.items)}` : '')
  );
}
