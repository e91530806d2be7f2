import {
  defineReader,
  G_CM_S2,
  parseUnit,
  utcToNs,
  type Earthquake,
  type Quantity,
  type Response,
  type Trace,
} from '../../../core/api.js';
import {
  directionOf,
  DOWN,
  firstNumber,
  horizontal,
  Lines,
  magnitudeIn,
  numberAfter,
  numberedLines,
  openingLines,
  positiveField,
  timeIn,
  titleAsCode,
  UP,
  type Direction,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { imprintFrom, siteIn } from '../shared/imprint.js';
import { placeIn, type Place } from '../shared/place.js';
import { axisOf, bySensor, type Placed } from '../shared/sensors.js';
import { commentFields } from './comments.js';
import { OPENING, readChannel, type Channel } from './layout.js';

// The codes are those of the specification's tables.
const QUANTITIES: Record<number, Quantity> = { 1: 'acceleration', 2: 'velocity', 3: 'displacement' };
const UNITS: Record<number, string> = {
  ...{ 2: 'g', 4: 'cm/s2', 5: 'cm/s', 6: 'cm', 7: 'in/s2', 8: 'in/s', 9: 'in' },
  ...{ 10: 'gal', 11: 'mg', 12: 'ug', 50: 'counts' },
};
const VERTICALS: Record<number, Direction> = { 400: UP, 401: DOWN, 402: UP };
const MAGNITUDES = Object.entries({ Mw: 13, ML: 15, Ms: 14, M: 16 });

export const cosmosReader = defineReader({
  name: 'cosmos',
  version: '2',
  summary: 'COSMOS V0, V1 and V2.',
  richness: 2,
  create: () => ({
    detect: (file) => OPENING.test(openingLines(file, 1)),
    read(file) {
      if (/^.*spectr.*\(Format v/im.test(openingLines(file, 1))) return { skipped: 'a response spectrum' };
      const channels = Lines.of(file.text()).sections(OPENING).map(readChannel);
      // As written, since a comment that runs on may break at a space or a comma.
      const texts = file
        .text()
        .split(new RegExp(`^(?=.{0,400}${OPENING.source})`, 'im'))
        .slice(-channels.length);
      const motions = channels.flatMap((channel, i) =>
        (channel.integer(2) ?? 1) in QUANTITIES ? describe(channel, commentFields(texts.at(i) ?? '')) : [],
      );
      return { traces: bySensor(motions), skipped: 'it holds no ground motion' };
    },
  }),
});

/** `own` is what our own files say in their comments, where the header has no room for it. */
function describe(channel: Channel, own: Record<string, string | undefined> = {}): Placed {
  const { integer, real, count, samples, announcement, comments } = channel;
  const text = channel.text.join('\n');
  const line = (pattern: RegExp) => channel.text.find((line) => pattern.test(line)) ?? '';
  const [stationLine, channelLine] = [line(/^Stat(n|ion)/i), line(/^Sta Cha/i)];
  const scnl = /<SCNL>\s*([\w-]+)\.(\w{3})\.([\w-]*)\.([\w-]*)/.exec(comments.join('\n'));
  const coded = /Code:\s*([\w-]{0,2})\s*-\s*(\S+)\s*\S*\s*(.*)/i.exec(stationLine);
  const code = (found?: string) => found?.replace(/^-+$/, '');
  const quantity =
    QUANTITIES[integer(2) ?? 0] ?? Object.values(QUANTITIES).find((name) => line(OPENING).includes(name));
  // Files of version 1.00 number their units otherwise, so the words come first.
  const worded = /units\s*=\s*([^\s(,]+)/i.exec(announcement)?.[1];
  const unit = worded && (parseUnit(worded) || /^counts/i.test(worded)) ? worded : (UNITS[integer(3) ?? 0] ?? worded);
  const isCounts = /^counts/i.test(unit ?? '');
  const level = integer(1) ?? (/^Corrected/i.test(line(OPENING)) ? 2 : 1);
  const rate_hz = numberAfter('pts at?', /pts at?\s+[\d.]+\s*pts\/sec/i.exec(announcement)?.[0]);
  const step_ms = real(62);
  const start_ns = startOf(channel, line(/^Rcrd start/i));
  const event = eventOf(channel, line(/^Origin/i), line(/^Hypocenter/i));
  const vs30 = real(4);
  const place = /Location:\s*(.*)/i.exec(channelLine)?.[1];
  const [azimuth_deg, depth_m] = [own.azimuth_deg, own.depth_m].map(firstNumber);
  const id = own.event ?? (start_ns === undefined ? titleAsCode(channel.text[1] ?? '') || undefined : undefined);
  const trace: Trace = {
    network: code(scnl?.[3] ?? coded?.[1]) ?? '',
    station: scnl?.[1] ?? coded?.[2] ?? /^Stat[^:]*:\s*(?:\d+-\s*)?(\S+)/i.exec(stationLine)?.[1] ?? '',
    location: code(scnl?.[4]) ?? '',
    ...directionIn(channel, channelLine, scnl?.[2]),
    ...(azimuth_deg !== undefined && { azimuth_deg }),
    start_ns,
    dt_s: positiveField(step_ms ? step_ms / 1000 : rate_hz ? 1 / rate_hz : real(34), 'the time step'),
    count,
    unit,
    quantity: isCounts ? undefined : quantity,
    response: isCounts ? responseOf(channel, quantity) : undefined,
    history: level >= 2 ? 'processed' : 'unprocessed',
    processing: level >= 2 ? own.processing : undefined,
    site: {
      name: coded?.[3] || undefined,
      latitude_deg: real(1),
      longitude_deg: real(2),
      elevation_m: real(3),
      // The specification asks for km/s, and files give m/s too. No site has a value that could be either.
      vs30_m_s: vs30 && (vs30 < 10 ? vs30 * 1000 : vs30),
      ...placeOf(channel, place),
      ...siteIn(imprintFrom(own)),
      ...(depth_m !== undefined && { depth_m }),
    },
    event: id === undefined ? event : { ...event, id },
    instrument: {
      description: /^Recorder:\s*(.*)/im.exec(text)?.[1],
      analog: integer(31) === undefined ? undefined : integer(31) === 1,
      natural_frequency_hz: real(40) || undefined,
      damping: real(41) || undefined,
      full_scale_cm_s2: quantity === 'acceleration' && real(44) ? Number(real(44)) * G_CM_S2 : undefined,
    },
    header: numberedLines([...channel.text, ...comments]),
    warn: {
      'header-flag': integer(76) === 2 && 'its header flags a problem that was not corrected',
      ...unread(['start time', /[1-9]\d*[/-].*/.exec(line(/^Rcrd start/i).split(/RcrdId/i)[0])?.[0], start_ns]),
      ...channel.warn,
    },
    samples,
  };
  return {
    // Values 63 and 64 are the length and the peak of this series, but version 1.00 has others there.
    traces: [heldTo(/v0?1\.00/.test(channel.text[0]) ? {} : { duration_s: real(63), peak: real(64) }, trace)],
    number: integer(50),
    place,
    // SEED codes already tell the station's sensors apart.
    total: scnl ? undefined : integer(23),
  };
}

/** Value 19 is the kind of station (table 6), and real 52 the sensor's height above its reference point, in m. */
function placeOf({ integer, real }: Channel, place: string | undefined): Place {
  const [kind = 0, height_m = 0, worded] = [integer(19), real(52), placeIn(place)];
  const isOutside = worded.housing === 'borehole' || /free[ -]?field/i.test(place ?? '');
  if (kind === 5) return { housing: 'building', floor: worded.floor ?? 0 };
  if (kind === 10 && !isOutside)
    return { housing: 'building', floor: worded.floor ?? (worded.housing === 'free-field' ? 0 : undefined) };
  if (kind > 10 && kind <= 20 && !isOutside) return { housing: 'structure' };
  if (height_m < 0 && (kind === 50 || worded.housing === 'borehole'))
    return { housing: 'borehole', depth_m: -height_m };
  return kind >= 1 && kind <= 9 ? { housing: 'free-field', ...worded } : worded;
}

/** Value 54 is from true north. Value 55 is from the structure's reference direction, value 21. */
function directionIn({ integer }: Channel, line: string, seed: string | undefined): Direction {
  const [absolute, relative, reference] = [integer(54), integer(55), integer(21)];
  const isAzimuth = (value?: number): value is number => value !== undefined && value >= 1 && value <= 360;
  const worded = directionOf(/^Sta Cha\w*:?\s*[\d?]+[:\s]([^(]*)/i.exec(line)?.[1] ?? '');
  const stated = VERTICALS[absolute ?? relative ?? 0] ?? (isAzimuth(absolute) ? horizontal(absolute) : undefined);
  const turned = isAzimuth(relative) && reference !== undefined ? horizontal(relative + reference) : undefined;
  const unreferenced = isAzimuth(relative) ? { channel: axisOf(horizontal(relative)), dip_deg: 0 } : undefined;
  const found = stated ?? turned ?? unreferenced ?? worded;
  if (seed) return { ...found, channel: seed };
  // The remaining codes come in pairs: radial and transverse, longitudinal and tangential, H1 and H2.
  return found ?? { channel: absolute !== undefined && absolute >= 500 ? `HN${1 + (absolute % 2)}` : 'HN1' };
}

/** The numbers are the more precise, but version 1.00 keeps them elsewhere: they count if the words agree. */
function startOf({ integer, real }: Channel, line: string): bigint | undefined {
  const worded = timeIn(line);
  const [year, month, day, hour, minute] = [40, 42, 43, 44, 45].map((position) => integer(position) ?? NaN);
  const counted = year > 1900 ? utcToNs(year, month, day, hour, minute, real(30) ?? NaN) : undefined;
  if (worded === undefined || counted === undefined) return worded ?? counted;
  return Math.abs(Number(counted - worded)) < 1e9 ? counted : worded;
}

function eventOf({ real }: Channel, origin: string, hypocentre: string): Earthquake | undefined {
  const [magnitude_type, position] = MAGNITUDES.find(([, at]) => real(at)) ?? [];
  const event = {
    time_ns: timeIn(origin),
    latitude_deg: real(10),
    longitude_deg: real(11),
    depth_km: real(12),
    ...(position ? { magnitude: real(position), magnitude_type } : magnitudeIn(hypocentre)),
  };
  return Object.values(event).some((value) => value !== undefined) ? event : undefined;
}

/** From microvolts a count, volts a g (or a cm/s) and the gain. */
function responseOf({ real }: Channel, quantity: Quantity | undefined): Response | undefined {
  const sensitivity = ((real(42) ?? NaN) * (real(47) ?? 1)) / ((real(22) ?? NaN) * 1e-6);
  if (!sensitivity || !Number.isFinite(sensitivity) || quantity === 'displacement') return undefined;
  return quantity === 'velocity'
    ? { input_unit: 'cm/s', sensitivity }
    : { input_unit: 'm/s**2', sensitivity: (sensitivity * 100) / G_CM_S2 };
}
