import { defineWriter, type Outcome } from '../../../core/api.js';
import { fileStem, productsOf, seriesOf, type Product, type Series } from '../../../toolkit/index.js';
import { inPieces } from '../shared/rows.js';
import { titleStamp } from '../shared/stamp.js';

const HEADINGS = { ACC: 'acc_cm_s2', VEL: 'vel_cm_s', DIS: 'dis_cm', CTS: 'acc_counts' };

export const xyWriter = defineWriter({
  name: 'xy',
  version: '2',
  summary: 'Two columns, time and value: a file each for acceleration, velocity and displacement.',
  create: () => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        for (const series of seriesOf(product))
          await store.write(
            `records/${fileStem(product, series.type)}.xy`,
            tableOf(outcome, product, [series], ' ', '# '),
          );
      }
    },
  }),
});

export const csvWriter = defineWriter({
  name: 'csv',
  version: '2',
  summary: 'A CSV file for each component: time, acceleration, velocity and displacement.',
  create: () => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        const series = seriesOf(product);
        await store.write(
          `records/${fileStem(product, series[0].type)}.csv`,
          tableOf(outcome, product, series, ',', ''),
        );
      }
    },
  }),
});

/** Samples get all the digits that tell them from their neighbours, so nothing is lost. */
function tableOf(
  outcome: Outcome,
  product: Product,
  series: readonly Series[],
  separator: string,
  headingMark: string,
) {
  const { dt_s, acc } = product.component;
  const heading = ['time_s', ...series.map(({ type }) => HEADINGS[type])].join(separator);
  const row = (i: number) => [Number((i * dt_s).toPrecision(12)), ...series.map(({ samples }) => samples[i])];
  return inPieces([`# ${titleStamp(outcome, product)}`, headingMark + heading], acc.length, (i) =>
    row(i).join(separator),
  );
}
