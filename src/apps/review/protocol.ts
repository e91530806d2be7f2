// What the review's page and its server say to each other. All times are on the axis of the plots.
import type { Handle, RecordingView, Verdict } from '../../plugins/output/report/data.js';

export type Point = Extract<Handle, `t${number}_s`>;
export type Tunable = Exclude<Handle, 'from' | 'to'> | 'gnss_cm';

/** The review as a whole, as the overrides file has it now. */
export interface Progress {
  /** By recording. */
  readonly verdicts: Readonly<Record<string, Verdict>>;
  /** The recordings whose results were made with other decisions than the file's. */
  readonly unapplied: readonly string[];
  /** What is amiss in the file, or has been deleted from it. */
  readonly notices: readonly string[];
}

/** What the page starts with. */
export interface Opening {
  /** `standing` is what the run made of it. */
  readonly queue: readonly { readonly id: string; readonly standing: string }[];
  readonly progress: Progress;
  /** The name of the overrides file. */
  readonly file: string;
  readonly analyst?: string;
  readonly canCut: boolean;
  /** What can be set in each branch. */
  readonly tunable: Readonly<Record<string, readonly Tunable[]>>;
  /** The labels that steer the pipeline, and their values. */
  readonly labels: Readonly<Record<string, readonly string[]>>;
}

export type Edit =
  /** An end that is left out stays where this channel shows it. */
  | { readonly kind: 'cut'; readonly channel: string; readonly from?: number; readonly to?: number }
  /** Null gives the choice back to the pipeline. */
  | {
      readonly kind: 'tune';
      readonly channel: string;
      readonly branch: string;
      readonly values: Partial<Record<Tunable, number | null>>;
    }
  | { readonly kind: 'judge'; readonly channel?: string; readonly decision: 'accept' | 'reject' }
  | { readonly kind: 'label'; readonly name: string; readonly value: string | null }
  | { readonly kind: 'reset' }
  /** Gives the reason to the decision of this time, which has none. */
  | { readonly kind: 'explain'; readonly time: string }
  /** Undoes the analyst's latest decision, whichever recording it was on. */
  | { readonly kind: 'undo' };

export interface Change {
  readonly id: string;
  /** Of the decisions that the analyst was looking at. */
  readonly revision: string;
  readonly edit: Edit;
  readonly reason?: string;
  readonly analyst?: string;
}

export interface Candidate extends Readonly<Record<Point, number>> {
  readonly pd_cm: number;
}

/** What can be set of one channel. */
export interface Settings {
  readonly cut: readonly [from: number, to: number];
  /** By branch: the values that the results have or, failing that, the analyst has given. */
  readonly values: Readonly<Record<string, Partial<Record<Tunable, number>>>>;
  readonly candidates: Readonly<Record<string, readonly Candidate[]>>;
}

export interface Shown {
  readonly view: RecordingView;
  readonly standing: string;
  readonly revision: string;
  /** By channel. */
  readonly settings: Readonly<Record<string, Settings>>;
  /** Those that the analyst has given. */
  readonly labels: Readonly<Record<string, string>>;
  readonly progress: Progress;
}
