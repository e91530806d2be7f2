import { defineReader, type Earthquake, type Trace } from '../../../core/api.js';
import {
  channelOf,
  horizontal,
  Lines,
  magnitudeIn,
  numberAfter,
  openingLines,
  positionIn,
  timeIn,
  titleAsCode,
  type Direction,
} from '../../../toolkit/index.js';
import { Volume } from '../shared/caltech.js';
import { heldTo, unread } from '../shared/claims.js';
import { placeIn, type Place } from '../shared/place.js';
import { bySensor, type Placed } from '../shared/sensors.js';

const VOLUME_1 = /^[\s"]*UNCORRECTED ACCELEROGRAM DATA/im;
const VOLUME_2 = /^[\s"]*CORRECTED ACCELEROGRAM/im;
const STATION = /^STATION (?:NO|ID)\.? *(\S*)/i;
const CHANNEL = /^CHAN *(\d+): *(.*?) *(?:\(|LOCATION|$)/i;

export const csmipReader = defineReader({
  name: 'csmip',
  version: '2',
  summary: "Volumes 1 and 2 of California's Strong Motion Instrumentation Program.",
  richness: 2,
  create: () => ({
    detect: (file) => VOLUME_1.test(openingLines(file, 3)) && !/RENADIC/i.test(openingLines(file, 10)),
    read(file) {
      if (/^RESPONSE AND FOURIER/im.test(openingLines(file, 1))) return { skipped: 'response and Fourier spectra' };
      const sections = Lines.of(file.text()).sections(VOLUME_2.test(openingLines(file, 1)) ? VOLUME_2 : VOLUME_1);
      return { traces: bySensor(sections.map((section) => describe(new Volume(section)))) };
    },
  }),
});

function describe(volume: Volume): Placed {
  const [stationLine, channelLine] = [volume.line(STATION), volume.line(CHANNEL)];
  const [, number, component] = CHANNEL.exec(channelLine) ?? [];
  if (!number) throw new Error('its header has no line such as "CHAN 1: 90 DEG"');
  // Records of other networks are named EVENT.NET.STA.LOC.SENSOR.
  const [, network, location] = /^\w+\.(\w{1,2})\.\w+\.([\w-]{0,2})\.\w\w/m.exec(volume.text) ?? [];
  const start = /(?:START|TRIGGER) TIME:(.*)/i.exec(volume.text)?.[1];
  const start_ns = timeIn(start);
  const recorder = /[EW] {2,}(\S.*?) *S\/N/i.exec(stationLine)?.[1];
  const place = /LOCATION: *(.*)/i.exec(channelLine)?.[1];
  const total = network ? undefined : numberAfter('CHNS OF', stationLine);
  const name = volume.line(STATION, 1).split(/ {2,}/)[0];
  const { warnings, ...direction } = directionIn(volume, component);
  const described = volume.describe({ description: recorder });
  const common = {
    network: network ?? (/^\d+$/.test(STATION.exec(stationLine)?.[1] ?? '') ? 'CE' : ''),
    station: STATION.exec(stationLine)?.[1] ?? '',
    location: location?.replace('--', '') ?? '',
    ...direction,
    start_ns,
    site: { name, ...positionIn(stationLine), ...placeOf(place, name) },
    event: eventOf(volume, start_ns !== undefined),
    ...described,
    warnings,
    warn: {
      ...described.warn,
      // Film has a blank form here, with only its zone filled in.
      ...unread(['start time', start?.match(/.*\d.*/)?.[0], start_ns], ['direction', component, direction.dip_deg]),
    },
  };
  return {
    traces: volume.series().map((series) => heldTo(volume.claims(series.quantity), { ...common, ...series })),
    number: numberAfter('STA CHN', channelLine) ?? Number(number),
    place,
    total,
  };
}

/** The station's name tells a building's columns from a bridge's: "Los Angeles - 54-story Office Bldg". */
function placeOf(place: string | undefined, name: string): Place {
  const found = placeIn(place);
  const isInside = place && (found.housing === undefined || found.housing === 'structure');
  return isInside && /\d-story\b|\b(bldg|building)\b/i.test(name) ? { housing: 'building' } : found;
}

/** "270 DegR" is measured from the structure's reference north, whose bearing is integer 32. */
function directionIn(volume: Volume, component: string): Direction & Pick<Trace, 'warnings'> {
  const relative = /^(\d+) *DEG *R\b/i.exec(component)?.[1];
  if (relative === undefined) return channelOf(component);
  const reference = volume.integer(32) ?? 0;
  const bearing_deg = reference >= 1 && reference <= 360 ? reference : 0;
  const warning = `its azimuth is given from the structure's reference north, which was taken to bear ${bearing_deg}°`;
  return { ...horizontal(Number(relative) + bearing_deg), warnings: [warning] };
}

function eventOf(volume: Volume, isDated: boolean): Earthquake | undefined {
  const hypocentre = volume.line(/^(HYPO|EPI)CENTER/i);
  const name = volume.line(VOLUME_1, 1).split(/ {2,}/)[0];
  const event = {
    // Without a start, only the title tells two earthquakes at one station apart.
    id: isDated ? undefined : titleAsCode(volume.line(CHANNEL, 1)) || undefined,
    name: /^(Rcrd|Record) of/i.test(name) ? undefined : name,
    time_ns: timeIn(/\(ORIGIN.*/i.exec(volume.text)?.[0]),
    ...positionIn(hypocentre),
    depth_km: numberAfter('\\bH', hypocentre),
    ...magnitudeIn(hypocentre),
  };
  return Object.values(event).some((value) => value !== undefined) ? event : undefined;
}
