import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { UsageError } from '../../core/errors.js';
import { buildCatalogue, CATALOGUE_VERSION } from './build.js';
import { reading, type Database } from './sqlite.js';
import { COMPONENTS, FLATFILE, type SiteReader } from './tables.js';

/** Its name in a release. An output folder keeps it in its hidden part. */
export const CATALOGUE = 'catalogue.sqlite';

/** Lends the folder's catalogue to `action`, building it first if it is missing, damaged or older than the tables. */
export async function withCatalogue<T>(
  folder: string,
  siteOf: SiteReader,
  action: (database: Database) => T,
): Promise<T> {
  if (!existsSync(folder)) throw new UsageError(`${folder}: no such folder`);
  if (!existsSync(join(folder, COMPONENTS)))
    throw new UsageError(`${folder} has no ${COMPONENTS}: it is not an output folder, or its run has not finished`);
  const isRelease = existsSync(join(folder, 'release.json'));
  const path = isRelease ? join(folder, CATALOGUE) : join(folder, '.groundline', CATALOGUE);
  const source = isRelease ? '' : stampOf(folder);
  try {
    const isFresh = (database: Database) =>
      database.get('PRAGMA user_version')?.user_version === CATALOGUE_VERSION &&
      database.get('SELECT tables FROM source')?.tables === source;
    const answer = existsSync(path) && reading(path, (database) => isFresh(database) && { value: action(database) });
    if (answer) return answer.value;
  } catch (error) {
    if ((error as Error).name !== 'SQLite3Error') throw error;
  }

  // A release is never written to, and others' folders may be read-only.
  const own = isRelease ? undefined : scratchBeside(path);
  const scratch = own ?? mkdtempSync(join(tmpdir(), 'groundline-'));
  try {
    const built = join(scratch, CATALOGUE);
    await buildCatalogue(folder, built, source, siteOf);
    const value = reading(built, action);
    if (own) renameSync(built, path);
    return value;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** In the scratch folder, which the next run clears if this is killed. */
function scratchBeside(path: string): string | undefined {
  try {
    const scratch = join(dirname(path), 'scratch');
    mkdirSync(scratch, { recursive: true });
    return mkdtempSync(join(scratch, 'catalogue-'));
  } catch {
    return undefined;
  }
}

function stampOf(folder: string): string {
  const stamps = [COMPONENTS, FLATFILE].map((table) => {
    const stats = statSync(join(folder, table), { throwIfNoEntry: false });
    return stats ? `${table} ${stats.size} ${stats.mtimeMs}` : [];
  });
  return stamps.flat().join(', ');
}
