// PKWARE's APPNOTE. The directory is read once, so that the time is linear in the number of files.
import { crc32, inflateRawSync } from 'node:zlib';
import { decodeText } from '../../core/text/decode.js';
import type { Extent } from './extent.js';
import { bufferOf, isOverLimit, isPackedTooTightly, overLimit, type Member } from './member.js';

const SIGNATURE = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, locator64: 0x07064b50 };
const [STORED, DEFLATED] = [0, 8];
/** In a 32-bit field, this says that the value is in the ZIP64 extra field. */
const ELSEWHERE = 0xffffffff;
/** The directory's end lies within this much of the file's, even after a comment and a tape's padding. */
const TAIL_BYTES = 2 ** 20;
/** The longest entry of the directory: its name, extra field and comment have 16-bit lengths. */
const ENTRY_BYTES = 46 + 3 * 0xffff;

type Entry = Readonly<Record<'size' | 'packed' | 'offset' | 'flags' | 'method' | 'crc', number>>;

export function isZip(head: Uint8Array): boolean {
  return head.length >= 4 && [SIGNATURE.local, SIGNATURE.end].includes(bufferOf(head).readUInt32LE(0));
}

export function zipMembers(archive: Extent): Member[] {
  const members = withinBounds(() => readDirectory(archive));
  // Those over the limit fail by themselves. Many smaller ones can add up, or share one packed stream.
  const total = members.reduce((sum, { size, packed }) => sum + (isOverLimit(size, packed) ? 0 : size), 0);
  if (isPackedTooTightly(total, archive.size)) throw overLimit(total);
  return members;
}

function readDirectory(archive: Extent): Member[] {
  const tail = archive.read(Math.max(0, archive.size - TAIL_BYTES), TAIL_BYTES);
  const end = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0) throw new Error('the zip archive is truncated: its directory is missing');
  const is64 = end >= 20 && tail.readUInt32LE(end - 20) === SIGNATURE.locator64;
  const end64 = is64 ? archive.read(Number(tail.readBigUInt64LE(end - 12)), 56) : undefined;
  const count = end64 ? Number(end64.readBigUInt64LE(32)) : tail.readUInt16LE(end + 10);
  const members: Member[] = [];
  let at = end64 ? Number(end64.readBigUInt64LE(48)) : tail.readUInt32LE(end + 16);
  for (let rest: Buffer = Buffer.alloc(0); ;) {
    if (rest.length < ENTRY_BYTES && at + rest.length < archive.size) rest = archive.read(at, 4 * ENTRY_BYTES);
    if (rest.readUInt32LE(0) !== SIGNATURE.entry) break;
    const [name, extra, comment] = [28, 30, 32].map((field) => rest.readUInt16LE(field));
    members.push(memberOf(archive, rest.subarray(0, 46 + name + extra), name));
    at += 46 + name + extra + comment;
    rest = rest.subarray(46 + name + extra + comment);
  }
  if (members.length < count)
    throw new Error(`the zip archive is damaged: it lists ${members.length} of ${count} files`);
  return members;
}

function memberOf(archive: Extent, record: Buffer, nameLength: number): Member {
  const [size, packed, offset] = widened(
    [record.readUInt32LE(24), record.readUInt32LE(20), record.readUInt32LE(42)],
    record.subarray(46 + nameLength),
  );
  const [flags, method, crc] = [record.readUInt16LE(8), record.readUInt16LE(10), record.readUInt32LE(16)];
  const entry = { size, packed, offset, flags, method, crc };
  const path = decodeText(record.subarray(46, 46 + nameLength));
  return { path, size, packed, unpack: () => withinBounds(() => unpack(archive, entry)) };
}

function unpack(archive: Extent, { size, packed, offset, flags, method, crc }: Entry): Buffer {
  if (flags & 1) throw new Error('it is encrypted; unpack the archive first');
  if (method !== STORED && method !== DEFLATED)
    throw new Error(`it is packed by zip method ${method}, not deflate; unpack the archive first`);
  const local = archive.read(offset, 30);
  const stored = archive.read(offset + 30 + local.readUInt16LE(26) + local.readUInt16LE(28), packed);
  const content = method === STORED ? stored : inflate(stored, size);
  if (content.length !== size) throw new Error(`it unpacks to ${content.length} bytes, but the archive says ${size}`);
  if (crc32(content) !== crc) throw new Error('it fails its CRC checksum');
  return content;
}

function widened(values: number[], extra: Buffer): number[] {
  if (!values.includes(ELSEWHERE)) return values;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return values.map((value) => (value === ELSEWHERE ? Number(extra.readBigUInt64LE((at += 8) - 4)) : value));
}

function inflate(packed: Buffer, size: number): Buffer {
  try {
    return inflateRawSync(packed, { maxOutputLength: Math.max(1, size), chunkSize: Math.max(64, size + 1) });
  } catch (cause) {
    const fault =
      (cause as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
        ? `it unpacks to more than the ${size} bytes that the archive states as its limit`
        : 'its packed data are damaged';
    throw new Error(fault, { cause });
  }
}

function withinBounds<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new Error('the zip archive is damaged or truncated: it points past its own end', { cause });
  }
}
