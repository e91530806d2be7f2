import { toJson } from '../../core/json.js';
import type { ListedEvent } from '../../core/plugins/source.js';
import { sha256 } from '../../core/trail/digest.js';
import { safeId } from '../fetch/event-file.js';
import type { Followed } from './state.js';

export const NEVER_MS = Number.MAX_SAFE_INTEGER;
const LONGEST_GAP_MS = 6 * 3_600_000;
/** So that work goes on soon after an outage. */
const LONGEST_RETRY_MS = 10 * 60_000;

/** Takes in a search's result. An event that is new, has changed or has left the list becomes due. Returns the new ones. */
export function takeListing(events: Followed[], listed: readonly ListedEvent[], now_ms: number): Followed[] {
  const byName = new Map(events.flatMap((event) => event.names.map((name) => [name, event] as const)));
  const [present, fresh] = [new Set<Followed>(), [] as Followed[]];
  // The largest first, since they are visited in this order.
  for (const event of listed.toSorted((a, b) => (b.magnitude ?? 0) - (a.magnitude ?? 0))) {
    if (event.deleted) continue;
    const names = [event.id, ...(event.aliases ?? [])];
    const known = [...new Set(names.flatMap((name) => byName.get(name) ?? []))].sort(
      (a, b) => Number(!!a.withdrawal) - Number(!!b.withdrawal) || b.seen_ms - a.seen_ms,
    );
    // Of two that the catalogue has merged, the later stays: its records have superseded the other's.
    const [kept = { id: safeId(event.id), names, seen_ms: now_ms, origin_ms: now_ms, due_ms: now_ms }, ...twins] =
      known;
    if (known.length === 0) fresh.push(kept);
    for (const twin of twins.filter(({ withdrawal }) => !withdrawal))
      Object.assign(twin, { withdrawal: `the catalogue has merged it with ${kept.id}`, names: [], due_ms: now_ms });
    const listing = sha256(toJson(event)).slice(0, 16);
    if (kept.listing !== listing) kept.due_ms = now_ms;
    kept.listing = listing;
    kept.names = [...new Set([...names, ...kept.names])];
    if (event.time_ns !== undefined) kept.origin_ms = Number(event.time_ns / 1_000_000n);
    for (const name of names) byName.set(name, kept);
    present.add(kept);
  }
  for (const event of events)
    if (event.listing && !present.has(event)) Object.assign(event, { listing: undefined, due_ms: now_ms });
  for (const event of fresh) events.push(event);
  return fresh;
}

/** Visits thin out as an event ages: each waits half as long as the event has been followed. */
export function nextVisit_ms(event: Followed, now_ms: number, poll_ms: number, follow_ms: number): number {
  const age_ms = now_ms - event.seen_ms;
  // A station that stays broken must not keep an event for ever, once the archive has the others.
  const isSettled = !event.problem || (!!event.processed && event.processed === event.announced && !event.withdrawal);
  if (isSettled && (event.withdrawal || age_ms >= follow_ms)) return NEVER_MS;
  return now_ms + Math.max(poll_ms, Math.min(event.problem ? LONGEST_RETRY_MS : LONGEST_GAP_MS, age_ms / 2));
}

/** A new earthquake goes before a return to an old one. */
export function mostUrgent(events: readonly Followed[], now_ms: number): Followed | undefined {
  const isNew = ({ sensors, problem }: Followed) => Number(sensors === undefined && !problem);
  return events.filter(({ due_ms }) => due_ms <= now_ms).sort((a, b) => isNew(b) - isNew(a) || a.due_ms - b.due_ms)[0];
}
