import { messageOf, UsageError } from '../core/errors.js';
import { DiskError } from './store.js';
import type { Executor, Task, TaskResult } from './task.js';

export interface TaskHandlers<T> {
  /** Undefined if there is nothing to do. */
  taskOf(recording: T): Task | Promise<Task | undefined>;
  keep(recording: T, result: TaskResult): void;
  /** For a recording whose worker was lost. Undefined if there is nothing to keep. */
  fail(recording: T, reason: string): Promise<TaskResult | undefined>;
}

/** Keeps the executor busy until all is done or the run must stop, and then closes it. */
export async function execute<T>(
  executor: Executor,
  recordings: readonly T[],
  handlers: TaskHandlers<T>,
  signal?: AbortSignal,
): Promise<void> {
  const line = recordings.values();
  let isOver = false;
  const lane = async () => {
    for (const recording of line) {
      const task = await handlers.taskOf(recording);
      if (isOver) return;
      if (!task) continue;
      const result = await executor.process(task).catch((error: unknown) => {
        if (isOver || error instanceof UsageError || error instanceof DiskError) throw error;
        return handlers.fail(recording, messageOf(error));
      });
      if (isOver) return;
      if (result) handlers.keep(recording, result);
    }
  };
  let stop = () => {};
  const stopped = new Promise<void>((resolve) => signal?.addEventListener('abort', (stop = () => resolve())));
  const lanes = signal?.aborted ? [] : Array.from({ length: executor.capacity }, lane);
  try {
    await Promise.race([Promise.all(lanes), stopped]);
    signal?.throwIfAborted();
  } finally {
    isOver = true;
    signal?.removeEventListener('abort', stop);
    await executor.close();
    await Promise.allSettled(lanes);
  }
}
