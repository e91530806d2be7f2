// What the review's page and its server say to each other.
import type { Handle, RecordingView, Status } from '../../plugins/output/report/data.js';

export type Point = Extract<Handle, `t${number}_s`>;
export type Tunable = Exclude<Handle, 'from' | 'to'>;

export interface QueueEntry {
  readonly id: string;
  readonly status: Status;
}

/** What the page starts with. */
export interface Opening {
  readonly queue: readonly QueueEntry[];
  /** The name of the overrides file. */
  readonly file: string;
  readonly canCut: boolean;
  /** What can be set in each branch. */
  readonly tunable: Readonly<Record<string, readonly Tunable[]>>;
  /** The labels that steer the pipeline, and their values. */
  readonly labels: Readonly<Record<string, readonly string[]>>;
}

export type Edit =
  /** Times count from the first sample of this channel's input. */
  | { readonly kind: 'cut'; readonly channel: string; readonly from: number; readonly to: number }
  /** T1, T2 and T3 count from the start of the cut. Null gives the choice back to the pipeline. */
  | {
      readonly kind: 'tune';
      readonly channel: string;
      readonly branch: string;
      readonly values: Partial<Record<Tunable, number | null>>;
    }
  | { readonly kind: 'judge'; readonly channel?: string; readonly decision: 'accept' | 'reject' }
  | { readonly kind: 'label'; readonly name: string; readonly value: string | null }
  | { readonly kind: 'reset' }
  | { readonly kind: 'undo'; readonly step: number };

export interface Change {
  readonly id: string;
  /** Of the decisions that the analyst was looking at. */
  readonly revision: string;
  readonly edit: Edit;
  readonly reason?: string;
}

export interface Candidate extends Readonly<Record<Point, number>> {
  readonly pd_cm: number;
}

export interface Shown {
  readonly view: RecordingView;
  readonly status: Status;
  readonly revision: string;
  /** By branch, then by channel. */
  readonly candidates: Readonly<Record<string, Readonly<Record<string, readonly Candidate[]>>>>;
  /** After a change: the `step` that undoes it. */
  readonly undo?: number;
}
