import type { Http, RecordSearch, SourceChannel } from '../../core/api.js';
import { queryList, textOf, withParameters, type Parameters } from './query.js';

/** A little under the least that a degree measures, so that no station in reach is missed. */
export const KM_PER_DEGREE = 110.5;
const COLUMNS = 17;

export function selectionOf({ start_ns, end_ns, networks, stations, channels }: RecordSearch): Parameters {
  const list = (codes: readonly string[]) => (codes.includes('*') ? undefined : codes.join());
  return {
    starttime: start_ns,
    endtime: end_ns,
    network: list(networks),
    station: list(stations),
    channel: list(channels),
  };
}

/** The channels that an FDSN station service lists around an event. */
export function listChannels(service: string, search: RecordSearch, http: Http): Promise<SourceChannel[]> {
  const url = withParameters(`${service}query`, {
    ...selectionOf(search),
    latitude: search.event.latitude_deg,
    longitude: search.event.longitude_deg,
    maxradius: Math.min(180, search.radius_km / KM_PER_DEGREE),
    level: 'channel',
    format: 'text',
  });
  return queryList(http, url, (bytes) => channelsIn(textOf(bytes)));
}

/** By position, since centres name the columns differently. */
export function channelsIn(text: string): SourceChannel[] {
  const rows = text.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('#'));
  return rows.map((row) => {
    const cells = row.split('|').map((cell) => cell.trim());
    if (cells.length < COLUMNS) throw new Error(`a line of its channel list has ${cells.length} of ${COLUMNS} columns`);
    const [network, station, location, channel] = cells;
    const number = (i: number) => (cells[i] !== '' && Number.isFinite(+cells[i]) ? +cells[i] : undefined);
    return {
      network,
      station,
      location: location === '--' ? '' : location,
      channel,
      latitude_deg: number(4),
      longitude_deg: number(5),
      depth_m: number(7),
    };
  });
}
