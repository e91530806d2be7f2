import { stringify } from 'yaml';
import type { Earthquake } from '../../core/model/earthquake.js';
import { formatTime } from '../../core/model/time.js';
import { safePart } from '../../ingest/identity.js';

export const EVENT_FILE = 'event.yaml';

/** A catalogue's id, made safe as a folder's name and as a command's argument. */
export const safeId = (id: string): string => safePart(id.replace(/^-|^$/, '#$&'));

/** The event file that `run` reads. */
export function eventFileOf(event: Earthquake): string {
  const { id, name, time_ns, latitude_deg, longitude_deg, depth_km, magnitude, mechanism, rupture } = event;
  return stringify({
    id,
    name,
    time: time_ns === undefined ? undefined : formatTime(time_ns),
    latitude: latitude_deg,
    longitude: longitude_deg,
    depth_km,
    magnitude,
    // Left out, the type would be read as Mw.
    magnitude_type: magnitude === undefined ? undefined : event.magnitude_type || 'M',
    mechanism,
    rupture: rupture?.length
      ? rupture.map((segment) => ({
          latitude: segment.latitude_deg,
          longitude: segment.longitude_deg,
          top_km: segment.top_km,
          length_km: segment.length_km,
          width_km: segment.width_km,
          strike: segment.strike_deg,
          dip: segment.dip_deg,
          rake: segment.rake_deg,
          slip_cm: segment.slip_cm,
        }))
      : undefined,
  });
}
