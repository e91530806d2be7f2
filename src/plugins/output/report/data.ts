// What the writer hands to the page. Both sides import this file, so it imports nothing.

/** A file of data that an earlier run left in the folder is refused by a page of another version. */
export const DATA_VERSION = 2;
export const PAGE_ROWS = 50;

export const ROWS_FILE = 'report/rows.js';
export const STUDY_FILE = 'report/study.js';
export const NOTES_FILE = 'report/event-notes.js';
export const LACKS_FILE = 'report/lacks.js';
export const recordingFile = (id: string): string => `report/records/${id}.js`;

/** A letter for the type of array (`B` uint8, `I` uint32, `f` float32), then its bytes in base64. */
export type Packed = string;

/** Samples that are left after thinning. Like every time here, theirs count from the input's earliest sample. */
export interface Line {
  readonly start_s: number;
  readonly dt_s: number;
  /** Samples from each point to the one before it. */
  readonly steps: Packed;
  readonly values: Packed;
}

export interface Points {
  readonly x: Packed;
  readonly y: Packed;
}

export interface SpectrumView extends Points {
  readonly quantity: string;
  readonly axis: 'period_s' | 'frequency_hz';
  readonly unit: string;
  readonly damping?: number;
}

/** From best to worst. */
export const GRADES = ['good', 'doubtful', 'bad'] as const;

/** The chain's grade, and the codes of its doubts. Records of engine 1 have none. */
export interface Judged {
  readonly grade?: (typeof GRADES)[number];
  readonly codes?: readonly string[];
}

/** What an event stage found of a recording: in one branch or all, and of one channel or all. */
export interface EventNote extends Judged, Pick<FindingsView, 'measures' | 'labels'> {
  readonly branch?: string;
  readonly channel?: string;
  readonly doubts: readonly string[];
  readonly remarks: readonly string[];
}

export interface FindingsView {
  readonly measures: Readonly<Record<string, number>>;
  readonly labels: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  readonly spectra: Readonly<Record<string, SpectrumView>>;
}

export interface Motion {
  readonly acc?: Line;
  readonly vel?: Line;
  readonly dis?: Line;
}

/** What one branch made of one channel. */
export interface Result extends FindingsView, Motion, Judged {
  readonly branch: string;
  readonly status: 'ok' | 'rejected' | 'failed';
  readonly reason: string;
  /** The time of its first sample, from which its curves count. */
  readonly offset_s: number;
  /** Without pads. */
  readonly window_s?: readonly [number, number];

  readonly curves: readonly (Points & { readonly name: string; readonly role: string })[];
}

export interface ChannelView {
  readonly channel: string;
  readonly direction: string;
  readonly raw: Motion;
  /** The input's Fourier spectrum, where corners were or may be chosen. */
  readonly rawFas?: SpectrumView;
  /** The input's mean, where it is so large that the raw acceleration is drawn without it. */
  readonly rawShift?: number;
  /** The first and the last time of the input. */
  readonly input_s?: readonly [number, number];
  readonly results: readonly Result[];
}

/** The marks of a channel that an analyst may move: the ends of the cut, and measures by name. */
export type Handle = 'from' | 'to' | 't1_s' | 't2_s' | 't3_s' | 'highpass_hz' | 'lowpass_hz';

export interface DecisionView {
  readonly channel?: string;
  readonly text: string;
  readonly analyst?: string;
  readonly time?: string;
  readonly reason?: string;
  /** Why it no longer holds. */
  readonly state?: 'undone' | 'superseded';
}

/** An analyst's verdicts on the channels of a recording. */
export type Verdict = 'accepted' | 'rejected' | 'partly rejected' | 'partly judged';

export interface TrailView {
  readonly facts: readonly (readonly [name: string, value: string])[];
  readonly steps: readonly {
    readonly name: string;
    readonly options: readonly (readonly [name: string, value: string, origin: string])[];
    readonly notes: readonly string[];
    readonly digest: string;
  }[];
}

export interface RecordingView extends Judged {
  readonly id: string;
  readonly facts: readonly (readonly [name: string, value: string])[];
  readonly doubts: readonly string[];
  readonly remarks: readonly string[];
  readonly history: readonly DecisionView[];
  /** Between these times, its lines hold every sample. Unset if they hold them all. */
  readonly whole_s?: readonly [number, number];
  readonly branches: readonly (FindingsView & { readonly name: string })[];
  readonly channels: readonly ChannelView[];
  readonly trail: TrailView;
}

