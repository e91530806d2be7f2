import type { RuptureSegment } from '../core/model/earthquake.js';
import { expect } from '../signal/expect.js';
import { azimuthOf, destination, distanceAndAzimuth, RADIANS, type Point } from '../signal/geodesy.js';

export interface FaultDistances {
  /** To the surface projection. */
  readonly rjb_km: number;
  readonly rrup_km: number;
  /** From the line of the top edge; positive on the hanging wall. */
  readonly rx_km: number;
  /** Along the strike, beyond the nearer end. */
  readonly ry0_km: number;
}

/** A site's place from the fault's point: along the strike, and across it towards the dip. */
export function faultCoordinates(fault: RuptureSegment, site: Point): { along_km: number; across_km: number } {
  expect.point({ fault, site });
  const { distance_km, azimuth_deg } = distanceAndAzimuth(fault, site);
  const angle = (azimuth_deg - fault.strike_deg) * RADIANS;
  return { along_km: distance_km * Math.cos(angle), across_km: distance_km * Math.sin(angle) };
}

/** The top edge along the strike, then the bottom edge back. */
export function faultCorners(fault: RuptureSegment): (Point & { readonly depth_km: number })[] {
  expect.point({ fault });
  const { length_km, width_km, top_km, strike_deg, dip_deg } = fault;
  const corner = (along_km: number, down_km: number) => {
    const across_km = down_km * Math.cos(dip_deg * RADIANS);
    return {
      ...destination(fault, Math.hypot(along_km, across_km), strike_deg + azimuthOf(across_km, along_km)),
      depth_km: top_km + down_km * Math.sin(dip_deg * RADIANS),
    };
  };
  return [corner(0, 0), corner(length_km, 0), corner(length_km, width_km), corner(0, width_km)];
}

/** For a site at zero depth. */
export function faultDistances(fault: RuptureSegment, site: Point): FaultDistances {
  const { along_km, across_km } = faultCoordinates(fault, site);
  const { length_km, width_km, top_km } = fault;
  const [sin, cos] = [Math.sin(fault.dip_deg * RADIANS), Math.cos(fault.dip_deg * RADIANS)];
  const ry0_km = Math.max(0, -along_km, along_km - length_km);
  const down_km = Math.min(Math.max(across_km * cos - top_km * sin, 0), width_km);
  return {
    rjb_km: Math.hypot(Math.max(0, -across_km, across_km - width_km * cos), ry0_km),
    rrup_km: Math.hypot(across_km - down_km * cos, top_km + down_km * sin, ry0_km),
    rx_km: across_km,
    ry0_km,
  };
}

/** The segment with the least Rrup; of equals, the first. */
export function nearestSegment(rupture: readonly RuptureSegment[], site: Point): RuptureSegment {
  expect.that({ rupture }, () => rupture?.length > 0, 'at least one segment');
  const distances = rupture.map((fault) => faultDistances(fault, site).rrup_km);
  return rupture[distances.indexOf(Math.min(...distances))];
}

/** Rjb and Rrup are the least of any segment. Rx and Ry0 follow the nearest one's strike, to the rupture's far ends. */
export function ruptureDistances(rupture: readonly RuptureSegment[], site: Point): FaultDistances {
  const nearest = nearestSegment(rupture, site);
  const along = (point: Point) => faultCoordinates(nearest, point).along_km;
  const ends = rupture.flatMap((fault) => faultCorners(fault).slice(0, 2)).map(along);
  return {
    ...faultDistances(nearest, site),
    rjb_km: Math.min(...rupture.map((fault) => faultDistances(fault, site).rjb_km)),
    ry0_km: Math.max(0, Math.min(...ends) - along(site), along(site) - Math.max(...ends)),
  };
}

/** In km². */
export const areaOf = ({ length_km, width_km }: RuptureSegment): number => length_km * width_km;

/** Normal, thrust or strike-slip, by the mean rake over the area. Within 30° of horizontal, slip is strike-slip. */
export function styleOfFaulting(rupture: readonly RuptureSegment[]): 'NF' | 'TF' | 'SS' | undefined {
  expect.list({ rupture });
  let [along, up] = [0, 0];
  for (const fault of rupture) {
    if (fault.rake_deg === undefined) return undefined;
    // Both senses of strike-slip count alike, so that conjugate segments do not cancel.
    along += areaOf(fault) * Math.abs(Math.cos(fault.rake_deg * RADIANS));
    up += areaOf(fault) * Math.sin(fault.rake_deg * RADIANS);
  }
  if (rupture.length === 0) return undefined;
  const plunge_deg = Math.atan2(up, along) / RADIANS;
  return Math.abs(plunge_deg) <= 30 + 1e-9 ? 'SS' : plunge_deg > 0 ? 'TF' : 'NF';
}
