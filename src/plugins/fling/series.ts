import { parseTime, type Component, type OptionFile } from '../../core/api.js';
import { readTable, type Table, type TableRow } from '../../toolkit/index.js';
import type { Track } from './model/gnss.js';

export const CM_PER_UNIT = { m: 100, cm: 1, mm: 0.1 } as const;
export type LengthUnit = keyof typeof CM_PER_UNIT;

/** The positions of one GNSS station, in order of time. */
export interface GnssSeries {
  /** The first epoch. Undefined if the file counts seconds from the record's first sample. */
  readonly start_ns?: bigint;
  readonly times_s: readonly number[];
  readonly positions_cm: readonly (readonly [east: number, north: number, up: number])[];
  /** False if neither the file nor the caller gave a unit, so that centimetres are a guess. */
  readonly hasUnit: boolean;
}

const AXES = [
  ['east', 'e'],
  ['north', 'n'],
  ['up', 'u', 'z', 'vertical'],
];

/** Reads time, east, north and up: under a header, whose names may carry the unit, or as four bare columns. */
export function readSeries({ name, text }: OptionFile, unit?: LengthUnit): GnssSeries {
  const { headed, time, added } = withHeader(text, name);
  try {
    return seriesOf(readTable(headed, name, [time]), time, name, unit);
  } catch (error) {
    // A header that we added is not a line of the user's file.
    const rest = (error as Error).message.slice(name.length).replace(/^:(\d+)/, (_, line) => `:${line - added}`);
    throw new Error(name + rest, { cause: error });
  }
}

function seriesOf(table: Table, time: string, name: string, unit?: LengthUnit): GnssSeries {
  const axes = AXES.map((names) => {
    const pattern = new RegExp(`^(?:${names.join('|')})(?:[\\s_([-]+(m|cm|mm)[)\\]]?)?$`, 'i');
    const match = table.columns.map((column) => pattern.exec(column)).find(Boolean);
    if (!match)
      throw new Error(
        `${name}: no column "${names[0]}", "${names[0]}_cm" or "${names[0]}_m" among ${table.columns.join(', ')}`,
      );
    const stated = match[1]?.toLowerCase() as LengthUnit | undefined;
    if (stated && unit && stated !== unit) throw new Error(`${name}: "${match[0]}" is in ${stated}, not ${unit}`);
    return { column: match[0], unit: stated ?? unit };
  });
  const epochs = table.rows.flatMap((row) => {
    const [east, north, up] = axes.map((axis) => (row.number(axis.column) ?? NaN) * CM_PER_UNIT[axis.unit ?? 'cm']);
    return Number.isNaN(east + north + up) ? [] : { row, position: [east, north, up] as const };
  });
  if (epochs.length < 2) throw new Error(`${name}: a GNSS series needs at least two epochs with east, north and up`);
  const start_ns = dateOf(epochs[0].row.text(time));
  const timed = epochs
    .map(({ row, position }) => ({ where: row.where, time_s: secondsOf(row, time, start_ns), position }))
    .sort((a, b) => a.time_s - b.time_s);
  const repeat = timed.find(({ time_s }, i) => time_s === timed[i - 1]?.time_s);
  if (repeat)
    throw new Error(
      `${repeat.where}: this time is there twice; a series holds one station, timed to the second or finer`,
    );
  return {
    start_ns,
    times_s: timed.map(({ time_s }) => time_s),
    positions_cm: timed.map(({ position }) => position),
    hasUnit: axes.every((axis) => axis.unit),
  };
}

const HEADING = /(?:^|[\s,;|"])(time(?:_s|_utc| ?[([](?:s|utc)[)\]])?)(?:[\s,;|"]|$)/i;
/** Numbers and dates only, and several of them. */
const EPOCH = /^(?=.*\d[\s,;|"]+[-+.\d].*\d[\s,;|"]+[-+.\d])[-+\d\s.,;:|/"eTZ]+$/;

function withHeader(text: string, name: string) {
  const lines = text.split('\n');
  const first = lines.slice(0, 50).findIndex((line) => EPOCH.test(line.slice(0, 200)));
  const above = lines.slice(0, first < 0 ? 50 : first);
  const header = above.findLastIndex((line) => HEADING.test(line) && /\b(east|north|e|n)(\b|_)/i.test(line));
  if (header >= 0 || first < 0) {
    const time = HEADING.exec(lines[header] ?? '')?.[1] ?? 'time';
    // NumPy and gnuplot put the header behind a comment sign.
    const bare = lines.map((line, i) => (i < header ? '' : i === header ? line.replace(/^\s*#\s*/, '') : line));
    return { headed: bare.join('\n'), time, added: 0 };
  }
  // Another header could give the axes in another order.
  const other = above.find((line) => /\b(east|north|e|n)(\b|_).*\b(east|north|e|n)(\b|_)/i.test(line));
  if (other) throw new Error(`${name}: no column "time" in the header "${other.trim().slice(0, 80)}"`);
  const separator = [';', '\t', ',', '|'].find((mark) => lines[first].includes(mark)) ?? ' ';
  const titled = [['time', 'east', 'north', 'up'].join(separator), ...lines.map((line, i) => (i < first ? '' : line))];
  return { headed: titled.join('\n'), time: 'time', added: 1 };
}

const dateOf = (text: string) => (/^\d{4}\D\d\d\D\d\d|^\d{8}[T_ ]/.test(text) ? parseTime(text) : undefined);

function secondsOf(row: TableRow, column: string, start_ns: bigint | undefined): number {
  const text = row.text(column);
  const time_ns = dateOf(text);
  if (start_ns !== undefined && time_ns !== undefined) return Number(time_ns - start_ns) / 1e9;
  const seconds = start_ns === undefined && /^[-+\d.,e]+$/i.test(text) ? row.number(column) : undefined;
  if (seconds !== undefined) return seconds;
  throw new Error(
    `${row.where}: the time is "${text}"; expected all times like 2014-04-01T23:46:47Z, or all in seconds`,
  );
}

/** The series along a component and on its clock. `shift_s` is added to the GNSS times. */
export function trackOf(series: GnssSeries, component: Component, shift_s = 0): Track {
  const { channel, azimuth_deg, dip_deg = 0, start_ns, offset_s } = component;
  if (azimuth_deg === undefined && Math.abs(dip_deg) !== 90)
    throw new Error(`the direction of ${channel} is not known, so GNSS cannot be projected on it`);
  let origin_s = -offset_s;
  if (series.start_ns !== undefined) {
    if (start_ns === undefined)
      throw new Error(`${channel} has no start time; give the GNSS times in seconds from its first sample`);
    origin_s = Number(series.start_ns - start_ns) / 1e9;
  }
  const [azimuth, dip] = [azimuth_deg ?? 0, dip_deg].map((degrees) => (degrees * Math.PI) / 180);
  const along = ([east, north, up]: GnssSeries['positions_cm'][number]) =>
    Math.cos(dip) * (east * Math.sin(azimuth) + north * Math.cos(azimuth)) - up * Math.sin(dip);
  return {
    times_s: Float64Array.from(series.times_s, (time_s) => time_s + origin_s + shift_s),
    values: Float64Array.from(series.positions_cm, along),
  };
}
