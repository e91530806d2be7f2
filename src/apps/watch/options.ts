import type { Resources } from '../../batch/local.js';
import type { EventSearch } from '../../core/plugins/source.js';
import type { Scope } from '../fetch/scope.js';
import type { SourceOptions } from '../fetch/session.js';

export interface WatchOptions
  extends SourceOptions, Scope, Pick<Resources, 'jobs' | 'memory_mb'>, Pick<EventSearch, 'min_magnitude' | 'region'> {
  /** The archive. */
  readonly out: string;
  /** Where the fetched files are kept. Default: beside the archive, as `OUT-raw`. */
  readonly raw?: string;
  /** As for a run, and read again for each. Default: those that the archive remembers. */
  readonly overridesFile?: string;
  readonly stationsFile?: string;
  readonly publisherFile?: string;
  /** No earlier event is taken. Default: what the archive remembers, or else an hour ago. */
  readonly since_ns?: bigint;
  /** Between searches. Default 60. */
  readonly poll_s?: number;
  /** How long an event is followed for late stations, revisions and deletion. Default 7. */
  readonly follow_days?: number;
  /** A program and its arguments, run after each change to an event. */
  readonly command?: readonly string[];
  /** Default: `OUT/.groundline/status.json`. */
  readonly status?: string;
  /** Search once, do what is due, and return. */
  readonly once?: boolean;
  /** Called with each thing that happens, for a log. */
  onReport?(event: string, fields: object): void;
}
