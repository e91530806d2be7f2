import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Store } from '../core/plugins/services.js';
import { blocksOf } from '../ingest/blocks.js';
import type { Receipt } from './receipt.js';
import { blamingDisk, DiskError, FolderStore } from './store.js';

export const PARCEL_RECEIPT = '.receipt.json';

/** Enough to notice a file that was cut short or changed by accident. Undefined if it cannot be read. */
export function checkOf(path: string): string | undefined {
  let [size, crc] = [0, 0];
  try {
    for (const block of blocksOf(path)) [size, crc] = [size + block.length, crc32(block, crc)];
  } catch {
    return undefined;
  }
  return `${size}:${crc.toString(16)}`;
}

/**
 * One recording's files and receipt, in a scratch folder of their own. Whoever holds the lock moves them into place,
 * so a worker that dies, or that was given up for dead, leaves nothing among the results.
 */
export class Parcel implements Store {
  readonly name = randomUUID();
  private readonly store: FolderStore;
  private readonly paths = new Set<string>();
  private fault?: DiskError;

  /** `scratch` is the run's, and is gone once the run has ended. */
  constructor(
    scratch: string,
    private readonly out: string,
  ) {
    const folder = join(scratch, this.name);
    mkdirSync(folder);
    this.store = new FolderStore(folder, folder);
  }

  write(path: string, content: Parameters<Store['write']>[1]): Promise<void> {
    return this.noting(path, () => this.store.write(path, content));
  }

  writeWith(path: string, make: Parameters<Store['writeWith']>[1]): Promise<void> {
    return this.noting(path, () => this.store.writeWith(path, make));
  }

  /** Adds the receipt, which then lists every file here. Throws if the disk refused any, whoever caught that. */
  seal(receipt: Receipt): Receipt {
    if (this.fault) throw this.fault;
    const paths = [...this.paths].sort();
    const sealed = {
      ...receipt,
      files: [...new Set([...receipt.files, ...paths])].sort(),
      checks: Object.fromEntries(paths.map((path) => [path, checkOf(this.store.locate(path)) ?? ''])),
    };
    writeFileSync(this.store.locate(PARCEL_RECEIPT), JSON.stringify(sealed));
    return sealed;
  }

  discard(): void {
    rmSync(this.store.folder, { recursive: true, force: true });
  }

  private async noting(path: string, write: () => Promise<void>): Promise<void> {
    if (!existsSync(this.store.folder)) throw new Error('the run has ended');
    try {
      await write();
      this.paths.add(path);
    } catch (cause) {
      const error = blamingDisk(cause, this.out);
      if (error instanceof DiskError) this.fault = error;
      throw error;
    }
  }
}
