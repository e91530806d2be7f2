import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { CHECKSUMS, parseChecksums } from '../../archive/checksums.js';
import { UsageError } from '../../core/errors.js';

/** All that a selection may write. The first is put in place last, so it stands only beside the rest. */
const NAMES = ['set.csv', 'set.html', 'spectra.csv', 'alternatives.csv', 'scaled', 'without-fling'];

/** Throws if the results would replace an input, or anything that no earlier selection wrote. */
export function checkOut(out: string, inputs: readonly string[]): void {
  if (existsSync(out) && !statSync(out).isDirectory()) throw new UsageError(`${out} is a file, not a folder`);
  const taken = NAMES.filter((name) => existsSync(join(out, name)));
  const input = inputs.find((path) => taken.some((name) => (resolve(path) + sep).startsWith(resolve(out, name) + sep)));
  if (input) throw new UsageError(`the results would overwrite ${input}; choose another --out`);
  const page = join(out, 'set.html');
  if (taken.length > 0 && !(existsSync(page) && readFileSync(page, 'utf8').includes('Made by groundline')))
    throw new UsageError(`${out} holds ${taken.join(', ')}, which no selection wrote; choose another --out`);
  const [own] = taken.flatMap((name) => strangersIn(join(out, name)));
  if (own) throw new UsageError(`${own} would be lost with the earlier set; move it, or choose another --out`);
}

/** What others have put in an output folder. */
function strangersIn(folder: string): string[] {
  if (!statSync(folder).isDirectory()) return [];
  const list = join(folder, CHECKSUMS);
  const listed = parseChecksums(existsSync(list) ? readFileSync(list, 'utf8') : '');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !listed.has(path) && !/^(\.groundline|records$|run\.json$|files\.sha256$)/.test(path))
    .map((path) => join(folder, path));
}

/** Lets `make` fill a scratch folder, and only then replaces the earlier selection. Returns what is new. */
export async function replaceOut(out: string, make: (scratch: string) => Promise<void>): Promise<string[]> {
  mkdirSync(out, { recursive: true });
  const scratch = mkdtempSync(join(out, '.select-'));
  try {
    await make(scratch);
    const made = NAMES.filter((name) => readdirSync(scratch).includes(name));
    for (const name of NAMES.filter((one) => one !== 'set.html'))
      rmSync(join(out, name), { recursive: true, force: true });
    for (const name of made.toReversed()) renameSync(join(scratch, name), join(out, name));
    return made;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
