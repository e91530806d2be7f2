// Adds what event stages found to a row or a view. The page does this too, so only data.ts is imported.
import { GRADES, type EventNote, type Judged, type RecordingView, type TableRow } from './data.js';

function lowered<T extends Judged>(own: T, notes: readonly Judged[]): T {
  const all = [own, ...notes];
  const grade = GRADES.findLast((one) => all.some((part) => part.grade === one));
  return { ...own, grade, codes: [...new Set(all.flatMap(({ codes = [] }) => codes))].sort() };
}

const joined = (own: readonly string[], notes: readonly EventNote[], kind: 'doubts' | 'remarks') => [
  ...new Set([...own, ...notes.flatMap((note) => note[kind])]),
];

export function rowWithNotes(row: TableRow, notes: readonly EventNote[]): TableRow {
  if (notes.length === 0) return row;
  const values = Object.entries(row.values).map(([branch, own]) => {
    const added: Record<string, number | string> = {};
    for (const { labels, measures } of notes.filter((note) => (note.branch ?? branch) === branch)) {
      Object.assign(added, labels);
      for (const [name, value] of Object.entries(measures))
        if (Math.abs(value) >= Math.abs(Number(added[name] ?? 0))) added[name] = value;
    }
    return [branch, { ...added, ...own }] as const;
  });
  return { ...lowered(row, notes), doubts: joined(row.doubts, notes, 'doubts'), values: Object.fromEntries(values) };
}

export function viewWithNotes(view: RecordingView, notes: readonly EventNote[]): RecordingView {
  const of = (branch: string, channel?: string) =>
    notes.filter((note) => (note.branch ?? branch) === branch && note.channel === channel);
  const found = <T extends Pick<EventNote, 'measures' | 'labels'>>(own: T, some: readonly EventNote[]): T =>
    some.reduce(
      (all, { measures, labels }) => ({
        ...all,
        measures: { ...all.measures, ...measures },
        labels: { ...all.labels, ...labels },
      }),
      own,
    );
  return {
    ...lowered(view, notes),
    doubts: joined(view.doubts, notes, 'doubts'),
    remarks: joined(view.remarks, notes, 'remarks'),
    branches: view.branches.map((branch) => found(branch, of(branch.name))),
    channels: view.channels.map(({ channel, results, ...rest }) => ({
      ...rest,
      channel,
      results: results.map((result) => {
        const own = of(result.branch, channel);
        return result.status === 'ok' ? lowered(found(result, own), [...own, ...of(result.branch)]) : result;
      }),
    })),
  };
}
