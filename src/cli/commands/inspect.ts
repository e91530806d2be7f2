import type { Command } from 'commander';
import { Wiring } from '../../core/plugins/container.js';
import { inspect, type Inspected } from '../../ingest/inspect.js';
import { labelOf } from '../../ingest/library.js';
import { pipelineFrom, withReadFlags, type PipelineFlagValues } from '../flags.js';
import { columns, log, print, printJson, say } from '../terminal.js';

const HEADINGS = ['channel', 'start', 'samples', 'dt_s', 'pga_cm_s2', 'unit', 'history', 'format', 'file'];

export function define(command: Command): void {
  withReadFlags(command)
    .description('show what these files hold')
    .argument('<input...>', 'files, folders or archives')
    .option('--pipeline <pipeline>', "read with this pipeline's plugins and options")
    .option('--json', 'print an array with one object a component')
    .action(async (inputs: string[], flags: PipelineFlagValues & { pipeline?: string; json?: boolean }) => {
      const { traces, skipped, unreadable } = await Wiring.during(
        await pipelineFrom(flags.pipeline, flags),
        { log },
        (wiring) => inspect(inputs, wiring),
      );
      if (flags.json) printJson(traces);
      else if (traces.length > 0) print(columns([HEADINGS, ...traces.map(cellsOf)]));
      for (const { file, channel, warnings } of traces)
        for (const warning of warnings) log.warn(`${file} ${channel}: ${warning}`);
      for (const { address, reason } of skipped) say(`skipped: ${labelOf(address)}: ${reason}`);
      for (const { address, reason } of unreadable) say(`failed: ${labelOf(address)}: ${reason}`);
      process.exitCode = traces.length > 0 && unreadable.length === 0 ? 0 : 1;
    });
}

function cellsOf({
  network,
  station,
  location,
  channel,
  start,
  samples,
  dt_s,
  pga_cm_s2,
  unit,
  history,
  format,
  file,
}: Inspected): string[] {
  const cells = [
    [network, station, location, channel].join('.'),
    start,
    samples,
    dt_s,
    pga_cm_s2?.toPrecision(6),
    unit,
    history,
    format,
    file,
  ];
  return cells.map((cell) => String(cell ?? '-'));
}
