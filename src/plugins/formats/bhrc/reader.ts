import { defineReader, type Trace } from '../../../core/api.js';
import {
  channelOf,
  firstNumber,
  horizontal,
  Lines,
  magnitudeIn,
  numberAfter,
  openingLines,
  positionIn,
  positiveField,
  timeIn,
  titleAsCode,
} from '../../../toolkit/index.js';
import { Volume } from '../shared/caltech.js';
import { doubting, unread } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { ofThree } from '../shared/rows.js';

const OPENING = /^[\s"]*\* VOL(\d)DS FILE: *(\S*)/im;
const STATION = /^(.*?) +Station\b/i;
const WIDTH = 13;

export const bhrcReader = defineReader({
  name: 'bhrc',
  version: '2',
  summary: "Volume 1 of Iran's Building and Housing Research Center.",
  richness: 2,
  create: () => ({
    detect: (file) => OPENING.test(openingLines(file, 1)),
    read(file) {
      const number = OPENING.exec(openingLines(file, 1))?.[1];
      if (number !== '1') throw new Error(`it is BHRC's volume ${number}; only volume 1 (.V1) can be read`);
      const sections = Lines.of(textIn(file, 'windows-1256')).sections(OPENING);
      return { traces: ofThree(sections.map((section) => describe(new Volume(section)))) };
    },
  }),
});

function describe(volume: Volume): Trace {
  const { count, unit, reals, body } = volume.unannounced();
  const axis = /^COMP +([LVT])/i.exec(volume.line(/^COMP /i))?.[1];
  if (!axis) throw new Error('its header has no line such as "COMP L1"');
  const [stationLine, epicentre] = [volume.line(STATION), volume.line(/^Epicenter/i)];
  const name = STATION.exec(stationLine)?.[1];
  const record = OPENING.exec(volume.text)?.[2] ?? '';
  const azimuths = ['L', 'T'].map((letter) => numberAfter(`Azimuth.*\\b${letter}`, stationLine));
  const azimuth_deg = azimuths[0] === azimuths[1] ? undefined : azimuths['LT'.indexOf(axis.toUpperCase())];
  const origin = volume.line(/^Origin Time/i);
  // The duration is rounded, so it only checks the rate that opens the second line of reals.
  const step_s = positiveField(numberAfter('DURATION', volume.text), 'DURATION') / count;
  const rate_hz = firstNumber(reals.skip(1).head(1)[0]) ?? 0;
  const trace: Trace = {
    network: 'I1',
    station: titleAsCode(name || record),
    location: '',
    ...(azimuth_deg === undefined ? channelOf(axis) : horizontal(azimuth_deg)),
    dt_s: Math.abs(step_s * rate_hz - 1) < 0.01 ? 1 / rate_hz : step_s,
    count,
    unit,
    site: { name, ...positionIn(stationLine), elevation_m: numberAfter('Altitude', stationLine) },
    event: {
      id: timeIn(origin) === undefined ? titleAsCode(record) : origin.match(/\d+/g)?.join(''),
      time_ns: timeIn(origin),
      ...positionIn(epicentre),
      depth_km: numberAfter('FD', epicentre),
      ...magnitudeIn(epicentre),
    },
    ...volume.describe({
      description: /^Inst Type *= *(.*)/im.exec(volume.text)?.[1],
      analog: /^Inst Type *= *SMA/im.test(volume.text),
    }),
    samples: () => body.samples(count, WIDTH),
  };
  return doubting(trace, () => unread(['origin time', origin.match(/\d.*/)?.[0], timeIn(origin)]));
}
