import type { Receipt } from '../batch/receipt.js';
import type { TaskResult } from '../batch/task.js';
import { Stopwatch } from '../core/chain/stopwatch.js';
import { Wiring } from '../core/plugins/container.js';
import type { Log } from '../core/plugins/services.js';
import { plural } from '../toolkit/text.js';
import { lackingWriters, replacement } from './earlier.js';
import { writeTables } from './finish.js';
import { RunFolder, type Mode } from './folder.js';
import { some } from './foreign.js';
import { RETIRED_TABLE, type Retirement } from './retired.js';
import { writeRunFile, type RunSummary } from './run-file.js';
import { isWithheld, lossOf, successions } from './succession.js';
import { Tally } from './tally.js';

/** Takes the results of one run into an output folder, counts them, and ends with the tables and `run.json`. */
export class Intake {
  readonly warnings: string[] = [];
  /** The time that passed, and the time that all workers spent. */
  readonly phases = new Stopwatch();
  readonly work = new Stopwatch();
  private readonly tally = new Tally();
  /** The run's records that the folder did not list before. */
  private readonly added = new Set<string>();
  private readonly unchanged = new Set<string>();
  private withheld = 0;
  private superseded = 0;

  private constructor(
    readonly folder: RunFolder,
    readonly wiring: Wiring,
    private readonly run: string,
    private readonly log: Log,
    private readonly started: Date,
  ) {}

  static async start(folder: RunFolder, wiring: Wiring, run: string): Promise<Intake> {
    return new Intake(folder, wiring, run, await wiring.service('log'), (await wiring.service('clock')).now());
  }

  /** The records that it has taken so far. */
  get ids(): ReadonlySet<string> {
    return this.tally.ids;
  }

  /** Holds the folder during `action`. */
  during<T>(mode: Mode, action: () => Promise<T>): Promise<T> {
    return this.folder.use(this.wiring.pipeline, { run: this.run, mode, log: this.log }, action);
  }

  warn(warning: string): void {
    this.warnings.push(warning);
    this.log.warn(warning);
  }

  /** Leaves out the recordings that have been withdrawn or superseded. */
  admitted<T extends { readonly id: string }>(recordings: readonly T[]): T[] {
    const planned = new Set(recordings.map(({ id }) => id));
    const admitted = recordings.filter(({ id }) => !isWithheld(this.folder, id, (other) => planned.has(other)));
    this.withheld += recordings.length - admitted.length;
    return admitted;
  }

  /** `known` spares reading the receipt of a result that stays. */
  keep(id: string, { staged, times }: TaskResult, known?: Receipt): Receipt {
    const { folder } = this;
    const earlier = staged === undefined ? undefined : folder.earlier(id);
    const receipt = staged === undefined ? (known ?? folder.receipt(id)) : folder.accept(this.run, staged);
    if (!receipt) throw new Error(`the receipt of ${id} was removed from ${folder.path} during the run`);
    const replaced = replacement(earlier, receipt);
    if (replaced) this.warn(replaced);
    if (staged === undefined) this.unchanged.add(id);
    else if (!earlier) this.added.add(id);
    this.tally.add(receipt);
    this.work.add(times);
    return receipt;
  }

  /** Lets the records taken so far supersede their earlier selves. Those `renamed` are known to be such. */
  async supersede(renamed: readonly (readonly [record: string, successor: string])[] = []): Promise<void> {
    const { retired } = this.folder;
    const returning = [...this.ids].filter((id) => retired.get(id));
    await retired.change([], returning);
    const found = successions(this.folder, this.ids, this.added);
    const told = renamed
      .filter(([id]) => !found.some(({ record }) => record === id))
      .map(([record, successor]): Retirement => ({
        record,
        status: 'superseded',
        reason: 'it has a new id',
        successor,
      }));
    const leaving = [...found, ...told];
    const date = this.started.toISOString().slice(0, 10);
    await retired.change(leaving.map((entry) => ({ date, ...entry })));
    for (const { record, status, successor, reason } of leaving) {
      if (status === 'withdrawn') this.warn(`${record} has the samples of a withdrawn record, and is too: ${reason}`);
      else this.log.info(`${successor} supersedes ${record}`);
      if (status === 'superseded') this.superseded++;
      this.tally.remove(record);
      this.unchanged.delete(record);
    }
    this.added.clear();
  }

  /** Looks after the records that this run has not: one whose volume is gone leaves the tables until that is back.
   * `isEarly` says that the run has yet to mend what else is amiss. */
  async noticeLosses(isEarly = false): Promise<void> {
    const { folder } = this;
    const { retired } = folder;
    const isBack = ({ record, status }: Retirement) =>
      status === 'deleted' && retired.isComplete(record) && (folder.isUpdating || !retired.isOutdated(record));
    const back = retired.all().filter(isBack);
    await retired.change(
      [],
      back.map(({ record }) => record),
    );
    const [deleted, missing, lacking] = [[] as string[], [] as string[], lackingWriters(this.wiring.pipeline)];
    for (const id of folder.ids().filter((id) => !this.ids.has(id))) {
      const receipt = folder.receipt(id);
      if (!receipt) continue;
      const { gone, isDeleted } = lossOf(folder, receipt);
      if (isDeleted) deleted.push(id);
      else missing.push(...gone);
      if (!isDeleted) lacking.add(receipt);
    }
    await retired.change(deleted.map((record) => ({ record, status: 'deleted', reason: 'its files were deleted' })));
    if (deleted.length > 0)
      this.warn(
        `the files of ${some(deleted)} were deleted, so the tables now leave ${plural(deleted.length, 'record')} out (see ${RETIRED_TABLE}); put the files back, or run the inputs again`,
      );
    if (isEarly) return;
    if (missing.length > 0)
      this.warn(`${some(missing)}: deleted from ${folder.path}; --update writes such files again`);
    for (const warning of lacking.warnings()) this.warn(warning);
  }

  /** `strays` are the receipts of unreadable files. `facts` go into `run.json`. */
  async finish(
    strays: readonly Receipt[],
    files: Pick<RunSummary, 'skipped' | 'unreadable'>,
    facts: object,
  ): Promise<RunSummary> {
    const { folder, wiring, warnings } = this;
    await this.supersede();
    await this.noticeLosses();
    const { checksums, findings } = await this.phases.time('tables', () => writeTables(folder, wiring, strays, files));
    const { withheld, superseded } = this;
    const changes = Object.entries({ withheld, superseded, removed: folder.removed }).filter(([, count]) => count > 0);
    const summary = {
      ...this.tally.totals(strays, findings),
      unchanged: this.unchanged.size,
      ...Object.fromEntries(changes),
      ...files,
    };
    const times_s = { elapsed: this.phases.times, work: this.work.times };
    await writeRunFile(wiring, this.started, { ...summary, warnings, times_s, checksums, ...facts });
    folder.conclude();
    return summary;
  }
}
