import { createHash, randomUUID } from 'node:crypto';
import { appendFileSync, closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Store } from '../core/plugins/services.js';
import { sha256OfFile } from '../ingest/blocks.js';

/** The engine's own files in an output folder. */
export const STATE_FOLDER = '.groundline';

export const SCRATCH = `${STATE_FOLDER}/scratch`;

/** Where a live run stages its results. */
export const scratchOf = (out: string, run: string): string => join(out, SCRATCH, run);

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

const DISK_FAULTS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file is over the size limit of this disk or process',
  EROFS: 'the disk is read-only',
};

/** The disk takes no more. That is no fault of a recording, so it stops the run. */
export class DiskError extends Error {
  override name = 'DiskError';
}

/** A `DiskError` if the disk is the cause; otherwise `error` itself. */
export function blamingDisk(error: unknown, folder: string): unknown {
  const fault = DISK_FAULTS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
  const advice = 'Finished recordings are kept: make room, and the same command goes on from there';
  return fault ? new DiskError(`cannot write to ${folder}: ${fault}. ${advice}`, { cause: error }) : error;
}

/** Writes each file under a scratch name and then renames it, so that it appears whole or not at all. */
export class FolderStore implements Store {
  constructor(
    readonly folder: string,
    private readonly scratch = join(folder, SCRATCH),
  ) {}

  /** The place of `path` on disk. Throws if that is outside the folder. */
  locate(path: string): string {
    const target = resolve(this.folder, path);
    if (!isWithin(this.folder, target) || target === resolve(this.folder))
      throw new Error(`"${path}" is not a path inside the output folder`);
    return target;
  }

  write(path: string, content: string | Uint8Array | Iterable<string | Uint8Array>): Promise<void> {
    return this.writeWith(path, (scratch) => {
      const descriptor = openSync(scratch, 'w');
      try {
        for (const part of typeof content === 'string' || content instanceof Uint8Array ? [content] : content)
          writeFileSync(descriptor, part);
      } finally {
        closeSync(descriptor);
      }
    });
  }

  async writeWith(path: string, make: (scratchPath: string) => void | Promise<void>): Promise<void> {
    const target = this.locate(path);
    const scratch = resolve(this.scratch, randomUUID());
    for (const folder of [dirname(target), this.scratch]) mkdirSync(folder, { recursive: true });
    try {
      await make(scratch);
      renameSync(scratch, target);
    } catch (error) {
      try {
        // A library that writes by itself may hide the system's error. One more write brings it out.
        appendFileSync(scratch, Buffer.alloc(2 ** 20));
      } finally {
        rmSync(scratch, { force: true });
      }
      throw error;
    }
  }
}

/** Lends a store to `action`, waits for every write that it began, and adds their paths to `paths`. */
export async function tracking(
  store: Store,
  paths: Set<string>,
  action: (store: Store) => void | Promise<void>,
): Promise<void> {
  const pending: Promise<unknown>[] = [];
  const track = (path: string, writing: void | Promise<void>) => {
    const done = Promise.resolve(writing).then(() => void paths.add(path));
    // Its failure is thrown below, even if the writer did not wait for it.
    done.catch(() => {});
    pending.push(done);
    return done;
  };
  try {
    await action({
      write: (path, content) => track(path, store.write(path, content)),
      writeWith: (path, make) => track(path, store.writeWith(path, make)),
    });
  } finally {
    await Promise.allSettled(pending);
  }
  await Promise.all(pending);
}

/** A store that tells `seen` the hash of each file it writes. */
export function hashing(store: Store, seen: (path: string, sha256: string) => void): Store {
  return {
    async write(path, content) {
      const hash = createHash('sha256');
      const parts = function* () {
        for (const part of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
          hash.update(part);
          yield part;
        }
      };
      await store.write(path, parts());
      seen(path, hash.digest('hex'));
    },
    async writeWith(path, make) {
      let hash = '';
      await store.writeWith(path, async (scratch) => {
        await make(scratch);
        hash = sha256OfFile(scratch);
      });
      seen(path, hash);
    },
  };
}
