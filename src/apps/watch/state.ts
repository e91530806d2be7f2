import { existsSync } from 'node:fs';
import { writeWhole } from '../../archive/write-whole.js';
import { messageOf, UsageError } from '../../core/errors.js';
import { readTextFile } from '../../core/text/file.js';

/** An event that is being followed. Each field is saved only once what it tells of is done, so a kill loses nothing. */
export interface Followed {
  /** In the archive. It stays, whatever the catalogue calls the event later. */
  readonly id: string;
  /** In the catalogue, the present one first. */
  names: string[];
  readonly seen_ms: number;
  origin_ms: number;
  /** A digest of its last listing. None while the search does not list it. */
  listing?: string;
  due_ms: number;
  /** Digests of the files that the archive was last made from, and that the command was last run for. */
  processed?: string;
  announced?: string;
  /** Why it is to leave the archive. */
  withdrawal?: string;
  vanished?: boolean;
  sensors?: number;
  /** Why the last visit did not end well. */
  problem?: string;
}

interface Stored {
  readonly version: number;
  since_ms: number;
  /** The first and the last search that succeeded. */
  begun_ms?: number;
  polled_ms?: number;
  events: Followed[];
}

const VERSION = 1;

/** What a watch remembers between its runs. */
export class WatchState {
  readonly stored: Stored;

  /** An earlier `since_ms` than before makes the next search go back to it. */
  constructor(
    private readonly path: string,
    since_ms: number | undefined,
    fallback_ms: number,
  ) {
    this.stored = existsSync(path) ? read(path) : { version: VERSION, since_ms: since_ms ?? fallback_ms, events: [] };
    if (since_ms !== undefined && since_ms < this.stored.since_ms) this.stored.begun_ms = undefined;
    this.stored.since_ms = since_ms ?? this.stored.since_ms;
    this.save();
  }

  save(): void {
    writeWhole(this.path, JSON.stringify(this.stored));
  }
}

function read(path: string): Stored {
  let stored: Stored;
  try {
    stored = JSON.parse(readTextFile(path)) as Stored;
    if (!Array.isArray(stored.events)) throw new Error('it lists no events');
  } catch (error) {
    throw new UsageError(`${path} is damaged (${messageOf(error)}); remove it, and start again with --since`);
  }
  if (stored.version > VERSION) throw new UsageError(`${path} was written by a later groundline`);
  return stored;
}
