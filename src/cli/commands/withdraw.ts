import type { Command } from 'commander';
import { restoreRecords, withdrawRecords } from '../../apps/update.js';
import { UsageError } from '../../core/errors.js';
import { plural } from '../../toolkit/text.js';
import { collect } from '../flags.js';
import { withLogFlag } from '../scale-flags.js';
import { announce, log } from '../terminal.js';

interface Flags {
  reason?: string;
  undo?: boolean;
  plugin?: string[];
}

export function define(command: Command): void {
  withLogFlag(command)
    .summary('take records out of an output folder, or bring them back')
    .description(
      'Takes records out of the tables and of later releases, and keeps later runs from making them again. Their files are set aside, and withdrawn.csv lists them with the reason.',
    )
    .argument('<dir>', 'the output folder')
    .argument('<id...>', "a record's id, or an event's id for all its records")
    .option('--reason <text>', 'why; required, except with --undo')
    .option('--undo', 'bring withdrawn or superseded records back')
    .option('--plugin <module>', "a third party's code that the folder's pipeline used; may be repeated", collect)
    .addHelpText('after', '\nExample:\n  groundline withdraw out IT.AQV..HN.IT-2009-0009 --reason "wrong gain"')
    .action(async (out: string, names: string[], { reason, undo, plugin: plugins }: Flags) => {
      if (!undo && !reason?.trim()) throw new UsageError('say why with --reason TEXT, which is kept');
      const ids = await (undo
        ? restoreRecords(out, names, { plugins, log })
        : withdrawRecords(out, names, { reason: reason ?? '', plugins, log }));
      const done = undo ? 'restored' : 'withdrawn';
      announce(done, { ids }, [...ids.map((id) => `${done}: ${id}`), `${plural(ids.length, 'record')} ${done}`]);
    });
}
