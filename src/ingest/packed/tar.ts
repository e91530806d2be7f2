import { posix } from 'node:path';
import type { Extent } from './extent.js';
import { bufferOf, checkUnpacked, leavesFolder, type Member } from './member.js';

export const TAR_BLOCK = 512;

/** By the first header's checksum, since the oldest tar has no magic word. */
export function isTar(head: Uint8Array): boolean {
  const header = bufferOf(head).subarray(0, TAR_BLOCK);
  return textOf(header, 257, 5) === 'ustar' || (header.length === TAR_BLOCK && isSound(header));
}

/** Reads POSIX ustar and pax, and GNU's long names. Links are never followed. */
export function tarMembers(archive: Extent): Member[] {
  const members: Member[] = [];
  let extended: Record<string, string | undefined> = {};
  for (let at = 0; ;) {
    const header = archive.read(at, TAR_BLOCK);
    if (header.length < TAR_BLOCK) throw new Error('the tar archive is truncated: it has no end mark');
    if (header.every((byte) => byte === 0)) return members;
    if (!isSound(header)) throw new Error(`the tar header at byte ${at} fails its checksum`);
    const type = textOf(header, 156, 1);
    const size = Number(extended.size ?? sizeOf(header));
    if (!Number.isInteger(size) || size < 0) throw new Error(`the tar header at byte ${at} states no size`);
    checkUnpacked(size, size);
    const start = at + TAR_BLOCK;
    if (start + size > archive.size)
      throw new Error(`the tar archive is truncated: the file at byte ${at} is cut short`);
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));

    const note = () => archive.read(start, Math.min(size, 2 ** 16));
    if (type === 'x') extended = { ...extended, ...paxFields(note()) };
    else if (type === 'L' || type === 'K') extended[type === 'L' ? 'path' : 'linkpath'] = textOf(note(), 0, size);
    else {
      const prefix = textOf(header, 257, 6) === 'ustar' ? textOf(header, 345, 155) : '';
      const path = extended.path ?? (prefix && `${prefix}/`) + textOf(header, 0, 100);
      const target = extended.linkpath ?? textOf(header, 157, 100);
      const reached = type === '2' && !target.startsWith('/') ? posix.join(posix.dirname(path), target) : target;
      if (leavesFolder(reached))
        throw new Error(`it links to a path outside its folder: ${JSON.stringify(target.slice(0, 200))}`);
      if (type === 'S') throw new Error('it holds a sparse file; pack it again without --sparse');
      if (['', '0', '7'].includes(type))
        members.push({ path, size, packed: size, unpack: () => archive.read(start, size) });
      extended = {};
    }
  }
}

function textOf(bytes: Buffer, at: number, length: number): string {
  return bytes.toString('utf8', at, at + Math.min(length, 4096)).split('\0')[0];
}

function isSound(header: Buffer): boolean {
  const sum = header.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
  return /^ *[0-7]+ ?\0/.test(header.toString('latin1', 148, 157)) && parseInt(textOf(header, 148, 8), 8) === sum;
}

/** Octal, or binary if its first bit is set. */
function sizeOf(header: Buffer): number {
  return header[124] & 0x80 ? header.readUIntBE(130, 6) : parseInt(textOf(header, 124, 12).trim() || '0', 8);
}

function paxFields(body: Buffer): Record<string, string> {
  const lines = body.toString().matchAll(/^\d+ (path|linkpath|size)=(.*)$/gm);
  return Object.fromEntries([...lines].map(([, key, value]) => [key, value]));
}
