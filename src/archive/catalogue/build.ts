import { writeFileSync } from 'node:fs';
import type { Statement } from 'node-sqlite3-wasm';
import { openDatabase, quoted, type Database } from './sqlite.js';
import { columnsOf, COMPONENTS, FLATFILE, gradeOf, recordRows, type Cells, type SiteReader } from './tables.js';
import { typeWith, valueReader, type Field, type Value } from './where.js';

/** SQLite's `user_version`. A catalogue of any other is built again. */
export const CATALOGUE_VERSION = 1;

/** SQLite takes 2,000 columns a table, and a flat-file may have more ordinates. */
const MOST_COLUMNS = 1000;
const ORDINATE = /_T\d+_\d+$/;
const INDEXED = ['record', 'event_id', 'station', 'pga_cm_s2', 'pgv_cm_s', 'magnitude', 'epi_dist'];
const SITE_COLUMNS =
  `event_id event_time ev_latitude ev_longitude ev_depth_km fm_type_code magnitude magnitude_type Mw ML Ms
  network_code station_code location_code instrument_code sensor_depth_m housing_code st_latitude st_longitude
  st_elevation ec8_code vs30_m_sec epi_dist epi_az JB_dist rup_dist Rx_dist Ry0_dist`.split(/\s+/);

/** Writes the catalogue of a folder's tables to a new file. `source` tells later which tables those were. */
export async function buildCatalogue(folder: string, path: string, source: string, siteOf: SiteReader): Promise<void> {
  // The library would make a file that only its owner can read.
  writeFileSync(path, '');
  const database = openDatabase(path);
  const tables: Table[] = [];
  try {
    // The file is put in place only when it is whole, so it needs no journal.
    database.exec(`PRAGMA page_size = 32768; PRAGMA journal_mode = OFF; PRAGMA user_version = ${CATALOGUE_VERSION}; BEGIN;
      CREATE TABLE source (tables TEXT);
      CREATE TABLE fields (name TEXT, type TEXT, table_name TEXT, column_name TEXT)`);
    const flat = columnsOf(folder, FLATFILE);
    const [own, ordinates] = [columnsOf(folder, COMPONENTS), flat.filter((name) => ORDINATE.test(name))];
    const scalars = flat.length > 0 ? flat.filter((name) => !ORDINATE.test(name)) : SITE_COLUMNS;
    const graded = own.filter((name) => name === 'grade' || name === 'doubts');
    const components = new Table(database, 'components', own);
    const ofRecordings = [new Table(database, 'recordings', [...new Set(['record', 'branch', ...graded, ...scalars])])];
    for (let i = 0; i * MOST_COLUMNS < ordinates.length; i++) {
      const names = ordinates.slice(i * MOST_COLUMNS, (i + 1) * MOST_COLUMNS);
      ofRecordings.push(new Table(database, i === 0 ? 'spectra' : `spectra_${i + 1}`, names));
    }
    tables.push(components, ...ofRecordings);

    let key = 0;
    for (const record of recordRows(folder)) {
      const site = record.branches.length === 0 ? await siteOf(folder, record.id) : undefined;
      for (const branch of new Set(record.components.map((row) => row.branch))) {
        const rows = record.components.filter((row) => row.branch === branch);
        const cells = record.branches.find((row) => row.branch === branch) ?? site;
        const whole = Object.assign(cells ?? {}, { record: record.id, branch }, gradeOf(rows));
        key++;
        for (const table of ofRecordings) table.add(key, whole);
        for (const row of rows) components.add(key, row);
      }
    }
    for (const table of tables) table.finish();
    database.run('INSERT INTO source VALUES (?)', source);
    database.exec('COMMIT');
  } finally {
    for (const table of tables) table.close();
    database.close();
  }
}

/** Every table begins with `recording_key`, which stands for one branch of one recording. */
class Table {
  private readonly columns: { name: string; type: Field['type']; column: string; read(cell: string): Value }[];
  private readonly insert: Statement;

  constructor(
    private readonly database: Database,
    private readonly name: string,
    names: readonly string[],
  ) {
    // SQLite ignores the case of names, and a label `ml` may stand beside the magnitude `ML`.
    const taken = new Set(['recording_key']);
    this.columns = names.map((field) => {
      let column = field;
      while (taken.has(column.toLowerCase())) column += '_';
      taken.add(column.toLowerCase());
      return { name: field, type: 'empty', column, read: valueReader(field) };
    });
    const key = `recording_key INTEGER ${name === 'components' ? 'NOT NULL' : 'PRIMARY KEY'}`;
    // NUMERIC would turn a code such as `00` into a number.
    const declared = this.columns.map(
      ({ column, read }) => `${quoted(column)} ${read('0') === 0 ? 'NUMERIC' : 'TEXT'}`,
    );
    database.exec(`CREATE TABLE ${name} (${key}, ${declared.join(', ')})`);
    this.insert = database.prepare(`INSERT INTO ${name} VALUES (?${', ?'.repeat(names.length)})`);
  }

  add(key: number, cells: Cells): void {
    const values: Value[] = [key];
    for (const column of this.columns) {
      const value = column.read(cells[column.name] ?? '');
      column.type = typeWith(column, value);
      values.push(value);
    }
    this.insert.run(values);
  }

  finish(): void {
    const { database, name: table, columns } = this;
    for (const { name, type, column } of columns)
      database.run('INSERT INTO fields VALUES (?, ?, ?, ?)', [name, type, table, column]);
    const indexed = INDEXED.filter((name) => columns.some(({ column }) => column === name));
    if (table === 'components') database.exec('CREATE INDEX components_by_key ON components (recording_key)');
    if (table === 'recordings') database.exec('CREATE INDEX recordings_by_key ON recordings (recording_key, record)');
    for (const column of indexed)
      database.exec(`CREATE INDEX ${table}_by_${column} ON ${table} (${column}, recording_key)`);
  }

  close(): void {
    try {
      this.insert.finalize();
    } catch {
      // It repeats the error of its last run, which is on its way already.
    }
  }
}
