import type { Attachment } from '../model/components.js';
import type { Findings } from '../model/recording.js';
import type { Outcome } from '../trail/outcome.js';
import type { Options } from './option-types.js';
import type { Decisions } from './stage.js';

/** One recording of an earthquake, as an event stage summarized it. */
export interface EventMember<Summary> {
  readonly id: string;
  readonly summary: Summary;
}

/** What an event stage found of one recording: in one branch or all, and of one channel or all. */
export interface EventFinding extends Omit<Findings, 'spectra'> {
  readonly record: string;
  readonly branch?: string;
  readonly channel?: string;
}

export interface EventContext<O> {
  readonly options: O;
  /** What earlier event stages have found. */
  readonly earlier: readonly EventFinding[];
  add(target: Pick<EventFinding, 'record' | 'branch' | 'channel'>, found: Omit<Attachment, 'spectra'>): void;
  /** Enters what the stage decided of the whole earthquake into its trail, where writers can read it too. */
  note(decided: Decisions): void;
}

/** Sees all recordings of one earthquake after their chains. Its findings go to the tables, and change no record. */
export interface EventStage<O, Summary> {
  /** Returns plain JSON, or nothing to leave the recording out. It may run in another thread. */
  summarize(outcome: Outcome, options: O): Summary | undefined;
  /** The members come in order of id. The same members must give the same findings. */
  judge(members: readonly EventMember<Summary>[], context: EventContext<O>): void | Promise<void>;
}

/** How the findings on one earthquake were made. An output folder keeps it in `events/`. */
export interface EventTrail {
  readonly format: 'groundline-event-trail';
  readonly version: number;
  /** Its id, or else its origin time. */
  readonly event: string;
  readonly pipeline_hash: string;
  readonly steps: readonly {
    readonly plugin: string;
    readonly version: string;
    readonly options: Options;
    /** The digest of each member's summary, by id. */
    readonly members: Readonly<Record<string, string>>;
    readonly decided?: Decisions;
    readonly findings: readonly EventFinding[];
  }[];
}
