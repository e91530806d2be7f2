import { defineWriter, type Findings, type Outcome } from '../../core/api.js';
import { csvLine, rowsOf, type Cell } from '../../toolkit/index.js';

const FIXED = [
  'record',
  'branch',
  'event_id',
  'network',
  'station',
  'location',
  'channel',
  'status',
  'reason',
  'warnings',
];
/** These come first, where any row has them; other measures and labels follow by name. */
const LEADING = [
  'pga_cm_s2',
  'pgv_cm_s',
  'pgd_cm',
  'pd_cm',
  'pd_low_cm',
  'pd_high_cm',
  'pd_spread_cm',
  't1_s',
  't2_s',
  't3_s',
  'flatness',
];

type Line = Record<string, Cell>;

export const componentsTable = defineWriter({
  name: 'components',
  version: '1',
  summary: 'components.csv: one row for each component and branch, with every measure and label.',
  always: true,
  create: () => ({
    summarize: linesOf,
    finish: (batch, store) => store.write('components.csv', table(batch.summaries)),
  }),
});

function linesOf(outcome: Outcome): Line[] {
  const cellsOf = ({ labels, measures }: Findings): Line => ({
    ...labels,
    ...Object.fromEntries(Object.entries(measures).map(([name, { value }]) => [name, value])),
  });
  return rowsOf(outcome).map(({ branch, channel, status, reason, component }) => {
    const recording = outcome.branches.find(({ name }) => name === branch)?.recording ?? outcome.input;
    const { network, code, location } = recording.station;
    return {
      ...(component && { ...cellsOf(recording), ...cellsOf(component) }),
      record: recording.id,
      branch,
      event_id: recording.event?.id,
      network,
      station: code,
      location,
      channel,
      status,
      reason,
      warnings: [...new Set([...recording.warnings, ...(component?.warnings ?? [])])].join(' | '),
    };
  });
}

function* table(summaries: () => Iterable<Line[]>): Iterable<string> {
  const names = new Set<string>();
  for (const lines of summaries()) for (const line of lines) for (const name of Object.keys(line)) names.add(name);
  const columns = [...new Set([...FIXED, ...LEADING.filter((name) => names.has(name)), ...[...names].sort()])];
  yield csvLine(columns);
  for (const lines of summaries()) yield lines.map((line) => csvLine(columns.map((name) => line[name]))).join('');
}
