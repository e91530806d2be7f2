import { defineWriter, type Earthquake } from '../../../core/api.js';
import { faultCorners } from '../../../toolkit/index.js';
import { cutAtAntimeridian, type Position } from './antimeridian.js';
import { numberIn } from './digest.js';
import { stationOffsets } from './station-offsets.js';

export const geojson = defineWriter({
  name: 'geojson',
  version: '2',
  summary: 'offsets.geojson and ruptures.geojson: the stations with their offsets, and the outline of each rupture.',
  corrected: { '1': ['ruptures.geojson'] },
  create: () => ({
    summarize: (outcome) => ({
      stations: stationOffsets(outcome).map((line) =>
        feature('Point', [wrapped(numberIn(line, 'longitude')), line.latitude], line),
      ),
      outlines: outlinesOf(outcome.input.event),
    }),
    async finish({ summaries }, store) {
      const outlines = new Set<string>();
      function* stations() {
        for (const summary of summaries()) {
          summary.outlines.forEach((outline) => outlines.add(outline));
          yield* summary.stations;
        }
      }
      await store.write('offsets.geojson', collection(stations()));
      await store.write('ruptures.geojson', collection(outlines));
    },
  }),
});

const wrapped = (longitude_deg: number) => (longitude_deg > 180 ? longitude_deg - 360 : longitude_deg);

function feature(type: string, coordinates: unknown, properties: object): string {
  return JSON.stringify({ type: 'Feature', geometry: { type, coordinates }, properties }, (_, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(10)) : value,
  );
}

/** Seen from above: a vertical segment is a line. */
function outlinesOf({ id, rupture = [] }: Earthquake = {}): string[] {
  return rupture.map((segment) => {
    const [a, b, c, d] = faultCorners({ ...segment, longitude_deg: wrapped(segment.longitude_deg) }).map(
      (corner): Position => [corner.longitude_deg, corner.latitude_deg],
    );
    const properties = { event_id: id, ...segment };
    // RFC 7946 wants a ring closed and anticlockwise.
    const isRing = segment.dip_deg < 90;
    const parts = cutAtAntimeridian(isRing ? [a, d, c, b, a] : [a, b], isRing).map((part) => (isRing ? [part] : part));
    const type = isRing ? 'Polygon' : 'LineString';
    return parts.length === 1 ? feature(type, parts[0], properties) : feature(`Multi${type}`, parts, properties);
  });
}

function* collection(features: Iterable<string>): Iterable<string> {
  yield '{"type":"FeatureCollection","features":[';
  let separator = '\n';
  for (const text of features) {
    yield separator + text;
    separator = ',\n';
  }
  yield '\n]}\n';
}
