import type { Earthquake } from '../core/model/earthquake.js';
import { distanceAndAzimuth, pointOf, type Point } from '../signal/geodesy.js';
import { titleOf } from './events.js';

/** Of the first wave, of the S wave and of the slowest strong motion. */
const SPEED_KM_S = { first: 8, shear: 3.5, last: 2.5 };
/** Strong motion reaches no further. Without coordinates, an earthquake is taken to be this near. */
const DISTANCE_KM = { farthest: 1500, unknown: 50 };
/** Entries of a catalogue this close in time and place are one earthquake. */
const SAME = { origin_s: 2, distance_km: 50 };
/** An earthquake disturbs another's record if its amplitude is within this many decades of that one's. */
const RIVAL_DECADES = 0.5;

export interface HeldEvent {
  readonly event: Earthquake;
  /** A warning, if another shakes the station at the same time. */
  readonly overlap?: string;
}

/** The earthquakes whose S waves reach a station while it records, in order of time. */
export function eventsHeld(events: readonly Earthquake[], start_ns: bigint, end_ns: bigint, site?: Point): HeldEvent[] {
  const length_s = Number(end_ns - start_ns) / 1e9;
  const passing = events
    .flatMap((event) =>
      event.time_ns === undefined ? [] : passageOf(event, Number(event.time_ns - start_ns) / 1e9, site),
    )
    .filter(
      ({ distance_km, first_s, last_s }) => distance_km <= DISTANCE_KM.farthest && last_s >= 0 && first_s <= length_s,
    )
    .sort((a, b) => a.origin_s - b.origin_s || b.decades - a.decades)
    .filter((one, i, all) => {
      const apart = (name: keyof typeof SAME) => i === 0 || Math.abs(one[name] - all[i - 1][name]) > SAME[name];
      return apart('origin_s') || apart('distance_km');
    });
  return passing
    .filter(({ shear_s }) => shear_s >= 0 && shear_s <= length_s)
    .map((own) => {
      const rival = passing.find(
        (other) =>
          other !== own &&
          other.first_s <= own.last_s &&
          other.last_s >= own.first_s &&
          other.decades >= own.decades - RIVAL_DECADES,
      );
      return { event: own.event, overlap: rival && `its shaking overlaps that of the event ${titleOf(rival.event)}` };
    });
}

/** When an earthquake's waves pass, in s from the record's start, and roughly how strong they are. */
function passageOf(event: Earthquake, origin_s: number, site?: Point) {
  const { magnitude = 5, depth_km = 0 } = event;
  const epicentre = pointOf(event);
  const epicentral_km = site && epicentre ? distanceAndAzimuth(site, epicentre).distance_km : DISTANCE_KM.unknown;
  const distance_km = Math.hypot(epicentral_km, depth_km);
  // A slow rupture: 3 s at magnitude 5, and tenfold in two units.
  const rupture_s = 3 * 10 ** ((magnitude - 5) / 2);
  return {
    event,
    origin_s,
    distance_km,
    first_s: origin_s + distance_km / SPEED_KM_S.first,
    shear_s: origin_s + distance_km / SPEED_KM_S.shear,
    last_s: origin_s + distance_km / SPEED_KM_S.last + rupture_s,
    decades: 0.6 * magnitude - 1.3 * Math.log10(distance_km + 5),
  };
}
