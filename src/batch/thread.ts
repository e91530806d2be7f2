import { BroadcastChannel, parentPort, threadId } from 'node:worker_threads';
import { messageOf, orUsageError, UsageError } from '../core/errors.js';
import { isSameCode } from '../core/pipeline/definition.js';
import { revivePipeline } from '../core/pipeline/load.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { findModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import type { Log } from '../core/plugins/services.js';
import { scanFiles, type Inventory } from '../ingest/scan.js';
import type { Found } from '../ingest/walk.js';
import { Processor } from './processor.js';
import type { Setup, Task, TaskResult } from './task.js';

export type Request = { kind: 'scan'; files: readonly Found[]; most: number } | { kind: 'process'; task: Task };

export interface Results {
  scan: Inventory;
  process: TaskResult;
}

export interface Call {
  readonly number: number;
  readonly setup: Setup;
  readonly request: Request;
  /** The channel on which the pool asks its threads to close their plugins. */
  readonly closing: string;
}

export type Answer = ({ result: Inventory | TaskResult } | { error: { name: string; message: string } }) & {
  thread: number;
};
export type Notice = { started: number; thread: number } | { closed: number } | { level: keyof Log; message: string };

const notify = (notice: Notice) => parentPort?.postMessage(notice);
const log: Log = {
  info: (message) => notify({ level: 'info', message }),
  warn: (message) => notify({ level: 'warn', message }),
};

/** What a thread of the pool does with each call. */
export function serve(builtIns: readonly Plugin[]): (call: Call) => Promise<Answer> {
  let processor: Processor | undefined;
  let channel: BroadcastChannel | undefined;
  const close = async () => {
    await processor?.wiring.close();
    processor = undefined;
  };
  return async ({ number, setup, request, closing }) => {
    channel ??= Object.assign(new BroadcastChannel(closing), {
      onmessage: () => void close().then(() => notify({ closed: threadId })),
    });
    try {
      if (processor?.setup.run !== setup.run) {
        await close();
        processor = new Processor(await checkedPipeline(setup, builtIns), setup, log);
      }
      await processor.wiring.startAll();
      notify({ started: number, thread: threadId });
      const result = await (request.kind === 'scan'
        ? scanFiles(request.files, processor.library, request.most)
        : processor.process(request.task));
      return { result, thread: threadId };
    } catch (error) {
      return {
        error: { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) },
        thread: threadId,
      };
    }
  };
}

/** Edited code must not run under the hash of the old. */
async function checkedPipeline({ definition, modules }: Setup, builtIns: readonly Plugin[]): Promise<Pipeline> {
  for (const module of modules)
    if (!isSameCode(module, await orUsageError(`plugin ${module.name}`, () => findModule(module.path, '.'))))
      throw new UsageError(`the plugin ${module.name} was edited after this command began; start it again`);
  return revivePipeline(definition, builtIns, modules);
}
