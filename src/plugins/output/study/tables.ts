import { csvLine, type Cell } from '../../../toolkit/index.js';
import type { Cells } from './digest.js';

export type Statistics = [columns: string[], lines: Cells[]];

const CHUNK_CHARACTERS = 65_536;

/** A line holds its cells by name, or in the columns' order. */
export function* csv(columns: readonly string[], lines: Iterable<Cells | Cell[]>): Iterable<string> {
  let text = csvLine(columns);
  for (const line of lines) {
    text += csvLine(Array.isArray(line) ? line : columns.map((name) => line[name]));
    if (text.length < CHUNK_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** Running totals for each distinct key, listed in the keys' order whatever order they came in. */
export class Groups<Key extends readonly Cell[], Totals> {
  private readonly groups = new Map<string, [Key, Totals]>();

  constructor(private readonly start: () => Totals) {}

  at(key: Key): Totals {
    const id = key.join('\0');
    const group = this.groups.get(id) ?? [key, this.start()];
    this.groups.set(id, group);
    return group[1];
  }

  sorted(): [Key, Totals][] {
    return [...this.groups.values()].sort(([a], [b]) => {
      const i = a.findIndex((cell, k) => cell !== b[k]);
      return (a[i] ?? '') < (b[i] ?? '') ? -1 : 1;
    });
  }
}

/** The edges around a value, with the lower one inside. Beyond the outer edges, a bin has no end. */
export function binOf(value: number, edges: readonly number[]): [from: number, to: number] {
  const i = edges.findLastIndex((edge) => edge <= value);
  return [edges[i] ?? -Infinity, edges[i + 1] ?? Infinity];
}
