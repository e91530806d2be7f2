import { recordFault, viewOf, type DataRecord } from '../shared/record.js';

export const TEXT = 0;
export const FLOAT64 = 5;
const [FLOAT32, STEIM1, STEIM2] = [4, 10, 11];
const FRAME_BYTES = 64;

type Read = (view: DataView, at: number, little: boolean) => number;

const PLAIN: Record<number, readonly [bytes: number, read: Read] | undefined> = {
  1: [2, (view, at, little) => view.getInt16(at, little)],
  2: [3, (view, at, little) => view.getInt16(at + Number(little), little) * 256 + view.getUint8(at + (little ? 0 : 2))],
  3: [4, (view, at, little) => view.getInt32(at, little)],
  [FLOAT32]: [4, (view, at, little) => view.getFloat32(at, little)],
  [FLOAT64]: [8, (view, at, little) => view.getFloat64(at, little)],
};

/** Bits to a difference in a Steim 2 word, by its nibble (2 or 3) and its own top two bits. */
const STEIM2_BITS = [0, 30, 15, 10, 6, 5, 4, 0];

export const isFloat = ({ encoding }: DataRecord) => encoding === FLOAT32 || encoding === FLOAT64;

/** Checks a record's count against its size, before memory is taken for it. */
export function checkCapacity({ encoding, count, payload, offset }: DataRecord): void {
  const bytes = encoding === STEIM1 ? 1 : encoding === STEIM2 ? 4 / 7 : PLAIN[encoding]?.[0];
  if (!bytes)
    throw recordFault(offset, `has encoding ${encoding}; expected integers (1 to 3), floats (4, 5) or Steim (10, 11)`);
  if (count * bytes > payload.length)
    throw recordFault(offset, `claims ${count} samples, but has only ${payload.length} bytes of data`);
}

/** Fills `samples`, which is as long as the record's count. */
export function decode(record: DataRecord, samples: Float64Array): void {
  const plain = PLAIN[record.encoding];
  if (!plain) return decodeSteim(record, samples);
  const [[bytes, read], view] = [plain, viewOf(record.payload)];
  for (let i = 0; i < samples.length; i++) samples[i] = read(view, i * bytes, record.littleEndian);
}

/** SEED 2.4, appendix B. The first frame gives the first and last samples, and the rest are differences. */
function decodeSteim({ payload, littleEndian: little, encoding, offset }: DataRecord, samples: Float64Array): void {
  const view = viewOf(payload);
  const count = samples.length;
  let [filled, value] = [0, 0];
  const add = (difference: number) => {
    // The first difference leads from the previous record.
    if (filled < count) samples[filled] = value = filled === 0 ? view.getInt32(4, little) : (value + difference) | 0;
    filled++;
  };
  for (let frame = 0; frame + FRAME_BYTES <= payload.length && filled < count; frame += FRAME_BYTES) {
    const nibbles = view.getUint32(frame, little);
    for (let w = frame === 0 ? 3 : 1; w < 16 && filled < count; w++) {
      const at = frame + 4 * w;
      const nibble = (nibbles >>> (30 - 2 * w)) & 3;
      if (nibble === 0) continue;
      if (nibble === 1) {
        for (let i = 0; i < 4; i++) add(view.getInt8(at + i));
      } else if (encoding === STEIM1) {
        add(nibble === 2 ? view.getInt16(at, little) : view.getInt32(at, little));
        if (nibble === 2) add(view.getInt16(at + 2, little));
      } else {
        const word = view.getInt32(at, little);
        const bits = STEIM2_BITS[4 * (nibble - 2) + (word >>> 30)];
        if (bits === 0) throw recordFault(offset, 'is damaged: it holds an impossible Steim 2 word');
        for (let top = 30 - (30 % bits); top > 0; top -= bits) add((word << (32 - top)) >> (32 - bits));
      }
    }
  }
  if (filled < count) throw recordFault(offset, `is damaged: it holds ${filled} of its ${count} samples`);
  const last = view.getInt32(8, little);
  if (value !== last)
    throw recordFault(offset, `fails its Steim checksum: the last sample is ${value}, and should be ${last}`);
}
