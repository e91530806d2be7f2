import { addSeconds, defineReader, type Trace } from '../../../core/api.js';
import { recordFault, viewOf, type DataRecord } from '../shared/record.js';
import { samplesOf, segmentsOf, warningsOf } from '../shared/segments.js';

// Güralp Compressed Format: blocks of first differences, between their first and their last sample.

const BLOCK_BYTES = 1024;
const HEADER_BYTES = 16;
/** 17 November 1989. */
const EPOCH_NS = 627_264_000_000_000_000n;
const DAY_S = 86_400;
/** SEED's number for 32-bit integers. */
const INT32 = 3;
/** Codes that are not the rate itself: the rate in Hz, and into how many parts a block's start divides a second. */
const RATES: Record<number, [rate_hz: number, parts: number] | undefined> = {
  ...{ 157: [0.1, 1], 161: [0.125, 1], 162: [0.2, 1], 164: [0.25, 1], 167: [0.5, 1] },
  ...{ 171: [400, 8], 174: [500, 2], 175: [800, 16], 176: [1000, 4], 179: [2000, 8], 181: [4000, 16] },
  ...{ 182: [625, 5], 191: [1250, 5], 193: [2500, 10], 194: [5000, 20] },
};

const code = (description: string) => ({ type: 'string', description }) as const;

export const gcfReader = defineReader({
  name: 'gcf',
  version: '1',
  summary: "Güralp's GCF.",
  extensions: ['.gcf'],
  options: {
    type: 'object',
    properties: {
      network: code('The network code, which the files lack.'),
      station: code("The station code. Without it, the unit's serial number."),
      sensor: code('The first two letters of the channels, such as HN. Without it, HH.'),
    },
  },
  create: (_, { network = '', station, sensor = 'HH' }) => ({
    detect: ({ head, name }) => isGcf(head, name),
    read(file) {
      const bytes = file.bytes();
      const streams = new Map<string, DataRecord[]>();
      for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
        const record = readBlock(bytes, at);
        // Status blocks have no rate, and a stream whose fifth letter is M or a digit holds the state of health.
        if (!record || !/^.{4}[ZNEX]/.test(record.codes[1])) continue;
        if (!streams.get(record.codes[1])?.push(record)) streams.set(record.codes[1], [record]);
      }
      const taps = new Set([...streams.keys()].map((id) => id[5]));
      const traces = [...streams].flatMap(([id, records]) =>
        segmentsOf(records).map((segment, _, all): Trace => ({
          network,
          station: station ?? id.slice(0, 4).replace(/^0+(?=.)/, ''),
          // One sensor is often recorded at several rates, its taps.
          location: taps.size > 1 ? `T${id[5]}` : '',
          channel: sensor + id[4],
          start_ns: segment.placed[0].record.start_ns,
          dt_s: segment.placed[0].record.dt_s,
          count: segment.count,
          missing: segment.missing,
          unit: 'counts',
          history: 'unprocessed',
          header: { 'gcf.stream': id },
          warnings: warningsOf(segment, all.length),
          samples: () => samplesOf(segment, ({ payload }, target) => target.set(new Int32Array(payload.buffer))),
        })),
      );
      return { traces, skipped: 'GCF without ground motion' };
    },
  }),
});

/** The format has no signature: a block that adds up to its own last sample is the sign. */
function isGcf(head: Uint8Array, name: string): boolean {
  if (/\.gcf$/i.test(name)) return head.length >= HEADER_BYTES && [0, 1, 2, 4].includes(head[14] & 7);
  try {
    const first = [0, 1, 2, 3]
      .map((block) => (block + 1) * BLOCK_BYTES <= head.length && readBlock(head, block * BLOCK_BYTES))
      .find(Boolean);
    return Boolean(first && first.count > 8 && first.payload.some(Boolean));
  } catch {
    return false;
  }
}

function readBlock(bytes: Uint8Array, offset: number): DataRecord | undefined {
  const block = bytes.subarray(offset, offset + BLOCK_BYTES);
  if (block.length < HEADER_BYTES) throw recordFault(offset, 'is truncated');
  const view = viewOf(block);
  const [rateCode, format, words] = block.subarray(13, 16);
  if (rateCode === 0 || words === 0) return undefined;
  const [perWord, lastAt, date] = [format & 7, HEADER_BYTES + 4 + 4 * words, view.getUint32(8)];
  const second = date % 2 ** 17;
  if (![1, 2, 4].includes(perWord) || second > DAY_S || words > 250) throw recordFault(offset, 'is no block of GCF');
  if (lastAt + 4 > block.length) throw recordFault(offset, 'is truncated');

  const count = perWord * words;
  const samples = new Int32Array(count);
  let sample = view.getInt32(HEADER_BYTES);
  for (let i = 0, at = HEADER_BYTES + 4; i < count; i++, at += 4 / perWord) {
    sample = (sample + (perWord === 4 ? view.getInt8(at) : perWord === 2 ? view.getInt16(at) : view.getInt32(at))) | 0;
    samples[i] = sample;
  }
  if (sample !== view.getInt32(lastAt)) throw recordFault(offset, 'does not add up to its last sample; it is damaged');

  const [rate_hz, parts] = RATES[rateCode] ?? [rateCode, 1];
  const fraction = parts > 1 ? ((format >> 4) + 2 * (format & 8)) / parts : 0;
  const whole_ns = EPOCH_NS + BigInt(Math.floor(date / 2 ** 17) * DAY_S + second) * 1_000_000_000n;
  const stream = (view.getUint32(4) % 2 ** 31).toString(36).toUpperCase().padStart(6, '0');
  return {
    ...{ offset, length: BLOCK_BYTES, codes: ['', stream, '', ''], start_ns: addSeconds(whole_ns, fraction) },
    ...{ dt_s: 1 / rate_hz, count, encoding: INT32, littleEndian: true, payload: new Uint8Array(samples.buffer) },
  };
}
