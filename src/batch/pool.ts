import { randomUUID } from 'node:crypto';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BroadcastChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { messageOf, UsageError } from '../core/errors.js';
import type { Log } from '../core/plugins/services.js';
import { PACKAGE_ROOT } from '../core/version.js';
import { DiskError } from './store.js';
import type { Setup } from './task.js';
import type { Answer, Call, Notice, Request, Results } from './thread.js';

const ENTRY = join(PACKAGE_ROOT, 'dist/thread.js');
const DEFAULT_TIMEOUT_S = 600;
/** How long plugins may take to close: in idle threads, and when the run was stopped while some were busy. */
const CLOSING_MS = { idle: 60_000, busy: 2000 };
const MB = 2 ** 20;

/** A worker crashed, hung or ran out of memory. It has been replaced, and the run goes on. */
export class Lost extends Error {
  override name = 'Lost';
}

interface Attempt {
  readonly stopper: AbortController;
  /** Called once the thread has loaded its code, which counts against no limit. */
  onStart(): void;
}

/** Worker threads, each held to a time and a share of memory. */
export class Pool {
  private readonly attempts = new Map<number, Attempt>();
  private readonly watcher = setInterval(() => this.watchMemory(), 50).unref();
  private floor = process.memoryUsage.rss();
  /** The line of tasks that run alone, because one of them took too much memory. */
  private suspects?: Promise<unknown>;
  private readonly closing = randomUUID();
  /** The threads that have started plugins. */
  private readonly open = new Set<number>();
  private count = 0;
  private isClosed = false;

  private constructor(
    private readonly threads: Piscina,
    readonly size: number,
    private readonly memory_mb: number,
    log: Log,
  ) {
    threads.on('message', (notice: Notice) => {
      if ('started' in notice) {
        this.open.add(notice.thread);
        this.attempts.get(notice.started)?.onStart();
      } else if ('closed' in notice) this.open.delete(notice.closed);
      else if ('level' in notice) log[notice.level](notice.message);
    });
    threads.on('error', (error) => log.warn(`an idle worker crashed, and was replaced: ${messageOf(error)}`));
  }

  static async start(size: number, log: Log, memory_mb = defaultMemory_mb(size)): Promise<Pool> {
    const { Piscina } = await import('piscina');
    const threads = new Piscina({
      minThreads: size,
      maxThreads: size,
      // Blocking between tasks would stop a plugin's timers and sockets.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: memory_mb },
      // A thread cannot inherit this flag of `node -e`.
      ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
    });
    return new Pool(threads, size, memory_mb, log);
  }

  /** Throws `Lost` if the task cost a worker. */
  async run<T extends Request>(setup: Setup, request: T): Promise<Results[T['kind']]> {
    const attempt = () => this.attempt({ number: ++this.count, setup, request, closing: this.closing });
    for (let crashes = 0; ;) {
      while (this.suspects) await this.suspects;
      let answer = await attempt();
      // Twice, since a thread that was stopped may still be growing during the first.
      for (let turn = 0; turn < 2 && answer === 'crowded'; turn++) answer = await this.alone(attempt);
      if (answer === 'crowded') throw this.outOfMemory();
      if ('result' in answer) return answer.result as Results[T['kind']];
      if ('error' in answer) throw reviveError(answer.error);
      // The cause may have been left in the thread by an earlier recording.
      if (++crashes === 2) throw new Lost(`its worker crashed: ${answer.crash}`);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watcher);
    await this.closePlugins();
    await this.threads.destroy();
  }

  private async closePlugins(): Promise<void> {
    const channel = new BroadcastChannel(this.closing);
    channel.postMessage('close');
    const until_ms = performance.now() + (this.attempts.size > 0 ? CLOSING_MS.busy : CLOSING_MS.idle);
    while (this.threads.threads.some(({ threadId }) => this.open.has(threadId)) && performance.now() < until_ms)
      await sleep(1);
    channel.close();
  }

  private async attempt(call: Call): Promise<Answer | { crash: string } | 'crowded'> {
    const { timeout_s = DEFAULT_TIMEOUT_S } = call.setup;
    if (this.isClosed) throw new Error('the run has ended');
    const stopper = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const onStart = () => {
      if (this.suspects) this.floor = process.memoryUsage.rss();
      timer = setTimeout(() => stopper.abort('late'), Math.min(timeout_s * 1000, 2 ** 31 - 1));
    };
    this.attempts.set(call.number, { stopper, onStart });
    try {
      const answer = (await this.threads.run(call, { filename: ENTRY, signal: stopper.signal })) as Answer;
      // It may overtake the thread's notice.
      if (!this.isClosed) this.open.add(answer.thread);
      return answer;
    } catch (error) {
      if (stopper.signal.reason === 'crowded') return 'crowded';
      if (stopper.signal.aborted) throw new Lost(`it took over ${timeout_s} s, and was stopped (see --timeout)`);
      if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY') throw this.outOfMemory();
      return { crash: messageOf(error) };
    } finally {
      clearTimeout(timer);
      this.attempts.delete(call.number);
    }
  }

  /** V8 limits only a thread's objects. Samples lie outside them, and show only in the whole process's memory. */
  private watchMemory(): void {
    const used = process.memoryUsage.rss();
    this.floor = Math.min(this.floor, used);
    if (used > this.floor + this.memory_mb * MB * (this.suspects ? 1 : this.size))
      for (const { stopper } of this.attempts.values()) stopper.abort('crowded');
  }

  private alone<T>(action: () => Promise<T>): Promise<T> {
    const turn = Promise.resolve(this.suspects).then(action);
    const line = Promise.allSettled([turn]).then(() => {
      if (this.suspects === line) this.suspects = undefined;
    });
    this.suspects = line;
    return turn;
  }

  private outOfMemory(): Lost {
    return new Lost(`it needed over ${this.memory_mb} MB of memory, and was stopped (see --memory)`);
  }
}

/** An even share of most of the machine, or of the container. */
function defaultMemory_mb(threads: number): number {
  const total_mb = Math.min(totalmem(), process.constrainedMemory() || Infinity) / MB;
  return Math.max(512, Math.floor((0.75 * total_mb) / threads));
}

/** Errors lose their class between threads and machines. */
export function reviveError({ name, message }: { name: string; message: string }): Error {
  return new (name === 'UsageError' ? UsageError : name === 'DiskError' ? DiskError : Error)(message);
}
