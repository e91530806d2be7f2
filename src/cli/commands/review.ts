import { join } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { collect } from '../flags.js';
import { log, print, say } from '../terminal.js';

const HELP = `
Each decision is saved at once. The run's results change when the batch is run again with the overrides.

Example:
  groundline review out
  groundline run ebasco records/ --out out --overrides out/overrides.yaml`;

function portOf(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a whole number up to 65535.');
  return Number(text);
}

export function define(command: Command): void {
  command
    .description("judge and correct a run's recordings in a local page")
    .argument('<dir>', 'the output folder of a run that wrote ASDF volumes')
    .option('--overrides <file>', 'the YAML file that decisions are saved to (default: overrides.yaml in <dir>)')
    .option(
      '--plugin <module>',
      "a third party's module that the run used, and that you trust; may be repeated",
      collect,
    )
    .option('--port <number>', 'the port on 127.0.0.1 (default: a free one)', portOf)
    .addHelpText('after', HELP)
    .action(async (folder: string, flags: { overrides?: string; plugin?: string[]; port?: number }) => {
      const { overrides = join(folder, 'overrides.yaml'), plugin: plugins = [], port = 0 } = flags;
      const { Review } = await import('../../apps/review/review.js');
      const { serve } = await import('../../apps/review/server.js');
      const review = await Review.open(folder, { overrides, plugins, log });
      const server = await serve(review, port);
      say('Open this address in a browser. Ctrl-C ends the review.');
      print(server.address);
      await new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.once(signal, resolve)));
      server.close();
      await review.close();
      say(`To apply the decisions, run the batch again with --overrides ${overrides}`);
    });
}
