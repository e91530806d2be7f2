import { withCatalogue } from '../../archive/catalogue/catalogue.js';
import { query } from '../../archive/catalogue/query.js';
import { parseWhere, passes, valueReader, type Field } from '../../archive/catalogue/where.js';
import type { TableRow } from '../../toolkit/table.js';
import type { Flatfile } from './flatfile.js';

/** Tells the rows that meet all the conditions. In an archive they mean just what they mean to `find`. */
export async function meeting(
  where: readonly string[],
  file: Flatfile,
  archive?: string,
): Promise<(row: TableRow) => boolean> {
  if (archive !== undefined && where.length > 0) {
    const found = await withCatalogue(archive, noSite, (database) => query(database, where, ['branch']));
    const keys = new Set(found.map(({ record, branch }) => `${record} ${branch}`));
    return ({ text }) => keys.has(`${text('record')} ${text('branch')}`);
  }
  // The rows are not read yet, so a column's type is left to its condition, unless it holds codes.
  const fields = file.columns.map((name): Field => ({ name, type: valueReader(name)('1') === 1 ? 'empty' : 'text' }));
  const conditions = where.map((text) => parseWhere(text, fields));
  return (row) =>
    conditions.every(({ field: { name }, test }) => {
      const value = test.kind === 'number' ? row.number(name) : row.text(name).replace(/^([\d-]{10})T/, '$1 ');
      return passes(test, value === undefined || value === '' ? null : value);
    });
}

/** An archive with a flat-file has its sites there. */
const noSite = () => Promise.resolve({});
