import type { Earthquake } from './earthquake.js';
import type { Instrument, Response, Station } from './station.js';

/** A number with its unit. The name it is stored under carries the unit too: `pga_cm_s2`. */
export interface Measure {
  readonly value: number;
  readonly unit: string;
}

/** Ordinates against period (response spectra) or frequency (Fourier spectra). */
export interface Spectrum {
  /** Such as SA, SV, SD, PSA, PSV or FAS. */
  readonly quantity: string;
  readonly axis: 'period_s' | 'frequency_hz';
  readonly abscissae: Float64Array;
  readonly values: Float64Array;
  readonly unit: string;
  /** Fraction of critical. */
  readonly damping?: number;
}

/** A line that explains a step's choice, drawn over the traces by reports. Keep it short. */
export interface Curve {
  /** `baseline` lies on the uncorrected velocity, the others on the displacement. A `reference` is named by its key. */
  readonly role: 'baseline' | 'candidate' | 'lower' | 'upper' | 'reference';
  /** From the component's first sample. */
  readonly times_s: Float64Array;
  readonly values: Float64Array;
}

/** Whether to believe a result: `doubtful` needs a look before it is used, and `bad` must not be used. */
export type Grade = 'good' | 'doubtful' | 'bad';

/** What stages attach to a component or a recording. Tables and reports show all of it. */
export interface Findings {
  readonly measures: Readonly<Record<string, Measure>>;
  readonly labels: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  /** The code of each warning, by its text. Texts may be reworded, so proofs compare only codes. */
  readonly warning_codes?: Readonly<Record<string, string>>;
  /** Set by the engine, from version 2, when the chain ends. A recording's is the worst of its components'. */
  readonly grade?: Grade;
  /** The codes of the warnings that lowered the grade. */
  readonly doubts?: readonly string[];
  /** Dropped by the engine when a later step changes the samples. */
  readonly spectra: Readonly<Record<string, Spectrum>>;
}

export type History = 'unprocessed' | 'processed' | 'unknown';

/** One channel of a sensor. Immutable: a stage returns a new one and shares the arrays it left alone. */
export interface Component extends Findings {
  /** Unique within its recording. */
  readonly channel: string;
  /** Clockwise from north. */
  readonly azimuth_deg?: number;
  /** Down from horizontal, as in SEED: up is -90. */
  readonly dip_deg?: number;
  /** UTC. */
  readonly start_ns?: bigint;
  readonly dt_s: number;
  /** Acceleration. Finite and in cm/s², except for stages that declare `raw`. */
  readonly acc: Float64Array;
  /** Velocity in cm/s. Dropped by the engine when a step changes `acc` and leaves this as it was. */
  readonly vel?: Float64Array;
  /** Displacement in cm. Dropped like `vel`. */
  readonly dis?: Float64Array;
  /** What `acc` holds, as long as that is not yet cm/s². */
  readonly uncalibrated?: 'counts' | 'cm/s';
  readonly response?: Response;
  readonly instrument?: Instrument;
  /** Of the input, as its file states it. */
  readonly history: History;
  /** Second letter of ESM's processing code: P for band-pass, B for eBASCO, F for fling. */
  readonly method?: string;
  /** A person chose a cut, a corner or a correction point. */
  readonly manual?: boolean;
  /** Made from the other components, such as fault-normal motion. */
  readonly derived?: boolean;
  /** Samples of padding that a step added and no step has removed. */
  readonly pads?: { readonly before: number; readonly after: number };
  /** Seconds from the input's first sample to this one's. */
  readonly offset_s: number;
  readonly curves?: Readonly<Record<string, Curve>>;
  /** The file's own header fields, kept so that writers can give them back. */
  readonly header: Readonly<Record<string, string>>;
}

/** One sensor's view of one earthquake. */
export interface Recording extends Findings {
  /** As in ESM: `IT.AQV..HN.IT-2009-0009`. Safe as a file name. */
  readonly id: string;
  readonly station: Station;
  readonly event?: Earthquake;
  readonly components: readonly Component[];
}

/** A component that left the chain, and why. */
export interface Dropped {
  /** Empty when a whole file could not be read. */
  readonly channel: string;
  readonly status: 'rejected' | 'failed';
  readonly reason: string;
}

/** The end of one path through a pipeline. A pipeline without branches has one, named `main`. */
export interface Branch {
  readonly name: string;
  /** Holds the components that came through. */
  readonly recording: Recording;
  readonly dropped: readonly Dropped[];
}
