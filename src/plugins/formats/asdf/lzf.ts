import type * as H5 from 'h5wasm/node';
import { checked, lastReadOf } from './library.js';

// h5py's LZF filter, which h5wasm lacks. The library finds each chunk and fails on it; its filters are then undone here.

const FILTER = { shuffle: 2, fletcher32: 3, lzf: 32000 };
const MAX_CHUNK_BYTES = 2 ** 28;
const ARRAYS = {
  ...{ f4: Float32Array, f8: Float64Array, i1: Int8Array, i2: Int16Array, i4: Int32Array, i8: BigInt64Array },
  ...{ u1: Uint8Array, u2: Uint16Array, u4: Uint32Array, u8: BigUint64Array },
};

export const isLzf = (dataset: H5.Dataset): boolean => dataset.filters.some(({ id }) => id === FILTER.lzf);

export function readLzf(dataset: H5.Dataset): ArrayBufferView {
  const failure = `${dataset.path} is corrupt or cannot be decoded`;
  const [metadata, filters] = checked(failure, () => [dataset.metadata, dataset.filters] as const);
  const { size, total_size, type, signed, littleEndian, chunks } = metadata;
  const Typed = Object.entries(ARRAYS).find(([name]) => name === `${type ? 'f' : signed ? 'i' : 'u'}${size}`)?.[1];
  if (!Typed || chunks?.length !== 1 || !(chunks[0] > 0 && chunks[0] * size <= MAX_CHUNK_BYTES))
    throw new Error(`${dataset.path} is compressed with LZF, which is read only for lists of numbers`);

  const [bytes, chunkBytes] = [new Uint8Array(total_size * size), chunks[0] * size];
  const undo = (stored: Buffer, { id, name }: { id: number; name: string }): Buffer => {
    if (id === FILTER.lzf) return expand(stored, chunkBytes);
    if (id === FILTER.shuffle) return unshuffle(stored, size);
    // The library has checked the sum before it comes to LZF.
    if (id === FILTER.fletcher32) return stored.subarray(0, -4);
    throw new Error(`its filter "${name}" is not known`);
  };
  for (let from = 0; from < total_size; from += chunks[0]) {
    const to = Math.min(total_size, from + chunks[0]);
    try {
      // A chunk that would not shrink is stored as it is, and the library reads that.
      let plain: unknown;
      const stored = lastReadOf(() => (plain = dataset.slice([[from, to]])));
      const chunk = stored ? filters.reduceRight(undo, stored) : bytesOf(plain);
      if (stored && !littleEndian)
        for (let at = 0; at < chunk.length; at += size) chunk.subarray(at, at + size).reverse();
      if (chunk.length < (to - from) * size) throw new Error('a chunk is too short');
      bytes.set(chunk.subarray(0, (to - from) * size), from * size);
    } catch (error) {
      throw new Error(`${failure} (${(error as Error).message.trim()})`, { cause: error });
    }
  }
  return new Typed(bytes.buffer);
}

function bytesOf(values: unknown): Uint8Array {
  return ArrayBuffer.isView(values)
    ? new Uint8Array(values.buffer, values.byteOffset, values.byteLength)
    : new Uint8Array();
}

/** Lehmann's LZF: a control byte below 32 counts literal bytes; any other gives a length and a distance to copy from. */
function expand(packed: Buffer, length: number): Buffer {
  const plain = Buffer.alloc(length);
  let [from, to] = [0, 0];
  while (from < packed.length && to < length) {
    const control = packed[from++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) plain[to++] = packed[from++];
      continue;
    }
    const count = (control >> 5) + 2 + (control >> 5 === 7 ? packed[from++] : 0);
    const distance = ((control & 31) << 8) + packed[from++] + 1;
    if (!(distance <= to)) break;
    for (let left = count; left > 0; left--, to++) plain[to] = plain[to - distance];
  }
  if (from !== packed.length || to !== length) throw new Error('an LZF chunk is damaged');
  return plain;
}

function unshuffle(shuffled: Buffer, size: number): Buffer {
  const [plain, count] = [Buffer.from(shuffled), Math.floor(shuffled.length / size)];
  for (let byte = 0; byte < size; byte++)
    for (let i = 0; i < count; i++) plain[i * size + byte] = shuffled[byte * count + i];
  return plain;
}
