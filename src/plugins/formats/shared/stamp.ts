import { formatTime, parseTime, type Trace } from '../../../core/api.js';
import { derivedSensor, type Product } from '../../../toolkit/index.js';

// Formats with no field for codes, times or a history carry a stamp: a title line in AT2 and plain columns, and JSON
// in miniSEED and GSE.

const VERSION = 1;
const MARK = `groundline=${VERSION}`;

type Stamp = Omit<Trace, 'samples' | 'count'>;
export type TitleStamp = Stamp & Pick<Trace, 'count'>;

function fieldsOf({ recording: { station, event }, component, processing }: Product) {
  const { channel, start_ns, dt_s, azimuth_deg, dip_deg, derived } = component;
  return {
    place: { network: station.network, station: station.code, location: station.location },
    sensor: derived ? derivedSensor(station.sensor) : station.sensor,
    channel,
    event: event?.id,
    axes: { start: start_ns === undefined ? undefined : formatTime(start_ns), dt_s, azimuth_deg, dip_deg },
    processing,
  };
}

/** Undefined if its start cannot be read. */
function stampFrom(
  text: (key: string) => string | undefined,
  number: (key: string) => number | undefined,
): Stamp | undefined {
  const [id, start] = [text('event') ?? text('event_id'), text('start')];
  const start_ns = start === undefined ? undefined : parseTime(start);
  if (start !== undefined && start_ns === undefined) return undefined;
  return {
    network: text('network') ?? '',
    station: text('station') ?? '',
    location: text('location') ?? '',
    sensor: text('sensor') ?? '',
    channel: text('channel') ?? '',
    event: id === undefined ? undefined : { id },
    start_ns,
    dt_s: number('dt_s'),
    azimuth_deg: number('azimuth_deg'),
    dip_deg: number('dip_deg'),
    history: 'processed',
    processing: text('processing'),
  };
}

/** Values are percent-encoded, so the line holds no separator and nothing that a spreadsheet would run. */
export function titleStamp(product: Product): string {
  const { place, sensor, channel, event, axes, processing } = fieldsOf(product);
  const fields = { ...place, sensor, channel, event, ...axes, processing, samples: product.component.acc.length };
  const given = Object.entries(fields).filter(([, value]) => value !== undefined && value !== '');
  const query = new URLSearchParams(given.map(([key, value]): [string, string] => [key, String(value)]));
  return `${MARK} ${String(query).replaceAll('&', ' ').replaceAll('%3A', ':')}`;
}

export function readTitleStamp(text: string): TitleStamp | undefined {
  const [, version, line] = /\bgroundline=(\d+)[ \t]([^\n,;"]*)/.exec(text) ?? [];
  if (!line) return undefined;
  if (Number(version) > VERSION)
    throw new Error(`it was written by a later groundline (title format ${version}); upgrade to read it`);
  const fields = new URLSearchParams(line.replace(/\s+/g, '&'));
  const field = (key: string) => fields.get(key) ?? undefined;
  const number = (key: string) => (Number.isFinite(Number(field(key))) ? Number(field(key)) : undefined);
  const [stamp, count] = [stampFrom(field, number), number('samples')];
  if (!stamp || count === undefined)
    throw new Error(`its title line "${MARK} ..." is damaged; expected samples=N and a start in ISO 8601`);
  return { ...stamp, count };
}

/** One line of ASCII. */
export function jsonStamp(product: Product, unit: string): string {
  const { place, sensor, channel, event, axes, processing } = fieldsOf(product);
  const fields = { version: VERSION, ...place, channel, sensor, event_id: event, ...axes, unit, processing };
  return JSON.stringify({ groundline: fields }).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Undefined for JSON that others wrote. */
export function readJsonStamp(json: string): Stamp | undefined {
  if (!json.startsWith('{"groundline":')) return undefined;
  const damaged = new Error('its groundline note is damaged');
  let fields: Record<string, unknown>;
  try {
    fields = { ...(JSON.parse(json) as { groundline: object }).groundline };
  } catch {
    throw damaged;
  }
  if (fields.version !== VERSION)
    throw new Error(`its groundline note has version ${String(fields.version)}; this release reads ${VERSION}`);
  const text = (key: string) => (typeof fields[key] === 'string' ? fields[key] : undefined);
  const number = (key: string) => (typeof fields[key] === 'number' ? fields[key] : undefined);
  const [stamp, unit] = [stampFrom(text, number), text('unit')];
  if (!stamp?.dt_s || !unit) throw damaged;
  return { ...stamp, unit };
}
