import type { Command } from 'commander';
import { INSTALLED } from '../../apps/installed.js';
import { diffPaths } from '../../proof/diff.js';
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
      const differences = await diffPaths(a, b, INSTALLED);
      const sections = Object.entries(differences);
      const listed = ([title, lines]: [string, string[]]) =>
        [
          title[0].toUpperCase() + title.slice(1),
          ...lines.slice(0, SHOWN),
          ...(lines.length > SHOWN ? [`and ${lines.length - SHOWN} more; --json lists all`] : []),
        ].join('\n  ');
      if (json) printJson(differences);
      else print(sections.map(listed).join('\n\n') || 'No differences.');
      process.exitCode = sections.length > 0 ? 1 : 0;
    });
}
