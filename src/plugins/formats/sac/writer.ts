import { defineWriter } from '../../../core/api.js';
import { mean } from '../../../signal/index.js';
import {
  fileStem,
  productsOf,
  seedCodes,
  SERIES_UNITS,
  seriesOf,
  type Product,
  type Series,
} from '../../../toolkit/index.js';
import { imprintOf, type Imprint } from '../shared/imprint.js';
import { singlePrecision } from '../shared/single-precision.js';
import { imprintWords } from './imprint.js';
import {
  FLOAT_COUNT,
  FLOATS,
  FOOTER,
  HEADER_BYTES,
  IB,
  INTEGER_COUNT,
  INTEGERS,
  ITIME,
  IUNKN,
  MAGNITUDE_TYPES,
  MARK,
  UNDEFINED,
  widthOf,
  WORDS,
  WORDS_AT,
  type SacHeader,
} from './layout.js';

const [IOTHER, IGOOD] = [44, 45];

export const sacWriter = defineWriter({
  name: 'sac',
  version: '2',
  summary: 'records/*.SAC: little-endian SAC in cm and s, with a file for each of ACC, VEL and DIS.',
  options: {
    type: 'object',
    properties: {
      version: {
        type: 'integer',
        enum: [6, 7],
        default: 6,
        description: 'Of the header. 7 keeps times and coordinates in double precision; older programs read only 6.',
      },
    },
  },
  create: (_services, { version }) => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        for (const series of seriesOf(product)) {
          const { type, samples } = series;
          const floats = type === 'ACC' ? singlePrecision(samples, product.component.dt_s) : new Float32Array(samples);
          const bytes = encode(headerOf(product, series, version, imprintOf(outcome, product)), floats);
          await store.write(`records/${fileStem(product, type)}.SAC`, bytes);
        }
      }
    },
  }),
});

function headerOf(product: Product, { type, samples }: Series, nvhdr: number, imprint: Imprint): SacHeader {
  const { recording, component, channel, processing } = product;
  const { station, event, measures } = recording;
  const { dt_s, dip_deg } = component;
  const short = seedCodes(station);
  const fitting = (text = '', width = 8) => (text.length <= width && /^[!-~]*$/.test(text) ? text : undefined);
  const times = timesOf(component.start_ns, event?.time_ns);
  const magnitudeType = [...MAGNITUDE_TYPES].find(([, name]) =>
    event?.magnitude_type?.toLowerCase().startsWith(name.toLowerCase()),
  );
  return {
    numbers: {
      ...times,
      delta: dt_s,
      e: times.b + (samples.length - 1) * dt_s,
      depmin: samples.reduce((least, sample) => Math.min(least, sample)),
      depmax: samples.reduce((most, sample) => Math.max(most, sample)),
      depmen: mean(samples),
      stla: station.latitude_deg,
      stlo: station.longitude_deg,
      stel: station.elevation_m,
      stdp: station.depth_m,
      evla: event?.latitude_deg,
      evlo: event?.longitude_deg,
      evdp: event?.depth_km,
      mag: event?.magnitude,
      imagtyp: magnitudeType?.[0],
      dist: measures.repi_km?.value,
      baz: measures.epi_azimuth_deg?.value,
      cmpaz: component.azimuth_deg,
      // From up, where SEED's dip is from horizontal.
      cmpinc: dip_deg === undefined ? undefined : dip_deg + 90,
      user0: component.derived ? 1 : undefined,
      user1: station.floor,
      iqual: component.grade && (component.grade === 'good' ? IGOOD : IOTHER),
      nvhdr,
      npts: samples.length,
      iftype: ITIME,
      // IACC would declare nm/s².
      idep: IUNKN,
      iztype: IB,
      leven: 1,
      lpspol: 1,
      lovrok: 1,
      lcalda: 0,
    },
    words: {
      ...imprintWords(imprint),
      knetwk: fitting(station.network) ?? short.network,
      kstnm: fitting(station.code) ?? short.station,
      khole: fitting(station.location) ?? short.location,
      kcmpnm: fitting(component.channel) ?? channel,
      kevnm: fitting(event?.id, 16),
      kuser0: MARK,
      kuser1: SERIES_UNITS[type],
      kuser2: fitting(processing) ?? processing.slice(0, 2),
    },
  };
}

/** The reference time holds whole milliseconds, and B the rest. Without a start time, it stays unset. */
function timesOf(start_ns: bigint | undefined, origin_ns: bigint | undefined) {
  if (start_ns === undefined) return { b: 0 };
  const rest_ns = ((start_ns % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const date = new Date(Number((start_ns - rest_ns) / 1_000_000n));
  return {
    nzyear: date.getUTCFullYear(),
    nzjday: Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / 86_400_000) + 1,
    nzhour: date.getUTCHours(),
    nzmin: date.getUTCMinutes(),
    nzsec: date.getUTCSeconds(),
    nzmsec: date.getUTCMilliseconds(),
    b: Number(rest_ns) / 1e9,
    o: origin_ns === undefined ? undefined : Number(origin_ns - start_ns + rest_ns) / 1e9,
  };
}

function encode({ numbers, words }: SacHeader, samples: Float32Array): Uint8Array {
  const footer = numbers.nvhdr === 7 ? FOOTER : [];
  const footerAt = HEADER_BYTES + 4 * samples.length;
  const bytes = Buffer.alloc(footerAt + 8 * footer.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  for (let i = 0; i < FLOAT_COUNT; i++) view.setFloat32(4 * i, numbers[FLOATS[i]] ?? UNDEFINED, true);
  for (let i = 0; i < INTEGER_COUNT; i++) view.setInt32(4 * (FLOAT_COUNT + i), numbers[INTEGERS[i]] ?? UNDEFINED, true);
  for (const [i, name] of WORDS.entries())
    if (name !== '-') bytes.write((words[name] || String(UNDEFINED)).padEnd(widthOf(name)), WORDS_AT + 8 * i, 'latin1');
  for (let i = 0; i < samples.length; i++) view.setFloat32(HEADER_BYTES + 4 * i, samples[i], true);
  for (const [i, name] of footer.entries()) view.setFloat64(footerAt + 8 * i, numbers[name] ?? UNDEFINED, true);
  return bytes;
}
