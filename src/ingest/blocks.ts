import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

let buffer: Buffer | undefined;

/** A file's bytes, without holding them. Each block is overwritten by the next, of this file or any other. */
export function* blocksOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, 'r');
  try {
    buffer ??= Buffer.alloc(2 ** 18);
    for (let length; (length = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export function sha256OfFile(path: string): string {
  const hash = createHash('sha256');
  for (const block of blocksOf(path)) hash.update(block);
  return hash.digest('hex');
}
