import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Trail } from '../core/api.js';
import { UsageError } from '../core/errors.js';
import { checkedTrail } from '../core/trail/trail.js';
import { diskFile } from '../ingest/file.js';
import { parseTrailFile, TRAIL_FILE_ENDING, TrailFinder } from '../ingest/trail-files.js';
import { isHdf5 } from '../plugins/formats/asdf/hdf5.js';
import { readTrail } from '../plugins/formats/asdf/outcome.js';

/** A file, and its trail if groundline wrote it. */
export interface Stored {
  readonly path: string;
  readonly isVolume: boolean;
  readonly trail?: Trail;
  /** For a file whose trail lies beside it. */
  readonly beside?: { readonly path: string; readonly writer: string; readonly sha256: string };
}

const finder = new TrailFinder();

export async function openStored(path: string): Promise<Stored> {
  if (!existsSync(path)) throw new UsageError(`${path}: no such file or folder`);
  if (!statSync(path).isFile()) throw new UsageError(`${path} is not a file`);
  const name = basename(path);
  if (name.endsWith(TRAIL_FILE_ENDING))
    return { path, isVolume: false, trail: parseTrailFile(readFileSync(path, 'utf8'), name).trail };
  if (isHdf5(diskFile(path).head)) {
    const trail = await readTrail(path);
    return { path, isVolume: true, trail: trail && checkedTrail(trail) };
  }
  const found = finder.find(path);
  const entry = found?.files[name];
  return entry
    ? { path, isVolume: false, trail: found.trail, beside: { path: found.path, ...entry } }
    : { path, isVolume: false };
}
