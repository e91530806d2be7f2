import { statSync } from 'node:fs';
import { messageOf, UsageError } from '../../core/errors.js';
import { defined } from '../../core/json.js';
import type { ChannelEpoch, Station } from '../../core/model/station.js';
import { readTextFile } from '../../core/text/file.js';
import { elementsAt, numberAt, opensElement, parseXml, textAt, xmlTime } from '../../toolkit/xml.js';
import { groupBy } from '../group.js';
import type { Library } from '../library.js';
import { scan } from '../scan.js';
import type { ChannelEntry, StationEntry } from './entry.js';
import { readStationTable, type StationRow } from './table.js';

export type Codes = Pick<Station, 'network' | 'code' | 'location'>;

/** ESM takes `00` and an empty location for one sensor. */
const place = (location: string) => (location === '--' || location === '00' ? '' : location.toUpperCase());

/** The stations of `--stations`. */
export class StationList {
  private readonly byCode: ReadonlyMap<string, StationRow[]>;

  constructor(rows: readonly StationRow[]) {
    // Later rows win: the narrower one, and then the one that starts later.
    const narrowness = ({ channel = '', location }: StationRow) =>
      2 * channel.replaceAll('?', '').length + Number(location !== undefined);
    const start = ({ start_ns = -(2n ** 70n) }: StationRow) => start_ns;
    const ranked = rows.toSorted((a, b) => narrowness(a) - narrowness(b) || Number(start(a) - start(b)));
    const groups = groupBy(ranked, ({ station }) => station.toUpperCase());
    this.byCode = new Map(groups.map((group) => [group[0].station.toUpperCase(), group]));
  }

  /** A table, or StationXML. */
  static async read(path: string, library: Library, warn: (message: string) => void): Promise<StationList> {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`--stations ${path}: this is a folder; give one table or StationXML file`);
    const text = readTextFile(path);
    const isXml = opensElement(text.slice(0, 2 ** 14), 'FDSNStationXML');
    const rows = isXml ? await xmlRows(text, path, library) : readStationTable(text, path, warn);
    if (rows.length === 0) throw new UsageError(`--stations ${path}: it holds no station`);
    return new StationList(rows);
  }

  /** A recording without a time takes only rows without dates, and one without a network only a code that is unique. */
  entryOf({ network, code, location }: Codes, channels: readonly string[], at_ns?: bigint): StationEntry | undefined {
    const namesakes = this.byCode.get(code.toUpperCase()) ?? [];
    const isUnique = namesakes.every((row) => row.network === namesakes[0].network);
    const rows = namesakes.filter(
      (row) =>
        (row.network.toUpperCase() === (network.toUpperCase() || 'XX') || (!network && isUnique)) &&
        (row.location === undefined || place(row.location) === place(location)) &&
        (row.start_ns === undefined || (at_ns !== undefined && row.start_ns <= at_ns)) &&
        (row.end_ns === undefined || (at_ns !== undefined && at_ns < row.end_ns)) &&
        channels.some((channel) => names(row, channel)),
    );
    if (rows.length === 0) return undefined;
    const merged = <T extends object>(parts: readonly (T | undefined)[]) =>
      Object.assign({}, ...parts.map(defined)) as T;
    const entries = [...new Set(channels)].sort().flatMap((channel) => {
      const own = rows.filter((row) => names(row, channel));
      const entry = merged<ChannelEntry>(own.flatMap((row) => [row.byLetter?.[channel.slice(-1)], row.sensor]));
      return Object.keys(entry).length > 0 ? [[channel, entry] as const] : [];
    });
    return { site: merged(rows.map(({ site }) => site)), channels: Object.fromEntries(entries) };
  }
}

/** `HN` names every channel of that sensor. */
function names({ channel: pattern = '' }: StationRow, channel: string): boolean {
  return [...pattern.toUpperCase()].every((letter, i) => letter === '?' || letter === channel[i]?.toUpperCase());
}

async function xmlRows(text: string, path: string, library: Library): Promise<StationRow[]> {
  const { epochs, unreadable } = await scan([path], library);
  for (const { reason } of unreadable) throw new UsageError(`--stations ${path}: ${reason}`);
  const rows = epochs.map(({ value }) => rowOf(value));
  const described = new Set(rows.map(({ network, station }) => `${network}.${station}`));
  // Only a file with more stations than these can have some without channels, and is parsed again.
  if ((text.match(/<(\w+:)?Station\s/g)?.length ?? 0) <= described.size) return rows;
  try {
    return [...rows, ...bareStations(text)];
  } catch (error) {
    throw new UsageError(`--stations ${path}: ${messageOf(error)}`);
  }
}

function rowOf({ azimuth_deg, dip_deg, response, instrument, site = {}, ...codes }: ChannelEpoch): StationRow {
  return { ...codes, site, sensor: { azimuth_deg, dip_deg, response, instrument } };
}

/** As a data centre sends them at `level=station`. */
function bareStations(text: string): StationRow[] {
  return elementsAt(parseXml(text), 'Network').flatMap((network) =>
    elementsAt(network, 'Station')
      .filter((station) => elementsAt(station, 'Channel').length === 0)
      .map((station) => ({
        network: network.attributes.code?.trim() ?? '',
        station: station.attributes.code?.trim() ?? '',
        start_ns: xmlTime(station.attributes.startDate),
        end_ns: xmlTime(station.attributes.endDate),
        site: {
          name: textAt(station, 'Site/Name'),
          latitude_deg: numberAt(station, 'Latitude'),
          longitude_deg: numberAt(station, 'Longitude'),
          elevation_m: numberAt(station, 'Elevation'),
        },
      })),
  );
}
