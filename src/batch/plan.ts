import { compareText, toJson } from '../core/json.js';
import { sha256 } from '../core/trail/digest.js';
import type { Override } from '../core/trail/override.js';
import { groupBy } from '../ingest/group.js';
import { labelOf, nameOf } from '../ingest/library.js';
import { matchOverrides } from '../ingest/overrides/match.js';
import { Planner, type Job, type Planned } from '../ingest/plan.js';
import type { FileNote } from '../ingest/scan.js';
import { walk } from '../ingest/walk.js';
import type { Scanner } from './local.js';
import { isInShard, type Shard } from './shard.js';

export type Candidate = Pick<Planned, 'id' | 'sources'>;

export interface PlanningOptions {
  readonly out: string;
  readonly overrides?: readonly Override[];
  /** The folder's other records, if the overrides are meant for those too. */
  others?(this: void, planned: ReadonlySet<string>): Candidate[];
  readonly shard?: Shard;
  readonly signal?: AbortSignal;
  onScan?(files: number): void;
}

export type FileNotes = readonly { readonly file: string; readonly reason: string }[];

/** What a run has to do, from the headers of its inputs. */
export interface RunPlan {
  /** Those of this shard, with neighbours in one file together. */
  readonly recordings: readonly Planned[];
  readonly skipped: FileNotes;
  readonly unreadable: FileNotes;
  readonly warnings: readonly string[];
  jobOf(recording: Planned): Job;
  overridesOf(recording: Pick<Planned, 'id'>): readonly Override[];
  /** Hashes of what every shard must have been given. */
  shared(): { inputs: string; overrides: string };
}

export async function planRun(
  inputs: readonly string[],
  planner: Planner,
  scanner: Scanner,
  { out, overrides = [], others, shard, signal, onScan }: PlanningOptions,
): Promise<RunPlan> {
  let count = 0;
  for await (const { files, inventory } of scanner.scan(walk(inputs, out))) {
    signal?.throwIfAborted();
    planner.add(inventory);
    onScan?.((count += files));
  }
  const all = await planner.planned();
  const known = [...all, ...((overrides.length > 0 && others?.(new Set(all.map(({ id }) => id)))) || [])];
  const { matched, warnings } = matchOverrides(overrides, known);
  const byRecord = new Map(groupBy(matched, ({ record }) => record).map((group) => [group[0].record, group]));
  return {
    recordings: all.filter(({ id }) => isInShard(id, shard)).sort((a, b) => a.place - b.place),
    skipped: listed(planner.skipped),
    unreadable: listed(planner.unreadable.filter(({ address }) => isInShard(nameOf(address), shard))),
    warnings,
    jobOf: (recording) => planner.job(recording),
    overridesOf: ({ id }) => byRecord.get(id) ?? [],
    shared() {
      const unreadable = planner.unreadable.map(({ address }) => nameOf(address)).sort();
      const whole = [all.map(({ id }) => id), unreadable, planner.given?.map(({ value }) => value)];
      return { inputs: sha256(toJson(whole)), overrides: sha256(toJson(matched)) };
    },
  };
}

function listed(notes: readonly FileNote[]): FileNotes {
  return notes
    .map(({ address, reason }) => ({ file: labelOf(address), reason }))
    .sort((a, b) => compareText(a.file, b.file));
}
