import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { RETIRED_TABLE } from '../../archive/retired.js';
import { readTextFile } from '../../core/text/file.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { readTable } from '../../toolkit/table.js';

/** A record that is no longer published. */
export interface Retired {
  readonly record: string;
  readonly reason?: string;
  readonly superseded_by?: string;
}

/** An output folder or a release, as it is compared with another. */
export interface Snapshot {
  readonly path: string;
  readonly retired: readonly Retired[];
  digestOf(file: string): string | undefined;
}

export function snapshotOf(path: string, digestOf?: Snapshot['digestOf']): Snapshot {
  const table = join(path, RETIRED_TABLE);
  const rows = existsSync(table) ? readTable(readTextFile(table), table, ['record', 'reason']).rows : [];
  const retired = rows.map((row) => ({
    record: row.text('record'),
    reason: row.text('reason') || undefined,
    superseded_by: (row.text('status') === 'superseded' && row.text('successor')) || undefined,
  }));
  return { path, retired, digestOf: digestOf ?? ((file) => sha256OfFile(join(path, file))) };
}
