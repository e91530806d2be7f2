import { defineWriter, formatTime, isVertical, type Outcome } from '../../../core/api.js';
import { peak } from '../../../signal/index.js';
import {
  fileStem,
  productsOf,
  seedCodes,
  SERIES_UNITS,
  startOrPlaceholder,
  type Product,
} from '../../../toolkit/index.js';
import { jsonStamp } from '../shared/stamp.js';
import { encodeCm6, secondDifferences, signedChecksum, step_cm_s2 } from './cm6.js';

/** Second differences then stay within 27 bits, which other programs' decoders hold. */
const PEAK_COUNTS = 2 ** 24;
const CALPER_S = 1;
/** A line has at most 1,024 characters. */
const NOTE_ROOM = 1020;

export const gse2Writer = defineWriter({
  name: 'gse2',
  version: '2',
  summary: 'records/*.gse: acceleration as GSE2.1 with CM6, in steps of under a ten-millionth of the peak.',
  corrected: { '1': ['CHK2'] },
  create: () => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        const { channel, acc, uncalibrated } = product.component;
        if (uncalibrated || !acc.every(Number.isFinite))
          throw new Error(`${channel} holds ${uncalibrated ?? 'gaps'}; GSE2 is written only for whole accelerograms`);
        await store.write(`records/${fileStem(product, 'ACC')}.gse`, gseText(outcome, product));
      }
    },
  }),
});

function gseText(outcome: Outcome, product: Product): string {
  const { acc } = product.component;
  // CALIB has three digits, so it is chosen first and the samples are rounded to it.
  const calib = ((peak(acc) || 1) / PEAK_COUNTS / step_cm_s2(1, CALPER_S)).toExponential(2);
  const step = step_cm_s2(Number(calib), CALPER_S);
  const counts = acc.map((sample) => Math.round(sample / step));
  return [
    wid2(product, calib.replace(/(?<=e.)(?=\d$)/, '0')),
    sta2(product),
    'DAT2',
    ...(encodeCm6(secondDifferences(counts)).match(/.{1,80}/g) ?? []),
    `CHK2 ${fixed(signedChecksum(counts), 8, 0)}`,
    ` (${jsonStamp(outcome, product, SERIES_UNITS.ACC, NOTE_ROOM)})`,
    '',
  ].join('\n');
}

function wid2({ recording, component, channel }: Product, calib: string): string {
  const { station, location } = seedCodes(recording.station);
  const { acc, dt_s, azimuth_deg, dip_deg } = component;
  const time = formatTime(startOrPlaceholder(component) + 500_000n).slice(0, 23);
  return [
    'WID2',
    time.replaceAll('-', '/').replace('T', ' '),
    station.padEnd(5),
    channel,
    location.padEnd(4),
    'CM6',
    fixed(acc.length, 8, 0),
    fixed(1 / dt_s, 11, 6),
    calib.padStart(10),
    fixed(CALPER_S, 7, 3),
    ''.padEnd(6),
    fixed(isVertical(component) || azimuth_deg === undefined ? -1 : (azimuth_deg + 360) % 360, 5, 1),
    fixed(dip_deg === undefined ? -1 : dip_deg + 90, 4, 1),
  ].join(' ');
}

function sta2({ recording: { station } }: Product): string {
  const km = (length_m?: number) => (length_m === undefined ? '-.999' : fixed(length_m / 1000, 5, 3));
  return [
    'STA2',
    seedCodes(station).network.padEnd(9),
    fixed(station.latitude_deg ?? -99, 9, 5),
    fixed(station.longitude_deg ?? -999, 10, 5),
    'WGS-84'.padEnd(12),
    km(station.elevation_m),
    km(station.depth_m),
  ].join(' ');
}

/** With fewer decimals, if that is what it takes to keep the columns. */
function fixed(value: number, width: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return text.length > width && decimals > 0 ? fixed(value, width, decimals - 1) : text.padStart(width);
}
