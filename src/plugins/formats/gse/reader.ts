import { addSeconds, defineReader, type ChannelEpoch, type Trace } from '../../../core/api.js';
import { Lines } from '../../../toolkit/index.js';
import { readJsonStamp } from '../shared/stamp.js';
import { accumulate, checksum, decodeCm6, step_cm_s2 } from './cm6.js';
import { readHeader, type GseHeader } from './headers.js';

// CM6 has no blanks, so these cannot be mistaken for a line of data that happens to start alike.
const OPENING = /^WID[12][ \t]+\d/m;
const DATA = /^DAT[12][ \t]*$/m;
const CHECKSUM = /^CHK[12][ \t]+(-?\d+)/m;

export const gseReader = defineReader({
  name: 'gse',
  version: '2',
  summary: 'GSE1, GSE2 and IMS1.0 waveforms, as CM6 or integers.',
  extensions: ['.gse', '.gse1', '.gse2'],
  // Its samples are rounded to integers, so another format's copy is preferred.
  richness: 0.5,
  create: () => ({
    detect: (file) => OPENING.test(file.headText().replaceAll('\u00a0', ' ')),
    read(file) {
      const text = file.text().replaceAll('\u00a0', ' ');
      const starts = [...text.matchAll(/(?<![^\n])WID[12][ \t]{1,9}\d/g)].map(({ index }) => index);
      const blocks = Lines.of(text)
        .sections(/^WID[12][ \t]{1,9}\d/)
        .map((lines, i) => readBlock(lines, text.slice(starts[i], starts[i + 1])));
      return { traces: blocks.map(({ trace }) => trace), channels: blocks.flatMap(({ epoch }) => epoch ?? []) };
    },
  }),
});

function readBlock(lines: Lines, text: string): { trace: Trace; epoch?: ChannelEpoch } {
  const header = readHeader(lines.before(DATA).head());
  const { trace, encoding, differences, calib_nm = NaN, calper_s = NaN } = header;
  const { count, channel } = trace;
  if (encoding !== 'CM6' && encoding !== 'INT') throw new Error(`its sub-format is ${encoding}; expected CM6 or INT`);
  if (count > text.length)
    throw new Error(`its header claims ${count} samples, but only ${text.length} characters follow`);

  const counts = () => {
    const [data, end] = [DATA.exec(text), CHECKSUM.exec(text)];
    if (!data || !end) throw new Error(`${channel} has no ${data ? 'CHK' : 'DAT'} line; it may be truncated`);
    const stored =
      encoding === 'CM6'
        ? decodeCm6(text.slice(data.index + 4, end.index), count)
        : lines.startingAt(DATA, 'DAT').skip(1).before(CHECKSUM).samples(count);
    const values = accumulate(stored, differences);
    if (checksum(values) !== Math.abs(Number(end[1])))
      throw new Error(
        `${channel} fails its checksum: the samples give ${checksum(values)}, and the file says ${end[1]}`,
      );
    return values;
  };

  const json = /^ ?\((\{"groundline":.*)/m.exec(text)?.[1];
  const note = json === undefined ? undefined : readJsonStamp(json.trimEnd().slice(0, -1));
  if (!note)
    return { trace: { ...trace, unit: 'counts', history: 'unprocessed', samples: counts }, epoch: epochOf(header) };
  const step = step_cm_s2(calib_nm, calper_s);
  if (!(step > 0 && step < Infinity))
    throw new Error(`its CALIB is ${calib_nm} at ${calper_s} s; expected both above 0`);
  return { trace: { ...trace, ...note, samples: () => counts().map((value) => value * step) } };
}

/** One gain at one period describes an accelerometer, which is flat, but no seismometer. A CALIB of 1 is a filler. */
function epochOf({ trace, calib_nm = NaN, calper_s = NaN }: GseHeader): ChannelEpoch | undefined {
  const { network, station, location, channel, start_ns = 0n } = trace;
  if (!/^.N.$/.test(channel) || !(calib_nm > 0 && calper_s > 0) || calib_nm === 1) return undefined;
  const response = {
    input_unit: 'cm/s2',
    sensitivity: 1 / step_cm_s2(calib_nm, calper_s),
    doubt: `it was scaled by its CALIB, read as ${calib_nm} nm a count at ${calper_s} s; some writers mean another unit, so add StationXML if you have it`,
  };
  return {
    network,
    station,
    location,
    channel,
    start_ns,
    end_ns: addSeconds(start_ns, 1e-3),
    response,
    fallback: true,
  };
}
