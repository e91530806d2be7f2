import type { Component, Outcome } from '../../../core/api.js';
import { seedCodes, type Product } from '../../../toolkit/index.js';
import { termsOf } from '../shared/imprint.js';
import { responseXml } from './response-xml.js';
import { document, element, leaf } from './xml.js';

/** StationXML 1.0. It demands coordinates, so unknown ones are written as 0, and a comment says so. */
export function stationXml({ input, trail }: Outcome, products: readonly Product[], description?: string): string {
  const { station } = input;
  const codes = seedCodes(station);
  const within = (value: number | undefined, limit: number) => (Math.abs(value ?? NaN) <= limit ? value : undefined);
  const place = {
    Latitude: within(station.latitude_deg, 89.999999),
    Longitude: within(turn(station.longitude_deg, -180), 180),
    Elevation: station.elevation_m,
  };
  const position = Object.entries(place).map(([name, value]) => leaf(name, value ?? 0));
  const unknown = Object.entries({ ...place, Depth: station.depth_m }).filter(([, value]) => value === undefined);
  const named = (code: string, original: string) => ({
    code,
    alternateCode: (code !== original && original) || undefined,
  });

  const firsts = products.filter(
    (product, i) => i === products.findIndex(({ channel }) => channel === product.channel),
  );
  const channels = firsts.map(({ channel, component }) =>
    element(
      'Channel',
      { ...named(channel, component.channel), locationCode: codes.location },
      component.start_ns === undefined && comment('The start time is unknown: 1970-01-01 is a placeholder.'),
      ...turnedResults(component, products.filter((one) => one.channel === channel)).map(comment),
      ...position,
      leaf('Depth', station.depth_m ?? 0),
      leaf('Azimuth', turn(component.azimuth_deg, 0)),
      leaf('Dip', within(component.dip_deg, 90)),
      leaf('SampleRate', 1 / component.dt_s),
      component.instrument?.description && element('Sensor', {}, leaf('Description', component.instrument.description)),
      component.response && responseXml(component.response, trail.version === 1),
    ),
  );
  const site = element(
    'Station',
    named(codes.station, station.code),
    leaf('Description', description),
    station.floor !== undefined && comment(`Floor: ${station.floor}`),
    unknown.length > 0 && comment(`Unknown, and written as 0: ${unknown.map(([name]) => name).join(', ')}.`),
    ...position,
    element('Site', {}, leaf('Name', station.name ?? '')),
    leaf('Vault', station.housing),
    leaf('CreationDate', PLACEHOLDER_DATE),
    ...channels,
  );
  // Terms that only an input's header states stay in the header.
  const terms = trail.publisher || trail.credit ? termsOf(trail, input.components[0] ?? { header: {} }) : {};
  const notes = Object.entries(terms).map(([name, text]) => comment(`${name}: ${text}`));
  return document(
    element(
      'FDSNStationXML',
      { xmlns: 'http://www.fdsn.org/xml/station/1', schemaVersion: '1.0' },
      leaf('Source', 'groundline'),
      leaf('Sender', terms.publisher),
      leaf('Created', PLACEHOLDER_DATE),
      element('Network', named(codes.network, station.network), ...notes, site),
    ),
  );
}

/** A channel has one direction here, that of the input. Results of engine 1 went without this note. */
function turnedResults(first: Component, products: readonly Product[]): string[] {
  return products
    .filter(({ component: { grade, azimuth_deg, dip_deg } }) => grade && (azimuth_deg !== first.azimuth_deg || dip_deg !== first.dip_deg))
    .map(({ processing, component: { azimuth_deg = '?', dip_deg = '?' } }) => `The result ${processing} has azimuth ${azimuth_deg} and dip ${dip_deg}.`);
}

/** The schema demands dates of creation, and the true one would make two runs differ. */
const PLACEHOLDER_DATE = '1970-01-01T00:00:00Z';

const comment = (text: string) => element('Comment', {}, leaf('Value', text));

/** The same angle, within the full turn that begins at `from_deg`. */
function turn(angle_deg: number | undefined, from_deg: number): number | undefined {
  return angle_deg === undefined ? undefined : angle_deg - 360 * Math.floor((angle_deg - from_deg) / 360);
}

