import type { Receipt } from '../batch/receipt.js';
import type { TaskResult } from '../batch/task.js';
import { Stopwatch } from '../core/chain/stopwatch.js';
import { Wiring } from '../core/plugins/container.js';
import type { Log } from '../core/plugins/services.js';
import { leftovers, replacement } from './earlier.js';
import { writeTables } from './finish.js';
import { RunFolder } from './folder.js';
import { writeRunFile, type RunSummary } from './run-file.js';

/** Takes the results of one run into an output folder, counts them, and ends with the tables and `run.json`. */
export class Intake {
  readonly counts = { recordings: 0, ok: 0, rejected: 0, failed: 0 };
  readonly warnings: string[] = [];
  /** The time that passed, and the time that all workers spent. */
  readonly phases = new Stopwatch();
  readonly work = new Stopwatch();
  private unchanged = 0;
  private readonly ids = new Set<string>();
  private readonly idsByInput = new Map<string, string>();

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

  /** Holds the folder during `action`. */
  during<T>(force: boolean, action: () => Promise<T>): Promise<T> {
    return this.folder.use(this.wiring.pipeline, { run: this.run, force, log: this.log }, action);
  }

  warn(warning: string): void {
    this.warnings.push(warning);
    this.log.warn(warning);
  }

  keep(id: string, { staged, times }: TaskResult): Receipt {
    const { folder } = this;
    const earlier = staged === undefined ? undefined : folder.earlier(id);
    const receipt = staged === undefined ? folder.receipt(id) : folder.accept(this.run, staged);
    if (!receipt) throw new Error(`the receipt of ${id} was removed from ${folder.path} during the run`);
    const replaced = replacement(earlier, receipt);
    if (replaced) this.warn(replaced);
    if (receipt.input_digest) this.idsByInput.set(receipt.input_digest, id);
    if (staged === undefined) this.unchanged++;
    this.counts.recordings = this.ids.add(id).size;
    this.count(receipt);
    this.work.add(times);
    return receipt;
  }

  /** `strays` are the receipts of unreadable files. `facts` go into `run.json`. */
  async finish(
    strays: readonly Receipt[],
    files: Pick<RunSummary, 'skipped' | 'unreadable'>,
    facts: object,
  ): Promise<RunSummary> {
    const { folder, wiring, counts, unchanged, warnings } = this;
    for (const warning of leftovers(folder, wiring.pipeline, this.ids, this.idsByInput)) this.warn(warning);
    for (const stray of strays) this.count(stray);
    const checksums = await this.phases.time('tables', () => writeTables(folder, wiring, strays));
    const summary = { counts, unchanged, ...files };
    const times_s = { elapsed: this.phases.times, work: this.work.times };
    await writeRunFile(wiring, this.started, { ...summary, warnings, times_s, checksums, ...facts });
    return summary;
  }

  private count({ rows }: Receipt): void {
    for (const { status } of rows) this.counts[status]++;
  }
}
