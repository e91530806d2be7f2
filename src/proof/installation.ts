import type { Plugin } from '../core/plugins/plugin.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { Trail } from '../core/trail/trail.js';

/** The format that holds a record whole: its input, its results and its trail. */
export interface VolumeFormat {
  /** The name of its writer, and the ending of its files. */
  readonly writer: string;
  readonly ending: string;
  detect(head: Uint8Array): boolean;
  /** Undefined if another program wrote it. */
  readTrail(path: string): Promise<Trail | undefined>;
  readOutcome(path: string): Promise<Outcome>;
  /** What has changed in it, by its own digests. Undefined if it has none. */
  damageTo(path: string): Promise<string[] | undefined>;
  /** The first thing in which a volume departs from the one expected, leaving out what has been `corrected` since. */
  difference(expected: string, found: string, corrected?: readonly string[]): Promise<string | undefined>;
  /** What another program's volume says of its processing. */
  claims(path: string): Promise<string[]>;
}

/** What proofs need of the built-ins, which they do not import. */
export interface Installation {
  readonly plugins: readonly Plugin[];
  readonly volumes: VolumeFormat;
  /** The code of a warning that format 1 stored as text alone. */
  codeOfUncoded(text: string): string | undefined;
}
