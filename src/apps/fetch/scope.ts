import { UsageError } from '../../core/errors.js';
import { addSeconds } from '../../core/model/time.js';
import type { EventSearch, ListedEvent, RecordSearch } from '../../core/plugins/source.js';
import { checkRanges } from './session.js';

/** Which records of an event to fetch. */
export interface Scope {
  /** From the epicentre. Default: by the magnitude. */
  readonly radius_km?: number;
  /** The window, around the origin time. Default: 60 s before, and after by the magnitude. */
  readonly before_s?: number;
  readonly after_s?: number;
  /** Codes, with the wildcards `*` and `?`. */
  readonly networks?: readonly string[];
  readonly stations?: readonly string[];
  /** In order of preference. Default: accelerometers, and then broadband seismometers. */
  readonly channels?: readonly string[];
  /** Take every sensor of a station, and not only the first that has data. */
  readonly all_sensors?: boolean;
}

const CHANNELS = ['HN?', 'HG?', 'HL?', 'EN?', 'BN?', 'HH?', 'BH?'];
/** For an event that has no magnitude yet. */
const ASSUMED_MAGNITUDE = 6;
const SECOND_NS = 1_000_000_000n;

export function checkScope(scope: Scope): void {
  checkRanges(scope, { radius_km: [0.001, 20_000], before_s: [0, 86_400], after_s: [1, 86_400] });
  for (const name of ['networks', 'stations', 'channels'] as const) {
    const wrong = scope[name]?.find((code) => !/^[\w*?-]{1,16}$/.test(code));
    if (wrong !== undefined)
      throw new UsageError(`--${name.slice(0, -1)} has "${wrong}"; expected codes, with * and ? as wildcards`);
  }
}

export function checkSearch(search: Pick<EventSearch, 'min_magnitude' | 'region'>): void {
  checkRanges(search, { min_magnitude: [-3, 10] });
  if (!search.region) return;
  const { south_deg, north_deg, west_deg, east_deg } = search.region;
  if (!(
    -90 <= south_deg &&
    south_deg < north_deg &&
    north_deg <= 90 &&
    Math.max(Math.abs(west_deg), Math.abs(east_deg)) <= 180
  ))
    throw new UsageError(
      '--region: expected SOUTH,NORTH,WEST,EAST, with latitudes rising within ±90 and longitudes within ±180',
    );
}

export function searchFor(listed: ListedEvent, scope: Scope): RecordSearch {
  const { time_ns, latitude_deg, longitude_deg, magnitude = ASSUMED_MAGNITUDE } = listed;
  if (time_ns === undefined || latitude_deg === undefined || longitude_deg === undefined)
    throw new Error('it needs an origin time and an epicentre');
  // 70 km at magnitude 4, 200 km at 6, and 560 km at 8.
  const { radius_km = Math.min(800, Math.round(10 ** (0.95 + 0.225 * magnitude))), before_s = 60 } = scope;
  // gmprocess's length for active regions, or longer where surface waves at 2.5 km/s would leave under 3 min of tail.
  const { after_s = Math.max(60 * (4.5 + 0.5 * magnitude), radius_km / 2.5 + 180) } = scope;
  const codes = (given: readonly string[] | undefined, fallback: string[]) =>
    given?.length ? given.map((code) => code.toUpperCase()) : fallback;
  return {
    event: { ...listed, latitude_deg, longitude_deg: longitude_deg > 180 ? longitude_deg - 360 : longitude_deg },
    radius_km,
    start_ns: (addSeconds(time_ns, -before_s) / SECOND_NS) * SECOND_NS,
    end_ns: (addSeconds(time_ns, after_s + 1) / SECOND_NS) * SECOND_NS,
    networks: codes(scope.networks, ['*']),
    stations: codes(scope.stations, ['*']),
    channels: codes(scope.channels, CHANNELS).map((code) => (/^\w\w$/.test(code) ? `${code}?` : code)),
  };
}
