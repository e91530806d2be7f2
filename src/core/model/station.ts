/** A sensor and its site. A code that the file does not give is empty. */
export interface Station {
  readonly network: string;
  readonly code: string;
  readonly location: string;
  /** Band and instrument letters of its channels, such as HN. */
  readonly sensor: string;
  readonly name?: string;
  readonly latitude_deg?: number;
  readonly longitude_deg?: number;
  readonly elevation_m?: number;
  readonly depth_m?: number;
  /** Where the sensor is. `building` and `structure` (a dam, a bridge) move otherwise than the ground. */
  readonly housing?: 'free-field' | 'borehole' | 'building' | 'structure';
  /** In a building: 0 at the ground, and negative below it. */
  readonly floor?: number;
  /** Whose data these are, and the data centre that they came from. */
  readonly credit?: { readonly centre?: string; readonly citation?: string; readonly licence?: string };
  readonly vs30_m_s?: number;
  /** As the archive gives it; `B*` marks a class assigned without a measured Vs30. */
  readonly ec8_class?: string;
}

/** What is known of a site beyond its codes. */
export type Site = Omit<Station, 'network' | 'code' | 'location' | 'sensor'>;

export interface Instrument {
  readonly description?: string;
  readonly analog?: boolean;
  readonly natural_frequency_hz?: number;
  /** Fraction of critical. */
  readonly damping?: number;
  readonly full_scale_cm_s2?: number;
}

/** How ground motion became counts. */
export interface Response {
  /** The ground motion that the sensitivity refers to, as the metadata spell it: `M/S**2`, `nm/s`. */
  readonly input_unit: string;
  /** Counts for one `input_unit`, at `frequency_hz`. Negative for reversed polarity. */
  readonly sensitivity: number;
  readonly frequency_hz?: number;
  /** Real and imaginary parts, in rad/s. */
  readonly poles_rad_s?: readonly (readonly [number, number])[];
  readonly zeros_rad_s?: readonly (readonly [number, number])[];
  /** Where the metadata contradict themselves. It becomes a warning when the response is removed. */
  readonly doubt?: string;
}

/** A channel's metadata over a span of time, from a file such as StationXML. Without codes, it goes by its file's name. */
export interface ChannelEpoch {
  readonly network: string;
  readonly station: string;
  readonly location: string;
  readonly channel: string;
  readonly start_ns?: bigint;
  readonly end_ns?: bigint;
  readonly site?: Site;
  readonly azimuth_deg?: number;
  readonly dip_deg?: number;
  readonly response?: Response;
  readonly instrument?: Instrument;
  /** Used only if no other epoch gives the channel a response. */
  readonly fallback?: boolean;
}