/** Only a record without a grade has the status `doubtful`. */
export const STATUSES = ['failed', 'rejected', 'doubtful', 'ok', 'reviewed'] as const;
export type Status = (typeof STATUSES)[number];

export interface TableRow extends Judged {
  readonly id: string;
  readonly status: Status;
  readonly doubts: readonly string[];
  /** It has a file of traces. */
  readonly drawn: boolean;
  readonly verdict?: Verdict;
  readonly station?: string;
  readonly code?: string;
  readonly place?: Place;
  readonly event?: string;
  readonly magnitude?: number;
  readonly repi_km?: number;
  readonly site?: string;
  /** By branch: labels and measures, the largest of the recorded components' for each. */
  readonly values: Readonly<Record<string, Readonly<Record<string, number | string>>>>;
}

const STANDINGS = ['failed', 'rejected', 'bad', 'doubtful', 'ok', 'good', 'reviewed'] as const;

/** In a word, how much a recording needs a person. */
export const standingOf = ({ status, grade }: TableRow): (typeof STANDINGS)[number] =>
  status === 'ok' ? (grade ?? status) : status;

/** Doubtful rows first. */
export function byDoubt(a: TableRow, b: TableRow): number {
  const rank = STANDINGS.indexOf(standingOf(a)) - STANDINGS.indexOf(standingOf(b)) || b.doubts.length - a.doubts.length;
  return rank || (a.id < b.id ? -1 : a.id > b.id ? 1 : 0);
}

export interface EventRow {
  readonly id: string;
  readonly name?: string;
  readonly time?: string;
  readonly magnitude?: number;
  readonly magnitude_type?: string;
  readonly depth_km?: number;
  readonly mechanism?: string;
  readonly place?: Place;
}

export type Place = readonly [longitude_deg: number, latitude_deg: number];

/** One recording's part in a near-source study. */
export interface StudyRow {
  readonly id: string;
  readonly code: string;
  readonly event: string;
  readonly place?: Place;
  readonly epicentre?: Place;
  /** The corners of each segment, seen from above. The first two end its top edge. */
  readonly fault: readonly (readonly Place[])[];
  readonly branches: readonly {
    readonly name: string;
    readonly filtered: boolean;
    /** The recording's distances, offsets and predictions. */
    readonly measures: Readonly<Record<string, number>>;
    /** PGA, PGV and PGD, by channel. */
    readonly peaks: Readonly<Record<string, readonly (number | null)[]>>;
    /** Its SD over the band-pass branch's, for the geometric mean of the horizontals and for the vertical. */
    readonly ratios: { readonly horizontal?: Points; readonly vertical?: Points };
  }[];
}

/** What the results lack. */
export interface Lacks {
  readonly unused: readonly { readonly file: string; readonly reason: string }[];
  /** Recordings with fewer than three components, and the channels that they have. */
  readonly incomplete: readonly { readonly id: string; readonly channels: readonly string[] }[];
}

/** What the page holds itself: all that its first screen needs, however many recordings there are. */
export interface Overview {
  readonly pipeline: { readonly name: string; readonly description?: string; readonly hash: string };
  readonly software: string;
  readonly recordings: Readonly<Record<Status, number>>;
  /** Files that could not be read at all. They have rows, but are no recordings. */
  readonly unreadable: number;
  readonly grades: Readonly<Record<(typeof GRADES)[number], number>>;
  readonly lacks: Readonly<Record<keyof Lacks, number>>;
  readonly components: Readonly<Record<Result['status'], number>>;
  readonly events: readonly (EventRow & { readonly recordings: number })[];
  /** Recordings that would overlap in a chart are counted together. */
  readonly spread: readonly (readonly [
    magnitude: number | null,
    repi_km: number | null,
    site: string,
    count: number,
  ])[];
  readonly branches: readonly string[];
  readonly columns: readonly string[];
  readonly firstRows: readonly TableRow[];
  readonly hasStudy: boolean;
  readonly hasNotes: boolean;
}
