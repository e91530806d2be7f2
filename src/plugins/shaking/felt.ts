// Tables of observed intensities: by station, or by place.
import type { OptionFile, Recording } from '../../core/api.js';
import { distanceAndAzimuth, pointOf, type Point } from '../../signal/index.js';
import { readTableBy, type TableRow } from '../../toolkit/index.js';
import { sameName } from './stored-fit.js';

export interface Felt {
  readonly where: string;
  readonly intensity: number;
  /** Each is empty where the table does not say. */
  readonly station: string;
  readonly network: string;
  readonly event: string;
  readonly scale: string;
  readonly place?: Point;
}

const NUMERALS = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');

export function readFelt(file: OptionFile): Felt[] {
  const [table] = readTableBy(file, [
    ['station', 'intensity'],
    ['latitude', 'longitude', 'intensity'],
  ]);
  const seen = new Map<string, string>();
  return table.rows.flatMap((row) => {
    const intensity = intensityOf(row);
    if (intensity === undefined) return [];
    const [station, network, event, scale] = ['station', 'network', 'event_id', 'scale'].map(row.text);
    const place = pointOf({ latitude_deg: row.number('latitude'), longitude_deg: row.number('longitude') });
    if (!station && !place) throw new Error(`${row.where}: give a station, or a latitude and a longitude`);
    if (place && Math.abs(place.latitude_deg) > 90)
      throw new Error(`${row.where}: latitude is ${place.latitude_deg}; expected -90 to 90`);
    const key = [station, network, event].join().toLowerCase();
    if (station && seen.has(key)) throw new Error(`${row.where}: ${station} is there twice; see ${seen.get(key)}`);
    seen.set(key, row.where);
    return [{ where: row.where, intensity, station, network, event, scale, place }];
  });
}

/** Reads 6.5, VII, and a doubt between two neighbouring degrees, as in VI-VII or 6/7. */
function intensityOf(row: TableRow): number | undefined {
  const text = row.text('intensity');
  const degrees = text.split(/\s*[-–/]\s*/).map((part) => NUMERALS.indexOf(part.toUpperCase()) + 1 || Number(part));
  const [low, high] = degrees;
  const isDegrees = degrees.length === 1 ? low > 0 : degrees.length === 2 && low > 0 && high === low + 1;
  const value = isDegrees ? (low + (high ?? low)) / 2 : row.number('intensity');
  if (value === undefined || (value >= 1 && value <= 12)) return value;
  throw new Error(`${row.where}: intensity is "${text}"; expected 1 to 12, as in 6.5, VII or VI-VII`);
}

/** The row that names the station or, failing that, the nearest place within reach. */
export function feltAt(all: readonly Felt[], { station, event }: Recording, reach_km: number) {
  const fits = (given: string, ours = '') => !given || sameName(given, ours);
  const ofEvent = all.filter((felt) => fits(felt.event, event?.id));
  const named = ofEvent.find(
    (felt) => felt.station && fits(felt.station, station.code) && fits(felt.network, station.network),
  );
  const site = pointOf(station);
  let nearest: { felt: Felt; distance_km?: number } | undefined = named && { felt: named };
  if (nearest || !site) return nearest;
  for (const felt of ofEvent) {
    const distance_km = felt.place && !felt.station ? distanceAndAzimuth(site, felt.place).distance_km : Infinity;
    if (distance_km <= reach_km && distance_km < (nearest?.distance_km ?? Infinity)) nearest = { felt, distance_km };
  }
  return nearest;
}
