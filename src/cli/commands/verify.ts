import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../core/errors.js';
import { TRAIL_FILE_ENDING } from '../../ingest/trail-files.js';
import { verifyTables } from '../../proof/tables.js';
import { verify, type Verdict } from '../../proof/verify.js';
import { collect, modulesNamed } from '../flags.js';
import { print, say } from '../terminal.js';

const WORDS: Record<Verdict['outcome'], string> = {
  reproduced: 'reproduced',
  differs: 'DIFFERS',
  missing: 'cannot verify',
};

export function define(command: Command): void {
  command
    .summary("run a record's chain again, and compare")
    .description(
      "Runs a record's chain again, and compares every trace, spectrum and measure. Exits 0 if it is reproduced, 1 if it differs, " +
        'and 3 if an input, a plugin or a trail is missing. Code that a trail names is never loaded unless --plugin names it too.',
    )
    .argument('<file...>', 'records, or output folders')
    .option('--inputs <dir>', 'the original input files; a volume does not need them')
    .option('--plugin <module>', 'third-party code to trust, as a path or a package; may be repeated', collect)
    .action(async (paths: string[], flags: { inputs?: string; plugin?: string[] }) => {
      const modules = await modulesNamed(flags.plugin);
      const outcomes = new Set<Verdict['outcome']>();
      const tell = (path: string, { outcome, detail }: Verdict) => {
        print(`${WORDS[outcome]}: ${path}: ${detail}`);
        outcomes.add(outcome);
        return outcome;
      };
      for (const path of paths) {
        const records = recordsIn(path);
        let isSound = true;
        for (const record of records)
          if (tell(record, await verify(record, { inputs: flags.inputs, modules })) !== 'reproduced') isSound = false;
        if (!existsSync(join(path, 'run.json'))) continue;
        const volumes = records.filter((record) => record.endsWith('.h5'));
        if (isSound && volumes.length > 0) tell(path, await verifyTables(path, volumes));
        else say(`The tables of ${path} were not checked: that takes volumes that verify`);
      }
      process.exitCode = outcomes.has('differs') ? 1 : outcomes.has('missing') ? 3 : 0;
    });
}

function recordsIn(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const folder = existsSync(join(path, 'records')) ? join(path, 'records') : path;
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && !entry.name.endsWith(TRAIL_FILE_ENDING),
  );
  if (files.length === 0) throw new UsageError(`${path} holds no records`);
  return files.map(({ name }) => join(folder, name)).sort();
}
