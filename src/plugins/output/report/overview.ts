import { VERSION, type Batch } from '../../../core/api.js';
import { PAGE_ROWS, byDoubt, type Lacks, type Overview, type TableRow } from './data.js';
import type { Summary } from './summary.js';

/** Counts recordings as they pass, so that none needs to be held. */
export class Tally {
  private readonly recordings = { failed: 0, rejected: 0, doubtful: 0, ok: 0, reviewed: 0 };
  private readonly grades = { good: 0, doubtful: 0, bad: 0 };
  private readonly components = { ok: 0, rejected: 0, failed: 0 };
  private readonly events = new Map<string, Overview['events'][number]>();
  private readonly spread = new Map<string, Overview['spread'][number]>();
  private readonly branches = new Set<string>();
  private readonly columns = new Set<string>();
  private firstRows: TableRow[] = [];
  private unreadable = 0;
  readonly incomplete: Lacks['incomplete'][number][] = [];
  hasStudy = false;
  hasNotes = false;

  add({ row, components, channels, isFile, event, study }: Summary): void {
    if (isFile) this.unreadable++;
    else this.recordings[row.status]++;
    if (row.grade && !isFile) this.grades[row.grade]++;
    if (row.drawn && channels.length < 3) this.incomplete.push({ id: row.id, channels });
    for (const status of components) this.components[status]++;
    if (event) this.events.set(event.id, { ...event, recordings: (this.events.get(event.id)?.recordings ?? 0) + 1 });
    for (const [branch, values] of Object.entries(row.values)) {
      this.branches.add(branch);
      for (const name of Object.keys(values)) this.columns.add(name);
    }
    if (row.drawn) {
      const cell = [
        row.magnitude === undefined ? null : Number(row.magnitude.toFixed(1)),
        row.repi_km === undefined ? null : Number(row.repi_km.toPrecision(2)),
        row.site?.replace('*', '') ?? '',
      ] as const;
      this.spread.set(String(cell), [...cell, (this.spread.get(String(cell))?.[3] ?? 0) + 1]);
    }
    this.hasStudy ||= study !== undefined;
    if (this.firstRows.push(row) > 4 * PAGE_ROWS) this.firstRows = this.top();
  }

  overview({ pipeline: { name, description }, pipeline_hash: hash }: Batch<Summary>, unused: number): Overview {
    return {
      pipeline: { name, description, hash },
      software: `groundline ${VERSION}`,
      recordings: this.recordings,
      unreadable: this.unreadable,
      grades: this.grades,
      lacks: { unused, incomplete: this.incomplete.length },
      components: this.components,
      events: [...this.events.values()].sort((a, b) => b.recordings - a.recordings),
      spread: [...this.spread.values()],
      branches: [...this.branches],
      columns: [...this.columns].sort(),
      firstRows: this.top(),
      hasStudy: this.hasStudy,
      hasNotes: this.hasNotes,
    };
  }

  private top(): TableRow[] {
    return this.firstRows.sort(byDoubt).slice(0, PAGE_ROWS);
  }
}
