import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../core/errors.js';
import { fromJson } from '../core/json.js';
import { TRAIL_VERSION, type Trail } from '../core/trail/trail.js';
import { checkedTrail } from './stored-trail.js';

export const TRAIL_FILE_ENDING = '.trail.json';

/** The trail of files that have no room for one. It lies beside them, as `ID.trail.json`. */
export interface TrailFile {
  readonly format: 'groundline-trail-file';
  readonly version: number;
  /** By name. */
  readonly files: Readonly<Record<string, { readonly writer: string; readonly sha256: string }>>;
  readonly trail: Trail;
  /** Format 1 lacks this. */
  readonly trail_sha256?: string;
}

/** Finds the trail files that lie beside data files. Each folder is listed once. */
export class TrailFinder {
  private readonly folders = new Map<string, string[]>();

  /** The trail file that lists this file's name, and its own path. */
  find(path: string): (TrailFile & { path: string }) | undefined {
    const [folder, name] = [dirname(path), basename(path)];
    if (!this.folders.has(folder))
      this.folders.set(
        folder,
        readdirSync(folder).filter((file) => file.endsWith(TRAIL_FILE_ENDING)),
      );
    const all = this.folders.get(folder) ?? [];
    // Most writers begin a name with the station's codes, as the id does.
    const station = `${name.split('.', 2).join('.')}.`;
    const likely = all.filter((file) => file.startsWith(station));
    for (const file of likely.length > 0 ? likely : all) {
      const text = readFileSync(join(folder, file), 'utf8');
      if (text.includes(JSON.stringify(name))) return { ...parseTrailFile(text, file), path: join(folder, file) };
    }
    return undefined;
  }
}

export function parseTrailFile(text: string, name: string): TrailFile {
  try {
    const file = fromJson(text) as TrailFile;
    if (file.format !== 'groundline-trail-file') throw new Error('it is not a trail file');
    if (file.version > TRAIL_VERSION) throw new Error(`it was written by a later groundline (format ${file.version})`);
    return { ...file, trail: checkedTrail(file.trail) };
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
  }
}
