import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf } from '../../core/errors.js';
import { TemporaryFile } from '../temporary.js';
import { inMemory, type Extent } from './extent.js';
import { checkUnpacked } from './member.js';

/** Up to this size, the output stays in memory. */
const KEPT_BYTES = 2 ** 23;
const BLOCK_BYTES = 2 ** 18;

export const isGzip = (head: Uint8Array) => head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;

/** The size in a gzip trailer is not trusted: it wraps at 4 GiB, and covers only the last of several members. */
export async function gunzip(packed: Extent): Promise<Extent> {
  const stream = createGunzip({ chunkSize: BLOCK_BYTES });
  // A fault of either ends the loop below.
  pipeline(Readable.from(blocksIn(packed), { highWaterMark: 1 }), stream, () => {});
  const [chunks, overflow] = [[] as Buffer[], new TemporaryFile('unpack it')];
  let size = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      size += chunk.length;
      checkUnpacked(size, stream.bytesWritten);
      chunks.push(chunk);
      if (size > KEPT_BYTES) for (const kept of chunks.splice(0)) overflow.append(kept);
    }
  } catch (cause) {
    overflow.close();
    const { code } = cause as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw cause;
    const fault = /check/.test(messageOf(cause)) ? 'fails its checksum' : `is damaged (${messageOf(cause)})`;
    throw new Error(`the gzip file ${code === 'Z_BUF_ERROR' ? 'is truncated' : fault}`, { cause });
  }
  return size > KEPT_BYTES ? overflow : inMemory(Buffer.concat(chunks));
}

function* blocksIn(extent: Extent): Generator<Buffer> {
  for (let at = 0; at < extent.size; at += BLOCK_BYTES) yield extent.read(at, BLOCK_BYTES);
}
