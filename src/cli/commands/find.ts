import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { fieldsOf, find } from '../../apps/find.js';
import { csvLine } from '../../toolkit/text.js';
import { columns as aligned, log, print, printJson, say } from '../terminal.js';

interface Flags {
  where?: string[];
  columns?: string[];
  copy?: string;
  json?: boolean;
  fields?: boolean;
}

export function define(command: Command): void {
  // flags.js would load every plugin, which takes longer than a query.
  const collect = (value: string, earlier: string[] = []) => [...earlier, value];
  const names = (value: string, earlier: string[] = []) => [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
  command
    .summary('list the recordings of an archive that meet conditions')
    .description(
      'Prints the ids of the recordings that meet all the conditions, one a line. ' +
        'Any column of components.csv or flatfile.csv can be asked for.',
    )
    .argument('<dir>', 'an output folder or a release')
    .option('--where <condition>', "such as 'pga_cm_s2>100', with = != < <= > >= ~ or !~; may be repeated", collect)
    .option('--columns <field,...>', 'print these fields beside the id, as CSV', names)
    .option('--json', 'print an array of objects')
    .option('--copy <dir>', 'copy the files of the matching recordings to this folder')
    .option('--fields', 'list the fields that can be asked for')
    .action(async (folder: string, { where, columns, copy, json, fields }: Flags) => {
      // Node would spend longer optimising SQLite than the query takes, and wait for that before it exits.
      setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
      if (fields) {
        const all = await fieldsOf(folder);
        return json ? printJson(all) : print(aligned(all.map(({ name, type }) => [name, type])));
      }
      const found = await find(folder, { where, columns, copy, log });
      if (json) return printJson(found);
      if (found.length === 0) return say('No recording matches.');
      if (!columns) return print(found.map(({ record }) => record).join('\n'));
      const rows = found.map((row) => Object.values(row).map((value) => value ?? undefined));
      print([Object.keys(found[0]), ...rows].map((row) => csvLine(row).slice(0, -1)).join('\n'));
    });
}
