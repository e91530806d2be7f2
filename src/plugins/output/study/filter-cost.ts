import { periodTag, type Cell } from '../../../toolkit/index.js';
import { numberIn, PLACE, type Cells, type Digest } from './digest.js';
import { Moments } from './moments.js';
import { binOf, csv, Groups, type Statistics } from './tables.js';

export interface CostOptions {
  readonly reference: string;
  readonly tolerance: number;
  readonly magnitude_bins: readonly number[];
}

/** Below this period, the branches differ by their low-pass filters, which is not the question here. */
const PARTING_FROM_S = 0.2;
const PEAKS = { pga_ratio: 'pga_cm_s2', pgv_ratio: 'pgv_cm_s', pgd_ratio: 'pgd_cm' };

export const COSTS = [...Object.keys(PEAKS), 'parting_period_s'];

const quantitiesOf = (periods_s: readonly number[]) => [
  ...COSTS,
  ...periods_s.map((period_s) => `sd_t${periodTag(period_s)}_ratio`),
];

/** Each component of each branch over the same of the reference branch. `values` go with `quantitiesOf`. */
export function* ratios(
  digests: Iterable<Digest>,
  periods_s: readonly number[],
  { reference, tolerance }: CostOptions,
) {
  for (const { about, branches } of digests) {
    const filtered = branches.find(({ name }) => name === reference)?.rows ?? [];
    for (const { name, cells, rows } of branches.filter(({ name }) => name !== reference)) {
      for (const { direction, ...row } of rows) {
        const base = filtered.find((other) => other.direction && other.cells.channel === row.cells.channel);
        if (!direction || !base) continue;
        const peaks = Object.values(PEAKS).map((peak) => numberIn(row.cells, peak) / numberIn(base.cells, peak));
        const spectral = periods_s.map((period_s) => row.sd_cm[period_s] / base.sd_cm[period_s]);
        const parting_s = periods_s.find((T, k) => T >= PARTING_FROM_S && Math.abs(spectral[k] - 1) > tolerance);
        const line: Cells = { ...about, ...cells, ...row.cells, branch: name, direction };
        yield { line, highpass_hz: base.cells.highpass_hz, values: [...peaks, parting_s ?? NaN, ...spectral] };
      }
    }
  }
}

export function filterCost(digests: Iterable<Digest>, periods_s: readonly number[], options: CostOptions) {
  const head = ['record', 'branch', 'channel', 'event_id', 'station', 'magnitude', 'mechanism', ...PLACE, 'pd_cm'];
  function* lines(): Iterable<Cell[]> {
    for (const { line, highpass_hz, values } of ratios(digests, periods_s, options))
      yield [...head.map((name) => line[name]), highpass_hz, ...values];
  }
  return csv([...head, 'highpass_hz', ...quantitiesOf(periods_s)], lines());
}

/** Over all records, by style of faulting, by magnitude, and by both. */
export function filterCostGroups(
  digests: Iterable<Digest>,
  periods_s: readonly number[],
  options: CostOptions,
): Statistics {
  const quantities = quantitiesOf(periods_s);
  const groups = new Groups<Cell[], Moments[]>(() => quantities.map(() => new Moments()));
  for (const { line, values } of ratios(digests, periods_s, options)) {
    const magnitude = numberIn(line, 'magnitude');
    const bins = [
      [-Infinity, Infinity],
      ...(Number.isNaN(magnitude) ? [] : [binOf(magnitude, options.magnitude_bins)]),
    ];
    for (const mechanism of ['all', line.mechanism ?? 'U'])
      for (const bin of bins)
        groups.at([line.branch, line.direction, mechanism, ...bin]).forEach((logs, k) => logs.add(Math.log(values[k])));
  }
  const lines = groups.sorted().flatMap(([[branch, direction, mechanism, magnitude_from, magnitude_to], totals]) =>
    totals.map(({ count, mean, deviation }, k) => ({
      ...{ branch, direction, mechanism, magnitude_from, magnitude_to },
      ...{ quantity: COSTS[k] ?? 'sd_ratio', period_s: periods_s[k - COSTS.length] },
      ...{ count, geometric_mean: Math.exp(mean), std_ln: deviation },
    })),
  );
  const keys = ['branch', 'direction', 'mechanism', 'magnitude_from', 'magnitude_to'];
  return [[...keys, 'quantity', 'period_s', 'count', 'geometric_mean', 'std_ln'], lines];
}
