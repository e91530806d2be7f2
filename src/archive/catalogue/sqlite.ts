import { copyFileSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';

export type { Database };

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function openDatabase(path: string, readOnly = false): Database {
  const sqlite = createRequire(import.meta.url)('node-sqlite3-wasm') as typeof import('node-sqlite3-wasm');
  return new sqlite.Database(path, { readOnly });
}

/**
 * The library locks a database, even to read it, by making a folder beside it. That would fail on a read-only disk,
 * shut out other readers and outlive a kill. A catalogue is only ever replaced whole, so it is read through a link.
 */
export function reading<T>(path: string, action: (database: Database) => T): T {
  const scratch = mkdtempSync(join(tmpdir(), 'groundline-'));
  const link = join(scratch, 'catalogue');
  let database: Database | undefined;
  try {
    try {
      symlinkSync(resolve(path), link);
    } catch {
      // Windows lets few users make links.
      copyFileSync(path, link);
    }
    database = openDatabase(link, true);
    return action(database);
  } finally {
    database?.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}
