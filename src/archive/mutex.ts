import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '../core/errors.js';
import type { Log } from '../core/plugins/services.js';

// Each run leaves a file that names it, and then looks for those of others. So two can never both go ahead, and
// nobody has to replace a lock in one step, which network file systems do not promise.

const BEAT_MS = 2000;
/** A run on another machine is dead once its file has been watched this long, or is this old, without a beat. */
const [SILENT_MS, OLD_MS] = [30_000, 600_000];

function orElse<T>(action: () => T, fallback: T): T {
  try {
    return action();
  } catch {
    return fallback;
  }
}

/** Containers may share a host name, but not their process ids. */
const machine = () => [
  hostname().replace(/[^\w.-]/g, '_'),
  orElse(() => readlinkSync('/proc/self/ns/pid'), '').replace(/\D/g, ''),
];

/** Tells a process from a later one with the same id. Empty where the system does not say. */
function birthOf(pid: number): string {
  const fields = orElse(
    () =>
      readFileSync(`/proc/${pid}/stat`, 'latin1')
        .replace(/^.*\) /s, '')
        .split(' '),
    [],
  );
  return fields[0] === 'Z' ? 'dead' : (fields[19] ?? '');
}

function isRunning(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  return [birth, ''].includes(birthOf(pid));
}

/** Opening a file makes NFS look at it afresh. */
function lastBeat_ms(path: string): number {
  const descriptor = openSync(path, 'r');
  try {
    return fstatSync(descriptor).mtimeMs;
  } finally {
    closeSync(descriptor);
  }
}

async function isBeating(path: string, onWait: () => void): Promise<boolean> {
  const first_ms = orElse(() => lastBeat_ms(path), 0);
  if (Date.now() - first_ms > OLD_MS) return false;
  onWait();
  for (let waited_ms = 0; waited_ms < SILENT_MS; waited_ms += 250) {
    await sleep(250);
    const beat_ms = orElse(() => lastBeat_ms(path), 0);
    if (beat_ms !== first_ms) return beat_ms > 0;
  }
  return false;
}

/** Keeps other runs out of an output folder. */
export class FolderMutex {
  private beat_ms = performance.now();
  private readonly timer = setInterval(() => orElse(() => this.hold(), undefined), BEAT_MS).unref();

  private constructor(private readonly path: string) {}

  /** `state` is the engine's part of the folder. Locks of dead runs are removed. */
  static async take(state: string, log: Log): Promise<FolderMutex> {
    const own = ['lock', ...machine(), process.pid, birthOf(process.pid), randomUUID().slice(0, 8)].join('+');
    for (let tries = 1; ; tries++) {
      writeFileSync(join(state, own), '');
      const lock = new FolderMutex(join(state, own));
      const rival = await rivalIn(state, own, log);
      if (!rival) return lock;
      lock.release();
      // Two that began together have each seen the other.
      if (tries < 3 && rival.isLocal) await sleep(Math.random() * 200);
      else
        throw new UsageError(
          `another run (${rival.name}) is writing to ${dirname(state)}; wait for it, or choose another --out`,
        );
    }
  }

  /** Shows that this run lives, and throws if another has taken it for dead. Call it often in long loops. */
  hold(): void {
    if (performance.now() - this.beat_ms < BEAT_MS / 2) return;
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch (cause) {
      throw new Error(`this run has lost its lock on ${dirname(dirname(this.path))}, and stops`, { cause });
    }
    this.beat_ms = performance.now();
  }

  release(): void {
    clearInterval(this.timer);
    rmSync(this.path, { force: true });
  }
}

async function rivalIn(state: string, own: string, log: Log): Promise<{ name: string; isLocal: boolean } | undefined> {
  for (const file of readdirSync(state).filter((name) => name.startsWith('lock+') && name !== own)) {
    const [, host, space, pid, birth] = file.split('+');
    const name = `process ${pid} on ${host}`;
    const isLocal = [host, space].join() === machine().join();
    const onWait = () => log.info(`waiting up to ${SILENT_MS / 1000} s to see whether ${name} still holds the folder`);
    if (isLocal ? isRunning(Number(pid), birth) : await isBeating(join(state, file), onWait)) return { name, isLocal };
    rmSync(join(state, file), { force: true });
  }
  return undefined;
}
