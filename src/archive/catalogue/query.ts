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
  const sql = 'SELECT name, type, table_name AS "table", column_name AS "column" FROM fields';
  const fields = database.all(sql) as unknown as CatalogueField[];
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
  const values: Value[] = [];
  const testsOn = (table: string) =>
    conditions.filter(({ field }) => field.table === table).map((condition) => sqlOf(condition, values));
  // The plus keeps the planner from looking up each match by its key: one pass through each table is faster.
  const tests = [...new Set(conditions.map(({ field }) => field.table))].flatMap((table) =>
    joined.has(table)
      ? testsOn(table)
      : `+recordings.recording_key IN (SELECT recording_key FROM ${quoted(table)} WHERE ${testsOn(table).join(' AND ')})`,
  );
  const sql = `SELECT json_array(${chosen.map(placeOf).join(', ')}) AS cells
    FROM ${[...joined].map((table, i) => (i === 0 ? table : `JOIN ${quoted(table)} USING (recording_key)`)).join(' ')}
    ${tests.length > 0 ? `WHERE ${tests.join(' AND ')}` : ''}
    ORDER BY recordings.recording_key${joined.has('components') ? ', components.rowid' : ''}`;
  const rows = new Set(database.all(sql, values).map(({ cells }) => cells as string));
  return [...rows].map((row) => {
    const cells = JSON.parse(row) as Value[];
    return Object.fromEntries(chosen.map(({ name }, i) => [name, cells[i]]));
  });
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
