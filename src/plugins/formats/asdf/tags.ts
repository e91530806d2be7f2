import { addSeconds, formatTime, type Recording } from '../../../core/api.js';
import { seedCodes, startOrPlaceholder, underscored, type Product } from '../../../toolkit/index.js';

/** ESM's `location_channel_event_type_processing`. */
export function tagOf(recording: Recording, channel: string, type: string, processing: string): string {
  const { location, fingerprint } = seedCodes(recording.station);
  const event = recording.id.slice(recording.id.lastIndexOf('.') + 1);
  const parts = [location || '00', channel, event, fingerprint ?? [], type, processing].flat();
  return underscored(parts.join('_')).toLowerCase();
}

export function seedId({ recording, channel }: Product): string {
  const { network, station, location } = seedCodes(recording.station);
  return [network, station, location, channel].join('.');
}

/** `NET.STA.LOC.CHA__START__END__TAG`. The tag is unique, so traces within one second never share a name. */
export function waveformName(product: Product, count: number, tag: string): string {
  const start_ns = startOrPlaceholder(product.component);
  const times = [start_ns, addSeconds(start_ns, (count - 1) * product.component.dt_s)].map(formatTime);
  const stray = times.find((time) => !/^(18|19|20|21)\d\d-/.test(time));
  if (stray) throw new Error(`${product.component.channel} reaches ${stray}; ASDF holds the years 1800 to 2199`);
  return [seedId(product), ...times.map((time) => time.slice(0, 19)), tag].join('__');
}

/** A DYNA key as an attribute's name: `VS30_M/S` is `vs30_m_s`. */
export const attributeName = (key: string): string => underscored(key).toLowerCase();

const IRREGULAR_KEYS = new Map(
  ['VS30_M/S', 'INSTRUMENT_ANALOG/DIGITAL', 'PGA_CM/S^2', 'PGV_CM/S', 'LATE/NORMAL_TRIGGERED'].map((key) => [
    attributeName(key),
    key,
  ]),
);

export const dynaKey = (attribute: string): string =>
  IRREGULAR_KEYS.get(attributeName(attribute)) ?? attribute.toUpperCase();
