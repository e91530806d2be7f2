import { messageOf, UsageError } from '../core/errors.js';
import type { Planned } from '../ingest/plan.js';
import { DiskError } from './store.js';
import type { Executor, Task, TaskResult } from './task.js';

export interface TaskHandlers {
  taskOf(recording: Planned): Task;
  keep(recording: Planned, result: TaskResult): void;
  /** For a recording whose worker was lost. */
  fail(recording: Planned, reason: string): Promise<TaskResult>;
}

/** Keeps the executor busy until all is done or the run must stop, and then closes it. */
export async function execute(
  executor: Executor,
  recordings: readonly Planned[],
  handlers: TaskHandlers,
  signal?: AbortSignal,
): Promise<void> {
  const line = recordings.values();
  let isOver = false;
  const lane = async () => {
    for (const recording of line) {
      const result = await executor.process(handlers.taskOf(recording)).catch((error: unknown) => {
        if (isOver || error instanceof UsageError || error instanceof DiskError) throw error;
        return handlers.fail(recording, messageOf(error));
      });
      if (isOver) return;
      handlers.keep(recording, result);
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
