import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { UsageError } from '../../core/errors.js';
import type { Log } from '../../core/plugins/services.js';
import type { Address } from '../../ingest/library.js';
import type { Job } from '../../ingest/plan.js';
import { reviveError } from '../pool.js';
import { scratchOf } from '../store.js';
import type { Executor, Setup, Task, TaskResult } from '../task.js';
import { encode, ownCode, PROTOCOL_VERSION, QUEUE_NAME, SETUP_FILE, type Message, type Reply } from './protocol.js';
import { connect, type Connection } from './redis.js';

const POLL_MS = 100;
/** How long a run waits for a willing worker while others refuse it, and before it says that none has come. */
const PATIENCE_MS = 10_000;
const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: 'fixed', delay: 500 },
  // The run removes its jobs as it reads them. These clear up after one that was killed.
  removeOnComplete: { age: 3600 },
  removeOnFail: { age: 3600 },
};

interface Pending {
  readonly message: Message;
  /** Not to be offered before this time. */
  due_ms: number;
  resolve(done: TaskResult): void;
  reject(error: Error): void;
}

/**
 * Has a queue's workers do a run's recordings. It trusts Redis to remember nothing: a task that is neither answered
 * nor in the queue is sent again, and only the first answer counts.
 */
export class Dispatcher implements Executor {
  readonly capacity = 1024;
  private readonly pending = new Map<string, Pending>();
  private readonly queue: Queue<Message, Reply>;
  private readonly said = new Set<string>();
  private setup?: Setup;
  private count = 0;
  private working_ms = 0;
  private refused?: { since_ms: number; reason: string };
  private isClosed = false;

  private constructor(
    private readonly connection: Connection,
    private readonly log: Log,
  ) {
    this.queue = new connection.bullmq.Queue(QUEUE_NAME, {
      connection: connection.redis,
      skipVersionCheck: true,
      defaultJobOptions: JOB_OPTIONS,
    });
    this.queue.on('error', connection.report);
  }

  static async connect(url: string, log: Log): Promise<Dispatcher> {
    return new Dispatcher(await connect(url, log), log);
  }

  /** Call it once the folder is the run's. */
  open(setup: Setup): void {
    this.setup = { ...setup, out: resolve(setup.out), modules: [] };
    writeFileSync(join(scratchOf(setup.out, setup.run), SETUP_FILE), encode(this.setup));
    this.working_ms = performance.now();
    void this.poll();
  }

  process(given: Task): Promise<TaskResult> {
    return new Promise((resolve, reject) => {
      if (!this.setup || this.isClosed) throw new Error('the run has ended');
      const { run, out } = this.setup;
      const task = encode({ ...given, job: withAbsolutePaths(given.job) });
      const message = { protocol: PROTOCOL_VERSION, code: ownCode(), run, out, task };
      this.pending.set(`${run}-${++this.count}`, { message, due_ms: 0, resolve, reject });
    });
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    const removals = [...this.pending.keys()].map((id) => this.queue.remove(id));
    this.rejectAll(new Error('the run has ended'));
    // Redis may be down. Workers drop the tasks of a run that has ended.
    await Promise.race([Promise.allSettled(removals), sleep(2000, undefined, { ref: false })]);
    this.queue.close().catch(() => {});
    this.connection.redis.disconnect();
  }

  private async poll(): Promise<void> {
    while (!this.isClosed) {
      await this.exchange().catch((error: unknown) => this.isClosed || this.connection.report(error));
      await sleep(POLL_MS);
    }
  }

  private async exchange(): Promise<void> {
    const own = async (...states: Parameters<Queue['getRanges']>[0]) =>
      (await this.queue.getRanges(states, 0, -1)).filter((id) => this.pending.has(id));
    const known = new Set(await own('waiting', 'delayed', 'active', 'completed', 'failed'));
    const due = [...this.pending].filter(([id, { due_ms }]) => !known.has(id) && due_ms <= performance.now());
    if (due.length > 0 && !this.isClosed)
      await this.queue.addBulk(
        due.map(([jobId, { message }]) => ({ name: 'recording', data: message, opts: { jobId } })),
      );

    await Promise.all((await own('completed', 'failed')).map((id) => this.collect(id)));
    const isActive = (await own('active')).length > 0;
    const now_ms = performance.now();
    if (isActive) this.working_ms = now_ms;
    if (this.refused && !isActive && now_ms - this.refused.since_ms > PATIENCE_MS)
      this.rejectAll(new UsageError(`no worker takes this run: ${this.refused.reason}`));
    else if (!this.refused && now_ms - this.working_ms > PATIENCE_MS)
      this.sayOnce('info', `waiting for workers: start "groundline worker --queue ${this.connection.address}"`);
  }

  private async collect(id: string): Promise<void> {
    const job = await this.queue.getJob(id);
    await this.queue.remove(id);
    const pending = this.pending.get(id);
    if (!job?.finishedOn || !pending) return;
    const reply = job.returnvalue as Reply | null;
    if (reply && 'refusal' in reply) {
      this.sayOnce('warn', reply.refusal);
      this.refused ??= { since_ms: performance.now(), reason: reply.refusal };
      pending.due_ms = performance.now() + 1000;
      return;
    }
    this.pending.delete(id);
    [this.refused, this.working_ms] = [undefined, performance.now()];
    if (!reply)
      pending.reject(new Error(/stalled/.test(job.failedReason) ? 'every worker that took it died' : job.failedReason));
    else if ('fault' in reply) pending.reject(reviveError(reply.fault));
    else if (/^[\da-f-]*$/.test(reply.done.staged ?? '')) pending.resolve(reply.done);
    else pending.reject(new Error('its worker sent a reply that makes no sense'));
  }

  private rejectAll(error: Error): void {
    for (const { reject } of this.pending.values()) reject(error);
    this.pending.clear();
  }

  private sayOnce(level: keyof Log, message: string): void {
    if (!this.said.has(message)) this.log[level](message);
    this.said.add(message);
  }
}

/** A worker has another current folder. */
function withAbsolutePaths(job: Job): Job {
  const absolute = (address: Address) => ({ ...address, path: resolve(address.path) });
  const moved = <T extends { address: Address }>(item: T) => ({ ...item, address: absolute(item.address) });
  return {
    ...job,
    sources: job.sources.map((source) => ({ ...moved(source), epochs: source.epochs.map(moved) })),
    eventFile: job.eventFile && absolute(job.eventFile),
  };
}
