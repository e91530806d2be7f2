import type { Command } from 'commander';
import { work } from '../../batch/queue/worker.js';
import { modulesNamed } from '../../core/plugins/modules.js';
import { collect } from '../flags.js';
import { Interruption } from '../interruption.js';
import { numberOf, withLogFlag, withWorkerFlags, type WorkerFlagValues } from '../scale-flags.js';
import { announce, log } from '../terminal.js';

interface Flags extends WorkerFlagValues {
  queue: string;
  plugin?: string[];
  lease: number;
}

export function define(command: Command): void {
  withLogFlag(withWorkerFlags(command))
    .summary('process recordings from a queue')
    .description(
      'Processes the recordings of each "run --queue", until it is stopped. It must see the inputs and the output folder at the same paths as the run, and be the same build of groundline.',
    )
    .requiredOption('--queue <url>', 'redis://HOST; a password may be in GROUNDLINE_REDIS_PASSWORD')
    .option('--plugin <module>', 'allow runs to use this plugin; may be repeated', collect)
    .option('--lease <seconds>', "how long a dead worker's recordings wait before others take them", numberOf, 15)
    .addHelpText('after', '\nExample:\n  groundline worker --queue redis://queue-host --plugin ./site-gain.mjs')
    .action(async ({ queue, plugin, lease: lease_s, jobs, memory: memory_mb }: Flags) => {
      const modules = await modulesNamed(plugin);
      const interruption = new Interruption();
      interruption.listen();
      const onDone = (id: string) => announce('recording', { id }, [`done: ${id}`]);
      await work(queue, {
        modules,
        lease_s,
        jobs: jobs ?? 'auto',
        memory_mb,
        log,
        signal: interruption.signal,
        onDone,
      });
      announce('stopped', {}, ['Stopped']);
      // BullMQ keeps trying to reach a Redis that is down, even once it is closed.
      setTimeout(() => process.exit(), 1000).unref();
    });
}
