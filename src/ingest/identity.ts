import { formatTime } from '../core/model/time.js';
import { sha256 } from '../core/trail/digest.js';

const MAX_PART = 48;

type Codes = Readonly<Record<'network' | 'station' | 'location' | 'sensor', string>>;

/** SEED spells an empty location `--`. */
export const plainLocation = (location: string): string => (location === '--' ? '' : location);

function sensorId({ network, station, location, sensor }: Codes): string {
  return [network || 'XX', station || 'UNKNOWN', plainLocation(location), sensor].map(safePart).join('.');
}

/** ESM takes `00` and an empty location for one sensor. */
export function sensorKey(codes: Codes): string {
  return sensorId(codes.location === '00' ? { ...codes, location: '' } : codes);
}

/** `NET.STA.LOC.SENSOR.EVENT`. Without an event id, the start time stands in. */
export function recordingId(first: Codes, eventId: string | undefined, start_ns: bigint | undefined): string {
  return `${sensorId(first)}.${eventId ? safePart(eventId) : start_ns === undefined ? 'undated' : timePart(start_ns)}`;
}

export function timePart(time_ns: bigint): string {
  return formatTime(time_ns).slice(0, 19).replace(/[-:]/g, '');
}

/** Text that is safe in a file name. What had to be changed ends in a hash, so that two names never become one. */
export function safePart(text: string): string {
  const safe = text.replace(/[^A-Za-z0-9_-]+/g, '_').slice(0, MAX_PART);
  return safe === text ? safe : `${safe.replace(/^_|_$/g, '')}_${sha256(text).slice(0, 6)}`;
}
