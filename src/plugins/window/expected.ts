// What an earthquake's origin, size and distance say of its record.
import type { Recording } from '../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';

/** No wave is faster through the crust and upper mantle, and little strong motion is slower. */
const SPEED_KM_S = { first: 8, last: 2.5 };
/** What is assumed where it is not known. */
const UNKNOWN = { farthest_km: 200, magnitude: 6.5 };
const MINUTE_NS = 60_000_000_000n;

/** When the earthquake can shake the station, in s from a given time. */
export interface Arrivals {
  readonly first_s: number;
  readonly last_s: number;
  /** How much earlier than `first_s` an onset may come, given the errors of a location. */
  readonly slack_s: number;
  readonly isToMinute: boolean;
  readonly isLocated: boolean;
}

function hypocentralKm({ station, event }: Recording): number | undefined {
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  return site && epicentre && Math.hypot(distanceAndAzimuth(site, epicentre).distance_km, event?.depth_km ?? 0);
}

export function arrivalsOf(recording: Recording, from_ns: bigint | undefined): Arrivals | undefined {
  const { time_ns, depth_km = 0, magnitude = UNKNOWN.magnitude } = recording.event ?? {};
  if (time_ns === undefined || from_ns === undefined) return undefined;
  const origin_s = Number(time_ns - from_ns) / 1e9;
  const distance_km = hypocentralKm(recording);
  const travel_s = (distance_km ?? depth_km) / SPEED_KM_S.first;
  // A slow rupture: 3 s at magnitude 5, and tenfold in two units.
  const rupture_s = 3 * 10 ** ((magnitude - 5) / 2);
  // Such a time may have been cut short or rounded.
  const isToMinute = time_ns % MINUTE_NS === 0n;
  return {
    first_s: origin_s + travel_s,
    last_s: origin_s + (distance_km ?? UNKNOWN.farthest_km) / SPEED_KM_S.last + rupture_s + (isToMinute ? 62 : 2),
    slack_s: 0.1 * travel_s + (isToMinute ? 35 : 5),
    isToMinute,
    isLocated: distance_km !== undefined,
  };
}

/**
 * The order of magnitude of the horizontal PGA, in cm/s², for screening only. It has the form of Fukushima and Tanaka
 * (1990), with a steeper fall below magnitude 5 and a gentler one beyond 300 km, which are ours.
 */
export function expectedPga(recording: Recording): number | undefined {
  const [magnitude, distance_km] = [recording.event?.magnitude, hypocentralKm(recording)];
  if (magnitude === undefined || distance_km === undefined) return undefined;
  const size = 10 ** (0.41 * magnitude);
  const loss = 0.0034 * Math.min(distance_km, 300) + 0.55 * Math.max(0, 5 - magnitude);
  return (size / (Math.max(distance_km, 3) + 0.032 * size)) * 10 ** (1.3 - loss) * Math.min(1, 300 / distance_km);
}
