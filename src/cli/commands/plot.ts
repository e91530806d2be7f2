import { existsSync, realpathSync } from 'node:fs';
import { extname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import type { Framing } from '../../apps/plot/figure.js';
import type { Selection } from '../../apps/plot/subject.js';
import { writeWhole } from '../../archive/write-whole.js';
import { UsageError } from '../../core/errors.js';
import { pipelineFrom, withReadFlags, type PipelineFlagValues } from '../flags.js';
import { log, say } from '../terminal.js';

const HELP = `
A volume of ours is drawn with its branches overlaid. An unprocessed record shows its acceleration alone.

Examples:
  groundline plot out/records/IT.AQV..HN.IT-2009-0009.h5 --out aqv.svg --raw
  groundline plot elcentro-140.AT2 elcentro-230.AT2 --out elcentro.png --to 20`;

const TRACES = ['acc', 'vel', 'dis'];

function seconds(text: string): number {
  if (!text.trim() || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Give a number of seconds, such as 12.5.');
  return Number(text);
}

function traces(text: string): string[] {
  const names = text.split(',').map((name) => name.trim().toLowerCase());
  if (!names.every((name) => TRACES.includes(name)))
    throw new InvalidArgumentError(`Choose from ${TRACES.join(', ')}.`);
  return TRACES.filter((name) => names.includes(name));
}

export function define(command: Command): void {
  withReadFlags(command)
    .description('draw one recording as a figure for a paper')
    .argument('<file...>', 'the files, folder or archive that hold it')
    .requiredOption('--out <figure>', 'a file that ends in .svg or .png')
    .option('--record <text>', 'where there are several recordings, the one whose id holds this text')
    .option('--branch <name>', "only this branch of a volume's")
    .option('--traces <list>', `which of ${TRACES.join(', ')} to draw`, traces)
    .option('--raw', "also draw a volume's uncorrected input, in grey")
    .option('--from <seconds>', "the start of the time axis, from the input's first sample", seconds)
    .option('--to <seconds>', 'its end', seconds)
    .option('--title <text>', 'a heading in place of the station and the event; "" for none')
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: Selection & Framing & PipelineFlagValues & { out: string }) => {
      const { out } = flags;
      const format = extname(out).toLowerCase();
      if (format !== '.svg' && format !== '.png')
        throw new UsageError(`--out ${out}: the name must end in .svg or .png`);
      if (existsSync(out) && files.some((file) => existsSync(file) && realpathSync(file) === realpathSync(out)))
        throw new UsageError(`--out ${out}: this is an input`);
      const { subjectOf } = await import('../../apps/plot/subject.js');
      const { figureText } = await import('../../apps/plot/figure.js');
      const text = figureText(await subjectOf(files, flags, await pipelineFrom(undefined, flags), log), flags);
      writeWhole(out, format === '.svg' ? text : await (await import('../../apps/plot/png.js')).pngOf(text));
      say(`Wrote ${out}`);
    });
}
