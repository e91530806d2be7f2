import { extname } from 'node:path';
import { messageOf, UsageError } from '../../core/errors.js';
import { defined, type Json } from '../../core/json.js';
import { parseValue } from '../../core/pipeline/flags.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { readTextFile } from '../../core/text/file.js';
import { unquoted } from '../../core/text/scalars.js';
import { check, failOn, type SchemaFacts } from '../../core/text/schema.js';
import { advise } from '../../core/text/suggest.js';
import { readYaml } from '../../core/text/yaml.js';
import type { Override } from '../../core/trail/override.js';
import { readTable, type TableRow } from '../../toolkit/table.js';
import { OVERRIDES_SCHEMA, type WrittenOverrides } from './schema.js';
import { Vocabulary } from './vocabulary.js';

const MAX_BYTES = 16 * 2 ** 20;
const FIELDS = ['record', 'channel', 'decision', 'reason', 'analyst'];
/** Columns that analysts keep for themselves. */
const REMARKS = /^(author|reviewer|date|notes?|comments?|remarks?)$/i;

/** An override as it was written, in either format. */
interface Entry {
  readonly where: string;
  readonly record: string;
  readonly channel?: string;
  readonly decision?: string;
  readonly clear?: readonly string[];
  readonly undo?: string;
  readonly reason?: string;
  readonly analyst?: string;
  readonly time?: string;
  readonly settings: readonly Setting[];
}

interface Setting {
  readonly name: string;
  /** Of the name, and of the value. */
  readonly where: readonly [string, string];
  value(schema: SchemaFacts): Json | undefined;
}

/**
 * Reads an analyst's choices from YAML or CSV, and checks all of them against the pipeline. `warn` hears of those that
 * this pipeline has no use for.
 */
export function readOverrides(
  path: string,
  pipeline: Pipeline,
  warn: (message: string) => void = () => {},
): Override[] {
  const text = readTextFile(path, MAX_BYTES);
  const isYaml = /^\.(ya?ml|json)$/i.test(extname(path)) || /^(\{\s*)?"?overrides"?:/m.test(text);
  const vocabulary = new Vocabulary(pipeline);
  const [problems, warnings] = [new Set<string>(), new Set<string>()];
  const attempt = (action: () => void) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      problems.add(messageOf(error));
    }
  };

  const entries = isYaml ? yamlEntries(text, path) : tableEntries(text, path, vocabulary);
  const overrides = entries.flatMap(({ where, settings, ...entry }) => {
    const set: Record<string, Record<string, Json>> = {};
    const labels: Record<string, string> = {};
    const decision = /^(accept|reject)(ed)?$/i.exec(entry.decision ?? '')?.[1].toLowerCase() as Override['decision'];
    if (!entry.record) problems.add(`${where}: the record is missing`);
    if (entry.decision && !decision)
      problems.add(`${where}: decision is "${entry.decision}". ${advise(entry.decision, ['accept', 'reject'])}`);

    for (const { name, where, value: valueFor } of settings) {
      attempt(() => {
        const meanings = vocabulary.meaningsOf(name, where[0]);
        if (meanings.length === 0)
          warnings.add(`${where[0]}: no step of this pipeline takes "${name}", so it is not used`);
        for (const { step, name: option, schema } of meanings) {
          const value = inListedCase(valueFor(schema), schema);
          if (value === undefined) continue;
          failOn(check(vocabulary.schemaOf(option, schema), { [option]: value }, () => where[1]));
          if (step === undefined) labels[option] = String(value);
          else set[step] = { ...set[step], [option]: value };
        }
      });
    }
    const clear: string[] = [];
    for (const name of entry.clear ?? []) {
      if (name === 'all' || name === 'decision') clear.push(name);
      else
        attempt(() =>
          clear.push(
            ...vocabulary.meaningsOf(name, where).map((one) => (one.step ? `${one.step}.${one.name}` : one.name)),
          ),
        );
    }
    const [someSet, someLabels] = [set, labels].map((found) => Object.keys(found).length > 0);
    const takesBack = clear.length > 0 || entry.undo !== undefined;
    // A reason alone is kept, as a remark for the trail.
    if (!someSet && !someLabels && !decision && !takesBack && (settings.length > 0 || !entry.reason)) return [];
    return [
      defined({
        ...entry,
        decision,
        clear: clear.length > 0 ? clear : undefined,
        set: someSet ? set : undefined,
        labels: someLabels ? labels : undefined,
      }) as Override,
    ];
  });
  failOn([...problems]);
  warnings.forEach((warning) => warn(warning));
  return overrides;
}

