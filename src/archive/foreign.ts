import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../core/errors.js';
import type { PipelineDefinition } from '../core/pipeline/definition.js';

const SHOWN = 10;

export const some = (names: readonly string[]): string =>
  names.slice(0, SHOWN).join(', ') + (names.length > SHOWN ? ` and ${names.length - SHOWN} more` : '');

export function notOurs(folder: string, files: readonly string[]): UsageError {
  return new UsageError(
    `${folder} holds ${some(files)}, which groundline did not write and will not overwrite, even by --force. Move ${files.length > 1 ? 'them' : 'it'} away, or choose another --out`,
  );
}

/**
 * What a first run would be likely to overwrite in a folder of somebody else's. A writer names its files only as it
 * writes them, so each is looked at again then.
 */
export function filesInTheWay(folder: string, { write }: PipelineDefinition): string[] {
  if (!statSync(folder).isDirectory()) return [];
  const names = write.flatMap(({ use }) => [`${use}.csv`, `${use}.html`]);
  const within = ['records', ...write.map(({ use }) => use).filter((use) => existsSync(join(folder, `${use}.html`)))]
    .filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory())
    .flatMap((name) => readdirSync(join(folder, name)).flatMap((file) => (file[0] === '.' ? [] : `${name}/${file}`)));
  return [...[...names, 'run.json', 'files.sha256'].filter((name) => existsSync(join(folder, name))).sort(), ...within];
}
