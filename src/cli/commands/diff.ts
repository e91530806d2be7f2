import { existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { UsageError } from '../../core/errors.js';
import { folderDifferences, recordDifferences } from '../../proof/diff.js';
import { print, printJson } from '../terminal.js';

const SHOWN = 30;

export function define(command: Command): void {
  command
    .summary('show how two records, or two output folders, differ')
    .description(
      'Shows which steps, options, versions and results differ, as "A -> B". Exits 0 if nothing does, and 1 otherwise.',
    )
    .argument('<a>', 'a record or an output folder')
    .argument('<b>', 'another of the same kind')
    .option('--json', `print every difference, not only the first ${SHOWN} of each kind`)
    .action(async (a: string, b: string, { json }: { json?: boolean }) => {
      if (isFolder(a) !== isFolder(b)) throw new UsageError('give two records or two output folders, not one of each');
      const differences = await (isFolder(a) ? folderDifferences : recordDifferences)([a, b]);
      const sections = Object.entries(differences).filter(([, lines]) => lines.length > 0);
      const listed = ([title, lines]: [string, string[]]) =>
        [
          title,
          ...lines.slice(0, SHOWN),
          ...(lines.length > SHOWN ? [`and ${lines.length - SHOWN} more; --json lists all`] : []),
        ].join('\n  ');
      if (json) printJson(Object.fromEntries(sections.map(([title, lines]) => [title.toLowerCase(), lines])));
      else print(sections.map(listed).join('\n\n') || 'No differences.');
      process.exitCode = sections.length > 0 ? 1 : 0;
    });
}

function isFolder(path: string): boolean {
  if (!existsSync(path)) throw new UsageError(`${path}: no such file or folder`);
  return statSync(path).isDirectory();
}
