import { readFileSync, statSync } from 'node:fs';
import { STATE_FOLDER } from '../batch/store.js';
import { once } from '../core/once.js';
import { sha256 } from '../core/trail/digest.js';
import { VERSION } from '../core/version.js';
import type { RunFolder } from './folder.js';

// As in git: a file whose size, times and inode are as they were is not read again. The time of the last change of
// status is among them, which no program can set back. Without these notes, a run only takes longer.

export const CACHE = `${STATE_FOLDER}/cache`;

/** The coarsest clock of a file system. A file that changed more recently could change again under the same times. */
const TICK_MS = 2000;

const build = once(() => [VERSION, process.versions.node, statSync(import.meta.filename).mtimeMs]);

function statusOf(path: string): number[] {
  try {
    const { size, ino, mtimeMs, ctimeMs } = statSync(path);
    return [ctimeMs, mtimeMs, size, ino];
  } catch {
    return [Infinity];
  }
}

const stampOf = (value: unknown) =>
  sha256(
    JSON.stringify([build(), value], (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item)),
  ).slice(0, 32);

/** Of files that this program wrote, and of `facts`. */
export function stampOfFiles(paths: readonly string[], facts: unknown): string {
  return stampOf([paths.map(statusOf), facts]);
}

/** Likewise of others' files. Undefined if any has changed too recently, before `now_ms`, to be trusted. */
export function stampOfInputs(paths: readonly string[], facts: unknown, now_ms: number): string | undefined {
  const statuses = paths.map(statusOf);
  return statuses.every(([changed_ms]) => changed_ms < now_ms - TICK_MS) ? stampOf([statuses, facts]) : undefined;
}

export function noted(folder: RunFolder, name: string): Buffer {
  return folder.has(`${CACHE}/${name}`) ? readFileSync(folder.store.locate(`${CACHE}/${name}`)) : Buffer.alloc(0);
}

export const isNoted = (folder: RunFolder, name: string, text: string): boolean =>
  noted(folder, name).toString() === text;

export const note = (folder: RunFolder, name: string, content: string | Iterable<string | Uint8Array>): Promise<void> =>
  folder.store.write(`${CACHE}/${name}`, content);
