import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { compareText } from '../../core/json.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { SUMS, type Release } from './layout.js';

/** A release that is being put together, out of sight. */
export class Draft {
  /** By path. */
  readonly sums = new Map<string, string>();
  /** Of the files that it shares with the release before. */
  shared_bytes = 0;

  constructor(
    readonly path: string,
    private readonly previous?: Release,
  ) {}

  /**
   * Shares the file of the release before if that is the same, and else copies this one. It never links to the
   * archive, where a program that writes in place would change both.
   */
  take(file: string, source: string, sha256: string): void {
    const target = this.place(file);
    if (this.previous?.sums.get(file) === sha256 && isLinked(join(this.previous.path, file), target, sha256)) {
      this.sums.set(file, sha256);
      this.shared_bytes += statSync(target).size;
      return;
    }
    copyFileSync(source, target, constants.COPYFILE_FICLONE);
    if (this.seal(file) !== sha256) throw new Error(`${source} changed while it was copied`);
  }

  write(file: string, content: string | Iterable<string>): void {
    const descriptor = openSync(this.place(file), 'wx');
    try {
      for (const part of typeof content === 'string' ? [content] : content) writeFileSync(descriptor, part);
    } finally {
      closeSync(descriptor);
    }
    this.seal(file);
  }

  /** Puts a file safely on disk, makes it read-only and lists it. Returns its digest. */
  seal(file: string): string {
    const path = join(this.path, file);
    chmodSync(path, 0o644);
    const descriptor = openSync(path, 'r+');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    chmodSync(path, 0o444);
    const sha256 = sha256OfFile(path);
    this.sums.set(file, sha256);
    return sha256;
  }

  /** As `sha256sum` writes it. */
  writeSums(): void {
    const lines = [...this.sums]
      .sort(([a], [b]) => compareText(a, b))
      .map(([file, sha256]) => {
        const escaped = file.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
        return `${escaped === file ? '' : '\\'}${sha256}  ${escaped}\n`;
      });
    this.write(SUMS, lines.join(''));
  }

  private place(file: string): string {
    const target = join(this.path, file);
    mkdirSync(dirname(target), { recursive: true });
    return target;
  }
}

/** Not if the earlier file has been damaged, or the disk has no hard links. */
function isLinked(earlier: string, target: string, sha256: string): boolean {
  try {
    linkSync(earlier, target);
    if (sha256OfFile(target) === sha256) return true;
    rmSync(target);
  } catch {
    rmSync(target, { force: true });
  }
  return false;
}
