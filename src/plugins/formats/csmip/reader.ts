import { defineReader, type Earthquake, type Trace } from '../../../core/api.js';
import {
  channelOf,
  Lines,
  magnitudeIn,
  numberAfter,
  openingLines,
  positionIn,
  timeIn,
  titleAsCode,
} from '../../../toolkit/index.js';
import { Volume } from '../shared/caltech.js';
import { bySensor, type Placed } from '../shared/sensors.js';

const VOLUME_1 = /^[\s"]*UNCORRECTED ACCELEROGRAM DATA/im;
const VOLUME_2 = /^[\s"]*CORRECTED ACCELEROGRAM/im;
const STATION = /^STATION (?:NO|ID)\.? *(\S*)/i;
const CHANNEL = /^CHAN *(\d+): *(.*?) *(?:\(|LOCATION|$)/i;

export const csmipReader = defineReader({
  name: 'csmip',
  version: '1',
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
  const start_ns = timeIn(/(?:START|TRIGGER) TIME:(.*)/i.exec(volume.text)?.[1]);
  const recorder = /[EW] {2,}(\S.*?) *S\/N/i.exec(stationLine)?.[1];
  const common = {
    network: network ?? (/^\d+$/.test(STATION.exec(stationLine)?.[1] ?? '') ? 'CE' : ''),
    station: STATION.exec(stationLine)?.[1] ?? '',
    location: location?.replace('--', '') ?? '',
    ...channelOf(component),
    start_ns,
    site: { name: volume.line(STATION, 1).split(/ {2,}/)[0], ...positionIn(stationLine) },
    event: eventOf(volume, start_ns !== undefined),
    ...volume.describe({ description: recorder }),
  };
  return {
    traces: volume.series().map((series): Trace => ({ ...common, ...series })),
    number: numberAfter('STA CHN', channelLine) ?? Number(number),
    place: /LOCATION: *(.*)/i.exec(channelLine)?.[1],
    total: network ? undefined : numberAfter('CHNS OF', stationLine),
  };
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
