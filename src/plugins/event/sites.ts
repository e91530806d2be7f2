import type { Station } from '../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';

type Placed = { readonly station: Pick<Station, 'network' | 'code' | 'latitude_deg' | 'longitude_deg'> };

/** A little under the true length, so that no neighbour is passed over. */
const METRES_PER_DEG = 111_000;

/**
 * Groups sensors into sites. Each joins the first site whose first sensor is within reach, so that a dense array does
 * not become one long site. Where coordinates are missing, the station's codes decide.
 */
export function sitesOf<T extends Placed>(sensors: readonly T[], within_m: number): T[][] {
  const areTogether = ({ station: a }: T, { station: b }: T) => {
    if (Math.abs((a.latitude_deg ?? NaN) - (b.latitude_deg ?? NaN)) * METRES_PER_DEG > within_m) return false;
    const [here, there] = [pointOf(a), pointOf(b)];
    return here && there
      ? 1000 * distanceAndAzimuth(here, there).distance_km <= within_m
      : a.code !== '' && a.code === b.code && a.network === b.network;
  };
  const sites: T[][] = [];
  for (const sensor of sensors)
    if (!sites.find(([first]) => areTogether(first, sensor))?.push(sensor)) sites.push([sensor]);
  return sites;
}
