import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { once } from '../../core/once.js';
import { sha256 } from '../../core/trail/digest.js';
import { PACKAGE_ROOT, VERSION } from '../../core/version.js';
import type { TaskResult } from '../task.js';

// Redis carries tasks and replies. The pipeline, the inputs and the results stay on the shared file system.

export const QUEUE_NAME = 'groundline';
export const PROTOCOL_VERSION = 1;
/** In the run's scratch folder, which only a live run has. */
export const SETUP_FILE = 'setup';

export interface Message {
  readonly protocol: number;
  readonly code: string;
  readonly run: string;
  readonly out: string;
  /** An encoded `Task`. */
  readonly task: string;
}

/** A refusal leaves the task to another worker. A fault stops the run. */
export type Reply = { done: TaskResult } | { refusal: string } | { fault: { name: string; message: string } };

/** Names the build that is running. Node's major version is part of it, since its mathematics can differ in the last bit. */
export const ownCode = once(() => {
  const dist = join(PACKAGE_ROOT, 'dist');
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((file) =>
    /\.([cm]?js|wasm)$/.test(file),
  );
  const hashes = files.map((file) => sha256(readFileSync(join(dist, file)))).sort();
  return `groundline ${VERSION} (build ${sha256(hashes.join()).slice(0, 12)}) on Node ${parseInt(process.versions.node)}`;
});

/** As between threads, so that times, NaN and the order of keys survive. */
export const encode = (value: unknown): string => serialize(value).toString('base64');
export const decode = <T>(text: string): T => deserialize(Buffer.from(text, 'base64')) as T;
