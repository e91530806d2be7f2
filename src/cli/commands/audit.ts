import type { Command } from 'commander';
import { INSTALLED } from '../../apps/installed.js';
import { auditFile } from '../../proof/audit.js';
import { storyOf } from '../story.js';
import { log, print, printJson } from '../terminal.js';

export function define(command: Command): void {
  command
    .summary('tell which steps made a record')
    .description(
      'Tells which steps made a record: its inputs, each step, who chose each value, and what each step found. "verify" proves it.',
    )
    .argument('<file>', 'a record in any format')
    .option('--json', 'print the whole trail')
    .action(async (path: string, { json }: { json?: boolean }) => {
      const { trail, intact, damage, claims = [] } = await auditFile(path, INSTALLED);
      if (intact === false) {
        log.warn(`${path} has changed since it was written (${damage}); the trail is that of the file as it was`);
        process.exitCode = 1;
      }
      if (trail) return json ? printJson(trail) : print(storyOf(trail).join('\n'));
      if (json) return printJson({ proven: false, claims });
      print(
        [`${path} has no groundline trail. This is what it says of itself, and it is unproven:`, ...claims].join(
          '\n  ',
        ),
      );
    });
}
