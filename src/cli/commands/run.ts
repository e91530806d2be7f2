import type { Command } from 'commander';
import { RunFolder } from '../../archive/folder.js';
import { UsageError } from '../../core/errors.js';
import { runAndReport } from '../batch.js';
import { pipelineFrom, withLockFlags, withPipelineFlags, type PipelineFlagValues } from '../flags.js';
import { numberOf, withLogFlag, withWorkerFlags, type WorkerFlagValues } from '../scale-flags.js';

interface Flags extends PipelineFlagValues, WorkerFlagValues {
  out: string;
  event?: string;
  overrides?: string | false;
  stations?: string | false;
  publisher?: string | false;
  update?: boolean;
  force?: boolean;
  redo?: boolean;
  timeout?: number;
  shard?: string;
  queue?: string;
}

export function define(command: Command): void {
  withLogFlag(withWorkerFlags(withLockFlags(withPipelineFlags(command))))
    .summary('process records with a pipeline')
    .description(
      'Processes records with a pipeline. Run again, it redoes only what has changed or failed. Exits 0 when something is ok and nothing failed, 1 otherwise, and 2 for a wrong command line or pipeline.',
    )
    .argument('<pipeline>', 'a built-in name (see "groundline list") or a YAML file')
    .argument('[input...]', 'files, folders or archives; --update needs none')
    .requiredOption('--out <dir>', 'the output folder')
    .option('--event <file>', 'the earthquake, or a list of them, as YAML or QuakeML')
    .option('--overrides <file>', "an analyst's choices for single recordings, as YAML or CSV")
    .option('--stations <file>', 'sites and orientations, as a table or StationXML')
    .option('--publisher <file>', 'who publishes the records, and on what terms, as YAML')
    .option('--no-overrides', 'do without the overrides that the output folder remembers')
    .option('--no-stations', 'likewise for the stations')
    .option('--no-publisher', 'likewise for the publisher')
    .option('--update', 'bring the whole output folder to this pipeline, from its volumes where inputs are not given')
    .option('--force', 'remove the results of a different pipeline from the output folder')
    .option('--redo', 'make every recording again, even if nothing of it has changed')
    .option('--timeout <seconds>', 'fail a recording that takes a worker longer (default: 600)', numberOf)
    .option('--shard <i/n>', 'do part I of N, counted from 1; "groundline merge" joins the parts')
    .option('--queue <url>', 'leave the recordings to each "groundline worker" on this redis://HOST')
    .addHelpText(
      'after',
      '\nExample:\n  groundline run ebasco records/ --out out --set ebasco.eps=0.3 --write asdf,esm',
    )
    .action(async (name: string, inputs: string[], flags: Flags) => {
      const { out, event, force, redo, queue, jobs, timeout: timeout_s, memory: memory_mb } = flags;
      if (inputs.length === 0 && !flags.update) throw new UsageError("missing required argument 'input'");
      const shard = flags.shard === undefined ? undefined : shardOf(flags.shard);
      // A built-in pipeline's writers are only defaults, while those of a file are the user's choice.
      const kept = flags.update && /^[\w-]+(@\d+)?$/.test(name) ? new RunFolder(out).writers() : [];
      const write = flags.write ?? (kept.length > 0 ? kept.map(({ use }) => use) : undefined);
      const pipeline = await pipelineFrom(name, { ...flags, write }, force || flags.update ? undefined : out);
      await runAndReport(pipeline, inputs, {
        out,
        event,
        force,
        update: flags.update ? (await import('../../apps/update.js')).readVolume : undefined,
        overridesFile: flags.overrides,
        stations: flags.stations,
        publisher: flags.publisher,
        redo,
        queue,
        shard,
        jobs,
        timeout_s,
        memory_mb,
      });
    });
}

function shardOf(text: string): { index: number; count: number } {
  const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ?? [];
  if (!count) throw new UsageError(`--shard is "${text}"; expected I/N, such as 3/20`);
  return { index: Number(index), count: Number(count) };
}
