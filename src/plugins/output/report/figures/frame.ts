// What the maps and the plots against distance share. The page and `plot` both draw them, so they touch no DOM.
import { distanceAndAzimuth, RADIANS } from '../../../../signal/geodesy.js';
import { extentOf, innerSize, type Chart, type Mark } from '../../charts/chart.js';
import type { Place } from '../data.js';

export type Km = readonly [east: number, north: number];

export interface Layout {
  readonly width: number;
  /** The address of a recording's page. */
  link?(id: string): string;
}

/** A chart, unless it would be empty, and in words what it leaves out. */
export interface Figure {
  readonly chart?: Chart;
  readonly omitted: readonly string[];
}

/** A logarithmic axis has no place for a station above the source. */
export const NEAREST_KM = 0.1;
export const EPICENTRE: Mark = {
  kind: 'points',
  x: [0],
  y: [0],
  shape: 3,
  size: 6,
  colour: '#e69f00',
  label: 'epicentre',
};

/** Such as "2 recordings without coordinates are not drawn." */
export const omitted = (count: number, why: string): string[] =>
  count > 0 ? [`${count} recording${count === 1 ? '' : 's'} ${why} ${count === 1 ? 'is' : 'are'} not drawn.`] : [];

/** Azimuthal equidistant: distances and directions from the origin are true. */
export function project(origin: Place, place: Place): Km {
  const [from, to] = [origin, place].map(([longitude_deg, latitude_deg]) => ({ longitude_deg, latitude_deg }));
  const { distance_km, azimuth_deg } = distanceAndAzimuth(from, to);
  return [distance_km * Math.sin(azimuth_deg * RADIANS), distance_km * Math.cos(azimuth_deg * RADIANS)];
}

/** Axes that hold the points, with a kilometre as long on one as on the other. `origin` says where they count from. */
export function mapFrame(points: readonly Km[], width: number, origin: string) {
  const size = { width, height: 0.875 * width, x: { label: `east of ${origin} (km)` } };
  const pixels = innerSize(size);
  const extents = [0, 1].map((axis) => extentOf([points.map((point) => point[axis])]));
  const kmPerPixel = 1.2 * Math.max(...extents.map(([low, high], axis) => (high - low) / pixels[axis]));
  const [east, north] = extents.map(
    ([low, high], axis) =>
      [(low + high - kmPerPixel * pixels[axis]) / 2, (low + high + kmPerPixel * pixels[axis]) / 2] as const,
  );
  return { ...size, x: { ...size.x, domain: east }, y: { label: `north of ${origin} (km)`, domain: north } };
}

/** Recordings as points, each with its name and its link. */
export function points(
  found: readonly { id: string; name?: string; x: number; y: number }[],
  style: Partial<Mark>,
  { link }: Pick<Layout, 'link'>,
): Mark[] {
  const kept = found.filter(({ x, y }) => Number.isFinite(x + y));
  const [x, y] = [kept.map((point) => point.x), kept.map((point) => point.y)];
  const [names, links] = [kept.map(({ id, name = id }) => name), link && kept.map(({ id }) => link(id))];
  return kept.length > 0 ? [{ kind: 'points', x, y, names, links, ...style }] : [];
}
