import { defineEventStage, type Json } from '../../../core/api.js';
import type { Cell } from '../../../toolkit/index.js';
import { digestOf, numberIn, periodsIn, withFindings, withoutBad } from './digest.js';
import { COSTS, filterCostGroups, ratios } from './filter-cost.js';
import { offsetBins, offsetLines } from './offsets.js';
import { binsOf, checkBins, STUDY_NAME, STUDY_OPTIONS } from './options.js';
import { sdCorrelation } from './sd-correlation.js';
import type { Statistics } from './tables.js';

export const eventStudy = defineEventStage({
  name: STUDY_NAME,
  version: '1',
  summary:
    'The near-source study of one earthquake: what filtering costs each component, and the statistics of offsets.',
  measures: [...COSTS, 'slip_share'],
  options: STUDY_OPTIONS,
  check: checkBins,
  create: () => ({
    summarize: digestOf,
    judge(members, { options, earlier, add, note }) {
      const { correlate, small } = options;
      const doubts = earlier.filter(({ grade }) => grade);
      const digests = members.map(({ id, summary }) =>
        withoutBad(
          withFindings(
            summary,
            doubts.filter(({ record }) => record === id),
          ),
        ),
      );
      const periods_s = periodsIn(digests);
      const target = ({ record, branch, channel }: Readonly<Record<string, Cell>>) => ({
        record: String(record),
        branch: String(branch),
        channel: String(channel),
      });
      for (const { line, values } of ratios(digests, periods_s, options)) {
        const costs = COSTS.map((name, k) => [name, [values[k], name.endsWith('_s') ? 's' : '']] as const);
        add(target(line), { measures: Object.fromEntries(costs) });
      }
      for (const line of offsetLines(digests, small))
        if (line.channel && line.mean_slip_cm)
          add(target(line), { measures: { slip_share: [numberIn(line, 'slip_share'), ''] } });

      // Within one earthquake, the groups by magnitude, faulting and dip would only repeat the whole.
      const { rjb_km, rrup_km, repi_km, rx_km } = binsOf(options);
      const [columns, costs] = filterCostGroups(digests, periods_s, options);
      const whole = costs.filter(
        ({ mechanism, magnitude_from, magnitude_to, period_s }) =>
          mechanism === 'all' &&
          magnitude_from === -Infinity &&
          magnitude_to === Infinity &&
          (period_s === undefined || correlate.includes(Number(period_s))),
      );
      note({
        filter_cost: noted([columns, whole]),
        sd_correlation: noted(sdCorrelation(digests, correlate, small)),
        offset_bins: noted(offsetBins(digests, small, { rjb_km, rrup_km, repi_km, rx_km })),
      });
    },
  }),
});

/** JSON has no NaN and no infinity, so those cells are left out. */
function noted([, lines]: Statistics): Json {
  const isKept = (cell: Cell) => typeof cell === 'string' || Number.isFinite(cell);
  return lines.map((line) => Object.fromEntries(Object.entries(line).filter(([, cell]) => isKept(cell))) as Json);
}
