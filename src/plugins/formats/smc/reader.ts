import { defineReader, type Quantity, type Trace } from '../../../core/api.js';
import {
  channelOf,
  directionOf,
  DOWN,
  horizontal,
  Lines,
  numberedLines,
  openingLines,
  positiveField,
  sampleCount,
  titleAsCode,
  UP,
  type Direction,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { splitName } from '../shared/file-name.js';
import { ordinalToNs } from '../shared/ordinal-date.js';
import { floorIn, type Place } from '../shared/place.js';
import { pairsOf } from '../shared/times.js';

// The SMC format of the USGS National Strong-Motion Program. Positions count from 1, as they do in its description.

const OPENING =
  /^[\s"]*(?:([0-5]) (?:UNKNOWN|(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA)|6 FOURIER|\*[\s,;"]*$)/im;
const INTEGERS = /^[\s"]*-?\d+(?:[\s,;]+-?\d+){7}[\s,;"]*$/m;
const SAMPLES = /^[\s"]*[-+]?[\d.]/;
const KINDS: Record<string, { quantity: Quantity; unit: string }> = {
  1: { quantity: 'acceleration', unit: 'cm/s2' },
  2: { quantity: 'acceleration', unit: 'cm/s2' },
  3: { quantity: 'velocity', unit: 'cm/s' },
  4: { quantity: 'displacement', unit: 'cm' },
};
const MAGNITUDES = Object.entries({ Mw: 6, ML: 8, Ms: 7, M: 9 });

type Table = (position: number) => number | undefined;

export const smcReader = defineReader({
  name: 'smc',
  version: '2',
  summary: "The USGS National Strong-Motion Program's SMC.",
  extensions: ['.smc'],
  richness: 2,
  create: () => ({
    detect: (file) => OPENING.test(openingLines(file, 1)) && /^-32768[\s,;]/m.test(openingLines(file, 17)),
    read(file) {
      const lines = Lines.of(file.text()).startingAt(OPENING, 'the line that names the kind of data');
      const text = lines.before(INTEGERS).head();
      const kind = text[0][0];
      if (kind === '5' || kind === '6') return { skipped: 'a spectrum' };
      const integers = lines.startingAt(INTEGERS, 'the integer header').take(48, 10, 'integer header values');
      const reals = integers.rest.take(50, 15, 'real header values');
      // Each table opens with its own mark for "unknown".
      const [integer, real] = [integers, reals].map(({ values }): Table => {
        return (position) => (values[position - 1] === values[0] ? undefined : values[position - 1]);
      });
      const body = reals.rest.startingAt(SAMPLES, 'the first line of samples');
      const series = seriesOf(body, integer, real);
      const described = describe(text, integer, real, file.name);
      const trace: Trace = {
        ...described,
        ...KINDS[kind],
        history: kind === '1' ? 'unprocessed' : kind in KINDS ? 'processed' : 'unknown',
        header: numberedLines([...text, ...reals.rest.before(SAMPLES).head()]),
        ...series,
        warn: { ...described.warn, 'header-flag': integer(18) === 1 && 'its header flags a problem' },
      };
      // Values 30 and 32 are the largest and the smallest sample.
      const peak = Math.max(Math.abs(real(30) ?? 0), Math.abs(real(32) ?? 0));
      return { traces: [heldTo(trace.quantity === 'acceleration' && real(30) && real(32) ? { peak } : {}, trace)] };
    },
  }),
});

function seriesOf(body: Lines, integer: Table, real: Table): Pick<Trace, 'count' | 'dt_s' | 'samples'> {
  const count = sampleCount(integer(17));
  // Value 47 marks the wider fields that Boore's programs write.
  const width = integer(47) === 8 ? 14 : 10;
  if (real(2) !== undefined)
    return { count, dt_s: 1 / positiveField(real(2), 'the sampling rate'), samples: () => body.samples(count, width) };
  // With no rate, the samples are (time, value) pairs, and the count covers both.
  const { values, rest } = body.take(count, width, 'times and samples');
  // The agency's program left one more row in many files: a stale copy of an earlier one, which is no motion.
  if (rest.rowCount > 1) return pairsOf(body.samples(2 * count, width, 'times and samples'));
  return pairsOf(values.subarray(0, count));
}

function describe(text: string[], integer: Table, real: Table, fileName: string) {
  const given = (line = '') => (line.startsWith('*') ? '' : line);
  const line = (pattern: RegExp) => pattern.exec(text.join('\n'))?.[1].trim();
  const named = splitName(fileName);
  // A fifth character is a letter for the channel: A to C for the first sensor, D to F for the second.
  const [, code, letter] = /^(\w{4})([A-Z])$/i.exec(given(text[2])) ?? [];
  const [year, day, hour, minute, second = 0, millisecond = 0] = [2, 3, 4, 5, 6, 7].map(integer);
  const start_ns = ordinalToNs(year ?? NaN, day ?? NaN, hour ?? NaN, minute ?? NaN, second + millisecond / 1000);
  const [magnitude_type, magnitudeAt] = MAGNITUDES.find(([, at]) => real(at)) ?? [];
  const [title, component] = [given(text[3]), line(/component *=(.*)/i)];
  return {
    network: /USGS/.test(line(/data source *=(.*)/i) ?? '') ? 'NP' : '',
    station: code ?? (titleAsCode(given(text[2])) || String(integer(30) ?? named.station)),
    location: locationOf(integer, letter),
    ...(directionIn(integer) ?? named.direction ?? channelOf(component ?? '')),
    warn: unread(
      ['direction', component, directionIn(integer) ?? named.direction ?? directionOf(component ?? '')],
      ['date', year && day ? `day ${day} of ${year}` : '', ordinalToNs(year ?? 0, day ?? 0)],
    ),
    start_ns,
    site: {
      name: line(/station *=(.*?)(?:component|$)/im),
      latitude_deg: real(11),
      longitude_deg: real(12),
      elevation_m: real(13),
      ...placeOf(integer, line(/station *=(.*?)(?:component|$)/im)),
    },
    event: title
      ? {
          id: start_ns === undefined ? titleAsCode(title) : undefined,
          name: title.replace(/^[\d\s]+/, ''),
          latitude_deg: real(3),
          longitude_deg: real(4),
          depth_km: real(5),
          magnitude: magnitudeAt && real(magnitudeAt),
          magnitude_type,
        }
      : undefined,
    instrument: {
      description: line(/inst type *=(.*?)(?:data source|$)/im),
      // Value 19 is the digitiser's units for a centimetre of film.
      analog: real(19) === undefined ? undefined : true,
      natural_frequency_hz: real(22),
      damping: real(23),
    },
  };
}

/** Value 19 is the kind of structure, 25 a building's floor, and 27 and 28 are 0 beside a bridge or a dam. */
function placeOf(integer: Table, name: string | undefined): Place {
  const [kind, named] = [integer(19), floorIn(name)];
  if (kind === undefined) return named;
  if (kind === 1)
    return { housing: 'building', floor: (named.floor ?? 1) <= 0 ? named.floor : (integer(25) ?? named.floor) };
  const isBeside = kind === 0 || (kind === 2 && integer(27) === 0) || (kind === 3 && integer(28) === 0);
  return isBeside ? { housing: 'free-field', ...named } : { housing: 'structure' };
}

/** Value 13 is the angle from up, and 14 the azimuth. */
function directionIn(integer: Table): Direction | undefined {
  const [inclination, azimuth] = [integer(13), integer(14)];
  if (inclination === 0 || inclination === 180) return inclination === 0 ? UP : DOWN;
  return azimuth === undefined ? undefined : horizontal(azimuth);
}

/** Tells a station's sensors apart, by the number of the first channel of each. */
function locationOf(integer: Table, letter: string | undefined): string {
  const [channel = 1, onRecorder = 3, atStation = 3] = [9, 10, 11].map(integer);
  if (Math.max(onRecorder, atStation) <= 3) return '';
  if (!letter && atStation > onRecorder && integer(8) !== undefined) return `${integer(8)}-${Math.ceil(channel / 3)}`;
  const number = letter ? parseInt(letter, 36) - 9 : channel;
  // In a structure, a recorder of many channels has single sensors here and there.
  const isSingle = onRecorder > 3 && Boolean(integer(19));
  return String(isSingle ? number : number - ((number - 1) % 3)).padStart(2, '0');
}
