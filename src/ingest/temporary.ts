import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileFault } from '../core/text/file.js';
import { readAt, type Extent } from './packed/extent.js';

const abandoned = new FinalizationRegistry(closeSync);

/** A file without a name, so that no crash can leave it behind. It ends when closed, or when no longer in use. */
export class TemporaryFile implements Extent {
  size = 0;
  private descriptor?: number;

  /** `purpose` completes "cannot ... in /tmp". */
  constructor(private readonly purpose: string) {}

  append(bytes: Uint8Array): void {
    try {
      writeFileSync(this.descriptor ?? this.open(), bytes);
    } catch (cause) {
      throw new Error(`cannot ${this.purpose} in ${tmpdir()}: ${fileFault(cause)}; set TMPDIR`, { cause });
    }
    this.size += bytes.length;
  }

  read(at: number, length: number): Buffer {
    return readAt(this.descriptor ?? -1, at, Math.min(length, this.size - at));
  }

  close(): void {
    abandoned.unregister(this);
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    const path = join(tmpdir(), `groundline-${randomUUID()}`);
    this.descriptor = openSync(path, 'wx+', 0o600);
    abandoned.register(this, this.descriptor, this);
    rmSync(path);
    return this.descriptor;
  }
}
