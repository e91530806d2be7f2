import { readFileSync } from 'node:fs';
import { basename, parse } from 'node:path';
import { messageOf, UsageError } from '../../core/errors.js';
import { readTextFile } from '../../core/text/file.js';
import { readYaml } from '../../core/text/yaml.js';
import { sha256 } from '../../core/trail/digest.js';
import { MODEL_SCHEMA, type Model } from '../../plugins/shaking/model-schema.js';
import type { Hashed, StoredFit } from '../../plugins/shaking/stored-fit.js';
import { readTable, type Table } from '../../toolkit/table.js';

export type NamedModel = StoredFit['model'];
export type HashedTable = Table & { readonly source: Hashed };

/** A flat-file has hundreds of columns, too many to list in a message. */
const MAX_LISTED = 20;
const NEAREST = 5;

/** Of the bytes, so that `sha256sum` gives the same. */
const hashed = (path: string): Hashed => ({ file: basename(path), sha256: sha256(readFileSync(path)) });

export function readModels(paths: readonly string[]): NamedModel[] {
  const names = new Set<string>();
  return paths.map((path) => {
    const { value: definition, locate } = readYaml<Model>(readTextFile(path, 2 ** 20), path, MODEL_SCHEMA);
    if (definition.site_terms && definition.reference_site !== undefined)
      throw new UsageError(`${locate(['site_terms'], true)}: give site_terms or reference_site, not both`);
    const name = definition.name ?? parse(path).name;
    if (names.has(name)) throw new UsageError(`${path}: two models are named "${name}"; give each its own name`);
    names.add(name);
    return { name, ...hashed(path), definition };
  });
}

export function readFitTable(path: string, models: readonly NamedModel[]): HashedTable {
  const columns = models.flatMap(({ definition }) => columnsOf(definition));
  try {
    return { ...readTable(readTextFile(path), path, [...new Set(columns)]), source: hashed(path) };
  } catch (error) {
    const [, head, typed, found] = /^(.*no column "(.*?)"\. .*?)Found: (.*)\.$/.exec(messageOf(error)) ?? [];
    const names = found?.split(', ') ?? [];
    if (names.length <= MAX_LISTED) throw error;
    throw new UsageError(`${head}Nearest of its ${names.length} columns: ${nearestFew(typed, names).join(', ')}.`);
  }
}

/** By the share of pairs of letters in common (Dice's coefficient), which finds "pga_cm_s2" from "PGA" too. */
function nearestFew(typed: string, names: readonly string[]): string[] {
  const pairsOf = (name: string) => new Set([...name, ''].map((_, i) => ` ${name} `.slice(i, i + 2).toLowerCase()));
  const wanted = pairsOf(typed);
  return names
    .map((name) => {
      const pairs = [...pairsOf(name)];
      return { name, likeness: pairs.filter((pair) => wanted.has(pair)).length / (pairs.length + wanted.size) };
    })
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, NEAREST)
    .map(({ name }) => name);
}

/** The one column of a measure, or its two horizontals. */
export function amplitudeColumns({ combine, horizontals = ['U_*', 'V_*'] }: Model, measure: string): string[] {
  return combine ? horizontals.map((pattern) => pattern.split('*').join(measure)) : [measure];
}

function columnsOf(model: Model): string[] {
  const { measure, magnitude, distance, event = [], site = [], select = {} } = model;
  return [
    [measure].flat().flatMap((one) => amplitudeColumns(model, one)),
    magnitude,
    distance,
    event,
    site,
    Object.keys(select).filter((name) => name !== 'magnitude' && name !== 'distance'),
  ].flat();
}
