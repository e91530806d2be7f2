import { UsageError } from '../../core/errors.js';
import { nearest } from '../../core/text/suggest.js';

// Conditions such as `pga_cm_s2>100`, on the rows of any table. Nothing here knows SQL or a folder.

export type Value = string | number | null;

/** A column that can be asked for. One that is `empty` has no value in any row. */
export interface Field {
  readonly name: string;
  readonly type: 'number' | 'text' | 'time' | 'empty';
}

type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Test =
  | { readonly kind: 'number'; readonly relation: Relation; readonly value: number }
  /** `value` may stop short, at a year or a day. Times are compared as far as it goes. */
  | { readonly kind: 'time'; readonly relation: Relation; readonly value: string }
  /** The texts are in lower case. A missing value counts as the empty text. */
  | { readonly kind: 'one-of'; readonly values: readonly string[]; readonly negated: boolean }
  | { readonly kind: 'contains'; readonly value: string; readonly negated: boolean };

export interface Condition<F extends Field = Field> {
  readonly field: F;
  readonly test: Test;
}

const CONDITION = /^\s*([^<>=!~]*?)\s*(<=|>=|!=|==|!~|[<>=~])\s*(.*?)\s*$/s;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const TIME = /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])( \d\d(:\d\d(:\d\d)?)?)?)?)?$/;
const CODES = /^(record|branch|network|station|location|channel)$|_(code|id)$/i;

/** As SQLite's `lower` does it, so that both give one answer. */
const lowerAscii = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** A cell as a value. Codes stay text, so that the location `00` and the station `4615` are not numbers. */
export function valueReader(name: string): (cell: string) => Value {
  const isCode = CODES.test(name);
  return (cell) => (cell === '' ? null : !isCode && NUMBER.test(cell) ? Number(cell) : cell);
}

/** The type of a field, once it is known to hold this value too. */
export function typeWith({ name, type }: Field, value: Value): Field['type'] {
  if (value === null || type === 'text' || type === 'time') return type;
  return typeof value === 'number' ? 'number' : name.endsWith('_time') ? 'time' : 'text';
}

export function fieldNamed<F extends Field>(typed: string, fields: readonly F[]): F {
  const field =
    fields.find(({ name }) => name === typed) ?? fields.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
  if (field) return field;
  const filled = fields.filter(({ type }) => type !== 'empty').map(({ name }) => name);
  const names = fields.map(({ name }) => name);
  const guess = filled.find((name) => name.startsWith(`${typed.toLowerCase()}_`)) ?? nearest(typed, names);
  throw new UsageError(`there is no field "${typed}".${guess ? ` Did you mean "${guess}"?` : ''}`);
}

export function parseWhere<F extends Field>(text: string, fields: readonly F[]): Condition<F> {
  const [, name, operator, value] = CONDITION.exec(text) ?? [];
  if (!name)
    throw new UsageError(
      `"${text}" is not a condition. Expected a field, one of = != < <= > >= ~ !~, and a value, all in quotes: 'pga_cm_s2>100'`,
    );
  const field = fieldNamed(name, fields);
  const test = testOf(field, operator === '==' ? '=' : operator, value);
  if (typeof test === 'string') throw new UsageError(`"${text}": ${test}`);
  return { field, test };
}

/** Or what is wrong with it. */
function testOf({ name, type }: Field, operator: string, given: string): Test | string {
  const quoted = /^(["'])(.*)\1$/s.exec(given)?.[2];
  const [value, negated, relation] = [quoted ?? given, operator.startsWith('!'), operator as Relation];
  const isOrder = /[<>]/.test(operator);
  if (quoted === undefined && /[<>=]/.test(value))
    return 'give each condition by itself, and quote a text with < > or =';
  if (operator.endsWith('~'))
    return type === 'number'
      ? `${name} holds numbers, and ~ is for text`
      : { kind: 'contains', value: lowerAscii(value), negated };
  if (value === '' && !isOrder) return { kind: 'one-of', values: [''], negated };
  if (type === 'time' || (type === 'empty' && name.endsWith('_time'))) {
    const time = value.replace('T', ' ').replace(/Z$/, '');
    return TIME.test(time)
      ? { kind: 'time', relation, value: time }
      : 'expected a time in UTC, such as 2009-04-06T01:32';
  }
  if (type === 'number' || (type === 'empty' && (isOrder || NUMBER.test(value)))) {
    const number = value.replace('−', '-');
    return NUMBER.test(number) && Number.isFinite(Number(number))
      ? { kind: 'number', relation, value: Number(number) }
      : `${name} holds numbers; expected one such as 12.5, without a unit`;
  }
  if (isOrder) return `${name} holds text, which has no order; use =, != or ~`;
  const values = quoted === undefined ? value.split(',').map((one) => one.trim()) : [value];
  return { kind: 'one-of', values: values.map(lowerAscii), negated };
}

/** Whether a value passes. One that is missing is neither above, below nor unlike any number or time. */
export function passes(test: Test, value: Value): boolean {
  const text = String(value ?? '');
  switch (test.kind) {
    case 'number':
      return typeof value === 'number' && relates(value, test.relation, test.value);
    case 'time':
      return value !== null && relates(text.slice(0, test.value.length), test.relation, test.value);
    case 'one-of':
      return test.values.includes(lowerAscii(text)) !== test.negated;
    case 'contains':
      return lowerAscii(text).includes(test.value) !== test.negated;
  }
}

function relates<T extends string | number>(a: T, relation: Relation, b: T): boolean {
  return { '=': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[relation];
}
