import { defineWriter, type Batch } from '../../../core/api.js';
import { SMALL_OFFSET_OPTION } from '../../../toolkit/index.js';
import { digestOf, periodsIn, type Digest } from './digest.js';
import { filterCost, filterCostGroups } from './filter-cost.js';
import { flingFlatfile } from './fling-flatfile.js';
import { offsetBins, offsetsTable } from './offsets.js';
import { sdCorrelation } from './sd-correlation.js';

const numbers = { type: 'array', items: { type: 'number' }, minItems: 1, maxItems: 200 } as const;

export const study = defineWriter({
  name: 'study',
  version: '1',
  summary: 'The tables of a near-source study: the fling flat-file, what filtering costs, offsets and residuals.',
  needs: ['log'],
  options: {
    type: 'object',
    properties: {
      reference: { type: 'string', default: 'bandpass', description: 'The branch that the others are divided by.' },
      tolerance: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 0.1,
        description: 'Two spectra part where their ratio first differs from 1 by more than this fraction.',
      },
      correlate: {
        ...numbers,
        default: [10, 30],
        description: 'The periods, in s, whose SD is set against PGD and PD.',
      },
      small: SMALL_OFFSET_OPTION,
      distance_bins: { ...numbers, default: [0, 2, 5, 10, 20, 40, 80, 160], description: 'Edges of the bins, in km.' },
      rx_bins: { ...numbers, default: [-40, -20, -10, -5, 0, 5, 10, 20, 40], description: 'Edges of the bins, in km.' },
      magnitude_bins: { ...numbers, default: [5.5, 6, 6.5, 7, 7.5, 8], description: 'Edges of the bins.' },
      dip_bins: { ...numbers, default: [0, 30, 45, 60, 75], description: 'Edges of the bins, in degrees.' },
    },
  },
  check({ distance_bins, rx_bins, magnitude_bins, dip_bins }) {
    const [name] =
      Object.entries({ distance_bins, rx_bins, magnitude_bins, dip_bins }).find(([, edges]) =>
        edges.some((edge, i) => edge <= edges[i - 1]),
      ) ?? [];
    return name && `the edges in ${name} must rise`;
  },
  create: ({ log }, options) => ({
    summarize: digestOf,
    async finish({ summaries }: Batch<Digest>, store) {
      const { reference, correlate, small, distance_bins } = options;
      const periods_s = periodsIn(summaries());
      const [first] = summaries();
      const names = first?.branches.map(({ name }) => name) ?? [reference];
      if (!names.includes(reference))
        log.warn(
          `study: no branch is named ${reference}, so nothing is compared with it; there are ${names.join(', ')}`,
        );
      const missing = correlate.filter((period_s) => periods_s.length > 0 && !periods_s.includes(period_s));
      if (missing.length > 0) log.warn(`study: the spectra have no SD at ${missing.join(' and ')} s to correlate`);

      const bins = {
        rjb_km: distance_bins,
        rrup_km: distance_bins,
        repi_km: distance_bins,
        rx_km: options.rx_bins,
        magnitude: options.magnitude_bins,
        fault_dip_deg: options.dip_bins,
      };
      await store.write('fling-flatfile.csv', flingFlatfile(summaries(), periods_s));
      await store.write('filter-cost.csv', filterCost(summaries(), periods_s, options));
      await store.write('filter-cost-groups.csv', filterCostGroups(summaries(), periods_s, options));
      await store.write('sd-correlation.csv', sdCorrelation(summaries(), correlate, small));
      await store.write('offsets.csv', offsetsTable(summaries(), small));
      await store.write('offset-bins.csv', offsetBins(summaries(), small, bins));
    },
  }),
});
