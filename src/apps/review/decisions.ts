import type { Json, Override } from '../../core/api.js';

/** All that is decided for a recording as a whole, or for one of its channels. */
export interface Entry {
  set: Record<string, Record<string, Json | undefined>>;
  labels: Record<string, string | undefined>;
  decision?: Override['decision'];
  reason?: string;
}

const withValues = <T>(fields: Record<string, T | undefined>): Record<string, T> | undefined => {
  const entries = Object.entries(fields).filter((entry): entry is [string, T] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};

/** A recording's overrides, merged into one entry for each channel, to be changed in place. */
export class Decisions {
  /** The whole recording's are under `undefined`. */
  readonly entries = new Map<string | undefined, Entry>();

  constructor(overrides: readonly Override[]) {
    for (const { channel, set = {}, labels, decision, reason } of overrides) {
      const entry = this.of(channel);
      for (const [step, options] of Object.entries(set)) entry.set[step] = { ...entry.set[step], ...options };
      Object.assign(entry.labels, labels);
      entry.decision = decision ?? entry.decision;
      entry.reason = [entry.reason, reason].filter(Boolean).join('; ') || undefined;
    }
  }

  of(channel?: string): Entry {
    const entry = this.entries.get(channel) ?? { set: {}, labels: {} };
    this.entries.set(channel, entry);
    return entry;
  }

  /** Undefined takes a value away. */
  set(channel: string | undefined, step: string, options: Entry['set'][string]): Entry {
    const entry = this.of(channel);
    entry.set[step] = { ...entry.set[step], ...options };
    return entry;
  }

  overrides(record: string): Override[] {
    return [...this.entries].flatMap(([channel, entry]) => {
      const set = withValues(
        Object.fromEntries(Object.entries(entry.set).map(([step, options]) => [step, withValues(options)])),
      );
      const said = withValues({
        set,
        labels: withValues(entry.labels),
        decision: entry.decision,
        reason: entry.reason,
      });
      return said ? [{ record, ...(channel !== undefined && { channel }), ...said }] : [];
    });
  }
}
