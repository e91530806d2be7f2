import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Store } from '../core/plugins/services.js';
import { sha256OfFile } from '../ingest/blocks.js';
import { checkOf, type Receipt } from './receipt.js';
import { blamingDisk, DiskError, FolderStore, scratchOf } from './store.js';

export const STAGED_RECEIPT = '.receipt.json';

/**
 * One recording's files and receipt, in a scratch folder of their own. Whoever holds the lock moves them into place,
 * so a worker that dies, or that was given up for dead, leaves nothing among the results.
 */
export class Staging implements Store {
  readonly name = randomUUID();
  private readonly store: FolderStore;
  private readonly paths = new Set<string>();
  private fault?: DiskError;

  constructor(
    private readonly out: string,
    run: string,
  ) {
    const folder = join(scratchOf(out, run), this.name);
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
      digests: Object.fromEntries(paths.map((path) => [path, sha256OfFile(this.store.locate(path))])),
    };
    writeFileSync(this.store.locate(STAGED_RECEIPT), JSON.stringify(sealed));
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
