import { Rejection, type Component, type OptionFile, type Recording } from '../../core/api.js';
import type { Timing } from '../../signal/index.js';
import { readTable } from '../../toolkit/index.js';
import { zeroed, type Track } from './model/gnss.js';
import { readSeries, trackOf, type LengthUnit } from './series.js';

export interface GnssOptions {
  readonly gnss_cm?: number;
  readonly gnss_sigma_cm: number;
  readonly gnss_offsets?: OptionFile;
  readonly gnss_series?: OptionFile;
  readonly gnss_unit?: LengthUnit;
}

export interface GnssOffset {
  readonly offset: number;
  readonly sigma: number;
  /** The option or the file that gave it. */
  readonly source: string;
  readonly track?: Track;
}

export function checkGnss({ gnss_offsets, gnss_series, gnss_unit }: GnssOptions): string | undefined {
  if (gnss_offsets && gnss_series) return 'give gnss_offsets or gnss_series, not both';
  try {
    if (gnss_offsets) readOffsets(gnss_offsets);
    if (gnss_series && !readSeries(gnss_series, gnss_unit).hasUnit)
      return `${gnss_series.name} states no unit; set gnss_unit, or name the columns east_cm, north_cm and up_cm`;
  } catch (error) {
    return (error as Error).message;
  }
  return undefined;
}

/** What GNSS says of a component, if anything. A number given for it wins over the files. */
export function gnssOffset(
  component: Component,
  { station, event }: Recording,
  timing: Timing,
  { gnss_cm, gnss_sigma_cm: sigma, gnss_offsets, gnss_series, gnss_unit }: GnssOptions,
): GnssOffset | undefined {
  if (gnss_cm !== undefined) return { offset: gnss_cm, sigma, source: 'gnss_cm' };
  if (gnss_series) {
    const track = zeroed(trackOf(readSeries(gnss_series, gnss_unit), component), timing);
    if (!track) throw new Rejection(`${gnss_series.name} has no epochs just before the shaking, or none just after it`);
    return { offset: track.offset, sigma, source: gnss_series.name, track };
  }
  if (!gnss_offsets) return undefined;
  const rows = readOffsets(gnss_offsets).filter(
    (row) =>
      same(row.station, station.code) &&
      same(row.channel, component.channel) &&
      (!row.network || same(row.network, station.network)) &&
      (!row.event || !event?.id || same(row.event, event.id)),
  );
  if (rows.length > 1) throw new Error(`${rows[0].where} and ${rows[1].where} both give an offset for this component`);
  return rows.map((row) => ({ offset: row.offset, sigma: row.sigma ?? sigma, source: row.where }))[0];
}

const same = (a: string, b: string) => a.toUpperCase() === b.toUpperCase();

/** A batch asks for every component, so the last table is kept. */
let kept: { file: OptionFile; rows: ReturnType<typeof parseOffsets> } | undefined;

function readOffsets(file: OptionFile) {
  if (kept?.file.text !== file.text || kept.file.name !== file.name) kept = { file, rows: parseOffsets(file) };
  return kept.rows;
}

function parseOffsets({ name, text }: OptionFile) {
  return readTable(text, name, ['station', 'channel', 'gnss_cm']).rows.flatMap((row) => {
    const [offset, sigma] = [row.number('gnss_cm'), row.number('sigma_cm')];
    if (sigma !== undefined && sigma <= 0) throw new Error(`${row.where}: sigma_cm is ${sigma}; it must be above 0`);
    const [event, network, station, channel] = ['event', 'network', 'station', 'channel'].map(row.text);
    return offset === undefined ? [] : { where: row.where, event, network, station, channel, offset, sigma };
  });
}
