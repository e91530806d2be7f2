import { setImmediate as breathe } from 'node:timers/promises';
import { deliverFailure } from '../batch/deliver.js';
import { execute } from '../batch/execute.js';
import type { RunPlan } from '../batch/plan.js';
import type { Processor } from '../batch/processor.js';
import { volumeOf, type Receipt } from '../batch/receipt.js';
import { Staging } from '../batch/staging.js';
import type { Executor, Task, TaskResult } from '../batch/task.js';
import { messageOf } from '../core/errors.js';
import { providerOf } from '../core/pipeline/pipeline.js';
import type { Planned } from '../ingest/plan.js';
import { plural } from '../toolkit/text.js';
import { some } from './foreign.js';
import type { Intake } from './intake.js';
import { Unchanged } from './unchanged.js';
import { isCurrent, storedTask, type ReadVolume, type Wanted } from './update.js';

/** So many recordings are passed over between two looks at signals and timers. */
const STRETCH = 200;

export interface Pace {
  readonly signal?: AbortSignal;
  executorFor(recordings: number): Promise<Executor>;
  onKept(receipt: Receipt, isUnchanged: boolean): void;
}

/** Brings a folder's records to what a run wants, and makes only those that are not so already. */
export class Making {
  /** The stations for which `--stations` has nothing. */
  private readonly unlisted = new Set<string>();

  constructor(
    private readonly intake: Intake,
    private readonly processor: Processor,
    private readonly wanted: Wanted,
    private readonly pace: Pace,
  ) {}

  async fromFiles(recordings: readonly Planned[], plan: RunPlan): Promise<void> {
    const { intake, processor, wanted, pace } = this;
    const { folder } = intake;
    const unchanged = new Unchanged(folder, processor.library);
    // A station database is asked only as the recording is read.
    const isSkippable = !wanted.redo && !providerOf(wanted.pipeline, 'stations');
    const rest = await this.without(recordings, (recording) => {
      const receipt = isSkippable && unchanged.knows(recording.id) && folder.earlier(recording.id);
      return receipt && unchanged.holds(receipt, unchanged.stampOf(this.taskOf(recording, plan))) && receipt;
    });
    const stamps = new Map<string, string | undefined>();
    const handlers = {
      taskOf: (recording: Planned) => {
        const task = this.taskOf(recording, plan);
        stamps.set(recording.id, unchanged.stampOf(task));
        const { key, checks, made, cause } = folder.earlier(recording.id) ?? {};
        const held = checks && { key: wanted.redo ? undefined : key, checks, made, cause };
        return { ...task, held };
      },
      keep: ({ id }: Planned, result: TaskResult) => {
        unchanged.add(this.keep(id, result), stamps.get(id));
        stamps.delete(id);
      },
      async fail(recording: Planned, reason: string) {
        const receipt = await deliverFailure(plan.jobOf(recording), reason, processor.wiring);
        const staging = new Staging(processor.setup.out, processor.setup.run);
        staging.seal(receipt);
        return { staged: staging.name, times: {} };
      },
    };
    await execute(await pace.executorFor(rest.length), rest, handlers, pace.signal);
    await unchanged.save();
    if (this.unlisted.size > 0)
      intake.warn(
        `no row of --stations fits the recordings of ${some([...this.unlisted].sort())}; their headers are used`,
      );
  }

  /** A volume is the last copy of its input, so only a result with a volume takes its place. */
  async fromVolumes(ids: readonly string[], read: ReadVolume): Promise<void> {
    const { intake, processor, wanted, pace } = this;
    const { folder } = intake;
    const rest = await this.without(ids, (id) => {
      const receipt = folder.earlier(id);
      return receipt && isCurrent(folder, receipt, wanted) && receipt;
    });
    const [stuck, newIds] = [new Map<string, string>(), new Map<string, string>()];
    const handlers = {
      async taskOf(id: string) {
        const task = await storedTask(folder, id, read, wanted).catch((error: unknown) => {
          stuck.set(id, messageOf(error));
        });
        if (task) newIds.set(id, task.job.id);
        return task ?? undefined;
      },
      keep: (id: string, result: TaskResult) => {
        const record = newIds.get(id) ?? id;
        const made = result.staged && folder.staged(processor.setup.run, result.staged);
        if (made && folder.has(volumeOf(id)) && !made.checks?.[volumeOf(record)])
          stuck.set(id, made.rows.find(({ reason }) => reason)?.reason ?? 'the pipeline writes no volume');
        else this.keep(record, result);
      },
      fail: async (id: string, reason: string) => void stuck.set(id, reason),
    };
    await execute(await pace.executorFor(rest.length), rest, handlers, pace.signal);
    const renamed = [...newIds].filter(([id, record]) => record !== id && !stuck.has(id));
    await intake.supersede(renamed);
    if (stuck.size > 0)
      throw new Error(
        `${plural(stuck.size, 'record')} could not be updated, and stayed as before: ${some([...stuck].map(([id, reason]) => `${id} (${reason})`))}. Mend the cause, give the original files as inputs, or withdraw those records; then run --update again`,
      );
  }

  /** Keeps the items for which `standing` finds a receipt, and returns the others. */
  private async without<T>(items: readonly T[], standing: (item: T) => Receipt | false | undefined): Promise<T[]> {
    const rest: T[] = [];
    for (const [i, item] of items.entries()) {
      if (i % STRETCH === 0) await breathe();
      this.pace.signal?.throwIfAborted();
      const receipt = standing(item);
      if (receipt) this.keep(receipt.id, { times: {} }, receipt);
      else rest.push(item);
    }
    return rest;
  }

  private keep(id: string, result: TaskResult, known?: Receipt): Receipt {
    const receipt = this.intake.keep(id, result, known);
    this.pace.onKept(receipt, result.staged === undefined);
    return receipt;
  }

  private taskOf(recording: Planned, plan: RunPlan): Task {
    const { recipe, given } = this.wanted;
    const job = plan.jobOf(recording);
    const [{ network, station: code, location, start_ns }] = job.sources;
    const channels = job.sources.map(({ channel }) => channel);
    const station = given.stations?.entryOf({ network, code, location }, channels, start_ns);
    if (given.stations && !station) this.unlisted.add(`${network}.${code}`);
    return {
      job,
      recipe,
      overrides: plan.overridesOf(recording),
      station,
      publisher: given.publisher ?? undefined,
    };
  }
}
