import { addSeconds, defineReader, utcToNs, type Trace } from '../../../core/api.js';
import {
  channelOf,
  Lines,
  magnitudeIn,
  numberAfter,
  numberedLines,
  openingLines,
  positiveField,
  sampleCount,
  titleAsCode,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { floorIn } from '../shared/place.js';
import { ofThree, together } from '../shared/rows.js';
import { bySensor } from '../shared/sensors.js';

// Cousins (2008), "GNS accelerogram data files: standard format". Positions count from 1, as they do there.

const OPENING = /^[\s"]*(Unc|C)orrected accelerogram/i;
const INTEGERS = /^[\s"]*\d+(?:[\s,;]+-?\d+){9}[\s,;"]*$/;
const WIDTH = 8;
const PER_LINE = 10;
const QUANTITIES = ['acceleration', 'velocity', 'displacement'] as const;
const UNITS = ['mm/s2', 'mm/s', 'mm'];
/** Fills a field, where a sample is missing. */
const MISSING = 999999.9;

export const geonetReader = defineReader({
  name: 'geonet',
  version: '2',
  summary: "New Zealand's GeoNet V1A and V2A.",
  richness: 2,
  create: () => ({
    detect: (file) => /^(Unc|C)orrected accelerogram.*\nSite /im.test(openingLines(file, 2)),
    read(file) {
      const channels = Lines.of(file.text()).sections(OPENING).map(readChannel).map(together);
      return { traces: ofThree(bySensor(channels.map((traces) => ({ traces })))) };
    },
  }),
});

function readChannel(section: Lines): Trace[] {
  const lines = section.before(INTEGERS).head();
  const text = lines.join('\n');
  const integers = section.startingAt(INTEGERS, 'the integer header').take(40, WIDTH, 'integer header values');
  const reals = integers.rest.take(60, WIDTH, 'real header values');
  const [integer, real] = [integers, reals].map(
    ({ values }) =>
      (position: number) =>
        values[position - 1],
  );
  const angle = (at: number) => integer(at) + integer(at + 1) / 60 + integer(at + 2) / 3600;
  const position = (at: number) => (integer(at) ? { latitude_deg: -angle(at), longitude_deg: angle(at + 3) } : {});
  const component = /^Component +(\S+)/im.exec(text)?.[1];
  if (!component) throw new Error('its header has no line such as "Component N28W"');
  const dt_s = positiveField(real(26), 'the time step');
  const buffer_ns = utcToNs(integer(9), integer(10), integer(19), integer(20), integer(39), integer(40) / 1000);
  const [, id, location] = /^Accelerogram +(\S+?)(?:_(\w\w))?(?:\s|$)/im.exec(text) ?? [];
  const common = {
    network: 'NZ',
    station: /^Site +(\S+)/im.exec(text)?.[1] ?? '',
    location: location ?? '',
    ...channelOf(component),
    // Filtering puts samples before the first recorded one, which the header's times refer to.
    start_ns: buffer_ns === undefined ? undefined : addSeconds(buffer_ns, -integer(32) * dt_s),
    dt_s,
    site: { name: lines[2], ...position(21), ...floorIn(lines[2]) },
    event: {
      id: buffer_ns === undefined ? titleAsCode(id ?? '') || undefined : undefined,
      time_ns: utcToNs(integer(1), integer(2), integer(3), integer(4), integer(5), integer(6) / 10),
      ...position(11),
      depth_km: integer(17),
      ...magnitudeIn(lines.find((line) => /^Epicentre/i.test(line))),
    },
    instrument: {
      description: /^Instrument +(.*)/im.exec(text)?.[1],
      analog: real(3) > 0,
      natural_frequency_hz: real(1) || undefined,
      damping: real(2) || undefined,
    },
    header: numberedLines(lines),
    warn: unread(['direction', component, channelOf(component).dip_deg]),
  };
  const counts = [integer(34) || integer(31), integer(35), integer(36)].filter((count, i) => i === 0 || count !== 0);
  let next = reals.rest;
  return counts.map(sampleCount).map((count, i): Trace => {
    const rows = Math.ceil(count / PER_LINE);
    const block = i === counts.length - 1 ? next : next.first(rows);
    next = next.skip(rows);
    const peak = numberAfter(`${QUANTITIES[i]}: +peak`, text);
    return heldTo(
      { peak },
      {
        ...common,
        history: /^Corrected/i.test(text) ? 'processed' : 'unprocessed',
        quantity: QUANTITIES[i],
        unit: UNITS[i],
        count,
        samples: () => block.samples(count, WIDTH).map((value) => (value === MISSING ? NaN : value)),
      },
    );
  });
}
