import {
  defineWriter,
  type Batch,
  type Component,
  type Findings,
  type Grade,
  type Outcome,
  type Override,
} from '../../core/api.js';
import { csvLine, findingsFor, lowered, rowsOf, type Cell } from '../../toolkit/index.js';
import { spanOf, startOf } from './charts/clock.js';
import { decisionsOn, verdictOn } from './decisions.js';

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
  'grade',
  'doubts',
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
  version: '2',
  summary: 'components.csv: one row for each component and branch, with every measure and label.',
  always: true,
  create: () => ({
    summarize: linesOf,
    finish: (batch, store) =>
      store.write(
        'components.csv',
        table(() => withEventFindings(batch)),
      ),
  }),
});

function linesOf(outcome: Outcome): Line[] {
  return rowsOf(outcome).map(({ branch, channel, status, reason, grade, doubts, component }) => {
    const recording = outcome.branches.find(({ name }) => name === branch)?.recording ?? outcome.input;
    const { network, code, location } = recording.station;
    return {
      ...(component && { ...timeCells(outcome, component), ...cellsOf(recording), ...cellsOf(component) }),
      ...decisionCells(outcome.trail.overrides, channel),
      record: recording.id,
      branch,
      event_id: recording.event?.id,
      network,
      station: code,
      location,
      channel,
      status,
      reason,
      ...(grade && { grade, doubts: doubts?.join(' ') }),
      warnings: [...new Set([...recording.warnings, ...(component?.warnings ?? [])])].join(' | '),
    };
  });
}

/** In s from the input's earliest sample. Instants such as `t1_s` count from `time_zero_s`, which pads put before the cut. */
function timeCells({ input }: Outcome, component: Component): Line {
  const [cut_start_s, cut_end_s] = spanOf(input, component);
  return { cut_start_s, cut_end_s, time_zero_s: startOf(input, component) };
}

function decisionCells(history: readonly Override[], channel: string): Line {
  const held = decisionsOn(history, channel);
  if (held.length === 0) return {};
  const listed = (field: 'analyst' | 'reason') => [...new Set(held.flatMap((entry) => entry[field] ?? []))].join(' | ');
  return {
    analyst: listed('analyst'),
    decision: verdictOn(history, channel) ?? '',
    decision_reason: listed('reason'),
    decision_time: held.findLast(({ time }) => time)?.time ?? '',
  };
}

const cellsOf = ({ labels, measures }: Pick<Findings, 'labels' | 'measures'>): Line => ({
  ...labels,
  ...Object.fromEntries(Object.entries(measures).map(([name, { value }]) => [name, value])),
});

function* withEventFindings({ summaries, findings }: Batch<Line[]>): Iterable<Line[]> {
  const listIn = (cell: Cell, separator: string) => (cell ? String(cell).split(separator) : []);
  for (const lines of summaries()) {
    yield lines.map((line) => {
      const found = findingsFor(findings?.(String(line.record)) ?? [], String(line.branch), String(line.channel));
      if (found.length === 0 || line.status !== 'ok') return line;
      const { grade, doubts } = lowered({ grade: line.grade as Grade, doubts: listIn(line.doubts, ' ') }, ...found);
      const warnings = new Set([...listIn(line.warnings, ' | '), ...found.flatMap((one) => one.warnings)]);
      const cells = Object.assign({}, ...found.map(cellsOf)) as Line;
      return {
        ...cells,
        ...line,
        ...(grade && { grade, doubts: doubts?.join(' ') }),
        warnings: [...warnings].join(' | '),
      };
    });
  }
}

function* table(summaries: () => Iterable<Line[]>): Iterable<string> {
  const names = new Set<string>();
  for (const lines of summaries()) for (const line of lines) for (const name of Object.keys(line)) names.add(name);
  const columns = [...new Set([...FIXED, ...LEADING.filter((name) => names.has(name)), ...[...names].sort()])];
  yield csvLine(columns);
  for (const lines of summaries()) yield lines.map((line) => csvLine(columns.map((name) => line[name]))).join('');
}
