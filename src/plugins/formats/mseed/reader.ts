import { defineReader, type Trace } from '../../../core/api.js';
import { parseEsmName } from '../shared/esm-name.js';
import { readJsonStamp } from '../shared/stamp.js';
import { checkCapacity, decode, isFloat, TEXT } from './encodings.js';
import { latin1, type DataRecord } from '../shared/record.js';
import { samplesOf, segmentsOf, warningsOf, type Segment } from '../shared/segments.js';
import { isVersion2, MIN_RECORD_BYTES, readVersion2 } from './version2.js';
import { isVersion3, readVersion3 } from './version3.js';

/** Full SEED's volume, abbreviation, station and time-span headers. */
const CONTROL = /^\d{6}[VAST][ *]/;

export const mseedReader = defineReader({
  name: 'mseed',
  version: '2',
  summary: 'miniSEED 2 and 3, and the data records of full SEED.',
  extensions: ['.mseed', '.miniseed', '.mseed2', '.mseed3', '.ms3', '.seed'],
  create: () => ({
    detect: ({ head }) => isVersion3(head, 0) || isVersion2(head, 0) || /^\d{6}V 0[01]\d/.test(latin1(head, 0, 11)),
    read(file) {
      const channels = new Map<string, DataRecord[]>();
      for (const record of recordsOf(file.bytes())) {
        if (record.count === 0 || record.encoding === TEXT || !(record.dt_s > 0 && record.dt_s < Infinity)) continue;
        checkCapacity(record);
        const key = record.codes.join('.');
        if (!channels.get(key)?.push(record)) channels.set(key, [record]);
      }
      const traces = [...channels.values()]
        .map(segmentsOf)
        .flatMap((segments) => segments.map((segment) => traceOf(segment, segments.length, file.name)));
      return { traces, skipped: 'SEED without samples, such as a log' };
    },
  }),
});

function* recordsOf(bytes: Uint8Array): Generator<DataRecord> {
  // Blockette 10 gives the length of full SEED's records as a power of two.
  const exponent = /^\d{6}V .*?0(?:10|05|08)[ \d]{4}[ \d]\d\.\d([ \d]\d)/s.exec(latin1(bytes, 0, 4096))?.[1];
  for (let at = 0; at < bytes.length;) {
    const read = isVersion3(bytes, at) ? readVersion3 : isVersion2(bytes, at) ? readVersion2 : undefined;
    if (read) {
      const record = read(bytes, at);
      yield record;
      at += record.length;
      continue;
    }
    const start = latin1(bytes, at, at + MIN_RECORD_BYTES);
    if (CONTROL.test(start)) at += 2 ** Math.max(8, Number(exponent ?? 12));
    else if (/^(\d{6})?[\s\0]+$/.test(start)) at += MIN_RECORD_BYTES;
    else throw new Error(`there is no miniSEED record at byte ${at}; the file is damaged or truncated`);
  }
}

function traceOf(segment: Segment, pieces: number, fileName: string): Trace {
  const { codes, start_ns, dt_s, extra } = segment.placed[0].record;
  const [network, station, location, channel] = codes;
  const isCounts = !segment.placed.some(({ record }) => isFloat(record));
  const note = extra && !isCounts ? readJsonStamp(new TextDecoder().decode(extra)) : undefined;
  const stated = isCounts
    ? ({ unit: 'counts', history: 'unprocessed' } as const)
    : (parseEsmName(fileName) ?? ({ history: 'unknown' } as const));
  const { count, missing } = segment;
  return {
    ...(note ?? { network, station, location, channel, start_ns, dt_s, ...stated }),
    count,
    missing,
    warnings: warningsOf(segment, pieces),
    samples: () => samplesOf(segment, decode),
  };
}
