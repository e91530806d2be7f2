import type { Earthquake } from '../model/earthquake.js';
import type { History } from '../model/recording.js';
import type { ChannelEpoch, Instrument, Response, Site } from '../model/station.js';
import type { Quantity } from '../model/units.js';
import type { Trail } from '../trail/trail.js';

/** A file on disk or inside an archive. */
export interface InputFile {
  /** Without its folders. */
  readonly name: string;
  /** Only for a file that lies on disk by itself. */
  readonly path?: string;
  readonly size: number;
  /** The first 16 KiB. */
  readonly head: Uint8Array;
  /** `head` as text; its last line may be cut. */
  headText(): string;
  bytes(): Uint8Array;
  /** Decoded however it was saved, with `\n` line ends. */
  text(): string;
}

/** One time series as a file stores it. The engine converts units and groups traces into recordings. */
export interface Trace {
  /** Empty if unknown. */
  readonly network: string;
  /** For a file with no codes, a name that the components of one recording share. */
  readonly station: string;
  readonly location: string;
  readonly channel: string;
  /** Default: the first two letters of a three-character SEED channel. */
  readonly sensor?: string;
  readonly site?: Site;
  readonly event?: Earthquake;
  readonly start_ns?: bigint;
  /** Leave out if the file does not state it, or gives uneven `times_s`. */
  readonly dt_s?: number;
  readonly count: number;
  /** How many of `count` lie in gaps. */
  readonly missing?: number;
  /** Of the samples, in any usual spelling, or `counts`. Leave out if the file does not state it. */
  readonly unit?: string;
  /** Default: what the unit says, or else acceleration. */
  readonly quantity?: Quantity;
  readonly history: History;
  /** Tells processed versions of one channel apart, such as ESM's MP and AB. */
  readonly processing?: string;
  /** Default: what the channel code says. */
  readonly azimuth_deg?: number;
  readonly dip_deg?: number;
  readonly response?: Response;
  readonly instrument?: Instrument;
  readonly header?: Readonly<Record<string, string>>;
  readonly labels?: Readonly<Record<string, string>>;
  /** Remarks. */
  readonly warnings?: readonly string[];
  /** Warnings that put the trace in doubt, by their codes. Read after `samples()`, which may add to them. */
  readonly warn?: Readonly<Record<string, string | false | undefined>>;
  /** The trail of a trace that this program wrote. */
  trail?(): Trail | undefined;
  /** Called only for traces in use, so decode here and not in `read`. A gap is NaN. */
  samples(): Float64Array | Promise<Float64Array>;
  times_s?(): Float64Array;
}

/** What a file holds. */
export interface Contents {
  readonly traces?: readonly Trace[];
  /** Metadata for traces in this or other files. */
  readonly channels?: readonly ChannelEpoch[];
  readonly events?: readonly Earthquake[];
  /**
   * For a file of many stations, in place of `traces`: a function for each, which reads that one. The engine calls
   * them as it needs them, and holds only a few of their results. Parts do not have parts.
   */
  readonly parts?: readonly (() => Contents | Promise<Contents>)[];
  /** Why a sound file holds nothing to use, such as "a response spectrum". */
  readonly skipped?: string;
}

export interface Reader {
  /** By content, from the file's head. Claim a damaged file of this format too, so that `read` can say what is wrong. */
  detect(file: InputFile): boolean;
  /** Errors need not name the file; the engine adds that. */
  read(file: InputFile): Contents | Promise<Contents>;
}