function yamlEntries(text: string, file: string): Entry[] {
  const { value, locate } = readYaml<WrittenOverrides>(text, file, OVERRIDES_SCHEMA);
  return (value.overrides ?? []).map(
    ({ record, channel, decision, reason, set, labels, clear, undo, analyst, time }, i) => {
      const settingsAt = (written: object, field: string, names: string[]): Setting[] =>
        Object.entries(written).flatMap(([key, given]: [string, Json]) => {
          const path = ['overrides', i, field, ...names, key];
          // `STEP: { OPTION: VALUE }`, as the trail has it.
          if (names.length === 0 && !key.includes('.') && given && typeof given === 'object' && !Array.isArray(given))
            return settingsAt(given, field, [key]);
          return [
            {
              name: [...names, key].join('.'),
              where: [locate(path, true), locate(path)],
              value: (schema) => (unquoted(given, schema) as Json) ?? undefined,
            },
          ];
        });
      return {
        where: locate(['overrides', i]),
        record: String(record).trim(),
        channel: String(channel ?? '').trim() || undefined,
        decision: decision ?? undefined,
        clear: clear ?? undefined,
        undo: undo ?? undefined,
        reason: String(reason ?? '') || undefined,
        analyst: String(analyst ?? '').trim() || undefined,
        time: time ?? undefined,
        settings: [...settingsAt(set ?? {}, 'set', []), ...settingsAt(labels ?? {}, 'labels', [])],
      };
    },
  );
}

function tableEntries(text: string, file: string, vocabulary: Vocabulary): Entry[] {
  const { columns, rows } = readTable(text, file, ['record']);
  // A third party's stage may have an option of this name.
  const fields = vocabulary.takes('time') ? FIELDS : [...FIELDS, 'time'];
  const names = columns.filter((name) => !fields.includes(name.toLowerCase()) && !REMARKS.test(name));
  return rows.map((row) => ({
    where: row.where,
    record: row.text('record'),
    channel: row.text('channel') || undefined,
    decision: row.text('decision'),
    reason: row.text('reason') || undefined,
    analyst: row.text('analyst') || undefined,
    time: (fields.includes('time') && row.text('time')) || undefined,
    settings: names
      .filter((name) => row.text(name))
      .map((name) => ({
        name,
        where: [`${file}: in the header`, row.where],
        value: (schema) => cellValue(row, name, schema),
      })),
  }));
}

function cellValue(row: TableRow, column: string, schema: SchemaFacts): Json | undefined {
  const text = row.text(column);
  if (/^(#?n\/?a|-)$/i.test(text)) return undefined;
  // A spreadsheet's error, such as #REF!, which YAML would take for a comment.
  if (text.startsWith('#')) return text;
  const types = [schema, ...(schema.anyOf ?? [])].flatMap(({ type }) => type ?? []);
  const isNumber = (types.includes('number') || types.includes('integer')) && /^[-+−.,\d]/.test(text);
  if (isNumber && !(types.includes('array') && /[,; ]/.test(text))) return row.number(column);
  // A comma may be a decimal one, so in a cell only spaces and semicolons part the items of a list.
  if (types.includes('array') && /\d,\d/.test(text))
    throw new UsageError(`${row.where}: ${column} is "${text}"; write decimal points, and spaces between the items`);
  return parseValue(types.includes('array') ? text.replace(/(?<=\d)[,;]?\s+|;/g, ',') : text, schema);
}

/** Spreadsheets capitalise words. */
function inListedCase(value: Json | undefined, schema: SchemaFacts): Json | undefined {
  if (typeof value !== 'string') return value;
  const listed = [schema, ...(schema.anyOf ?? [])].flatMap((choice) => choice.enum ?? []);
  return (listed.find((word) => String(word).toLowerCase() === value.toLowerCase()) as Json | undefined) ?? value;
}
