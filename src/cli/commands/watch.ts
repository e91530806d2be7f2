import type { Command } from 'commander';
import { watch } from '../../apps/watch/watch.js';
import { interruptible } from '../batch.js';
import { pipelineFrom, withLockFlags, withPipelineFlags, type PipelineFlagValues } from '../flags.js';
import { numberOf, withWorkerFlags, type WorkerFlagValues } from '../scale-flags.js';
import { sourceOptionsOf, withSourceFlags, type SourceFlagValues } from '../source-flags.js';
import { announce, logAsJson } from '../terminal.js';

interface Flags extends SourceFlagValues, PipelineFlagValues, WorkerFlagValues {
  out: string;
  raw?: string;
  overrides?: string;
  stations?: string;
  publisher?: string;
  pollS?: number;
  followDays?: number;
  status?: string;
  once?: boolean;
}

export function define(command: Command): void {
  command
    .summary('fetch and process each new earthquake')
    .description(
      'Polls a catalogue for earthquakes of magnitude 4 or more, fetches each, and processes it into an archive. It returns for late stations, revised origins and deleted events. The log is JSON, on standard error.',
    )
    .argument('<pipeline>', 'a built-in name (see "groundline list") or a YAML file')
    .argument(
      '[command...]',
      "after --, a program to run after each update; the event's id replaces {id}, or comes last",
    )
    .requiredOption('--out <dir>', 'the archive')
    .option('--raw <dir>', 'keep the fetched files here (default: beside the archive, as DIR-raw)')
    .option('--overrides <file>', "an analyst's choices, as for run")
    .option('--stations <file>', 'sites and orientations, as for run')
    .option('--publisher <file>', 'who publishes the records, as for run')
    .option('--poll-s <seconds>', 'the time between searches (default: 60)', numberOf)
    .option('--follow-days <days>', 'how long to keep returning to an event (default: 7)', numberOf)
    .option('--status <file>', 'the status file (default: DIR/.groundline/status.json)')
    .option('--once', 'search once, do what is due, and exit: 0 if all went well, and 1 if not');
  withWorkerFlags(withLockFlags(withPipelineFlags(withSourceFlags(command))))
    .addHelpText(
      'after',
      '\nExample:\n  groundline watch shakemap --from ingv --region 35,48,6,19 --out archive -- ./make-map {id}',
    )
    .action(async (name: string, program: string[], flags: Flags) => {
      logAsJson();
      const { out, raw, status, once, region, jobs } = flags;
      const pipeline = await pipelineFrom(name, flags, out);
      const isWell = await interruptible((interruption) => {
        interruption.listen();
        return watch(pipeline, {
          ...sourceOptionsOf(flags),
          ...{ out, raw, status, once, region, jobs },
          overridesFile: flags.overrides,
          stationsFile: flags.stations,
          publisherFile: flags.publisher,
          memory_mb: flags.memory,
          since_ns: flags.since,
          min_magnitude: flags.minMagnitude,
          poll_s: flags.pollS,
          follow_days: flags.followDays,
          command: program,
          signal: interruption.signal,
          onReport: announce,
        });
      });
      if (isWell === false) process.exitCode = 1;
    });
}
