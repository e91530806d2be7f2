import { parentPort } from 'node:worker_threads';
import { messageOf, orUsageError, UsageError } from '../core/errors.js';
import { revivePipeline } from '../core/pipeline/load.js';
import { findModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import type { Log } from '../core/plugins/services.js';
import { scanFiles, type Inventory } from '../ingest/scan.js';
import type { Found } from '../ingest/walk.js';
import { Workshop, type Done, type Order, type Setup } from './processor.js';

export type Task = { kind: 'scan'; files: readonly Found[]; most: number } | { kind: 'process'; order: Order };

export interface Results {
  scan: Inventory;
  process: Done;
}

export interface Call {
  readonly number: number;
  readonly setup: Setup;
  readonly task: Task;
}

export type Answer = { result: Inventory | Done } | { error: { name: string; message: string } };
export type Notice = { started: number } | { level: keyof Log; message: string };

const notify = (notice: Notice) => parentPort?.postMessage(notice);
const log: Log = {
  info: (message) => notify({ level: 'info', message }),
  warn: (message) => notify({ level: 'warn', message }),
};

/** What a thread of the pool does with each call. */
export function serve(builtIns: readonly Plugin[]): (call: Call) => Promise<Answer> {
  let workshop: Workshop | undefined;
  return async ({ number, setup, task }) => {
    try {
      if (workshop?.setup.run !== setup.run) workshop = await open(setup, builtIns);
      notify({ started: number });
      return {
        result: await (task.kind === 'scan'
          ? scanFiles(task.files, workshop.library, task.most)
          : workshop.process(task.order)),
      };
    } catch (error) {
      return { error: { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) } };
    }
  };
}

async function open(setup: Setup, builtIns: readonly Plugin[]): Promise<Workshop> {
  // Edited code must not run under the hash of the old.
  for (const { name, path, sha256 } of setup.modules)
    if ((await orUsageError(`plugin ${name}`, () => findModule(path, '.'))).sha256 !== sha256)
      throw new UsageError(`the plugin ${name} was edited after this command began; start it again`);
  const workshop = new Workshop(await revivePipeline(setup.definition, builtIns, setup.modules), setup, log);
  workshop.wiring.startAll();
  return workshop;
}
