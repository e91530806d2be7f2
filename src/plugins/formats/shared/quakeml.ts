import type { Earthquake } from '../../../core/api.js';
import { elementsAt, numberAt, parseXml, textAt, xmlTime, type XmlElement } from '../../../toolkit/index.js';

/** The events of a QuakeML document, each with its preferred origin and magnitude. */
export function parseQuakeMl(text: string): Earthquake[] {
  const root = parseXml(text);
  if (root.name !== 'quakeml') throw new Error(`its root element is ${root.name}; expected quakeml`);
  return elementsAt(root, 'eventParameters/event')
    .filter((event) => textAt(event, 'type') !== 'not existing')
    .map(earthquakeOf);
}

function earthquakeOf(event: XmlElement): Earthquake {
  const preferred = (name: string, reference: string) => {
    const id = textAt(event, reference);
    return elementsAt(event, name).find(({ attributes }) => id !== undefined && attributes.publicID?.trim() === id);
  };
  const magnitudes = elementsAt(event, 'magnitude');
  const descriptions = elementsAt(event, 'description');
  const origin = preferred('origin', 'preferredOriginID') ?? elementsAt(event, 'origin').at(0);
  const magnitude =
    preferred('magnitude', 'preferredMagnitudeID') ??
    magnitudes.find((one) => /^mw/i.test(textAt(one, 'type') ?? '')) ??
    magnitudes.at(0);
  const mechanism =
    preferred('focalMechanism', 'preferredFocalMechanismID') ?? elementsAt(event, 'focalMechanism').at(0);
  const plane = elementsAt(mechanism, 'nodalPlanes').at(0)?.attributes.preferredPlane === '2' ? 2 : 1;
  const depth_m = numberAt(origin, 'depth/value');
  return {
    id: shortId(event.attributes.publicID?.trim() ?? ''),
    name: textAt(descriptions.find((one) => textAt(one, 'type') === 'earthquake name') ?? descriptions.at(0), 'text'),
    time_ns: xmlTime(textAt(origin, 'time/value')),
    latitude_deg: numberAt(origin, 'latitude/value'),
    longitude_deg: numberAt(origin, 'longitude/value'),
    depth_km: depth_m === undefined ? undefined : depth_m / 1000,
    magnitude: numberAt(magnitude, 'mag/value'),
    magnitude_type: textAt(magnitude, 'type'),
    mechanism: mechanismOf(numberAt(mechanism, `nodalPlanes/nodalPlane${plane}/rake/value`)),
  };
}

/** The catalogue's own id: what follows `event_id=` or `eventid=`, or else the last part of the path. */
function shortId(publicId: string): string | undefined {
  const id = /\b(?:event_?id|evid)=([^&;]+)/i.exec(publicId)?.[1] ?? publicId.split(/[/#=]/).findLast(Boolean);
  return id?.replace(/\.(quakeml|xml)$/, '');
}

/** Strike-slip within 30° of horizontal, as in Boore et al. (1997). */
function mechanismOf(rake_deg: number | undefined): Earthquake['mechanism'] {
  if (rake_deg === undefined) return undefined;
  const rise = Math.sin((rake_deg * Math.PI) / 180);
  return Math.abs(rise) <= 0.5 + 1e-9 ? 'SS' : rise > 0 ? 'TF' : 'NF';
}
