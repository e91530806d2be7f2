import { compareText, toJson } from '../core/json.js';
import type { Earthquake } from '../core/model/earthquake.js';
import type { EventQuery } from '../core/plugins/services.js';
import { matchEvent, type EventMatch } from './events.js';
import { groupBy } from './group.js';
import { labelOf, nameOf, type Address } from './library.js';
import type { Sidecar } from './scan.js';

const DAY_NS = 86_400_000_000_000n;

/** The events among a batch's files, indexed so that a long list costs a recording no more than a short one. */
export class Catalog {
  private readonly files = new Map<Earthquake, { first: Address; labels: Set<string> }>();
  private readonly all: Earthquake[];
  private readonly index = new Map<string | bigint, Earthquake[]>();

  constructor(events: readonly Sidecar<Earthquake>[]) {
    const byName = events.toSorted((a, b) => compareText(nameOf(a.address), nameOf(b.address)));
    // Each volume of one earthquake repeats it, and its rupture may come in a file of its own.
    for (const all of groupBy(byName, ({ value }) => value.id ?? toJson(value))) {
      const [{ value: first, address }] = all;
      const rupture = all.find((copy) => copy.value.rupture)?.value.rupture;
      const value = rupture ? { ...first, rupture } : first;
      const copies = all.filter((copy) => toJson(copy.value) === toJson(first));
      this.files.set(value, { first: address, labels: new Set(copies.map((copy) => labelOf(copy.address))) });
      for (const key of [value.id, value.time_ns === undefined ? undefined : value.time_ns / DAY_NS])
        if (key !== undefined && !this.index.get(key)?.push(value)) this.index.set(key, [value]);
    }
    this.all = [...this.files.keys()];
  }

  /** A recording's event, and the file that it came from: one of `own`, if any of them holds it. */
  match(query: EventQuery, own: readonly Address[], late_s = 0): EventMatch & { file?: Address } {
    const likely = matchEvent(this.likely(query), query);
    const timely = likely.event ? likely : matchEvent(this.all, query);
    const match = timely.event || late_s === 0 ? timely : matchEvent(this.all, query, late_s);
    return { ...match, file: match.event && this.fileOf(match.event, own) };
  }

  fileOf(event: Earthquake, own: readonly Address[]): Address | undefined {
    const files = this.files.get(event);
    return files && (own.find((address) => files.labels.has(labelOf(address))) ?? files.first);
  }

  /** Those of the days that a record touches, and of the day before. */
  around(start_ns: bigint, end_ns: bigint): Earthquake[] {
    const [first, days] = [start_ns / DAY_NS - 1n, Number((end_ns - start_ns) / DAY_NS) + 3];
    return days > this.all.length
      ? this.all
      : Array.from({ length: days }, (_, day) => this.index.get(first + BigInt(day)) ?? []).flat();
  }

  /** Those of the header's id, or else those within a day of the record. */
  private likely({ header, start_ns, end_ns }: EventQuery): Earthquake[] {
    const named = header?.id === undefined ? undefined : this.index.get(header.id);
    const [from_ns, to_ns] = [header?.time_ns ?? start_ns, header?.time_ns ?? end_ns];
    if (named || from_ns === undefined || to_ns === undefined || to_ns - from_ns > DAY_NS) return named ?? [];
    return [-1n, 0n, 1n, 2n].flatMap((days) => this.index.get(from_ns / DAY_NS + days) ?? []);
  }
}
