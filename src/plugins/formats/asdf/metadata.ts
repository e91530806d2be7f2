import { formatTime, type Earthquake, type Response, type Station } from '../../../core/api.js';
import { seedCodes, type Product } from '../../../toolkit/index.js';
import { document, element, leaf } from './xml.js';

/** Ends in `event_id=ID`, as ESM's do. QuakeML allows few characters here. */
export function eventUri({ id }: Earthquake): string {
  return id ? `smi:local/event?event_id=${id.replace(/[^\w.-]/g, '_')}` : 'smi:local/event';
}

/** QuakeML 1.2. */
export function quakeMl(event: Earthquake | undefined): string {
  const namespaces = { xmlns: 'http://quakeml.org/xmlns/bed/1.2', 'xmlns:q': 'http://quakeml.org/xmlns/quakeml/1.2' };
  const events = element('eventParameters', { publicID: 'smi:local/events' }, event && eventElement(event));
  return document(element('q:quakeml', namespaces, events));
}

function eventElement(event: Earthquake): string {
  const { name, time_ns, latitude_deg, longitude_deg, depth_km, magnitude, magnitude_type } = event;
  const uri = eventUri(event);
  const [origin, size] = ['origin', 'magnitude'].map((part) => uri.replace('/event', `/${part}`));
  const quantity = (tag: string, value: string | number | undefined) =>
    value !== undefined && element(tag, {}, leaf('value', value));
  const isLocated = time_ns !== undefined && latitude_deg !== undefined && longitude_deg !== undefined;
  return element(
    'event',
    { publicID: uri },
    isLocated && leaf('preferredOriginID', origin),
    magnitude !== undefined && leaf('preferredMagnitudeID', size),
    name && element('description', {}, leaf('text', name), leaf('type', 'earthquake name')),
    isLocated &&
      element(
        'origin',
        { publicID: origin },
        quantity('time', formatTime(time_ns)),
        quantity('latitude', latitude_deg),
        quantity('longitude', longitude_deg),
        quantity('depth', depth_km && Number((depth_km * 1000).toPrecision(12))),
      ),
    magnitude !== undefined &&
      element('magnitude', { publicID: size }, quantity('mag', magnitude), leaf('type', magnitude_type?.slice(0, 32))),
  );
}

/** StationXML 1.0. It demands coordinates, so unknown ones are written as 0, and a comment says so. */
export function stationXml(station: Station, products: readonly Product[]): string {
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
      ...position,
      leaf('Depth', station.depth_m ?? 0),
      leaf('Azimuth', turn(component.azimuth_deg, 0)),
      leaf('Dip', within(component.dip_deg, 90)),
      leaf('SampleRate', 1 / component.dt_s),
      component.instrument?.description && element('Sensor', {}, leaf('Description', component.instrument.description)),
      component.response && sensitivityOf(component.response),
    ),
  );
  const site = element(
    'Station',
    named(codes.station, station.code),
    unknown.length > 0 && comment(`Unknown, and written as 0: ${unknown.map(([name]) => name).join(', ')}.`),
    ...position,
    element('Site', {}, leaf('Name', station.name ?? '')),
    leaf('CreationDate', PLACEHOLDER_DATE),
    ...channels,
  );
  return document(
    element(
      'FDSNStationXML',
      { xmlns: 'http://www.fdsn.org/xml/station/1', schemaVersion: '1.0' },
      leaf('Source', 'groundline'),
      leaf('Created', PLACEHOLDER_DATE),
      element('Network', named(codes.network, station.network), site),
    ),
  );
}

/** The schema demands dates of creation, and the true one would make two runs differ. */
const PLACEHOLDER_DATE = '1970-01-01T00:00:00Z';

const comment = (text: string) => element('Comment', {}, leaf('Value', text));

/** The same angle, within the full turn that begins at `from_deg`. */
function turn(angle_deg: number | undefined, from_deg: number): number | undefined {
  return angle_deg === undefined ? undefined : angle_deg - 360 * Math.floor((angle_deg - from_deg) / 360);
}

function sensitivityOf({ sensitivity, frequency_hz = 0, input_unit }: Response): string {
  const unit = (tag: string, name: string) => element(tag, {}, leaf('Name', name));
  const gain = [leaf('Value', sensitivity), leaf('Frequency', frequency_hz)];
  const units = [unit('InputUnits', input_unit), unit('OutputUnits', 'COUNTS')];
  return element('Response', {}, element('InstrumentSensitivity', {}, ...gain, ...units));
}
