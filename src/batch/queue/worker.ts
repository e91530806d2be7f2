import { existsSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UsageError } from '../../core/errors.js';
import { isSameCode } from '../../core/pipeline/definition.js';
import type { PluginModule } from '../../core/plugins/modules.js';
import type { Log } from '../../core/plugins/services.js';
import { checkResources, threadsOf, type Resources } from '../local.js';
import { Pool } from '../pool.js';
import { DiskError, scratchOf } from '../store.js';
import type { Setup, Task } from '../task.js';
import { decode, ownCode, PROTOCOL_VERSION, QUEUE_NAME, SETUP_FILE, type Message, type Reply } from './protocol.js';
import { connect } from './redis.js';

export interface WorkerOptions extends Omit<Resources, 'timeout_s'> {
  /** The only third-party code that it will run. */
  readonly modules: readonly PluginModule[];
  /** The jobs of a worker that has been silent this long go to another. */
  readonly lease_s: number;
  readonly log: Log;
  /** Stops the worker, once the recordings in work are done. */
  readonly signal: AbortSignal;
  onDone?(id: string): void;
}

/** Does the recordings of any run that it is fit for, until it is stopped. */
export async function work(url: string, options: WorkerOptions): Promise<void> {
  const { log, signal, lease_s } = options;
  checkResources(options);
  if (!(lease_s >= 1 && lease_s <= 86_400))
    throw new UsageError(`--lease is ${lease_s}; expected seconds, from 1 to 86400`);
  const code = ownCode();
  const { bullmq, redis, address, report } = await connect(url, log);
  const pool = await Pool.start(threadsOf(options), log, options.memory_mb);
  const inWork = new Set<Promise<unknown>>();
  let lastRefusal = '';

  const answer = async (message: Message): Promise<Reply> => {
    try {
      const setup = admit(message, options.modules);
      const task = decode<Task>(message.task);
      const unseen = task.job.sources.find((source) => !existsSync(source.address.path));
      if (unseen) throw new Error(`${hostname()} cannot see ${unseen.address.path}`);
      const done = await pool.run(setup, { kind: 'process', task });
      options.onDone?.(task.job.id);
      return { done };
    } catch (error) {
      if (error instanceof DiskError) return { fault: { name: error.name, message: error.message } };
      if (!(error instanceof UsageError)) {
        log.warn(`a recording of ${message.out} was given back: ${messageOf(error)}`);
        throw error;
      }
      const refusal = `the worker on ${hostname()} refuses the job: ${error.message}`;
      if (refusal !== lastRefusal) log.warn((lastRefusal = refusal));
      return { refusal };
    }
  };
  const worker = new bullmq.Worker<Message, Reply>(
    QUEUE_NAME,
    ({ data }) => {
      const reply = answer(data).finally(() => inWork.delete(reply));
      inWork.add(reply);
      return reply;
    },
    {
      connection: redis,
      skipVersionCheck: true,
      concurrency: pool.size,
      lockDuration: Math.round(lease_s * 1000),
      stalledInterval: Math.round(lease_s * 500),
      maxStalledCount: 3,
      runRetryDelay: 1000,
    },
  );
  worker.on('error', report);
  log.info(`working for ${address} with ${pool.size} ${pool.size === 1 ? 'thread' : 'threads'}: ${code}`);

  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
  const closing = worker.close().catch(report);
  await Promise.allSettled(inWork);
  // If Redis is down, the replies cannot be sent, and the run offers those tasks again.
  await Promise.race([closing, sleep(3000, undefined, { ref: false })]);
  redis.disconnect();
  await pool.close();
}

/** The setup of a message's run, with this worker's own copies of its plugins. Nothing that it names is ever loaded. */
function admit(message: Message, allowed: readonly PluginModule[]): Setup {
  if (message?.protocol !== PROTOCOL_VERSION)
    throw new UsageError(
      `it is in version ${message?.protocol} of the protocol, and the worker speaks ${PROTOCOL_VERSION}`,
    );
  if (message.code !== ownCode()) throw new UsageError(`it is for ${message.code}, and the worker is ${ownCode()}`);
  const path = join(scratchOf(message.out, message.run), SETUP_FILE);
  if (!existsSync(path)) throw new UsageError(`its run has ended, or the worker cannot see ${message.out}`);
  const setup = decode<Setup>(readFileSync(path, 'utf8'));
  const modules = setup.definition.modules.map((recorded) => {
    const { name } = recorded;
    const module = allowed.find((candidate) => isSameCode(recorded, candidate));
    if (module) return { ...module, name };
    throw new UsageError(
      allowed.some((candidate) => candidate.name === name)
        ? `its plugin ${name} differs from the worker's`
        : `it needs the plugin ${name}, which the worker was not given with --plugin`,
    );
  });
  return { ...setup, modules };
}
