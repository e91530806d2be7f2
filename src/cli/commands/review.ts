import { InvalidArgumentError, type Command } from 'commander';
import { collect } from '../flags.js';
import { log, print, say } from '../terminal.js';

const HELP = `
Each decision is saved at once. The run's results change when you press Apply, or run the batch with the overrides.

Example:
  groundline review out --analyst "A. Rossi"`;

function portOf(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a whole number up to 65535.');
  return Number(text);
}

export function define(command: Command): void {
  command
    .description("judge and correct a run's recordings in a local page")
    .argument('<dir>', 'the output folder of a run that wrote ASDF volumes')
    .option(
      '--overrides <file>',
      'the YAML file that decisions are saved to (default: the one that <dir> remembers, or overrides.yaml in it)',
    )
    .option('--analyst <name>', 'the name that is saved with each decision; the page can change it')
    .option(
      '--plugin <module>',
      "a third party's module that the run used, and that you trust; may be repeated",
      collect,
    )
    .option('--port <number>', 'the port on 127.0.0.1 (default: a free one)', portOf)
    .addHelpText('after', HELP)
    .action(
      async (folder: string, flags: { overrides?: string; analyst?: string; plugin?: string[]; port?: number }) => {
        const { overrides, analyst, plugin: plugins = [], port = 0 } = flags;
        const { Review } = await import('../../apps/review/review.js');
        const { serve } = await import('../../apps/review/server.js');
        const review = await Review.open(folder, { overrides, analyst, plugins, log });
        const server = await serve(review, port);
        say('Open this address in a browser. Ctrl-C ends the review.');
        print(server.address);
        await new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.once(signal, resolve)));
        server.close();
        await review.close();
        if (review.progress().unapplied.length > 0)
          say(
            `The results do not hold every decision yet. Review again and press Apply, or run with --overrides ${review.file.path}`,
          );
      },
    );
}
