import { defineReader, type Trace } from '../../../core/api.js';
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
const STATION = /^STATION NO/i;
const CHANNEL = /^CHAN *(\d+): *(\S+)/i;
/** More than any of the network's recorders keeps before its trigger. */
const MEMORY_NS = 120_000_000_000n;

export const renadicReader = defineReader({
  name: 'renadic',
  version: '1',
  summary: "Chile's RENADIC network.",
  richness: 2,
  create: () => ({
    detect: (file) => VOLUME_1.test(openingLines(file, 3)) && /RENADIC/i.test(openingLines(file, 10)),
    read(file) {
      if (/^RESPONSE AND FOURIER/im.test(openingLines(file, 1))) return { skipped: 'response and Fourier spectra' };
      const sections = Lines.of(file.text()).sections(VOLUME_2.test(openingLines(file, 1)) ? VOLUME_2 : VOLUME_1);
      return { traces: bySensor(sections.map((section) => describe(new Volume(section)))) };
    },
  }),
});

function describe(volume: Volume): Placed {
  const [, number, component] = CHANNEL.exec(volume.line(CHANNEL)) ?? [];
  if (!number) throw new Error('its header has no line such as "CHAN 1: EW"');
  const name = volume.line(STATION, 1).replace(/ *S\/N.*/i, '');
  const hypocentre = volume.line(/^HYPOCENTER/i);
  const isLocated = positionIn(hypocentre).latitude_deg !== undefined;
  const [origin_ns, trigger_ns] = [/\(ORIGIN.*/i, /TRIGGER TIME.*/i].map((at) => timeIn(at.exec(volume.text)?.[0]));
  // With no hypocentre, ORIGIN is the first sample: the header's own peak times count from the trigger after it.
  const lead_ns = origin_ns !== undefined && trigger_ns !== undefined ? trigger_ns - origin_ns : -1n;
  const common = {
    network: '',
    // The files have no station codes, and some have no name: the recorder's serial number stands in.
    station: /S\/N *(\w+)/i.exec(volume.line(STATION))?.[1] ?? titleAsCode(name),
    location: '',
    // One recorder's files spell north-south so.
    ...channelOf(component.replace(/^NZ$/i, 'NS')),
    start_ns: !isLocated && lead_ns >= 0n && lead_ns <= MEMORY_NS ? origin_ns : trigger_ns,
    site: { name, ...positionIn(volume.line(STATION)) },
    event: isLocated
      ? {
          time_ns: origin_ns,
          ...positionIn(hypocentre),
          depth_km: numberAfter('\\bH', hypocentre),
          ...magnitudeIn(hypocentre),
        }
      : undefined,
    ...volume.describe(),
  };
  return { traces: volume.series().map((series): Trace => ({ ...common, ...series })), number: Number(number) };
}
