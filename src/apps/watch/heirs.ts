import { RunFolder } from '../../archive/folder.js';
import { recordsNamed } from '../../archive/withdraw.js';
import type { Followed } from './state.js';

// A duplicate in the catalogue supersedes the records of the earthquake that it doubles.

/** An event's records, by whether another has taken their place. */
export function recordsOf(out: string, { id }: Followed): { own: string[]; superseded: string[] } {
  const [{ retired }, all] = [new RunFolder(out), recordsNamed(out, id)];
  const isSuperseded = (record: string) => !!retired.get(record)?.successor;
  return { own: all.filter((record) => !isSuperseded(record)), superseded: all.filter(isSuperseded) };
}

/** The records that gave way to these, and return when these leave. Those of withdrawn events are passed over. */
export function heirsOf(out: string, leaving: readonly string[], events: readonly Followed[]): string[] {
  const retired = new RunFolder(out).retired.all();
  const barred = new Set(events.flatMap(({ id, withdrawal }) => (withdrawal ? recordsNamed(out, id) : [])));
  const [gone, heirs] = [new Set(leaving), [] as string[]];
  // The loop also reaches what it adds to the set.
  for (const id of gone)
    for (const { record } of retired.filter(({ successor }) => successor === id))
      if (barred.has(record)) gone.add(record);
      else heirs.push(record);
  return heirs;
}
