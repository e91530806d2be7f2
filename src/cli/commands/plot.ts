import { existsSync, realpathSync } from 'node:fs';
import { extname } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Request } from '../../apps/plot/figure.js';
import { writeWhole } from '../../archive/write-whole.js';
import { UsageError } from '../../core/errors.js';
import { pipelineFrom, withReadFlags, type PipelineFlagValues } from '../flags.js';
import { log, say } from '../terminal.js';

const HELP = `
A volume of ours is drawn with its branches overlaid. An unprocessed record shows its acceleration alone.

Examples:
  groundline plot out/records/IT.AQV..HN.IT-2009-0009.h5 --out aqv.svg --raw
  groundline plot elcentro-140.AT2 elcentro-230.AT2 --out elcentro.png --to 20
  groundline plot out --record AQV --kind spectra --out spectra.svg
  groundline plot out --kind map --out map.svg`;

const KINDS = ['traces', 'spectra', 'fourier', 'gnss', 'section', 'map', 'offsets'];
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
    .description('draw a figure for a paper: one recording, or the stations of one event')
    .argument('<file...>', 'volumes, an output folder, or whatever run reads')
    .requiredOption('--out <figure>', 'a file that ends in .svg or .png; or in .csv, for the numbers')
    .addOption(
      new Option('--kind <kind>', 'what to draw; section, map and offsets show several stations')
        .choices(KINDS)
        .default('traces'),
    )
    .option('--record <text>', 'only the recordings whose id holds this text')
    .option('--event <file>', 'a file of events, for records whose own files name none')
    .option('--branch <name>', "only this branch of a volume's")
    .option('--traces <list>', `which of ${TRACES.join(', ')} to draw`, traces)
    .option('--raw', "also draw a volume's uncorrected input, in grey")
    .option(
      '--from <seconds>',
      "the start of the time axis, from the input's earliest sample or, in a section, the origin",
      seconds,
    )
    .option('--to <seconds>', 'its end', seconds)
    .option('--gnss <file>', 'a GNSS series of time, east, north and up, to draw over the displacement')
    .addOption(new Option('--gnss-unit <unit>', 'its unit, if its header has none').choices(['m', 'cm', 'mm']))
    .option('--all-stations', 'widen a map beyond the fault, to hold every station')
    .option('--title <text>', 'a heading in place of the station and the event; "" for none')
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: Request & PipelineFlagValues & { out: string }) => {
      const { out } = flags;
      const format = extname(out).toLowerCase();
      if (!['.svg', '.png', '.csv'].includes(format))
        throw new UsageError(`--out ${out}: the name must end in .svg or .png, or in .csv`);
      if (
        existsSync(out) &&
        [...files, flags.gnss ?? ''].some((file) => existsSync(file) && realpathSync(file) === realpathSync(out))
      )
        throw new UsageError(`--out ${out}: this is an input`);
      const { sheetOf } = await import('../../apps/plot/figure.js');
      const { sheetCsv, sheetSvg } = await import('../../apps/plot/sheet.js');
      const sheet = await sheetOf(
        files,
        { ...flags, whole: format === '.csv' },
        await pipelineFrom(undefined, flags),
        log,
      );
      const text = format === '.csv' ? sheetCsv(sheet) : sheetSvg(sheet);
      writeWhole(out, format === '.png' ? await (await import('../../apps/plot/png.js')).pngOf(text) : text);
      say(`Wrote ${out}`);
    });
}
