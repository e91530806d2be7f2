import { digestValue } from '../core/trail/digest.js';
import type { TrailInput } from '../core/trail/trail.js';

/**
 * What a trail lists in the place of a file that describes many stations or events: the record's own entry, and the
 * digest of that. The rest of the file, and its name, then have no say in the record.
 */
export interface Excerpt extends TrailInput {
  readonly entry: unknown;
}

/** An input whose `sha256` is only that of the channels which the record took from it. */
export interface SharedFile extends TrailInput {
  readonly shared: true;
}

export const EVENT_LIST = 'event list';

export function excerpt(name: string, entry: unknown): Excerpt {
  return { name, sha256: digestValue(entry), reader: 'entry', reader_version: '1', entry };
}

export const isExcerpt = (file: TrailInput): file is Excerpt => 'entry' in file;

export function entryIn<T>(files: readonly TrailInput[], name: string): T | undefined {
  return files.filter(isExcerpt).find((file) => file.name === name)?.entry as T | undefined;
}
