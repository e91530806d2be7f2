import { defineWriter } from '../../../core/api.js';
import { distanceAndAzimuth, swapped, type Point } from '../../../signal/index.js';
import { numberIn, type Cells } from './digest.js';
import { DIRECTIONS, readMeasurements, type Measurement } from './measured-points.js';
import { stationOffsets } from './station-offsets.js';
import { csv, Groups } from './tables.js';

const COLUMNS = [
  ...['record', 'branch', 'event_id', 'station', 'source', 'point', 'separation_km'],
  ...['direction', 'pd_cm', 'other_cm', 'difference_cm'],
];
/** A little under the true length, so that no point within reach is passed over. */
const KM_PER_DEG = 111;

export const compareOffsets = defineWriter({
  name: 'compare-offsets',
  version: '1',
  summary: "offset-comparison.csv: each station's offset beside the nearest from GNSS, InSAR or a simulation.",
  needs: ['log'],
  options: {
    type: 'object',
    properties: {
      table: {
        type: 'string',
        format: 'file',
        description:
          'Offsets at points: latitude, longitude, and east_cm, north_cm, up_cm or los_cm. Without it, nothing is written.',
      },
      within: { type: 'number', exclusiveMinimum: 0, default: 3, description: 'The greatest separation, in km.' },
    },
  },
  check: ({ table }) => void (table && readMeasurements(table)),
  create: ({ log }, { table, within }) => ({
    summarize: (outcome) => (table ? stationOffsets(outcome) : []),
    async finish({ summaries }, store) {
      if (!table) return;
      const measurements = readMeasurements(table);
      const stations = [...summaries()].flat();
      const lines = stations.flatMap((station) => compare(station, measurements, within));
      const events = new Set(stations.map(({ event_id }) => event_id));
      if (events.size > 1 && measurements.some(({ event_id }) => !event_id))
        log.warn(`${table.name}: rows without an event_id were compared with the records of ${events.size} events`);
      if (lines.length === 0) log.warn(`${table.name}: nothing was paired: ${whyNone(stations, measurements, within)}`);
      await store.write('offset-comparison.csv', csv(COLUMNS, lines));
    },
  }),
});

/** With the nearest point of each source, in each direction. */
function compare(station: Cells, measurements: readonly Measurement[], within_km: number): Cells[] {
  const site: Point = { latitude_deg: numberIn(station, 'latitude'), longitude_deg: numberIn(station, 'longitude') };
  const nearest = new Groups<[string, number], { point?: Measurement; separation_km: number }>(() => ({
    separation_km: Infinity,
  }));
  for (const point of measurements) {
    if (Math.abs(point.latitude_deg - site.latitude_deg) * KM_PER_DEG > within_km) continue;
    if (point.event_id && point.event_id !== station.event_id) continue;
    const separation_km = distanceAndAzimuth(site, point).distance_km;
    const best = nearest.at([point.source, DIRECTIONS.indexOf(point.direction)]);
    if (separation_km <= within_km && separation_km < best.separation_km) Object.assign(best, { point, separation_km });
  }
  const offset = ['pd_east_cm', 'pd_north_cm', 'pd_up_cm'].map((name) => numberIn(station, name));
  return nearest.sorted().flatMap(([, { point, separation_km }]) => {
    if (!point) return [];
    const { name, source, direction, unit, offset_cm: other_cm } = point;
    const pd_cm = unit.reduce((sum, part, i) => sum + (part && part * offset[i]), 0);
    return {
      ...station,
      source,
      point: name,
      separation_km,
      direction,
      pd_cm,
      other_cm,
      difference_cm: pd_cm - other_cm,
    };
  });
}

function whyNone(stations: readonly Cells[], measurements: readonly Measurement[], within_km: number): string {
  if (stations.length === 0) return 'no station has both coordinates and an offset';
  const pairsIf = (change: (point: Measurement) => Partial<Measurement>) => {
    const changed = measurements.map((point) => ({ ...point, ...change(point) }));
    return stations.some((station) => compare(station, changed, within_km).length > 0);
  };
  if (pairsIf(swapped)) return 'its latitude and longitude seem swapped';
  if (pairsIf(() => ({ event_id: '' }))) return "its event_id is not the records'";
  return `no point is within ${within_km} km of a station; see the option within`;
}
