// The files of "Input Data Formats" in the manual of USGS ShakeMap 4.
import { formatTime, type Earthquake, type RuptureSegment, type Station } from '../../core/api.js';
import { escapeMarkup, faultCorners, styleOfFaulting } from '../../toolkit/index.js';
import type { Channel } from './amplitudes.js';

export interface Sensor {
  readonly station: Station;
  readonly instrument?: string;
  readonly analog?: boolean;
  readonly channels: readonly Channel[];
}

/** ShakeMap cannot do without these. */
export const ORIGIN = ['time_ns', 'latitude_deg', 'longitude_deg', 'depth_km', 'magnitude'] as const;

const MECHANISMS = { NF: 'NM', TF: 'RS', SS: 'SS', U: 'ALL' };
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';

const rounded = (value: number) => Number(value.toPrecision(10));
const wrapped = (longitude_deg = 0) => rounded(longitude_deg - 360 * Math.round(longitude_deg / 360));

function attributes(given: Record<string, string | number | undefined>): string {
  return Object.entries(given)
    .flatMap(([name, value]) => (value === undefined ? [] : ` ${name}="${escapeMarkup(String(value))}"`))
    .join('');
}

export function eventXml(id: string, event: Earthquake, agency: { netid: string; network: string }): string {
  const { time_ns = 0n, rupture = [] } = event;
  const origin = {
    id,
    netid: agency.netid,
    network: agency.network,
    lat: event.latitude_deg,
    lon: wrapped(event.longitude_deg),
    depth: event.depth_km,
    mag: event.magnitude,
    // Python reads no more than microseconds.
    time: formatTime(time_ns).replace(/(\.\d{6})\d+/, '$1'),
    locstring: event.name ?? '',
    mech: MECHANISMS[event.mechanism ?? styleOfFaulting(rupture) ?? 'U'],
  };
  return `${DECLARATION}\n<earthquake${attributes(origin)}/>\n`;
}

export function stationsXml(sensors: readonly Sensor[], { time_ns = 0n }: Earthquake): string {
  // `created` is the origin time: the wall clock would make two runs differ.
  const open = `<stationlist${attributes({ created: String(time_ns / 1_000_000_000n) })}>`;
  return [DECLARATION, open, ...sensors.flatMap(stationLines), '</stationlist>\n'].join('\n');
}

function stationLines({ station, instrument = '', analog, channels }: Sensor): string[] {
  const netid = station.network || 'XX';
  const described = {
    code: station.code,
    name: station.name ?? station.code,
    insttype: instrument,
    lat: station.latitude_deg,
    lon: wrapped(station.longitude_deg),
    source: netid,
    netid,
    commtype: analog ? 'ANA' : 'DIG',
  };
  const comps = channels.flatMap(({ name, original, isVertical, amplitudes }) => [
    `    <comp${attributes({ name, originalname: original === name ? undefined : original, orientation: isVertical ? 'v' : 'h' })}>`,
    ...Object.entries(amplitudes).map(
      ([tag, { value, flag }]) =>
        `      <${tag}${attributes({ value: value === undefined ? 'nan' : rounded(value), flag })}/>`,
    ),
    '    </comp>',
  ]);
  return [`  <station${attributes(described)}>`, ...comps, '  </station>'];
}

/** Each segment is a closed ring: the top edge along the strike, then the bottom edge back. */
export function ruptureJson(rupture: readonly RuptureSegment[], reference: string): string {
  const rings = rupture.map((segment) => {
    const corners = faultCorners(segment).map((at) => [
      wrapped(at.longitude_deg),
      rounded(at.latitude_deg),
      rounded(at.depth_km),
    ]);
    return [...corners, corners[0]];
  });
  const geometry = { type: 'MultiPolygon', coordinates: [rings] };
  const features = [{ type: 'Feature', properties: { 'rupture type': 'rupture extent' }, geometry }];
  return `${JSON.stringify({ type: 'FeatureCollection', metadata: { reference }, features }, undefined, 2)}\n`;
}
