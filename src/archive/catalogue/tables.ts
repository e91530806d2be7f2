import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { messageOf, UsageError } from '../../core/errors.js';
import { compareText } from '../../core/json.js';
import { blocksOf } from '../../ingest/blocks.js';

// A folder's two tables, read one recording at a time, so that an archive of any size fits in memory.

export const [COMPONENTS, FLATFILE] = ['components.csv', 'flatfile.csv'];

/** By column. Empty cells are left out. */
export type Cells = Readonly<Record<string, string | undefined>>;

export interface RecordRows {
  readonly id: string;
  /** One for each component and branch. */
  readonly components: readonly Cells[];
  /** The flat-file's: one for each branch. */
  readonly branches: readonly Cells[];
}

/** The flat-file's columns on a recording's event and site, for folders that have no flat-file. */
export type SiteReader = (folder: string, id: string) => Promise<Cells>;

export function columnsOf(folder: string, table: string): string[] {
  const [header = []] = linesOf(folder, table);
  return header;
}

/** In order of id. Files that could not be read have rows too, but are no recordings. */
export function* recordRows(folder: string): Generator<RecordRows> {
  if (!existsSync(join(folder, COMPONENTS)))
    throw new UsageError(`${folder} has no ${COMPONENTS}: it is not an output folder, or its run has not finished`);
  const flat = groupsOf(folder, FLATFILE);
  try {
    let next = flat.next();
    for (const { id, rows } of groupsOf(folder, COMPONENTS)) {
      while (!next.done && compareText(next.value.id, id) < 0) next = flat.next();
      yield { id, components: rows, branches: !next.done && next.value.id === id ? next.value.rows : [] };
    }
  } finally {
    flat.return(undefined);
  }
}

/** The worst of the components that came through, or else of those that did not. */
export function gradeOf(components: readonly Cells[]): { grade?: string; doubts?: string } {
  const kept = components.filter(({ status }) => status === 'ok');
  const rows = kept.length > 0 ? kept : components;
  const doubts = new Set(rows.flatMap((row) => row.doubts?.split(' ') ?? []));
  return {
    grade: ['bad', 'doubtful', 'good'].find((grade) => rows.some((row) => row.grade === grade)),
    doubts: [...doubts].sort().join(' ') || undefined,
  };
}

function* groupsOf(folder: string, table: string): Generator<{ id: string; rows: Cells[] }> {
  const damaged = (how: string) =>
    new UsageError(`${join(folder, table)} is not as its run wrote it: ${how}. Run again to mend it`);
  let columns: string[] | undefined;
  let group: { id: string; rows: Cells[] } | undefined;
  for (const line of linesOf(folder, table)) {
    if (!columns) {
      if (!line.includes('record')) throw damaged('it has no column "record"');
      columns = line;
      continue;
    }
    if (line.length !== columns.length) throw damaged(`a row has ${line.length} cells under ${columns.length} columns`);
    const row: Record<string, string> = Object.create(null);
    // The apostrophe keeps a spreadsheet from running text as a formula.
    for (let i = 0; i < line.length; i++)
      if (line[i]) row[columns[i]] = line[i][0] === "'" ? line[i].replace(/^'(?=\s*[=+\-@]|[\t\r])/, '') : line[i];
    if (!row.record || (table === COMPONENTS && !row.channel)) continue;
    if (group && group.id !== row.record) {
      if (compareText(group.id, row.record) > 0) throw damaged('its rows are not in order of record');
      yield group;
      group = undefined;
    }
    (group ??= { id: row.record, rows: [] }).rows.push(row);
  }
  if (group) yield group;
}

function* linesOf(folder: string, table: string): Generator<string[]> {
  const [path, delimiter] = [join(folder, table), table === FLATFILE ? ';' : ','];
  if (!existsSync(path)) return;
  const decoder = new StringDecoder('utf8');
  let [rest, open] = ['', ''];
  for (const block of blocksOf(path)) {
    const lines = (rest + decoder.write(block)).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      open += line;
      // An odd number of quotes leaves a cell open, to go on in the next line.
      if (open.includes('"') && open.split('"').length % 2 === 0) open += '\n';
      else {
        if (open.trim()) yield cellsOf(open, delimiter, path);
        open = '';
      }
    }
  }
  if (open + rest) yield cellsOf(open + rest, delimiter, path);
}

function cellsOf(line: string, delimiter: string, path: string): string[] {
  const plain = line.replace(/^\ufeff/, '').replace(/\r$/, '');
  if (!plain.includes('"')) return plain.split(delimiter);
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof import('csv-parse/sync');
  try {
    return parse(plain, { delimiter })[0];
  } catch (error) {
    throw new UsageError(`${path} is not as its run wrote it: ${messageOf(error)}`);
  }
}
