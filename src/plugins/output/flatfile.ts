import { defineWriter } from '../../core/api.js';
import { csvLine, PERIOD_LISTS } from '../../toolkit/index.js';
import { esmColumns } from './flatfile-columns.js';
import { flatRow, type FlatRow } from './flatfile-row.js';

const FIRST_OF_OURS = ['record', 'branch', 'status', 'reason', 'warnings', 'U_pd', 'V_pd', 'W_pd'];

export const flatfile = defineWriter({
  name: 'flatfile',
  version: '1',
  summary: "flatfile.csv: one row for each recording and branch, with ESM's columns and then every other measure.",
  create: (_services, _options, declared) => ({
    // A file that could not be read at all is no recording.
    summarize: (outcome): FlatRow[] =>
      outcome.branches
        .filter(({ dropped }) => dropped.every(({ channel }) => channel !== ''))
        .map((branch) =>
          flatRow(
            branch,
            outcome.input,
            outcome.trail.steps.filter((step) => declared(step).sets('sa')),
          ),
        ),
    finish: (batch, store) => store.write('flatfile.csv', table(batch.summaries)),
  }),
});

function* table(summaries: () => Iterable<FlatRow[]>): Iterable<string> {
  const [names, periods] = [new Set<string>(), new Set<number>()];
  for (const rows of summaries()) {
    for (const { cells, periods_s } of rows) {
      for (const name of Object.keys(cells)) names.add(name);
      for (const period_s of periods_s) periods.add(period_s);
    }
  }
  const periods_s = periods.size > 0 ? [...periods].sort((a, b) => a - b) : PERIOD_LISTS['esm-36'];
  const columns = [...new Set([...esmColumns(periods_s), ...FIRST_OF_OURS, ...[...names].sort()])];
  yield csvLine(columns, ';');
  for (const rows of summaries())
    for (const { cells } of rows)
      yield csvLine(
        columns.map((name) => cells[name]),
        ';',
      );
}
