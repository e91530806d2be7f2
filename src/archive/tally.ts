import type { Receipt } from '../batch/receipt.js';
import { compareText } from '../core/json.js';
import type { EventFinding } from '../core/plugins/event-stage.js';
import { findingsFor, lowered } from '../toolkit/event-findings.js';
import type { RunSummary } from './run-file.js';

type Rows = readonly Omit<Receipt['rows'][number], 'reason'>[];

/** Counts the rows of a run by status, grade and doubt. */
export class Tally {
  readonly ids = new Set<string>();
  private readonly rows = new Map<string, Rows>();
  /** Most recordings fare alike, and share one list. */
  private readonly distinct = new Map<string, Rows>();

  add({ id, rows }: Receipt): void {
    const key = JSON.stringify(rows.map((row) => ({ ...row, reason: undefined })));
    if (!this.distinct.has(key)) this.distinct.set(key, JSON.parse(key) as Rows);
    this.rows.set(id, this.distinct.get(key) ?? []);
    this.ids.add(id);
  }

  remove(id: string): void {
    this.rows.delete(id);
    this.ids.delete(id);
  }

  /** Grades are those of the tables: of the rows that are ok, as event stages have left them. */
  totals(
    strays: readonly Receipt[],
    findingsOf: (id: string) => readonly EventFinding[],
  ): Pick<RunSummary, 'counts' | 'grades' | 'doubts'> {
    const counts = { recordings: this.ids.size, ok: 0, rejected: 0, failed: 0 };
    const [grades, doubts] = [{ good: 0, doubtful: 0, bad: 0 }, new Map<string, number>()];
    for (const { status } of strays.flatMap(({ rows }) => rows)) counts[status]++;
    for (const [id, rows] of this.rows) {
      for (const row of rows) {
        counts[row.status]++;
        if (row.status !== 'ok') continue;
        const { grade, doubts: codes = [] } = lowered(row, ...findingsFor(findingsOf(id), row.branch, row.channel));
        if (grade) grades[grade]++;
        for (const code of codes) doubts.set(code, (doubts.get(code) ?? 0) + 1);
      }
    }
    const commonest = [...doubts].sort(([a, m], [b, n]) => n - m || compareText(a, b));
    return Object.values(grades).some(Boolean)
      ? { counts, grades, doubts: commonest.map(([code, count]) => ({ code, count })) }
      : { counts };
  }
}
