import { withCatalogue } from '../archive/catalogue/catalogue.js';
import { fieldsIn, query } from '../archive/catalogue/query.js';
import type { SiteReader } from '../archive/catalogue/tables.js';
import { parseWhere, type Field, type Value } from '../archive/catalogue/where.js';
import type { Log } from '../core/plugins/services.js';

export interface FindOptions {
  /** Conditions such as `pga_cm_s2>100`. One component, with its recording, must meet them all. */
  readonly where?: readonly string[];
  /** Fields to return beside `record`. One of a component gives a row for each matching component. */
  readonly columns?: readonly string[];
  /** A folder to copy the files of the matching recordings to. */
  readonly copy?: string;
  readonly log?: Log;
}

export type Found = { readonly record: string } & Readonly<Record<string, Value>>;

// A query must start quickly, so the formats are loaded only for a folder that needs them.
const siteOf: SiteReader = async (folder, id) => (await import('./site-cells.js')).siteCells(folder, id);

/** The recordings of an output folder or a release that meet all the conditions, in order of id. */
export async function find(
  folder: string,
  { where = [], columns = [], copy, log }: FindOptions = {},
): Promise<Found[]> {
  const found = await withCatalogue(folder, siteOf, (database) => {
    // Without recordings, the tables lack most of their columns, so no name can be called wrong.
    if (!database.get('SELECT 1 FROM recordings LIMIT 1')) return [];
    const fields = fieldsIn(database);
    for (const { field } of where.map((text) => parseWhere(text, fields)))
      if (field.type === 'empty') log?.warn(`no recording here has a value of ${field.name}`);
    return query(database, where, columns) as Found[];
  });
  if (copy !== undefined) {
    const { copyRecords } = await import('../archive/catalogue/record-files.js');
    const count = copyRecords(folder, new Set(found.map(({ record }) => record)), copy);
    log?.info(`Files copied to ${copy}: ${count}`);
  }
  return found;
}

/** What `find` can be asked about this folder. */
export function fieldsOf(folder: string): Promise<Field[]> {
  return withCatalogue(folder, siteOf, (database) => fieldsIn(database).map(({ name, type }) => ({ name, type })));
}
