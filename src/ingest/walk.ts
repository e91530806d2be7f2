import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UsageError } from '../core/errors.js';
import { compareText } from '../core/json.js';
import { fileFault } from '../core/text/file.js';
import type { Address } from './library.js';

/** A file, or a part of one, not yet opened. */
export interface Found {
  readonly address: Address;
  /** Whether the user named it, and not just its folder. */
  readonly named: boolean;
  /** Why it cannot be read. */
  readonly fault?: string;
}

export const LITTER = /(^|\/)(\.[^/]*|__MACOSX\/.*)$/;

const found = (path: string, named: boolean): Found => ({ address: { path, members: [] }, named });

/** Each file in the inputs once, however many links lead to it. `except` is a folder to stay out of. */
export function* walk(inputs: readonly string[], except?: string): Generator<Found> {
  const missing = inputs.find((input) => !existsSync(input));
  if (missing !== undefined) throw new UsageError(`${missing}: no such file or folder`);
  // A listed folder stands for its plain files, so that these sets do not grow with them.
  const listed = new Set<string>();
  const seen = new Set(except && existsSync(except) ? [realpathSync(except)] : []);

  function* visit(path: string, named: boolean): Generator<Found> {
    try {
      const [real, status] = [realpathSync(path), statSync(path)];
      if (seen.has(real) || (status.isFile() && listed.has(dirname(real)) && !LITTER.test(basename(real)))) return;
      seen.add(real);
      if (status.isFile()) return yield found(path, named);
      if (!status.isDirectory()) throw new Error('not a regular file');
      const entries = readdirSync(path, { withFileTypes: true }).filter(({ name }) => !LITTER.test(name));
      listed.add(real);
      for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
        if (!entry.isFile()) yield* visit(join(path, entry.name), false);
        else if (!seen.has(join(real, entry.name))) yield found(join(path, entry.name), false);
      }
    } catch (error) {
      yield { ...found(path, named), fault: fileFault(error) };
    }
  }
  for (const input of inputs) yield* visit(input, true);
}
