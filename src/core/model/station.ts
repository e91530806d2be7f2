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
  /** The unit that the file names, where its reader has restated the response for another. */
  readonly stated_unit?: string;
  /** From the sensor to the last filter, where the metadata give them. */
  readonly stages?: readonly ResponseStage[];
}

/** One stage of a response, as SEED and StationXML describe it. */
export interface ResponseStage {
  readonly input_unit?: string;
  readonly output_unit?: string;
  /** At `frequency_hz`. */
  readonly gain?: number;
  readonly frequency_hz?: number;
  /** A plain amplifier has none. */
  readonly filter?: ResponseFilter;
  readonly decimation?: {
    /** Of the stage's input. */
    readonly rate_hz: number;
    readonly factor: number;
    readonly offset: number;
    readonly delay_s: number;
    /** How much of the delay the recorder has taken out of the time stamps. */
    readonly correction_s: number;
  };
}

/** `variable` is Laplace's s, in rad/s or in Hz, or the z of a digital filter. A FIR filter has no denominator. */
export type ResponseFilter =
  | {
      readonly kind: 'poles-zeros';
      readonly variable: 'rad/s' | 'Hz' | 'z';
      readonly zeros: readonly (readonly [number, number])[];
      readonly poles: readonly (readonly [number, number])[];
      /** A0, which makes the gain 1 at `frequency_hz`. */
      readonly factor: number;
      readonly frequency_hz?: number;
    }
  | {
      readonly kind: 'coefficients';
      readonly variable: 'rad/s' | 'Hz' | 'z';
      readonly numerator: readonly number[];
      readonly denominator: readonly number[];
    }
  | {
      readonly kind: 'list';
      readonly points: readonly (readonly [frequency_hz: number, amplitude: number, phase_deg: number])[];
    };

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
