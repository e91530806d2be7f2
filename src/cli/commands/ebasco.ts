import type { Command } from 'commander';
import { optionSchema } from '../../core/plugins/registry.js';
import { ebasco } from '../../plugins/baseline/ebasco.js';
import { cutEnergy } from '../../plugins/window/cut-energy.js';
import { runAndReport } from '../batch.js';
import { pipelineFrom } from '../flags.js';

/** The original program's flags, by the stage whose option has the same name. */
const FLAGS = [
  { stage: ebasco, names: ['t1', 't2', 't3', 'eps', 'ta', 'he', 'hn', 'hz', 'fo'] },
  { stage: cutEnergy, names: ['mfst', 'mfnd', 'ca', 'cz'] },
];

export function define(command: Command): void {
  command
    .summary('run the ebasco pipeline with the flags of eBASCO.py')
    .description(
      'Runs the ebasco pipeline with the flags of eBASCO.py. The volume goes to records/ in the output folder.',
    )
    .requiredOption('--ifile <file>', "the input: ESM's ASDF, or anything else that groundline reads")
    .requiredOption('--ofldr <dir>', 'the output folder');
  for (const { stage, names } of FLAGS) {
    for (const name of names) {
      const schema = optionSchema(stage).properties?.[name];
      command.option(`--${name} <number>`, `${schema?.description} (default: ${String(schema?.default)})`);
    }
  }
  command
    .option('--force', 'replace results in the output folder that were made with other values')
    .action(async (flags: Record<string, string>) => {
      const set = FLAGS.flatMap(({ stage, names }) =>
        names.filter((name) => name in flags).map((name) => `${stage.name}.${name}=${flags[name]}`),
      );
      const [out, force] = [flags.ofldr, 'force' in flags];
      await runAndReport(await pipelineFrom('ebasco', { set }, force ? undefined : out), [flags.ifile], { out, force });
    });
}
