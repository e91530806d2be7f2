import { defineReader, utcToNs } from '../../../core/api.js';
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
import { heldTo, unread } from '../shared/claims.js';
import { floorIn } from '../shared/place.js';
import { bySensor, type Placed } from '../shared/sensors.js';

const VOLUME_1 = /^[\s"]*UNCORRECTED ACCELEROGRAM DATA/im;
const VOLUME_2 = /^[\s"]*CORRECTED ACCELEROGRAM/im;
const STATION = /^STATION NO/i;
const CHANNEL = /^CHAN *(\d+): *(\S+)/i;
/** More than any of the network's recorders keeps before its trigger. */
const MEMORY_NS = 120_000_000_000n;
/** What a recorder with no clock gives. */
const NO_TIME_NS = utcToNs(1980, 1, 1);

export const renadicReader = defineReader({
  name: 'renadic',
  version: '2',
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
  const times = [/\(ORIGIN:?(.*)/i, /TRIGGER TIME:?(.*)/i].map((at) => at.exec(volume.text)?.[1]);
  const [origin_ns, trigger_ns] = times.map((text) => (timeIn(text) === NO_TIME_NS ? undefined : timeIn(text)));
  // With no hypocentre, ORIGIN is the first sample: the header's own peak times count from the trigger after it.
  const lead_ns = origin_ns !== undefined && trigger_ns !== undefined ? trigger_ns - origin_ns : -1n;
  const start_ns = !isLocated && lead_ns >= 0n && lead_ns <= MEMORY_NS ? origin_ns : trigger_ns;
  // A film recorder's serial number is 0 in its own field, and follows the station's name.
  const serial = /S\/N *(?!0+\b)(\w+)/i.exec(`${volume.line(STATION)} ${volume.line(STATION, 1)}`)?.[1];
  // One recorder's files spell north-south so.
  const direction = channelOf(component.replace(/^NZ$/i, 'NS'));
  // Without a start, only the title tells two earthquakes at one station apart.
  const id = start_ns === undefined ? titleAsCode(volume.line(VOLUME_1, 1)) || undefined : undefined;
  const described = volume.describe();
  const common = {
    network: '',
    // The files have no station codes, and some have no name: the recorder's serial number stands in.
    station: serial ?? titleAsCode(name),
    location: '',
    ...direction,
    start_ns,
    site: { name, ...positionIn(volume.line(STATION)), ...floorIn(name) },
    event: isLocated
      ? {
          id,
          time_ns: origin_ns,
          ...positionIn(hypocentre),
          depth_km: numberAfter('\\bH', hypocentre),
          ...magnitudeIn(hypocentre),
        }
      : id
        ? { id }
        : undefined,
    ...described,
    warn: {
      ...described.warn,
      ...unread(
        ['trigger time', times[1]?.match(/.*[1-9].*/)?.[0], timeIn(times[1])],
        ['direction', component, direction.dip_deg],
      ),
    },
  };
  const traces = volume.series().map((series) => heldTo(volume.claims(series.quantity), { ...common, ...series }));
  return { traces, number: Number(number) };
}
