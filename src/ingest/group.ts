import { compareText } from '../core/json.js';
import type { ReadOptions } from '../core/pipeline/definition.js';
import { sensorKey } from './identity.js';
import { labelOf, nameOf } from './library.js';
import type { Entry } from './scan.js';

/** Components of one trigger start this close together. */
const SAME_START_NS = 2_000_000_000n;
/** A short trace that starts one step after another ends is its next part. Hour and day files stay apart. */
const PART = { longest_ns: 600_000_000_000n, step_ns: 50_000_000n };

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Sorts traces into recordings. Within each, the richest format comes first; the order of inputs has no say. */
export function groupRecordings(entries: readonly Entry[]): Entry[][] {
  const byMerit = (a: Entry, b: Entry) =>
    b.richness - a.richness ||
    compareText(nameOf(a.address), nameOf(b.address)) ||
    compareText(labelOf(a.address), labelOf(b.address)) ||
    (a.address.part ?? 0) - (b.address.part ?? 0) ||
    a.index - b.index;
  return groupBy(entries, sensorKey)
    .flatMap(splitByEarthquake)
    .map((group) => group.sort(byMerit));
}

function splitByEarthquake(entries: Entry[]): Entry[][] {
  const named = groupBy(
    entries.filter(({ event }) => event?.id),
    ({ event }) => event?.id ?? '',
  );
  const undated: Entry[] = [];
  const clusters: Entry[][] = [];
  let reach_ns = 0n;
  for (const entry of entries
    .filter(({ event }) => !event?.id)
    .sort((a, b) => Number((a.start_ns ?? 0n) - (b.start_ns ?? 0n)))) {
    const { start_ns, end_ns } = entry;
    if (start_ns === undefined || end_ns === undefined) {
      undated.push(entry);
      continue;
    }
    const startsWith = (other: Entry) =>
      other.start_ns !== undefined &&
      other.start_ns - start_ns <= SAME_START_NS &&
      start_ns - other.start_ns <= SAME_START_NS;
    const twin = named.find((group) => group.some(startsWith));
    if (twin) {
      twin.push(entry);
    } else {
      const slack_ns = end_ns - start_ns < PART.longest_ns ? PART.step_ns : 0n;
      const overlaps = clusters.length > 0 && start_ns <= reach_ns + slack_ns;
      if (overlaps) clusters[clusters.length - 1].push(entry);
      else clusters.push([entry]);
      if (!overlaps || end_ns > reach_ns) reach_ns = end_ns;
    }
  }
  return [...named, ...clusters, undated].filter((group) => group.length > 0);
}

/** The traces of a recording that a pipeline asks for, and why not the others. */
export function selectTraces(
  group: readonly Entry[],
  { select, processing }: ReadOptions,
): { chosen: Entry[]; passed: [Entry, string][] } {
  const isAcceleration = ({ quantity }: Entry) => quantity === 'acceleration';
  const isProcessed = ({ history }: Entry) => history === 'processed';
  const hasProcessed = group.every(isProcessed) || group.some((entry) => isAcceleration(entry) && isProcessed(entry));
  const wanted = select === 'any' ? (hasProcessed ? 'processed' : 'unprocessed') : select;
  const unfit = (entry: Entry): string | undefined => {
    if (entry.history !== 'unknown' && entry.history !== wanted)
      return `${entry.history}, and the pipeline reads ${wanted} traces (see read.select)`;
    const isOther =
      entry.history === 'processed' && processing && entry.processing?.toLowerCase() !== processing.toLowerCase();
    return isOther ? `processed as ${entry.processing ?? 'unstated'}, not ${processing}` : undefined;
  };
  const fit = group.filter((entry) => !unfit(entry));
  // Velocity and displacement come along with processed acceleration. A seismometer's raw velocity stands alone.
  const isAlone = (entry: Entry) => {
    const accompanies = fit.some((other) => isAcceleration(other) && other.channel === entry.channel);
    return !accompanies && !(entry.quantity === 'velocity' && entry.history !== 'processed');
  };
  const reasons = group.map(
    (entry) => unfit(entry) ?? (isAlone(entry) ? `${entry.quantity} without its acceleration` : undefined),
  );
  return {
    chosen: group.filter((_, i) => !reasons[i]),
    passed: group.flatMap((entry, i): [Entry, string][] => (reasons[i] ? [[entry, reasons[i]]] : [])),
  };
}
