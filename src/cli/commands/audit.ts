import type { Command } from 'commander';
import { audit } from '../../apps/audit.js';
import type { AuditOptions } from '../../proof/audit.js';
import { isSound } from '../../proof/release/signature.js';
import { headerStory, publicationStory, storyOf } from '../story.js';
import { log, print, printJson } from '../terminal.js';

export function define(command: Command): void {
  command
    .summary('tell which steps made a record, and who published it')
    .description(
      'Tells which steps made a record: its inputs, each step, who chose each value, and what each step found. "verify" proves it. ' +
        'With --release, it finds the file there by its content, and tells who signed it and what later releases did to it.',
    )
    .argument('<file>', 'a record in any format')
    .option('--release <dir>', 'a release, or a folder of releases')
    .option('--signers <file>', "the keys that you trust, as OpenSSH's allowed signers")
    .option('--json', 'print the whole trail')
    .action(async (path: string, { json, ...options }: AuditOptions & { json?: boolean }) => {
      const { trail, intact, damage, claims = [], header, release } = await audit(path, options);
      const faults = [
        ...(intact === false
          ? [`${path} has changed since it was written (${damage}); the trail is that of the file as it was`]
          : []),
        ...(release === null ? [`${path} is not in ${options.release}: no file there has its content`] : []),
        ...(release && !isSound(release.signature) ? [`release ${release.name}: ${release.signature.detail}`] : []),
        ...(release?.faults ?? []),
      ];
      faults.forEach(log.warn);
      if (faults.length > 0) process.exitCode = 1;

      if (json) return printJson({ ...(trail ?? { proven: false, claims, header }), release });
      const unproven = [
        `${path} has no groundline trail. This is what it says of itself, and it is unproven:`,
        ...(header ? headerStory(header) : []),
        ...claims,
      ];
      const parts = [
        release ? publicationStory(release) : [],
        trail ? storyOf(trail) : release ? [] : [unproven.join('\n  ')],
      ];
      print(parts.flatMap((lines) => lines.join('\n') || []).join('\n\n'));
    });
}
