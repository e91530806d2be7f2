import { InvalidArgumentError, Option, type Command } from 'commander';
import { runChain } from '../../core/chain/chain.js';
import { messageOf, UsageError } from '../../core/errors.js';
import { Wiring } from '../../core/plugins/container.js';
import { readTextFile } from '../../core/text/file.js';
import { readRecordings } from '../../ingest/read.js';
import { compareWithGnss, type GnssComparison } from '../../plugins/fling/comparison.js';
import { readSeries, type LengthUnit } from '../../plugins/fling/series.js';
import { pipelineFrom, withReadFlags, type PipelineFlagValues } from '../flags.js';
import { columns, log, print, printJson } from '../terminal.js';

interface Flags extends PipelineFlagValues {
  gnss: string;
  gnssUnit?: LengthUnit;
  pipeline: string;
  record?: string;
  shift: number;
  maxLag: number;
  json?: boolean;
}

const HELP = `
The series has the columns time, east, north and up. Times are dates in UTC, or seconds from the record's first sample.
The yardstick is the GNSS trace's autocorrelation at the best lag: what a faultless record with that clock error
would score at zero lag. The misfit is the RMS difference between the two correlation functions, once aligned.

Examples:
  groundline compare-gnss records/ --record PSGCX --gnss PSGA.csv
  groundline compare-gnss records/ --record PSGCX --gnss PSGA.csv --pipeline ebasco
  groundline compare-gnss out/records/ID.h5 --gnss PSGA.csv --pipeline measure    (as it was processed)`;

const seconds = (least: number) => (text: string) => {
  if (text.trim() && Number.isFinite(Number(text)) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, such as 12.5.');
};

export function define(command: Command): void {
  withReadFlags(command)
    .description("set a recording's displacement against a GNSS series: offsets and cross-correlation")
    .argument('<input...>', 'the files, folder or archive that hold the recording')
    .requiredOption('--gnss <file>', 'the GNSS series')
    .addOption(new Option('--gnss-unit <unit>', 'its unit, if its columns state none').choices(['m', 'cm', 'mm']))
    .option('--pipeline <pipeline>', 'what to process the recording with', 'fling')
    .option('--record <text>', 'where there are several recordings, the one whose id holds this text')
    .option(
      '--shift <seconds>',
      'add this to the GNSS times: -18 turns GPS time since 2017 into UTC',
      seconds(-Infinity),
      0,
    )
    .option('--max-lag <seconds>', 'the largest lag tried', seconds(0), 20)
    .option('--json', 'print an array with one object a component, with the correlation functions')
    .addHelpText('after', HELP)
    .action(async (inputs: string[], flags: Flags) => {
      const series = readSeries({ name: flags.gnss, text: readTextFile(flags.gnss) }, flags.gnssUnit);
      if (!series.hasUnit) log.warn(`${flags.gnss} states no unit, and is read as cm; if it is not, give --gnss-unit`);
      const { input, branches } = await processed(inputs, flags);
      const results = branches.flatMap(({ name: branch, recording, dropped }) => {
        for (const { channel, reason } of dropped) log.warn(`${channel} is left out: ${reason}`);
        return recording.components.flatMap((component) => {
          for (const warning of component.warnings) log.warn(`${component.channel}: ${warning}`);
          try {
            return { record: input.id, branch, ...compareWithGnss(component, series, flags.shift, flags.maxLag) };
          } catch (error) {
            log.warn(`${component.channel} is left out: ${messageOf(error)}`);
            return [];
          }
        });
      });
      if (results.length === 0) throw new Error(`no component of ${input.id} could be compared`);
      if (flags.json) return printJson(results);
      const named = results.map((result) => ({
        ...result,
        channel: branches.length > 1 ? `${result.branch} ${result.channel}` : result.channel,
      }));
      print([input.id, offsetTable(named), matchTable(named)].join('\n\n'));
    });
}

async function processed(paths: string[], flags: Flags) {
  const pipeline = await pipelineFrom(flags.pipeline, flags);
  const all = await readRecordings(paths, pipeline);
  const chosen = all.filter(({ recording }) => recording.id.toUpperCase().includes(flags.record?.toUpperCase() ?? ''));
  if (chosen.length !== 1) {
    const ids = (chosen.length > 0 ? chosen : all).slice(0, 20).map(({ recording }) => recording.id);
    throw new UsageError(`a series belongs to one recording; choose it with --record, from ${ids.join(', ')}`);
  }
  return Wiring.during(pipeline, { log }, (wiring) => runChain(chosen[0], wiring));
}

const figure = (value: number, decimals: number) => (Number.isFinite(value) ? value.toFixed(decimals) : '-');

function offsetTable(results: readonly GnssComparison[]): string {
  const names = ['pd_cm', 'pd_low_cm', 'pd_high_cm', 'gnss_cm', 'difference_cm'] as const;
  return columns([
    ['channel', ...names],
    ...results.map((result) => [result.channel, ...names.map((name) => figure(result[name], 1))]),
  ]);
}

function matchTable(results: readonly GnssComparison[]): string {
  const names = ['from_s', 'to_s', 'zero_lag', 'best', 'best_lag_s', 'yardstick', 'misfit'] as const;
  const rows = results.flatMap((result) =>
    (['dynamic', 'static'] as const).map((window) => [
      result.channel,
      window,
      ...names.map((name) => figure(result[window][name], name.endsWith('_s') ? 1 : 3)),
    ]),
  );
  return columns([['channel', 'window', ...names], ...rows]);
}
