import { messageOf, UsageError } from '../core/errors.js';

/** What `verify` found of one file, or of a folder's tables. */
export interface Verdict {
  readonly path: string;
  /** `missing` means that it cannot be told: an input, a plugin or a trail is not at hand. */
  readonly outcome: 'reproduced' | 'differs' | 'missing';
  /** Whether it is what was made, by its digests. Undefined where there are none. */
  readonly intact?: boolean;
  /** Whether the chain makes it again. Undefined if that could not be tried. */
  readonly reproduced?: boolean;
  readonly detail: string;
  /** What is worth knowing, and is no fault. */
  readonly notes: readonly string[];
}

/** The answer to one of the two questions. Without `holds`, it cannot be told. */
export interface Check {
  readonly holds?: boolean;
  readonly detail?: string;
  readonly notes?: readonly string[];
}

export function verdictOf(path: string, intact: Check, reproduced: Check): Verdict {
  const faults = [reproduced, intact].filter(({ holds }) => holds === false);
  const told = faults.length > 0 ? faults : [reproduced];
  return {
    path,
    outcome: faults.length > 0 ? 'differs' : reproduced.holds ? 'reproduced' : 'missing',
    intact: intact.holds,
    reproduced: reproduced.holds,
    detail: [...new Set(told.map(({ detail }) => detail))].join('; '),
    notes: [...new Set([...(intact.notes ?? []), ...(reproduced.notes ?? [])])],
  };
}

/** Ends a check: the record differs from its trail, or something that it needs is missing. */
export class Unproven extends Error {
  constructor(
    readonly outcome: 'differs' | 'missing',
    message: string,
  ) {
    super(message);
  }
}

export function demandSame(differences: readonly string[], lead = ''): void {
  const more = differences.length > 1 ? ` (and ${differences.length - 1} more)` : '';
  if (differences.length > 0) throw new Unproven('differs', `${lead}${differences[0]}${more}`);
}

/** What `check` returns, or what it threw. A record too damaged to read is not the one that its chain made. */
export async function attempt(check: () => Check | Promise<Check>): Promise<Check> {
  try {
    return await check();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const isMissing = error instanceof Unproven && error.outcome === 'missing';
    return { holds: isMissing ? undefined : false, detail: messageOf(error) };
  }
}
