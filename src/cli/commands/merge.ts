import type { Command } from 'commander';
import { merge } from '../../archive/merge.js';
import { modulesNamed } from '../../core/plugins/modules.js';
import { BUILT_INS } from '../../plugins/index.js';
import { interruptible, reportSummary } from '../batch.js';
import { collect } from '../flags.js';
import { Progress } from '../progress.js';
import { withLogFlag } from '../scale-flags.js';
import { log } from '../terminal.js';

export function define(command: Command): void {
  withLogFlag(command)
    .summary('join the shards of a run')
    .description(
      'Joins the folders of "run --shard" into what one run would have written. Refuses shards that are missing, unfinished, or made from different pipelines or inputs.',
    )
    .argument('<shard...>', "the shards' output folders, or a folder that holds them")
    .requiredOption('--out <dir>', 'the output folder')
    .option('--plugin <module>', "a third party's writer that the shards used; may be repeated", collect)
    .option('--force', 'replace the results of a different pipeline in the output folder')
    .addHelpText('after', '\nExample:\n  groundline merge shards/ --out out')
    .action(async (shards: string[], { out, force, plugin }: { out: string; force?: boolean; plugin?: string[] }) => {
      const [modules, progress] = [await modulesNamed(plugin), new Progress()];
      const summary = await interruptible((interruption) => {
        interruption.listen();
        const onProgress = (done: number, total: number) => void progress.update(done, total);
        return merge(shards, BUILT_INS, { out, force, modules, log, signal: interruption.signal, onProgress });
      });
      if (summary) reportSummary(summary, out);
    });
}
