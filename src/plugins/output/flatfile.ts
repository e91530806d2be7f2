import { defineWriter, type Batch } from '../../core/api.js';
import { csvLine, PERIOD_LISTS } from '../../toolkit/index.js';
import { esmColumns } from './flatfile-columns.js';
import { withEventFindings } from './flatfile-findings.js';
import { creditCells } from './flatfile-metadata.js';
import { flatRow, type FlatRow } from './flatfile-row.js';

const FIRST_OF_OURS = ['record', 'branch', 'status', 'reason', 'warnings', 'U_pd', 'V_pd', 'W_pd'];
/** These follow, where any row has them. */
const GRADES = ['', 'U_', 'V_', 'W_', 'rotd_'].flatMap((prefix) => [`${prefix}grade`, `${prefix}doubts`]);

export const flatfile = defineWriter({
  name: 'flatfile',
  version: '2',
  summary: "flatfile.csv: one row for each recording and branch, with ESM's columns and then every other measure.",
  options: {
    type: 'object',
    properties: {
      per_branch: {
        type: 'boolean',
        default: false,
        earlier: false,
        description:
          'Also writes flatfile.BRANCH.csv for each branch, without the rows that have no result or are graded bad, as OpenQuake needs.',
      },
    },
  },
  create: (_services, { per_branch }, declared) => ({
    // A file that could not be read at all is no recording.
    summarize: ({ input, branches, trail }): FlatRow[] =>
      branches
        .filter(({ dropped }) => dropped.every(({ channel }) => channel !== ''))
        .map((branch) => {
          const row = flatRow(
            branch,
            input,
            trail.steps.filter((step) => declared(step).sets('sa')),
          );
          return { ...row, cells: { ...row.cells, ...creditCells(trail, input.components[0]) } };
        }),
    async finish(batch, store) {
      await store.write(
        'flatfile.csv',
        table(() => rowsOf(batch)),
      );
      if (!per_branch) return;
      const branches = new Set<string>();
      for (const rows of batch.summaries()) for (const { cells } of rows) branches.add(String(cells.branch));
      for (const branch of branches)
        await store.write(
          `flatfile.${branch}.csv`,
          table(() => usableRows(batch, branch)),
        );
    },
  }),
});

function* rowsOf({ summaries, findings, pipeline, pipeline_hash }: Batch<FlatRow[]>): Iterable<FlatRow> {
  for (const rows of summaries()) {
    for (const row of rows) {
      const cells = withEventFindings(row, findings?.(String(row.cells.record)) ?? []);
      // OpenQuake reads the fault's columns only where this one is filled.
      const event_source_id = cells.es_strike === undefined ? undefined : (cells.event_id ?? 'rupture');
      yield { ...row, cells: { ...cells, event_source_id, pipeline: pipeline.name, pipeline_hash } };
    }
  }
}

function* usableRows(batch: Batch<FlatRow[]>, name: string): Iterable<FlatRow> {
  for (const row of rowsOf(batch)) {
    const { branch, status, grade } = row.cells;
    if (branch === name && grade !== 'bad' && (status === 'ok' || status === 'partial')) yield row;
  }
}

function* table(rows: () => Iterable<FlatRow>): Iterable<string> {
  const [names, periods] = [new Set<string>(), new Set<number>()];
  for (const { cells, periods_s } of rows()) {
    for (const name of Object.keys(cells)) names.add(name);
    for (const period_s of periods_s) periods.add(period_s);
  }
  const periods_s = periods.size > 0 ? [...periods].sort((a, b) => a - b) : PERIOD_LISTS['esm-36'];
  const grades = GRADES.filter((name) => names.has(name));
  const columns = [...new Set([...esmColumns(periods_s), ...FIRST_OF_OURS, ...grades, ...[...names].sort()])];
  yield csvLine(columns, ';');
  for (const { cells } of rows())
    yield csvLine(
      columns.map((name) => cells[name]),
      ';',
    );
}
