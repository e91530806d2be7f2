import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileFault } from '../core/text/file.js';

/** Writes a file so that it appears whole or not at all. A link stays a link, and a file keeps its permissions. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const isThere = existsSync(path);
  const target = isThere ? realpathSync(path) : path;
  const scratch = `${target}.${process.pid}.part`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(scratch, content, { flush: true, ...(isThere && { mode: statSync(target).mode }) });
    renameSync(scratch, target);
  } catch (cause) {
    if (existsSync(scratch)) rmSync(scratch);
    throw new Error(`${path}: ${fileFault(cause)}`, { cause });
  }
}
