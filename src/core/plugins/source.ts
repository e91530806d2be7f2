import type { Earthquake } from '../model/earthquake.js';
import type { Station } from '../model/station.js';
import type { Contents } from './reader.js';

/**
 * A catalogue of earthquakes, a store of records, or both. It only speaks its centre's protocol: the engine chooses
 * sensors, checks and files what arrives, and knows what is still missing. `--from NAME=TEXT` sets the option `address`.
 */
export interface Source {
  /** With all that is known of it, such as its rupture. Undefined if the catalogue does not know the id. */
  event?(id: string, context: SourceContext): Promise<ListedEvent | undefined>;
  events?(search: EventSearch, context: SourceContext): Promise<readonly ListedEvent[]>;
  /** The channels that may have recorded an event. Those beyond the search are ignored. */
  channels?(search: RecordSearch, context: SourceContext): Promise<readonly SourceChannel[]>;
  /**
   * Takes some of the very objects that `channels` gave, all of one centre. Returns files in any format that a reader
   * knows, packed or not. miniSEED needs StationXML with it; both may hold more than was asked for. Leave out what has
   * no data, and throw for what went wrong: each sensor is then asked for alone.
   */
  download?(
    channels: readonly SourceChannel[],
    search: RecordSearch,
    context: SourceContext,
  ): Promise<readonly SourceFile[]>;
}

export interface SourceContext {
  readonly http: Http;
  /** Reads a file with whichever reader knows it. */
  read(file: SourceFile): Promise<Contents>;
  /** Reports a part that failed while the rest goes on, such as one node of a federation. */
  failed(what: string, error: unknown): void;
}

export interface ListedEvent extends Earthquake {
  readonly id: string;
  /** Its other ids in this catalogue. */
  readonly aliases?: readonly string[];
  /** Only when the catalogue says so. */
  readonly deleted?: boolean;
}

export interface EventSearch {
  readonly start_ns: bigint;
  readonly end_ns: bigint;
  readonly min_magnitude?: number;
  /** Where west is greater than east, it crosses the 180th meridian. */
  readonly region?: Readonly<Record<'south_deg' | 'north_deg' | 'west_deg' | 'east_deg', number>>;
}

export interface RecordSearch {
  readonly event: Earthquake & { readonly id: string; readonly latitude_deg: number; readonly longitude_deg: number };
  /** From the epicentre. */
  readonly radius_km: number;
  readonly start_ns: bigint;
  readonly end_ns: bigint;
  /** Codes, with the wildcards `*` and `?`. */
  readonly networks: readonly string[];
  readonly stations: readonly string[];
  readonly channels: readonly string[];
}

export interface SourceChannel {
  readonly network: string;
  readonly station: string;
  readonly location: string;
  readonly channel: string;
  readonly latitude_deg?: number;
  readonly longitude_deg?: number;
  readonly depth_m?: number;
  /** Default: the centre as the user named it, and the network's name and DOI in the StationXML. */
  readonly credit?: Station['credit'];
}

export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Time-outs, retries, redirects, proxies, limits on size and on connections, and the log of requests. */
export interface Http {
  /** The body of the reply, or undefined for 204. An error has the reply's `status`, if there was a reply. */
  request(url: string, options?: HttpOptions): Promise<Uint8Array | undefined>;
  /** What the user gave for the host of this address, and for no other. */
  credentials(url: string): Credentials | undefined;
}

export interface HttpOptions {
  /** Makes the request a POST. */
  readonly body?: string;
  /** Never logged, and left behind at a redirect to another host. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Answers this host's digest challenge. */
  readonly login?: { readonly user: string; readonly password: string };
  /** The body holds a secret: it is not logged, and follows no redirect to another host. */
  readonly secret?: boolean;
  /** Throw if the reply is not whole, and it is asked for again. */
  check?(bytes: Uint8Array): unknown;
}

export interface Credentials {
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
}
