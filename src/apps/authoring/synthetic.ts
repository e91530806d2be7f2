import type { Recording } from '../../core/model/recording.js';
import { createRecording } from '../../ingest/create.js';
import { applyBiquads } from '../../signal/biquad.js';
import { butterworth } from '../../signal/butterworth.js';
import { motionOf } from '../../signal/integrate.js';
import { peak } from '../../signal/statistics.js';

export interface SyntheticMotion {
  readonly seed: number;
  readonly pga_cm_s2: number;
  /** The permanent displacement. */
  readonly offset_cm: number;
  /** The step in the sensor's zero level, at the height of the shaking. */
  readonly tilt_cm_s2: number;
}

export const SYNTHETIC_DT_S = 0.005;
const [LENGTH_S, ONSET_S, FLING_S, TILT_S, NOISE_CM_S2] = [70, 15, 3, 18, 0.005];

/** A synthetic near-fault accelerogram: band-limited shaking, a one-cycle fling (Kamai et al. 2014), a tilt and noise. */
export function syntheticAcceleration({ seed, pga_cm_s2, offset_cm, tilt_cm_s2 }: SyntheticMotion): Float64Array {
  const dt_s = SYNTHETIC_DT_S;
  let state = seed;
  // Park and Miller's generator, between -1 and 1.
  const random = () => (2 * (state = (state * 48271) % 2147483647)) / 2147483647 - 1;
  const band = [...butterworth('highpass', 2, 1, dt_s), ...butterworth('lowpass', 4, 4, dt_s)];
  const wobble = applyBiquads(Float64Array.from({ length: LENGTH_S / dt_s }, random), band, true);
  // Shaped as a displacement, so that the shaking itself leaves no offset.
  const envelope = (t: number) => (t > 0 ? t ** 3 * Math.exp(-t / 1.1) : 0);
  const shaking = motionOf(
    wobble.map((value, i) => value * envelope(i * dt_s - ONSET_S)),
    dt_s,
  ).acc;
  const scale = pga_cm_s2 / peak(shaking);
  return shaking.map((value, i) => {
    const phase = (i * dt_s - ONSET_S - 1.5) / FLING_S;
    const fling =
      phase > 0 && phase < 1 ? ((2 * Math.PI * offset_cm) / FLING_S ** 2) * Math.sin(2 * Math.PI * phase) : 0;
    return value * scale + fling + (i * dt_s > TILT_S ? tilt_cm_s2 : 0) + NOISE_CM_S2 * random();
  });
}

/** A synthetic station, by channel. */
export const SYNTHETIC_STATION: Readonly<Record<string, SyntheticMotion>> = {
  HNE: { seed: 11, pga_cm_s2: 420, offset_cm: 40, tilt_cm_s2: 0.5 },
  HNN: { seed: 22, pga_cm_s2: 360, offset_cm: -25, tilt_cm_s2: -0.3 },
  HNZ: { seed: 33, pga_cm_s2: 280, offset_cm: -15, tilt_cm_s2: 0.05 },
};

/** Its three components, with a station and an earthquake. */
export function syntheticRecording(): Recording {
  return createRecording({
    station: { network: 'XX', code: 'DEMO', latitude_deg: 0.03, longitude_deg: 0.04 },
    event: {
      id: 'SYNTHETIC',
      time_ns: 13_000_000_000n,
      latitude_deg: 0,
      longitude_deg: 0,
      depth_km: 8,
      magnitude: 6.5,
    },
    components: Object.entries(SYNTHETIC_STATION).map(([channel, motion]) => ({
      channel,
      dt_s: SYNTHETIC_DT_S,
      start_ns: 0n,
      acc: syntheticAcceleration(motion),
    })),
  });
}
