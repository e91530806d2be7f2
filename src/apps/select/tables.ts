import { csvLine, type Cell } from '../../toolkit/text.js';
import type { Layout } from './layout.js';
import type { ChosenRecord, RecordSet } from './rules.js';

const COLUMNS: Readonly<Record<string, (record: ChosenRecord, set: RecordSet) => Cell>> = {
  record: ({ record }) => record,
  event_id: ({ event_id }) => event_id,
  network: ({ network }) => network,
  station: ({ station }) => station,
  scale: ({ scale }) => scale,
  misfit: ({ misfit }) => misfit,
  mean_misfit: (_, { mean_misfit }) => mean_misfit,
  component: ({ axis }) => axis,
  branch: ({ branch }) => branch,
  magnitude: ({ magnitude }) => magnitude,
  epi_dist: ({ distance_km }) => distance_km,
  vs30_m_sec: ({ vs30_m_s }) => vs30_m_s,
  pulse: ({ pulse }) => (pulse ? 'pulse' : ''),
  scaled_offset_cm: ({ offset_cm, scale }) => offset_cm && offset_cm * scale,
  grade: ({ grade }) => grade,
  doubts: ({ doubts }) => doubts,
};

const rowsOf = (set: RecordSet) => set.records.map((one) => Object.values(COLUMNS).map((cell) => cell(one, set)));
const csv = (rows: readonly (readonly Cell[])[]) => rows.map((row) => csvLine(row)).join('');

export const setCsv = (set: RecordSet): string => csv([Object.keys(COLUMNS), ...rowsOf(set)]);

export function alternativesCsv(sets: readonly RecordSet[]): string {
  const rows = sets.flatMap((set, i) => rowsOf(set).map((row) => [i + 1, ...row]));
  return csv([['alternative', ...Object.keys(COLUMNS)], ...rows]);
}

/** The target, the mean, and each scaled record, in g. */
export function spectraCsv({ records, ratios }: RecordSet, { parts, periods_s }: Layout): string {
  const rows = parts.flatMap(({ name, target_g }, k) =>
    periods_s.map((period_s, p) => {
      const at = (all: readonly number[]) => all[k * periods_s.length + p] * target_g[p];
      return [name, period_s, target_g[p], at(ratios), ...records.map((one) => at(one.ratios))];
    }),
  );
  return csv([['direction', 'period_s', 'target_g', 'mean_g', ...records.map(({ record }) => record)], ...rows]);
}
