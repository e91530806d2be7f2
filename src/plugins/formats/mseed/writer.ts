import { addSeconds, defineWriter } from '../../../core/api.js';
import {
  fileStem,
  productsOf,
  seedCodes,
  SERIES_UNITS,
  seriesOf,
  startOrPlaceholder,
  type Product,
} from '../../../toolkit/index.js';
import { ordinalOf } from '../shared/ordinal-date.js';
import { jsonStamp } from '../shared/stamp.js';
import { FLOAT64 } from './encodings.js';
import { viewOf } from '../shared/record.js';
import { CRC_AT, HEADER_BYTES, recordCrc } from './version3.js';

const RECORD_EXPONENT = 12;
const RECORD_BYTES = 2 ** RECORD_EXPONENT;
const NOTE_BYTES = RECORD_BYTES / 2;
const MAX_INT16 = 32_767;

/** What is left to write. Only the first record has the note. */
interface Rest {
  readonly product: Product;
  readonly sequence: number;
  readonly start_ns: bigint;
  readonly samples: Float64Array;
  readonly note: string;
}

type Pack = (rest: Rest) => { bytes: Buffer; count: number };

export const mseedWriter = defineWriter({
  name: 'mseed',
  version: '2',
  summary: 'records/*.mseed: miniSEED as 64-bit floats in cm and s, with a file for each of ACC, VEL and DIS.',
  options: {
    type: 'object',
    properties: {
      version: {
        type: 'integer',
        enum: [2, 3],
        default: 2,
        description: 'Of the format. 3 has room for long codes and nanoseconds; most programs read only 2.',
      },
    },
  },
  create: (_services, { version }) => ({
    async write(outcome, store) {
      const pack = version === 2 ? packVersion2 : packVersion3;
      for (const product of productsOf(outcome).results) {
        for (const { type, samples } of seriesOf(product)) {
          const records = recordsOf(
            product,
            samples,
            jsonStamp(outcome, product, SERIES_UNITS[type], NOTE_BYTES),
            pack,
          );
          await store.write(`records/${fileStem(product, type)}.mseed`, records);
        }
      }
    },
  }),
});

function* recordsOf(product: Product, all: Float64Array, note: string, pack: Pack): Generator<Uint8Array> {
  if (note.length > NOTE_BYTES) throw new Error('its codes are too long for a miniSEED record');
  const first_ns = startOrPlaceholder(product.component);
  for (let done = 0, sequence = 1; done < all.length; sequence++) {
    const start_ns = addSeconds(first_ns, done * product.component.dt_s);
    const { bytes, count } = pack({ product, sequence, start_ns, samples: all.subarray(done), note: done ? '' : note });
    yield bytes;
    done += count;
  }
}

function packVersion2({ product, sequence, start_ns, samples, note }: Rest): ReturnType<Pack> {
  const bytes = Buffer.alloc(RECORD_BYTES);
  const view = viewOf(bytes);
  const words = (at: number, ...values: number[]) => values.forEach((value, i) => view.setInt16(at + 2 * i, value));
  const { network, station, location } = seedCodes(product.recording.station);
  const codes = station.padEnd(5) + location.padEnd(2) + product.channel + network.padEnd(2);
  const { year, day, clock, nanosecond } = ordinalOf(start_ns + 500n);
  const microsecond = Math.floor(nanosecond / 1000);
  const rate_hz = 1 / product.component.dt_s;
  const dataAt = 64 * Math.ceil((92 + note.length) / 64);
  const count = Math.min(samples.length, (RECORD_BYTES - dataAt) / 8);

  bytes.write(`${String(sequence % 1e6).padStart(6, '0')}D ${codes}`, 'latin1');
  words(20, year, day);
  bytes.set(clock, 24);
  words(28, Math.floor(microsecond / 100), count, ...rateFactors(rate_hz));
  bytes[39] = note ? 4 : 3;
  words(44, dataAt, 48);
  // Blockettes: the layout, the microseconds, the actual rate, and opaque data.
  words(48, 1000, 56);
  bytes.set([FLOAT64, 1, RECORD_EXPONENT], 52);
  words(56, 1001, 64);
  bytes[61] = microsecond % 100;
  words(64, 100, note ? 76 : 0);
  view.setFloat32(68, rate_hz);
  if (note) words(76, 2000, 0, 15 + note.length, 15);
  bytes.write(note, 91, 'latin1');
  for (let i = 0; i < count; i++) view.setFloat64(dataAt + 8 * i, samples[i]);
  return { bytes, count };
}

/** The nearest ratio of two 16-bit integers, by continued fractions: 31.25 Hz is 125 / 4. */
function rateFactors(rate_hz: number): [factor: number, multiplier: number] {
  let [p, q, lastP, lastQ] = [1, 0, 0, 1];
  for (let x = rate_hz; ; x = 1 / (x - Math.floor(x))) {
    const [nextP, nextQ] = [Math.floor(x) * p + lastP, Math.floor(x) * q + lastQ];
    if (!(nextP <= MAX_INT16 && nextQ <= MAX_INT16)) return q > 0 ? [p, q > 1 ? -q : 1] : [MAX_INT16, 1];
    [lastP, lastQ, p, q] = [p, q, nextP, nextQ];
  }
}

function packVersion3({ product, start_ns, samples, note }: Rest): ReturnType<Pack> {
  const { station } = product.recording;
  const short = seedCodes(station);
  const fitting = (code: string, otherwise: string) => (/^[A-Z0-9]{1,8}$/.test(code) ? code : otherwise);
  const codes = [
    fitting(station.network, short.network),
    fitting(station.code, short.station),
    fitting(station.location, short.location),
  ];
  const identifier = `FDSN:${[...codes, ...product.channel].join('_')}`;
  const dataAt = HEADER_BYTES + identifier.length + note.length;
  const count = Math.min(samples.length, Math.floor((RECORD_BYTES - dataAt) / 8));
  const bytes = Buffer.alloc(dataAt + 8 * count);
  const { year, day, clock, nanosecond } = ordinalOf(start_ns);
  const { dt_s } = product.component;

  bytes.write('MS\x03', 'latin1');
  bytes.writeUInt32LE(nanosecond, 4);
  bytes.writeUInt16LE(year, 8);
  bytes.writeUInt16LE(day, 10);
  bytes.set([...clock, FLOAT64], 12);
  bytes.writeDoubleLE(dt_s > 1 ? -dt_s : 1 / dt_s, 16);
  bytes.writeUInt32LE(count, 24);
  bytes.set([1, identifier.length], 32);
  bytes.writeUInt16LE(note.length, 34);
  bytes.writeUInt32LE(8 * count, 36);
  bytes.write(identifier + note, HEADER_BYTES, 'latin1');
  for (let i = 0; i < count; i++) bytes.writeDoubleLE(samples[i], dataAt + 8 * i);
  bytes.writeUInt32LE(recordCrc(bytes), CRC_AT);
  return { bytes, count };
}
