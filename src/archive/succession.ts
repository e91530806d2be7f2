import { volumeOf, type Receipt } from '../batch/receipt.js';
import { groupBy } from '../ingest/group.js';
import type { RunFolder } from './folder.js';
import type { Retirement } from './retired.js';

// Which records leave the tables without being withdrawn, and which come back.

/** An earthquake's origin time moves by less than this as its location is refined. */
const SAME_ORIGIN_MS = 10_000;

/** Of `NET.STA.LOC.SENSOR.EVENT`. A location of `00` is an empty one. */
const sensorOf = (id: string) => id.split('.', 4).join('.').replace('.00.', '..');
/** Without an event, the start time ends the id. */
const hasEvent = (id: string) => !/\.(\d{8}T\d{6}|undated)(_\d{8}T\d{6}_\d+)?$/.test(id);

/** Whether a run must pass over a recording among its inputs. `isPlanned` tells of the others. */
export function isWithheld(folder: RunFolder, id: string, isPlanned: (id: string) => boolean): boolean {
  const seen = new Set<string>();
  // A record may have had several ids. The last decides.
  for (let entry = folder.retired.get(id); entry && !seen.has(entry.record);) {
    const { record, status, successor } = entry;
    if (status === 'withdrawn') return true;
    if (!successor) break;
    if (isPlanned(successor) || (!hasEvent(id) && hasEvent(successor) && folder.earlier(successor))) return true;
    seen.add(record);
    entry = folder.retired.get(successor);
  }
  return false;
}

/**
 * What the records of a run mean for others of the same sensor. `ids` are all of the run's, and `added` those that
 * the folder did not list before.
 */
export function successions(folder: RunFolder, ids: ReadonlySet<string>, added: ReadonlySet<string>): Retirement[] {
  const withdrawn = folder.retired.all().filter(({ status }) => status === 'withdrawn');
  const leaving = new Map<string, Retirement>();
  for (const group of groupBy([...folder.ids(), ...withdrawn.map(({ record }) => record)], sensorOf)) {
    const isSettled = group.every((id) => ids.has(id) && !added.has(id)) || group.every((id) => added.has(id));
    if (isSettled || !group.some((id) => ids.has(id))) continue;
    const receipts = group.flatMap((id) => {
      const { input_digest, when } = folder.earlier(id) ?? folder.retired.receipt(id) ?? {};
      return input_digest ? { id, input_digest, when } : [];
    });
    for (const now of receipts.filter(({ id }) => ids.has(id))) {
      const isCopy = (old: typeof now) => old.input_digest === now.input_digest && !areOfTwoEvents(old, now);
      const earlier = receipts.filter(({ id }) => id !== now.id && !added.has(id) && !leaving.has(id));
      const withdrawal = earlier.filter(isCopy).flatMap(({ id }) => folder.retired.get(id) ?? [])[0];
      if (withdrawal && added.has(now.id))
        leaving.set(now.id, {
          ...withdrawal,
          record: now.id,
          reason: `${withdrawal.reason} (as ${withdrawal.record})`,
        });
      const same = earlier
        .filter(({ id }) => !folder.retired.get(id))
        .filter((old) => (ids.has(old.id) ? isCopy(old) && added.has(now.id) : isCopy(old) || isSameMotion(old, now)));
      // Records that have stood side by side as several earthquakes' cannot all be this one.
      if (same.filter(({ id }) => hasEvent(id)).length > 1) continue;
      for (const old of same) {
        if (leaving.has(now.id)) break;
        const [record, successor] = hasEvent(old.id) && !hasEvent(now.id) ? [now.id, old.id] : [old.id, now.id];
        const reason = hasEvent(record) || !hasEvent(successor) ? 'it has a new id' : 'its earthquake is now known';
        leaving.set(record, { record, status: 'superseded', reason, successor });
      }
    }
  }
  return [...leaving.values()];
}

/** One long trace may be the input of several earthquakes' records. */
function areOfTwoEvents(...[a, b]: Pick<Receipt, 'when'>[]): boolean {
  return Math.abs((a.when?.origin_ms ?? NaN) - (b.when?.origin_ms ?? NaN)) > SAME_ORIGIN_MS;
}

/** Two cuts of one sensor's view of one earthquake. Aftershocks may share a window, so overlap alone is not enough. */
function isSameMotion(...pair: Pick<Receipt, 'id' | 'when'>[]): boolean {
  const [a, b] = pair.map(({ when }) => when);
  if (!a || !b) return false;
  const overlap_ms = Math.min(a.end_ms, b.end_ms) - Math.max(a.start_ms, b.start_ms);
  if (overlap_ms < Math.min(a.end_ms - a.start_ms, b.end_ms - b.start_ms) / 2) return false;
  const withEvent = pair.filter(({ id }) => hasEvent(id)).length;
  return (
    withEvent === 1 || (withEvent === 2 && Math.abs((a.origin_ms ?? NaN) - (b.origin_ms ?? NaN)) <= SAME_ORIGIN_MS)
  );
}

/** A record's files that are gone, and whether that is the end of it. */
export function lossOf(folder: RunFolder, receipt: Receipt): { gone: string[]; isDeleted: boolean } {
  const files = Object.keys(receipt.checks ?? {});
  const gone = files.filter((file) => !folder.has(file));
  return { gone, isDeleted: gone.includes(volumeOf(receipt.id)) || (gone.length > 0 && gone.length === files.length) };
}
