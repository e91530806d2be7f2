import { formatTime, type Earthquake } from '../../../core/api.js';
import { document, element, leaf } from './xml.js';

/** Ends in `event_id=ID`, as ESM's do. QuakeML allows few characters here. */
export function eventUri({ id }: Earthquake): string {
  return id ? `smi:local/event?event_id=${id.replace(/[^\w.-]/g, '_')}` : 'smi:local/event';
}

/** QuakeML 1.2. */
export function quakeMl(event: Earthquake | undefined, uri = event && eventUri(event)): string {
  const namespaces = { xmlns: 'http://quakeml.org/xmlns/bed/1.2', 'xmlns:q': 'http://quakeml.org/xmlns/quakeml/1.2' };
  const events = element('eventParameters', { publicID: 'smi:local/events' }, event && uri && eventElement(event, uri));
  return document(element('q:quakeml', namespaces, events));
}

function eventElement(event: Earthquake, uri: string): string {
  const { name, time_ns, latitude_deg, longitude_deg, depth_km, magnitude, magnitude_type } = event;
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
