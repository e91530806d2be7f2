import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKSUMS, parseChecksums } from '../../archive/checksums.js';
import type { RunFile } from '../../archive/run-file.js';
import { UsageError } from '../../core/errors.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { FolderInventory } from '../inventory.js';
import { OWN_FILES } from './layout.js';

const MOST_NAMED = 5;
/** The release has its own, from the trails. */
const SETTINGS = /^(overrides[^/]*\.(ya?ml|csv)|[^/]*\.lock\.json)$/i;

/** An output folder that is fit to release. */
export interface Source {
  readonly run: RunFile;
  readonly inventory: FolderInventory;
  /** The digests of what its runs wrote, by path. */
  readonly files: ReadonlyMap<string, string>;
  /** Files that no run wrote. */
  readonly foreign: readonly string[];
}

export function someOf(names: readonly string[], separator = ', '): string {
  const more = names.length > MOST_NAMED ? [`and ${names.length - MOST_NAMED} more`] : [];
  return [...names.slice(0, MOST_NAMED), ...more].join(separator);
}

/** Throws unless every file is as its run wrote it: a signature must not vouch for damage. */
export function checkedSource(folder: string, onFile: () => void): Source {
  const inventory = new FolderInventory(folder);
  const { run } = inventory;
  if (!run) throw new UsageError(inventory.faults[0] ?? `${folder} has no run.json: its run has not finished`);
  const list = join(folder, CHECKSUMS);
  const known = existsSync(list) ? parseChecksums(readFileSync(list, 'utf8')) : new Map<string, string>();
  const [files, foreign, faults] = [new Map<string, string>(), [] as string[], [...inventory.faults]];
  for (const file of [...inventory.left]) {
    onFile();
    if (!inventory.isListed(file) && (inventory.hasList || SETTINGS.test(file))) {
      if (!SETTINGS.test(file) && !inventory.isGiven(file)) foreign.push(file);
      continue;
    }
    const { holds, detail } = inventory.take(file);
    if (holds === false) faults.push(`${file}: ${detail}`);
    else if (OWN_FILES.includes(file)) faults.push(`${file}: a release needs this name for a file of its own`);
    else files.set(file, known.get(file) ?? sha256OfFile(join(folder, file)));
  }
  if (faults.length > 0)
    throw new Error(`${folder} is not as its runs left it; run again to mend it:\n  ${someOf(faults, '\n  ')}`);
  for (const file of ['run.json', CHECKSUMS])
    if (existsSync(join(folder, file))) files.set(file, sha256OfFile(join(folder, file)));
  return { run, inventory, files, foreign };
}
