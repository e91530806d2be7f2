import { toJson, type Override } from '../../core/api.js';
import { verdictOf } from '../../plugins/output/decisions.js';
import type { Verdict } from '../../plugins/output/report/data.js';
import { plural } from '../../toolkit/text.js';
import type { Progress } from './protocol.js';
import type { Stored } from './run-folder.js';

/** Sets the file's overrides against those that the results were made with. */
export function progressOf(
  stored: readonly Stored[],
  overrides: readonly Override[],
  warnings: readonly string[],
): Progress {
  const histories = new Map<string, Override[]>();
  for (const override of overrides)
    histories.set(override.record, [...(histories.get(override.record) ?? []), override]);
  const verdicts: Record<string, Verdict> = {};
  const [unapplied, notices] = [[] as string[], [...warnings]];
  for (const { row, channels, overrides: applied } of stored) {
    const history = histories.get(row.id) ?? [];
    const verdict = verdictOf(history, channels);
    if (verdict) verdicts[row.id] = verdict;
    if (toJson(history) === toJson(applied)) continue;
    unapplied.push(row.id);
    const gist = (entry: Override) => toJson({ ...entry, reason: undefined });
    const deleted = applied.filter((entry) => !history.some((other) => gist(other) === gist(entry)));
    if (deleted.length > 0)
      notices.push(
        `${row.id}: the results hold ${plural(deleted.length, 'decision')} that the file no longer has; the file counts`,
      );
  }
  return { verdicts, unapplied, notices };
}
