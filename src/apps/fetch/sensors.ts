import { compareText } from '../../core/json.js';
import type { RecordSearch, SourceChannel, SourceContext } from '../../core/plugins/source.js';
import { groupBy } from '../../ingest/group.js';
import { fits } from '../../plugins/sources/query.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';
import type { Centre } from './centres.js';

/** The components of one instrument, as one centre offers them. */
export interface Sensor {
  /** `NET.STA.LOC.HN`, which is safe as a file name. */
  readonly id: string;
  readonly station: string;
  readonly centre: Centre;
  readonly channels: readonly SourceChannel[];
  readonly distance_km?: number;
}

export type Codes = Pick<SourceChannel, 'network' | 'station' | 'location' | 'channel'>;

export const channelId = ({ network, station, location, channel }: Codes) =>
  [network, station, location === '--' ? '' : location, channel].join('.');

/** These go into paths and requests. */
const SAFE_ID = /^\w[\w-]{0,15}\.\w[\w-]{0,15}\.[\w-]{0,8}\.\w{1,8}$/;

/** Every centre's sensors in reach, nearest station first, and at each station the preferred sensor first. */
export async function listSensors(
  centres: readonly Centre[],
  search: RecordSearch,
  context: SourceContext,
): Promise<Sensor[]> {
  const lists = centres.map((centre) =>
    sensorsAt(centre, search, context).catch((error: unknown) => (context.failed(centre.label, error), [])),
  );
  const rank = ({ channels }: Sensor) => search.channels.findIndex((pattern) => fits(channels[0].channel, pattern));
  const depth_m = ({ channels }: Sensor) => Math.abs(channels[0].depth_m ?? 0);
  const preferred = (await Promise.all(lists))
    .flat()
    .sort((a, b) => rank(a) - rank(b) || depth_m(a) - depth_m(b) || compareText(placeOf(a), placeOf(b)));
  return groupBy(preferred, ({ station }) => station)
    .sort(([a], [b]) => (a.distance_km ?? 0) - (b.distance_km ?? 0) || compareText(a.id, b.id))
    .flat();
}

const placeOf = ({ channels }: Sensor) => channels[0].location;

async function sensorsAt(centre: Centre, search: RecordSearch, context: SourceContext): Promise<Sensor[]> {
  const distanceTo = (channel: SourceChannel) => {
    const point = pointOf(channel);
    return point && distanceAndAzimuth(search.event, point).distance_km;
  };
  const isWanted = (channel: SourceChannel) => {
    if (!SAFE_ID.test(channelId(channel))) {
      const id = JSON.stringify(channelId(channel).slice(0, 60));
      context.failed(centre.label, `it lists the channel ${id}, whose codes are not letters and digits`);
      return false;
    }
    return (
      search.networks.some((pattern) => fits(channel.network.toUpperCase(), pattern)) &&
      search.stations.some((pattern) => fits(channel.station.toUpperCase(), pattern)) &&
      search.channels.some((pattern) => fits(channel.channel, pattern)) &&
      (distanceTo(channel) ?? 0) <= search.radius_km
    );
  };
  const listed = ((await centre.source.channels?.(search, context)) ?? []).filter(isWanted);
  const sensorId = (channel: SourceChannel) => channelId({ ...channel, channel: channel.channel.slice(0, 2) });
  return groupBy(listed, (channel) => `${sensorId(channel)} ${channel.credit?.centre}`).map((epochs) => ({
    id: sensorId(epochs[0]),
    station: `${epochs[0].network}.${epochs[0].station}`,
    centre,
    channels: groupBy(epochs, channelId).map(([first]) => first),
    distance_km: distanceTo(epochs[0]),
  }));
}
