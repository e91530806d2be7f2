// The data records of SEED 2.4 (FDSN 2012, chapter 8).
import { ordinalToNs } from '../shared/ordinal-date.js';
import { latin1, recordFault, viewOf, type DataRecord } from '../shared/record.js';

const HEADER_BYTES = 48;
export const MIN_RECORD_BYTES = 64;
const STEIM1 = 10;
const TIME_CORRECTED = 0x02;
const LEAP = { added: 0x10, dropped: 0x20 };
/** The blockettes in use, with their lengths. */
const BLOCKETTE_BYTES: Record<number, number | undefined> = { 100: 12, 1000: 8, 1001: 8, 2000: 15 };

export function isVersion2(bytes: Uint8Array, at: number): boolean {
  return (
    /^[\d \0]{6}[DRQM][ \0]$/.test(latin1(bytes, at, at + 8)) &&
    (at + HEADER_BYTES > bytes.length || (bytes[at + 24] < 24 && bytes[at + 25] < 60 && bytes[at + 26] <= 60))
  );
}

export function readVersion2(bytes: Uint8Array, offset: number): DataRecord {
  const rest = bytes.subarray(offset);
  if (rest.length < HEADER_BYTES) throw recordFault(offset, 'is truncated');
  const view = viewOf(rest);
  const little = isLittleEndian(view);
  const word = (at: number) => view.getUint16(at, little);

  const blockettes = new Map<number, number>();
  for (let at = word(46), previous = 0; at > previous && at >= HEADER_BYTES; previous = at, at = word(at + 2)) {
    if (at + 4 > rest.length || at + (BLOCKETTE_BYTES[word(at)] ?? 0) > rest.length)
      throw recordFault(offset, 'is truncated');
    blockettes.set(word(at), at);
  }
  const [rate, layout, timing, opaque] = [100, 1000, 1001, 2000].map((type) => blockettes.get(type));
  const length = layout ? 2 ** rest[layout + 6] : distanceToNext(rest);
  if (length < MIN_RECORD_BYTES) throw recordFault(offset, `claims a length of ${length} bytes`);
  if (length > rest.length) throw recordFault(offset, `is truncated: it has ${rest.length} of its ${length} bytes`);

  const second_ns = ordinalToNs(word(20), word(22), rest[24], rest[25], rest[26]);
  if (second_ns === undefined) throw recordFault(offset, `is dated day ${word(22)} of ${word(20)}`);
  const correction = rest[36] & TIME_CORRECTED ? 0 : view.getInt32(40, little);
  const microseconds = (word(28) + correction) * 100 + (timing ? view.getInt8(timing + 5) : 0);
  const nominal_s = stepOf(view.getInt16(32, little), view.getInt16(34, little));
  const code = (from: number, to: number) => latin1(rest, from, to).replace(/\0.*/s, '').trim();
  return {
    offset,
    length,
    codes: [code(18, 20), code(8, 13), code(13, 15), code(15, 18)],
    start_ns: second_ns + BigInt(microseconds) * 1000n,
    dt_s: rate ? actualStep(view.getFloat32(rate + 4, little), nominal_s) : nominal_s,
    count: word(30),
    leap_s: rest[36] & LEAP.added || rest[26] === 60 ? 1 : rest[36] & LEAP.dropped ? -1 : undefined,
    // Before blockette 1000, Steim 1 was the rule. Its own check catches anything else.
    encoding: layout ? rest[layout + 4] : STEIM1,
    littleEndian: layout ? rest[layout + 5] === 0 : little,
    payload: rest.subarray(word(44) < HEADER_BYTES ? length : word(44), length),
    extra: opaque ? rest.subarray(opaque + word(opaque + 6), Math.min(length, opaque + word(opaque + 4))) : undefined,
  };
}

/** The header does not state its byte order; only one order gives a likely date. */
function isLittleEndian(view: DataView): boolean {
  const [year, day] = [view.getUint16(20), view.getUint16(22)];
  return !(year >= 1900 && year <= 2100 && day >= 1 && day <= 366);
}

/** A negative factor or multiplier divides. */
function stepOf(factor: number, multiplier: number): number {
  const [samples, seconds] = [1, -1].map((sign) => Math.max(1, sign * factor) * Math.max(1, sign * multiplier));
  return factor === 0 ? 0 : seconds / samples;
}

/** The actual rate is a float32; where it only repeats the nominal one, that is the more exact. */
function actualStep(rate_hz: number, nominal_s: number): number {
  return rate_hz > 0 && rate_hz !== Math.fround(1 / nominal_s) ? 1 / rate_hz : nominal_s;
}

function distanceToNext(rest: Uint8Array): number {
  let length = 2 * MIN_RECORD_BYTES;
  while (length < rest.length && !isVersion2(rest, length)) length *= 2;
  return length;
}
