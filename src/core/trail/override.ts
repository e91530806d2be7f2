import type { Options } from '../plugins/option-types.js';

/**
 * An analyst's decision on one recording, or on one of its components. A recording's overrides are its history, oldest
 * first: a later one outranks an earlier one, or takes it back, but never replaces it.
 */
export interface Override {
  /** A recording's id. */
  readonly record: string;
  readonly channel?: string;
  /** Options by step: the key is a step's id, or `BRANCH/ID`. */
  readonly set?: Readonly<Record<string, Options>>;
  /** Labels that hold whatever the steps find, such as the trigger class. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly decision?: 'accept' | 'reject';
  /** Earlier choices that no longer hold: `STEP.OPTION`, a label, `decision` or `all`. Without a channel, every channel's too. */
  readonly clear?: readonly string[];
  /** The `time` of an earlier decision that counts as never made. */
  readonly undo?: string;
  readonly reason?: string;
  readonly analyst?: string;
  /** When it was decided. The review writes ISO 8601 in UTC, and gives the parts of one decision one time. */
  readonly time?: string;
}

/** Whether a later entry of one recording's history has undone this one. */
export function isUndone({ time }: Override, history: readonly Override[]): boolean {
  return time !== undefined && history.some(({ undo }) => undo === time);
}

/** Each entry of one recording's history, in its place, with only those of its choices that still hold. */
export function inForce(history: readonly Override[]): Override[] {
  const undone = new Set(history.filter((entry) => isUndone(entry, history)));
  return history.map((entry, i) => {
    const later = history.slice(i + 1).filter((other) => !undone.has(other));
    const ends = (other: Override, name: string) =>
      (other.channel === entry.channel && choicesOf(other).includes(name)) ||
      ((other.channel ?? entry.channel) === entry.channel && other.clear?.some((one) => one === name || one === 'all'));
    const holds = (name: string) => !undone.has(entry) && !later.some((other) => ends(other, name));
    const set = Object.entries(entry.set ?? {}).map(
      ([step, options]) => [step, kept(Object.entries(options), (option) => holds(`${step}.${option}`))] as const,
    );
    return {
      ...entry,
      set: kept(set.flatMap(([step, options]) => (options ? [[step, options] as const] : []))),
      labels: kept(Object.entries(entry.labels ?? {}), holds),
      decision: holds('decision') ? entry.decision : undefined,
    };
  });
}

/** What an entry chooses, by the names that `clear` takes. */
export function choicesOf({ set = {}, labels = {}, decision }: Override): string[] {
  return [
    ...Object.entries(set).flatMap(([step, options]) => Object.keys(options).map((option) => `${step}.${option}`)),
    ...Object.keys(labels),
    ...(decision ? ['decision'] : []),
  ];
}

function kept<T>(
  fields: readonly (readonly [string, T])[],
  holds: (name: string) => boolean = () => true,
): Record<string, T> | undefined {
  const left = fields.filter(([name]) => holds(name));
  return left.length > 0 ? Object.fromEntries(left) : undefined;
}
