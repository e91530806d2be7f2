import { MAX_FILE_BYTES } from '../../core/limits.js';

/** An entry of an archive. A folder's path ends in a slash. */
export interface Member {
  readonly path: string;
  readonly size: number;
  readonly packed: number;
  unpack(this: void): Uint8Array;
}

/**
 * Records pack about tenfold. Data that is both this large and this tightly packed is refused at once, since to
 * unpack it up to the limit, only to learn that its stated size was false, would take seconds.
 */
const SUSPECT = { bytes: 2 ** 28, ratio: 100 };

export function isOverLimit(size: number, packed: number): boolean {
  return size >= MAX_FILE_BYTES || isPackedTooTightly(size, packed);
}

export function isPackedTooTightly(size: number, packed: number): boolean {
  return size > SUSPECT.bytes && size > SUSPECT.ratio * packed;
}

export function overLimit(size: number): Error {
  return new Error(
    `it unpacks to at least ${size} bytes, over the limit: 2 GiB a file, or 256 MiB if packed more than 100 to 1`,
  );
}

export function checkUnpacked(size: number, packed: number): void {
  if (isOverLimit(size, packed)) throw overLimit(size);
}

export function leavesFolder(path: string): boolean {
  return /^([\\/]|[a-z]:[\\/])|(^|[\\/])\.\.([\\/]|$)/i.test(path);
}

export const bufferOf = ({ buffer, byteOffset, byteLength }: Uint8Array) => Buffer.from(buffer, byteOffset, byteLength);
