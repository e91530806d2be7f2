import { defineWriter, formatTime, G_CM_S2, isVertical } from '../../../core/api.js';
import { fileStem, productsOf, seriesOf, type Product } from '../../../toolkit/index.js';
import { inPieces } from '../shared/rows.js';
import { titleStamp } from '../shared/stamp.js';

const KINDS = {
  ACC: { ending: 'AT2', title: 'ACCELERATION TIME SERIES IN UNITS OF G', unit: G_CM_S2 },
  VEL: { ending: 'VT2', title: 'VELOCITY TIME SERIES IN UNITS OF CM/S', unit: 1 },
  DIS: { ending: 'DT2', title: 'DISPLACEMENT TIME SERIES IN UNITS OF CM', unit: 1 },
};
const PER_LINE = 5;

export const at2Writer = defineWriter({
  name: 'at2',
  version: '2',
  summary: "PEER's AT2 in g, with VT2 and DT2, as structural analysis programs load them.",
  create: () => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        for (const { type, samples } of seriesOf(product)) {
          if (type === 'CTS') throw new Error('AT2 cannot hold counts; add remove-response to the pipeline');
          const { ending, title, unit } = KINDS[type];
          // Programs skip four lines, and take the size from the last.
          const header = [
            titleStamp(outcome, product),
            titleOf(product),
            title,
            `NPTS= ${String(samples.length).padStart(6)}, DT= ${String(product.component.dt_s).padStart(7)} SEC`,
          ];
          const line = (row: number) =>
            Array.from(samples.subarray(row * PER_LINE, (row + 1) * PER_LINE), (value) => field(value / unit)).join('');
          const text = inPieces(header, Math.ceil(samples.length / PER_LINE), line);
          await store.write(`records/${fileStem(product, type)}.${ending}`, text);
        }
      }
    },
  }),
});

/** As PEER's own: earthquake, date, station, direction. */
function titleOf({ recording: { event, station }, component }: Product): string {
  const time_ns = event?.time_ns ?? component.start_ns;
  const date = time_ns === undefined ? '' : formatTime(time_ns).replace(/^(\d+)-(\d+)-(\d+).*/, '$2/$3/$1');
  const { azimuth_deg, dip_deg = 0, channel } = component;
  const direction = isVertical(component) ? (dip_deg < 0 ? 'UP' : 'DWN') : (azimuth_deg?.toFixed(0) ?? channel);
  return [event?.name ?? event?.id ?? 'Unknown event', date, station.name ?? station.code, direction]
    .filter(Boolean)
    .map((part) => part.replace(/[\s,=\p{Cc}]+/gu, ' ').slice(0, 60))
    .join(', ');
}

/** Fortran's E15.7. */
function field(value: number): string {
  const text = value.toExponential(7).replace(/e([-+])(\d+)/, (_, sign: string, power: string) => {
    return `E${sign}${power.padStart(2, '0')}`;
  });
  return text.padStart(15);
}
