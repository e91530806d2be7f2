import type { Command } from 'commander';
import { release, type ReleaseOptions } from '../../apps/release.js';
import { tallyOf } from '../../proof/release/changes.js';
import { plural } from '../../toolkit/text.js';
import { log, print, printJson, say } from '../terminal.js';

export function define(command: Command): void {
  command
    .summary('make a signed, unchangeable copy of an archive')
    .description(
      'Copies an output folder to RELEASES/NAME, with its changes since the release before, DataCite metadata and an ' +
        'index page, and has ssh-keygen sign the list of its files. The release appears whole or not at all.',
    )
    .argument('<dir>', 'an output folder')
    .requiredOption('--name <name>', "the release's name, such as 2026.1")
    .requiredOption('--key <file>', 'an OpenSSH private key, or the public key of one that an agent holds')
    .requiredOption('--out <releases>', "the folder of this archive's releases")
    .option('--doi <doi>', "the release's own DOI, if you have reserved one")
    .option('--json', 'print a summary, with every change')
    .action(async (folder: string, { json, ...options }: ReleaseOptions & { json?: boolean }) => {
      const summary = await release(folder, { ...options, log });
      if (json) return printJson(summary);
      const { path, recordings, key, previous, changes } = summary;
      say(`Released ${plural(recordings, 'recording')}, signed by the key ${key}.`);
      if (previous) say(`Since ${previous}: ${tallyOf(changes)}.`);
      print(path);
    });
}
