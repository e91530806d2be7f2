// The records of FDSN miniSEED 3.
import { ordinalToNs } from '../shared/ordinal-date.js';
import { latin1, recordFault, viewOf, type DataRecord } from '../shared/record.js';

export const HEADER_BYTES = 40;
export const CRC_AT = 28;

let crcTable: Int32Array | undefined;

export function isVersion3(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0x4d && bytes[at + 1] === 0x53 && bytes[at + 2] === 3;
}

export function readVersion3(bytes: Uint8Array, offset: number): DataRecord {
  const rest = bytes.subarray(offset);
  if (rest.length < HEADER_BYTES) throw recordFault(offset, 'is truncated');
  const view = viewOf(rest);
  const extraAt = HEADER_BYTES + rest[33];
  const payloadAt = extraAt + view.getUint16(34, true);
  const length = payloadAt + view.getUint32(36, true);
  if (length > rest.length) throw recordFault(offset, `is truncated: it has ${rest.length} of its ${length} bytes`);
  if (recordCrc(rest.subarray(0, length)) !== view.getUint32(CRC_AT, true))
    throw recordFault(offset, 'fails its CRC checksum');

  const [year, day] = [view.getUint16(8, true), view.getUint16(10, true)];
  const second_ns = ordinalToNs(year, day, rest[12], rest[13], rest[14]);
  if (second_ns === undefined) throw recordFault(offset, `is dated day ${day} of ${year}`);
  const rate = view.getFloat64(16, true);
  const encoding = rest[15];
  return {
    offset,
    length,
    codes: codesOf(latin1(rest, HEADER_BYTES, extraAt)),
    start_ns: second_ns + BigInt(view.getUint32(4, true)),
    // A negative rate is a period.
    dt_s: rate > 0 ? 1 / rate : -rate,
    count: view.getUint32(24, true),
    encoding,
    // Steim frames alone are big-endian.
    littleEndian: encoding < 10,
    payload: rest.subarray(payloadAt, length),
    extra: rest.subarray(extraAt, payloadAt),
  };
}

/** `FDSN:NET_STA_LOC_BAND_SOURCE_SUBSOURCE`. An identifier of another kind names the station. */
function codesOf(identifier: string): DataRecord['codes'] {
  const parts = /^X?FDSN:(.*)/.exec(identifier)?.[1].split('_') ?? [];
  if (parts.length !== 6) return ['', identifier, '', ''];
  return [parts[0], parts[1], parts[2], parts.slice(3).join('')];
}

/** CRC-32C (RFC 3309) of a record, with its own CRC taken as zero. */
export function recordCrc(record: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0x82f63b78 : 0);
    return value;
  }));
  let crc = -1;
  for (let i = 0; i < record.length; i++)
    crc = (crc >>> 8) ^ table[(crc ^ (i >= CRC_AT && i < CRC_AT + 4 ? 0 : record[i])) & 0xff];
  return ~crc >>> 0;
}
