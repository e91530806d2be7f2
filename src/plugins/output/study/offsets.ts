import type { Cell } from '../../../toolkit/index.js';
import { numberIn, PD, PLACE, type Cells, type Digest } from './digest.js';
import { Moments } from './moments.js';
import { binOf, csv, Groups, type Statistics } from './tables.js';

/** One line for the horizontal vector, and one for the vertical, FN and FP. */
export function* offsetLines(digests: Iterable<Digest>, small_cm: number): Iterable<Cells> {
  for (const { about, branches } of digests) {
    for (const { name, cells, rows } of branches) {
      const vector = {
        pd_cm: cells.rotd100_pd_cm,
        predicted_pd_cm: cells.predicted_horizontal_cm,
        pd_residual_ln: cells.horizontal_residual_ln,
      };
      const parts = rows.filter(({ direction }) => direction !== 'horizontal');
      for (const { direction, cells: own } of [{ direction: 'rotd100', cells: vector }, ...parts]) {
        const size_cm = Math.abs(numberIn(own, 'pd_cm'));
        if (Number.isNaN(size_cm)) continue;
        yield {
          ...{ ...about, ...cells, ...own, branch: name, direction },
          pd_size: size_cm <= small_cm ? 'small' : 'large',
          slip_share: size_cm / numberIn(cells, 'mean_slip_cm'),
        };
      }
    }
  }
}

export function offsetsTable(digests: Iterable<Digest>, small_cm: number, graded: readonly string[]): Iterable<string> {
  const head = ['record', 'branch', 'direction', 'event_id', 'station', 'magnitude', 'mechanism', 'fault_dip_deg'];
  const offset = [...PD, 'pd_size', 'mean_slip_cm', 'slip_share'];
  const model = ['offset_model', 'predicted_pd_cm', 'pd_residual_ln', 'pd_sense'];
  return csv([...head, ...PLACE, ...offset, ...model, 'warnings', ...graded], offsetLines(digests, small_cm));
}

/** `bins` holds the edges for each column to bin by. Small offsets are counted, and enter nothing else. */
export function offsetBins(
  digests: Iterable<Digest>,
  small_cm: number,
  bins: Record<string, readonly number[]>,
): Statistics {
  const start = () => ({ small: 0, size: new Moments(), share: new Moments(), residual: new Moments() });
  const groups = new Groups<Cell[], ReturnType<typeof start>>(start);
  const models = new Set<Cell>();
  for (const line of offsetLines(digests, small_cm)) {
    if (line.offset_model) models.add(line.offset_model);
    const places = Object.entries(bins)
      .filter(([by]) => line[by] !== undefined)
      .map(([by, edges]) => [by, ...binOf(numberIn(line, by), edges)]);
    for (const wall of line.wall ? ['all', line.wall] : ['all']) {
      for (const place of [['all', -Infinity, Infinity], ...places]) {
        const totals = groups.at([line.branch, line.direction, wall, ...place]);
        if (line.pd_size === 'small') {
          totals.small++;
          continue;
        }
        totals.size.add(Math.abs(numberIn(line, 'pd_cm')));
        totals.share.add(numberIn(line, 'slip_share'));
        totals.residual.add(numberIn(line, 'pd_residual_ln'));
      }
    }
  }
  const keys = ['branch', 'direction', 'wall', 'by', 'from', 'to'];
  const statistics = ({ small, size, share, residual }: ReturnType<typeof start>) => ({
    small_count: small,
    count: size.count,
    pd_mean_cm: size.mean,
    pd_std_cm: size.deviation,
    slip_share_mean: share.mean,
    slip_share_std: share.deviation,
    residual_count: residual.count,
    residual_mean_ln: residual.mean,
    residual_std_ln: residual.deviation,
    offset_model: [...models].join(' | '),
  });
  const lines = groups
    .sorted()
    .map(([key, totals]) => ({ ...Object.fromEntries(keys.map((name, i) => [name, key[i]])), ...statistics(totals) }));
  return [[...keys, ...Object.keys(statistics(start()))], lines];
}
