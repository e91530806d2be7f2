import type { OptionFile } from '../../../core/api.js';
import type { Point } from '../../../signal/index.js';
import { lengthsIn, readTableBy, type TableRow } from '../../../toolkit/index.js';

/** One offset that someone else measured or simulated. */
export interface Measurement extends Point {
  readonly name: string;
  readonly source: string;
  /** Empty if it holds for any event. */
  readonly event_id: string;
  readonly direction: (typeof DIRECTIONS)[number];
  /** East, north and up parts of the direction. */
  readonly unit: readonly number[];
  readonly offset_cm: number;
}

export const DIRECTIONS = ['east', 'north', 'up', 'los'] as const;
const AXES = { east: [1, 0, 0], north: [0, 1, 0], up: [0, 0, 1] };
const LOOK = ['los_east', 'los_north', 'los_up'];
const COORDINATES = [
  ['latitude', 'longitude'],
  ['lat', 'lon'],
  ['lat', 'long'],
  ['latitude_deg', 'longitude_deg'],
];

export function readMeasurements(file: OptionFile): Measurement[] {
  const [table, keys] = readTableBy(file, COORDINATES);
  const lengthsOf = lengthsIn(table, file.name, DIRECTIONS);
  let count = 0;
  const measurements = table.rows.flatMap((row) => {
    const lengths = lengthsOf(row);
    const given = DIRECTIONS.filter((direction) => direction in lengths);
    if (given.length === 0) return [];
    count++;
    const point = {
      ...placeOf(row, keys),
      name: row.text('name') || row.text('station') || row.text('site') || `point ${count}`,
      source: row.text('source'),
      event_id: row.text('event_id'),
    };
    return given.map((direction) => ({
      ...point,
      direction,
      unit: direction === 'los' ? lookOf(row) : AXES[direction],
      offset_cm: lengths[direction] ?? NaN,
    }));
  });
  if (count === 0) throw new Error(`${file.name}: no row holds an offset`);
  return measurements;
}

function placeOf(row: TableRow, keys: readonly string[]): Point {
  const [latitude_deg, longitude_deg] = keys.map((key) => row.number(key));
  if (latitude_deg === undefined || longitude_deg === undefined)
    throw new Error(`${row.where}: the point has no coordinates; give its ${keys.join(' and ')}`);
  if (Math.abs(longitude_deg) > 360) throw new Error(`${row.where}: ${keys[1]} is ${longitude_deg}; expected degrees`);
  if (Math.abs(latitude_deg) > 90)
    throw new Error(`${row.where}: ${keys[0]} is ${latitude_deg}; are latitude and longitude swapped?`);
  return { latitude_deg, longitude_deg };
}

function lookOf(row: TableRow): number[] {
  const unit = LOOK.map((column) => row.number(column) ?? NaN);
  const length = Math.hypot(...unit);
  if (Number.isNaN(length))
    throw new Error(`${row.where}: an offset along a line of sight needs its unit vector: ${LOOK.join(', ')}`);
  if (Math.abs(length - 1) > 0.02)
    throw new Error(`${row.where}: ${LOOK.join(', ')} must be a unit vector, but its length is ${length.toFixed(3)}`);
  return unit.map((part) => part / length);
}
