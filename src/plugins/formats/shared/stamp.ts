import { formatTime, parseTime, type Outcome, type Trace } from '../../../core/api.js';
import { derivedSensor, type Product } from '../../../toolkit/index.js';
import { imprintFrom, imprintOf, siteIn, within, type Imprint } from './imprint.js';

// Formats with no field for codes, times or a history carry a stamp: a title line in AT2 and plain columns, and JSON
// in miniSEED and GSE.

const VERSION = 1;
const MARK = `groundline=${VERSION}`;
/** Characters for the imprint in a title line, which must stay within the head that readers look at. */
const TITLE_ROOM = 3000;
const POSITION = ['latitude_deg', 'longitude_deg', 'elevation_m', 'depth_m'] as const;

type Stamp = Omit<Trace, 'samples' | 'count'>;
type Fields = Readonly<Record<string, unknown>>;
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
    position: Object.fromEntries(POSITION.map((key) => [key, station[key]])),
  };
}

/** Undefined if its start cannot be read. */
function stampFrom(fields: Fields, number: (key: string) => number | undefined): Stamp | undefined {
  const text = (key: string) => (typeof fields[key] === 'string' ? fields[key] : undefined);
  const [id, start] = [text('event') ?? text('event_id'), text('start')];
  const start_ns = start === undefined ? undefined : parseTime(start);
  if (start !== undefined && start_ns === undefined) return undefined;
  const position = POSITION.flatMap((key) => (number(key) === undefined ? [] : [[key, number(key)] as const]));
  const site = { ...Object.fromEntries(position), ...siteIn(imprintFrom(fields)) };
  return {
    ...(Object.keys(site).length > 0 && { site }),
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
function titleOf(fields: Fields): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined && value !== '');
  const query = new URLSearchParams(given.map(([key, value]): [string, string] => [key, String(value)]));
  return String(query).replaceAll('&', ' ').replaceAll('%3A', ':');
}

export function titleStamp(outcome: Outcome, product: Product): string {
  const { place, sensor, channel, event, axes, processing, position } = fieldsOf(product);
  const fields = { ...place, sensor, channel, event, ...axes, processing, samples: product.component.acc.length };
  return `${MARK} ${titleOf({ ...fields, ...position, ...within(imprintOf(outcome, product), TITLE_ROOM, titleOf) })}`;
}

/** Undefined without a stamp. */
export function titleFields(text: string): Readonly<Record<string, string | undefined>> | undefined {
  const [, version, line] = /\bgroundline=(\d+)[ \t]([^\n,;"]*)/.exec(text) ?? [];
  if (!line) return undefined;
  if (Number(version) > VERSION)
    throw new Error(`it was written by a later groundline (title format ${version}); upgrade to read it`);
  return Object.fromEntries(new URLSearchParams(line.replace(/\s+/g, '&')));
}

export function readTitleStamp(text: string): TitleStamp | undefined {
  const fields = titleFields(text);
  if (!fields) return undefined;
  const number = (key: string) => (Number.isFinite(Number(fields[key])) ? Number(fields[key]) : undefined);
  const [stamp, count] = [stampFrom(fields, number), number('samples')];
  if (!stamp || count === undefined)
    throw new Error(`its title line "${MARK} ..." is damaged; expected samples=N and a start in ISO 8601`);
  return { ...stamp, count };
}

export const asciiJson = (value: object): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** One line of ASCII. It takes as much of the imprint as keeps it within `room` characters. */
export function jsonStamp(outcome: Outcome, product: Product, unit: string, room: number): string {
  const { place, sensor, channel, event, axes, processing, position } = fieldsOf(product);
  const fields = {
    version: VERSION,
    ...place,
    channel,
    sensor,
    event_id: event,
    ...axes,
    unit,
    processing,
    ...position,
  };
  const stamp = (imprint: Imprint) => asciiJson({ groundline: { ...fields, ...imprint } });
  return stamp(within(imprintOf(outcome, product), room - stamp({}).length, asciiJson));
}

const damaged = () => new Error('its groundline note is damaged');

/** Undefined for JSON that others wrote. */
export function jsonFields(json: string): Fields | undefined {
  if (!json.startsWith('{"groundline":')) return undefined;
  let fields: Fields;
  try {
    fields = { ...(JSON.parse(json) as { groundline: object }).groundline };
  } catch {
    throw damaged();
  }
  if (fields.version !== VERSION)
    throw new Error(`its groundline note has version ${String(fields.version)}; this release reads ${VERSION}`);
  return fields;
}

export function readJsonStamp(json: string): Stamp | undefined {
  const fields = jsonFields(json);
  if (!fields) return undefined;
  const stamp = stampFrom(fields, (key) => (typeof fields[key] === 'number' ? fields[key] : undefined));
  if (!stamp?.dt_s || typeof fields.unit !== 'string' || !fields.unit) throw damaged();
  return { ...stamp, unit: fields.unit };
}
