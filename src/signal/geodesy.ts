import { expect } from './expect.js';

export interface Point {
  readonly latitude_deg: number;
  readonly longitude_deg: number;
}

/** In one degree. */
export const RADIANS = Math.PI / 180;
const EARTH_RADIUS_KM = 6371;

const sinCos = (angle_deg: number) => [Math.sin(angle_deg * RADIANS), Math.cos(angle_deg * RADIANS)];

/** The azimuth of a horizontal vector: clockwise from north, from 0 to below 360. */
export function azimuthOf(east: number, north: number): number {
  expect.number({ east, north });
  return (Math.atan2(east, north) / RADIANS + 360) % 360;
}

/** Along the great circle, on a sphere. The azimuth is the one at `from`. */
export function distanceAndAzimuth(from: Point, to: Point): { distance_km: number; azimuth_deg: number } {
  expect.point({ from, to });
  const [sinFrom, cosFrom] = sinCos(from.latitude_deg);
  const [sinTo, cosTo] = sinCos(to.latitude_deg);
  const [sinApart, cosApart] = sinCos(to.longitude_deg - from.longitude_deg);
  const east = cosTo * sinApart;
  const north = cosFrom * sinTo - sinFrom * cosTo * cosApart;
  const up = sinFrom * sinTo + cosFrom * cosTo * cosApart;
  return {
    distance_km: EARTH_RADIUS_KM * Math.atan2(Math.hypot(east, north), up),
    azimuth_deg: azimuthOf(east, north),
  };
}

/** The inverse of `distanceAndAzimuth`. The longitude stays within 180° of the start's, so outlines do not wrap. */
export function destination(from: Point, distance_km: number, azimuth_deg: number): Point {
  expect.point({ from });
  expect.number({ distance_km, azimuth_deg });
  const [sinFrom, cosFrom] = sinCos(from.latitude_deg);
  const [sinArc, cosArc] = sinCos(distance_km / EARTH_RADIUS_KM / RADIANS);
  const [east, north] = sinCos(azimuth_deg);
  const sinTo = sinFrom * cosArc + cosFrom * sinArc * north;
  return {
    latitude_deg: Math.asin(sinTo) / RADIANS,
    longitude_deg: from.longitude_deg + Math.atan2(east * sinArc * cosFrom, cosArc - sinFrom * sinTo) / RADIANS,
  };
}

/** The place of a station or an event, if both its coordinates are known. */
export function pointOf({ latitude_deg, longitude_deg }: Partial<Point> = {}): Point | undefined {
  return latitude_deg === undefined || longitude_deg === undefined ? undefined : { latitude_deg, longitude_deg };
}

/** Where a point would be, had its latitude and longitude been written the other way round. */
export function swapped({ latitude_deg, longitude_deg }: Point): Point {
  expect.number({ latitude_deg, longitude_deg });
  return { latitude_deg: longitude_deg, longitude_deg: latitude_deg };
}
