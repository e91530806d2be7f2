import {
  defineReader,
  parseTime,
  readYaml,
  type Earthquake,
  type InputFile,
  type RuptureSegment,
} from '../../../core/api.js';
import { distanceAndAzimuth } from '../../../signal/index.js';
import { faultCoordinates } from '../../../toolkit/index.js';

type Vertex = [longitude_deg: number, latitude_deg: number, depth_km: number];

interface RuptureFile {
  metadata: Partial<
    Record<'id' | 'netid' | 'time' | 'locstring' | 'mech', string> &
      Record<'lat' | 'lon' | 'depth' | 'mag' | 'rake', number>
  >;
  features: { geometry: { type: string; coordinates: Vertex[][][] } }[];
}

const within = (minimum: number, maximum: number) => ({ type: 'number', minimum, maximum });
const listOf = (items: object, minItems = 1) => ({ type: 'array', items, minItems });
const text = { type: 'string' };
const SCHEMA = {
  type: 'object',
  required: ['metadata', 'features'],
  properties: {
    metadata: {
      type: 'object',
      properties: {
        ...{ id: text, netid: text, time: text, locstring: text, mech: text },
        ...{
          lat: within(-90, 90),
          lon: within(-180, 360),
          depth: within(-10, 800),
          mag: within(-3, 10),
          rake: within(-180, 360),
        },
      },
    },
    features: listOf({
      type: 'object',
      required: ['geometry'],
      properties: {
        geometry: {
          type: 'object',
          required: ['type', 'coordinates'],
          properties: { type: { enum: ['Point', 'MultiPolygon'] } },
          if: { properties: { type: { const: 'MultiPolygon' } } },
          then: { properties: { coordinates: listOf(listOf(listOf(listOf(within(-180, 800), 3), 5))) } },
        },
      },
    }),
  },
};
const MECHANISMS = new Map<string | undefined, Earthquake['mechanism']>([
  ['SS', 'SS'],
  ['RS', 'TF'],
  ['NM', 'NF'],
]);

export const ruptureReader = defineReader({
  name: 'shakemap-rupture',
  version: '1',
  summary: "ShakeMap's rupture.json: an earthquake and its rupture.",
  create: () => ({ detect, read: (file) => ({ events: [eventOf(file)] }) }),
});

function detect(file: InputFile): boolean {
  const head = file.headText();
  return (
    /^\s*\{/.test(head) &&
    (/"rupture type"/.test(head) ||
      (/rupture.*\.json$/i.test(file.name) && /"(FeatureCollection|features)"/.test(head)))
  );
}

function eventOf(file: InputFile): Earthquake {
  const { value, locate } = readYaml<RuptureFile>(file.text(), file.name, SCHEMA);
  const { id, netid = '', time, lat, lon, depth, mag, locstring, mech, rake } = value.metadata;
  const time_ns = time ? parseTime(time) : undefined;
  if (time && time_ns === undefined)
    throw new Error(`${locate(['metadata', 'time'])}: time is "${time}"; expected as in 2019-07-06T03:19:53Z`);
  const mechanism = MECHANISMS.get(mech);
  // ShakeMap writes a rake of 0 where it knows none.
  const rake_deg = rake || (mechanism === 'SS' ? rake : undefined);
  const rings = value.features.flatMap(({ geometry }) =>
    geometry.type === 'Point' ? [] : geometry.coordinates.flat(),
  );
  const rupture = rings.flatMap(segmentsOf).map((segment) => ({ ...segment, rake_deg }));
  return {
    // ComCat's ids begin with their network, which some files leave off.
    id: id && /^\d+$/.test(id) ? netid + id : id || undefined,
    name: locstring || undefined,
    time_ns,
    latitude_deg: lat,
    longitude_deg: lon,
    depth_km: depth,
    magnitude: mag,
    magnitude_type: mag === undefined ? undefined : 'Mw',
    mechanism,
    rupture: rupture.length > 0 ? rupture : undefined,
  };
}

/** A ring runs along the top edge, back along the bottom edge with as many vertices, and closes. */
function segmentsOf(ring: Vertex[]): RuptureSegment[] {
  const count = (ring.length - 1) / 2;
  if (!Number.isInteger(count) || ring.some(([, latitude_deg]) => Math.abs(latitude_deg) > 90))
    throw new Error(
      'a polygon of its rupture is not a top and a bottom edge of as many [longitude, latitude, depth], closed',
    );
  const [top, bottom] = [ring.slice(0, count), ring.slice(count, -1).reverse()];
  return top.slice(1).flatMap((end, i) => rectangleOf([top[i], end], [bottom[i], bottom[i + 1]]) ?? []);
}

const pointOf = ([longitude_deg, latitude_deg]: Vertex) => ({ latitude_deg, longitude_deg });
const meanOf = ([a, b]: number[]) => (a + b) / 2;

/** The rectangle on a quadrilateral's top edge, with its mean depths and its mean reach across the strike. */
function rectangleOf(top: Vertex[], bottom: Vertex[]): RuptureSegment | undefined {
  const [top_km, bottom_km] = [top, bottom].map((edge) => meanOf(edge.map(([, , depth_km]) => depth_km)));
  if (!(bottom_km > top_km))
    throw new Error(
      `a polygon of its rupture has its top at ${top_km} km and its bottom at ${bottom_km} km; expected the top edge first`,
    );
  const along = ([from, to]: Vertex[]) => {
    const { distance_km, azimuth_deg } = distanceAndAzimuth(pointOf(from), pointOf(to));
    const edge = {
      ...pointOf(from),
      top_km,
      length_km: distance_km,
      strike_deg: azimuth_deg,
      width_km: 0,
      dip_deg: 90,
    };
    return { edge, across_km: meanOf(bottom.map((vertex) => faultCoordinates(edge, pointOf(vertex)).across_km)) };
  };
  // Our rectangles dip to the right of their strike; ShakeMap's may dip either way. A metre across is vertical.
  const { edge, across_km } = along(top).across_km < -1e-3 ? along(top.toReversed()) : along(top);
  const [down_km, out_km] = [bottom_km - top_km, Math.max(0, across_km)];
  const dip_deg = (Math.atan2(down_km, out_km) * 180) / Math.PI;
  return edge.length_km > 0 ? { ...edge, width_km: Math.hypot(down_km, out_km), dip_deg } : undefined;
}
