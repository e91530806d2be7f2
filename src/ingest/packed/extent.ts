import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { InputFile } from '../../core/plugins/reader.js';
import { bufferOf } from './member.js';

/** Bytes that stay where they lie until they are asked for. */
export interface Extent {
  readonly size: number;
  /** Fewer than `length` if they end first. */
  read(at: number, length: number): Buffer;
}

export function inMemory(bytes: Uint8Array): Extent {
  return { size: bytes.length, read: (at, length) => bufferOf(bytes).subarray(at, at + length) };
}

export function extentOf(file: InputFile): Extent {
  return file.path === undefined ? inMemory(file.bytes()) : diskExtent(file.path);
}

export function diskExtent(path: string): Extent {
  const { size, mtimeMs, ino } = statSync(path);
  const read = (at: number, length: number) => {
    const descriptor = openSync(path, 'r');
    try {
      const bytes = readAt(descriptor, at, Math.min(length, size - at));
      // A tar has no checksum that would tell of another file's bytes.
      const now = fstatSync(descriptor);
      if (now.size !== size || now.mtimeMs !== mtimeMs || now.ino !== ino)
        throw new Error('the archive changed during the run');
      return bytes;
    } finally {
      closeSync(descriptor);
    }
  };
  return { size, read };
}

export function readAt(descriptor: number, at: number, length: number): Buffer {
  if (length <= 0) return Buffer.alloc(0);
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let count = 1; count > 0 && filled < length; filled += count)
    count = readSync(descriptor, bytes, filled, length - filled, at + filled);
  return bytes.subarray(0, filled);
}
