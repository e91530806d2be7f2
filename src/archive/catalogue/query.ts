import { quoted, type Database } from './sqlite.js';
import { fieldNamed, parseWhere, type Condition, type Field, type Value } from './where.js';

export interface CatalogueField extends Field {
  readonly table: string;
  readonly column: string;
}

/** A recording's grade is the worst of its components', and `grade=good` must not find one with a bad component. */
const OF_THE_WHOLE = ['record', 'branch', 'grade', 'doubts'];

/** Where both tables have a name, one of them gets it, and the other's is `component.NAME` or `recording.NAME`. */
export function fieldsIn(database: Database): CatalogueField[] {
  const rows = rowsOf<string>(database, 'name, type, table_name, column_name', 'FROM fields');
  const fields = rows.map(([name, type, table, column]) => ({ name, type: type as Field['type'], table, column }));
  const counts = new Map<string, number>();
  for (const { name } of fields) counts.set(name, (counts.get(name) ?? 0) + 1);
  return fields.map((field) => {
    const isComponent = field.table === 'components';
    const keepsName = counts.get(field.name) === 1 || isComponent !== OF_THE_WHOLE.includes(field.name);
    return keepsName ? field : { ...field, name: `${isComponent ? 'component' : 'recording'}.${field.name}` };
  });
}

/** The distinct rows of these columns, where one component and its recording meet all the conditions. */
export function query(
  database: Database,
  where: readonly string[],
  columns: readonly string[],
): Record<string, Value>[] {
  const fields = fieldsIn(database);
  const conditions = where.map((text) => parseWhere(text, fields));
  const chosen = [...new Set(['record', ...columns].map((name) => fieldNamed(name, fields)))];
  const joined = new Set(['recordings', ...chosen.map(({ table }) => table)]);
  const values: Value[] = [JSON.stringify(matchingKeys(database, conditions))];
  const ofComponents = joined.has('components') ? conditions.filter(({ field }) => field.table === 'components') : [];
  const joins = [...joined].map((table) => {
    // The index holds the id, which spares reading a recording's wide row.
    const isIndexed =
      table === 'components' || chosen.every((field) => field.table !== table || field.name === 'record');
    const index = isIndexed ? `INDEXED BY ${quoted(`${table}_by_key`)}` : '';
    return `CROSS JOIN ${quoted(table)} ${index} ON ${quoted(table)}.recording_key = keys.value`;
  });
  // A cross join keeps this order of loops, and so the order of the keys.
  const from = `FROM json_each(?1) AS keys ${joins.join(' ')} ${whereOf(ofComponents, values)}`;
  const seen = new Set<string>();
  return rowsOf(database, chosen.map(placeOf).join(', '), from, values)
    .filter((cells) => seen.size < seen.add(JSON.stringify(cells)).size)
    .map((cells) => {
      const row: Record<string, Value> = {};
      chosen.forEach(({ name }, i) => (row[name] = cells[i]));
      return row;
    });
}

/** In order. Each table is searched by itself: for many matches, that is faster than SQLite's joins. */
function matchingKeys(database: Database, conditions: readonly Condition<CatalogueField>[]): number[] {
  const tables = conditions.length > 0 ? new Set(conditions.map(({ field }) => field.table)) : ['recordings'];
  const [first, ...others] = [...tables].map((table) => {
    const values: Value[] = [];
    const where = whereOf(
      conditions.filter(({ field }) => field.table === table),
      values,
    );
    const found = database.get(`SELECT group_concat(recording_key) AS keys FROM ${quoted(table)} ${where}`, values);
    return new Set(JSON.parse(`[${found?.keys ?? ''}]`) as number[]);
  });
  return [...first].filter((key) => others.every((keys) => keys.has(key))).sort((a, b) => a - b);
}

function whereOf(conditions: readonly Condition<CatalogueField>[], values: Value[]): string {
  return conditions.length > 0 ? `WHERE ${conditions.map((condition) => sqlOf(condition, values)).join(' AND ')}` : '';
}

/** As one text of JSON, since fetching values one by one out of WebAssembly takes longer than the query. */
function rowsOf<T = Value>(database: Database, columns: string, from: string, values: Value[] = []): T[][] {
  const sql = `SELECT group_concat(cells) AS rows FROM (SELECT json_array(${columns}) AS cells ${from})`;
  return JSON.parse(`[${database.get(sql, values)?.rows ?? ''}]`) as T[][];
}

const placeOf = ({ table, column }: CatalogueField) => `${quoted(table)}.${quoted(column)}`;

/** The twin of `passes`. Names come from the catalogue, and what the user typed goes into `values`. */
function sqlOf({ field, test }: Condition<CatalogueField>, values: Value[]): string {
  const place = placeOf(field);
  const bound = (value: Value) => `?${values.push(value)}`;
  const text = `lower(coalesce(${place}, ''))`;
  switch (test.kind) {
    case 'number':
      return `${place} ${test.relation} ${bound(test.value)}`;
    case 'time':
      return `substr(${place}, 1, ${test.value.length}) ${test.relation} ${bound(test.value)}`;
    case 'one-of':
      return `${text} ${test.negated ? 'NOT IN' : 'IN'} (${test.values.map(bound).join(', ')})`;
    case 'contains':
      return `instr(${text}, ${bound(test.value)}) ${test.negated ? '=' : '>'} 0`;
  }
}
