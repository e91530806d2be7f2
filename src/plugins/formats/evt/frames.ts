import { addSeconds } from '../../../core/api.js';
import { recordFault, viewOf } from '../shared/record.js';

// An EVT file is a header and then a frame for each tenth of a second. A tag before each gives its size and checksum.

const HEADER_BYTES = 2040;
const TAG_BYTES = 16;
const FRAME_BYTES = 32;
const SYNC = 0x4b;
const SCANS_AT = 0x240;
/** 1 January 1980. */
const EPOCH_NS = 315_532_800_000_000_000n;

export function isEvt(head: Uint8Array): boolean {
  return head.length >= TAG_BYTES && head[0] === SYNC && head[1] <= 1 && viewOf(head).getUint32(4, head[1] === 0) === 1;
}

function* partsOf(bytes: Uint8Array, little: boolean) {
  const view = viewOf(bytes);
  // Some recorders fill up the file with zeros.
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    if (at + TAG_BYTES > bytes.length) throw recordFault(at, 'is truncated');
    if (bytes[at] !== SYNC) throw recordFault(at, 'has no tag; the file is damaged');
    const dataAt = at + TAG_BYTES + view.getUint16(at + 8, little);
    const end = dataAt + view.getUint16(at + 10, little);
    if (end > bytes.length) throw recordFault(at, 'is truncated');
    const sum = bytes.subarray(at + TAG_BYTES, end).reduce((total, byte) => total + byte, 0);
    if (sum % 2 ** 16 !== view.getUint16(at + 14, little)) throw recordFault(at, 'fails its checksum');
    yield { at, head: bytes.subarray(at + TAG_BYTES, dataAt), data: bytes.subarray(dataAt, end) };
    at = end;
  }
}

export function readEvt(bytes: Uint8Array) {
  const little = bytes[1] === 0;
  const [{ head: header }, ...parts] = partsOf(bytes, little);
  if (header.length !== HEADER_BYTES)
    throw new Error(
      `its header has ${header.length} bytes, and only those of ${HEADER_BYTES} (12 channels) are read; convert it to miniSEED with the maker's software`,
    );
  const frames = parts.map(({ at, head, data }) => {
    if (head.length !== FRAME_BYTES) throw recordFault(at, 'is no frame of samples');
    const view = viewOf(head);
    const time_s = view.getUint32(6, little) + view.getUint16(16, little) / 1000;
    const [bitmap, rate_hz] = [view.getUint16(10, little), view.getUint16(12, little) & 0xfff];
    if (head[14] & 0x20) throw recordFault(at, "is compressed; expand the file with the maker's software");
    return { at, data, time_s, bitmap, rate_hz, sampleBytes: (head[14] >> 6) + 1 };
  });
  const first = frames.at(0);
  if (!first) throw new Error('it holds no samples after its header; it may be truncated');
  const { bitmap, rate_hz, sampleBytes } = first;
  const channels = Array.from({ length: 12 }, (_, number) => number).filter((number) => bitmap & (1 << number));
  const scans = rate_hz / 10;
  for (const [i, frame] of frames.entries()) {
    const isAlike = frame.bitmap === bitmap && frame.rate_hz === rate_hz && frame.sampleBytes === sampleBytes;
    if (
      !isAlike ||
      !Number.isInteger(scans) ||
      sampleBytes < 2 ||
      !frame.data.length ||
      frame.data.length !== scans * channels.length * sampleBytes
    )
      throw recordFault(frame.at, 'does not hold a tenth of a second of each channel');
    if (Math.abs(frame.time_s - first.time_s - i / 10) > 0.05)
      throw recordFault(frame.at, 'does not follow the one before it in time');
  }
  const [count, stated] = [scans * frames.length, viewOf(header).getUint32(SCANS_AT, little)];
  if (count < stated) throw new Error(`it holds ${count} samples, but its header says ${stated}; it may be truncated`);

  const samples = (index: number) => {
    const values = new Float64Array(count);
    frames.forEach(({ data }, frame) => {
      const buffer = Buffer.from(data.buffer, data.byteOffset, data.length);
      for (let scan = 0; scan < scans; scan++) {
        const at = (scan * channels.length + index) * sampleBytes;
        values[frame * scans + scan] = little ? buffer.readIntLE(at, sampleBytes) : buffer.readIntBE(at, sampleBytes);
      }
    });
    return values;
  };
  const start_ns = addSeconds(
    EPOCH_NS + BigInt(Math.floor(first.time_s)) * 1_000_000_000n,
    Math.round((first.time_s % 1) * 1000) / 1000,
  );
  return { header, little, channels, sampleBytes, start_ns, dt_s: 1 / rate_hz, count, samples };
}
