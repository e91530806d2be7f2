import type { PipelineDefinition } from '../pipeline/definition.js';
import type { Outcome } from '../trail/outcome.js';
import type { EventFinding, EventTrail } from './event-stage.js';
import type { Store } from './services.js';

/** What a writer learns at the end of a batch. */
export interface Batch<Summary> {
  readonly pipeline: PipelineDefinition;
  readonly pipeline_hash: string;
  /** One for each recording in the folder, in order of id. It may be called again; do not change what it gives. */
  summaries(): Iterable<Summary>;
  /** What event stages found of a recording. */
  findings?(record: string): readonly EventFinding[];
  /** The trail of each earthquake that event stages have seen. */
  readonly events?: readonly EventTrail[];
  /** The files of the last run that were not used, and those that could not be read, without their folders. */
  readonly skipped?: readonly { readonly file: string; readonly reason: string }[];
  readonly unreadable?: readonly { readonly file: string; readonly reason: string }[];
}

/**
 * Recordings may be written in other threads or on other machines, so a writer keeps no state between them:
 * what `finish` needs goes through `summarize`.
 */
export interface Writer<Summary> {
  /** Writes one recording's files. Not called when nothing of it could be read. */
  write?(outcome: Outcome, store: Store): void | Promise<void>;
  /** Returns plain JSON. Called for every outcome, unreadable files included. */
  summarize?(outcome: Outcome): Summary;
  /** Writes the files of the whole batch. */
  finish?(batch: Batch<Summary>, store: Store): void | Promise<void>;
}
