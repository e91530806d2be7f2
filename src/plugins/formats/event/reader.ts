import {
  defineReader,
  parseTime,
  readYaml,
  type Earthquake,
  type InputFile,
  type RuptureSegment,
} from '../../../core/api.js';
import { pointOf, swapped, type Point } from '../../../signal/index.js';
import { faultDistances, styleOfFaulting } from '../../../toolkit/index.js';
import { EVENT_SCHEMA, type EventEntry, type SegmentEntry } from './schema.js';

/** An error at a place inside one entry. */
type Complaint = (path: (string | number)[], message: string) => Error;

/** How far an epicentre may be mislocated, beyond the length of its rupture. */
const MISLOCATION_KM = 100;
const KEY = /(?:^[ \t-]*|[{,]\s*)["']?([a-z_]+)["']?[ \t]*:/gim;
const OF_EVENTS = ['time', 'depth', 'depth_km', 'magnitude', 'mag', 'mw', 'rupture'];
const OF_PLACES = ['id', 'latitude', 'longitude', 'lat', 'lon'];
/** Of pipelines, overrides and GeoJSON. */
const OF_OTHERS = ['steps', 'record', 'features'];

export const eventReader = defineReader({
  name: 'event',
  version: '2',
  summary: 'Earthquakes and their ruptures, in YAML or JSON.',
  richness: 0,
  create: () => ({ detect, read: (file) => ({ events: eventsIn(file) }) }),
});

/** By a few of its keys, so that a file with a slip in the others still gets an error that points at it. */
function detect(file: InputFile): boolean {
  const text = file.headText().replace(/(^|\s)#.*/g, '$1');
  const keys = new Set(Array.from(text.matchAll(KEY), ([, key]) => key.toLowerCase()));
  const count = (names: string[]) => names.filter((name) => keys.has(name)).length;
  const holdsSamples = /^[ \t]*[-+]?\.?\d[-+\d.,;e \t]*\r?\n/im.test(text);
  if (holdsSamples || count(OF_OTHERS) > 0) return false;
  const known = count(OF_EVENTS) + count(OF_PLACES);
  return (count(OF_EVENTS) > 0 && known > 1) || (known > 0 && /event.*\.(ya?ml|json)$/i.test(file.name));
}

function eventsIn(file: InputFile): Earthquake[] {
  const { value, locate } = parse(file);
  const entries = [value].flat();
  const ids = new Set<string | undefined>();
  return entries.map((entry, i) => {
    const fault: Complaint = (path, message) =>
      new Error(`${locate(Array.isArray(value) ? [i, ...path] : path)}: ${message}`);
    const event = eventOf(entry, fault);
    if (entries.length > 1 && event.id === undefined && event.time_ns === undefined)
      throw fault([], 'an event in a list needs an id or a time, to be matched with its records');
    if (event.id !== undefined && ids.has(event.id)) throw fault(['id'], `the id ${event.id} is there twice`);
    ids.add(event.id);
    return event;
  });
}

function parse(file: InputFile) {
  try {
    return readYaml<EventEntry | EventEntry[]>(file.text(), file.name, EVENT_SCHEMA);
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message
        .replace(/: latitude is -?\d.*/g, '$&. Are latitude and longitude swapped?')
        .replace(/: dip is (9\d|1[0-7]\d)\b.*/g, '$&. For a fault that dips to the left, start from its other end');
    throw error;
  }
}

function eventOf(entry: EventEntry, fault: Complaint): Earthquake {
  const { id, name, time, latitude, longitude, depth_km, magnitude, magnitude_type, mechanism } = entry;
  const time_ns = time === undefined ? undefined : parseTime(time);
  if (time !== undefined && time_ns === undefined)
    throw fault(['time'], `time is "${time}"; expected a date, year first, such as 2016-10-30T06:40:18Z`);
  const rupture = entry.rupture && [entry.rupture].flat().map(segmentOf);
  const event = {
    id: id === undefined ? undefined : String(id).trim(),
    name,
    time_ns,
    latitude_deg: latitude,
    longitude_deg: longitude,
    depth_km,
    magnitude,
    magnitude_type: magnitude === undefined ? undefined : (magnitude_type ?? 'Mw'),
    mechanism: mechanism ?? styleOfFaulting(rupture ?? []),
    rupture,
  };
  const epicentre = pointOf(event);
  if (epicentre && rupture) checkPlaces(epicentre, rupture, fault);
  return event;
}

function segmentOf({ latitude, longitude, strike, dip, rake, ...lengths }: SegmentEntry): RuptureSegment {
  return {
    latitude_deg: latitude,
    longitude_deg: longitude,
    strike_deg: strike,
    dip_deg: dip,
    rake_deg: rake,
    ...lengths,
  };
}

function checkPlaces(epicentre: Point, rupture: readonly RuptureSegment[], fault: Complaint): void {
  const reach_km = rupture.reduce((sum, { length_km }) => sum + length_km, MISLOCATION_KM);
  for (const [i, segment] of rupture.entries()) {
    const { rjb_km } = faultDistances(segment, epicentre);
    if (rjb_km <= reach_km) continue;
    const isNear = (point: Point, to: Point) => faultDistances({ ...segment, ...point }, to).rjb_km <= reach_km;
    const cause =
      isNear(swapped(segment), epicentre) || isNear(segment, swapped(epicentre))
        ? 'latitude and longitude are swapped in one of them'
        : 'check the latitude and longitude of both, and their signs';
    throw fault(['rupture', i], `the rupture is ${Math.round(rjb_km)} km from the epicentre; ${cause}`);
  }
}
