import type { Command } from 'commander';
import { lockPathOf, writeLock } from '../../proof/lock.js';
import { pipelineFrom, withPipelineFlags, type PipelineFlagValues } from '../flags.js';
import { say } from '../terminal.js';

export function define(command: Command): void {
  withPipelineFlags(command)
    .summary('record a pipeline exactly, for "run --locked"')
    .description(
      'Records the resolved chain, each plugin\'s version and the hash of third-party code. "run --locked" then refuses any drift.',
    )
    .argument('<pipeline>', 'a built-in name or a YAML file')
    .option('--out <file>', 'default: NAME.lock.json, beside the pipeline')
    .action(async (name: string, flags: PipelineFlagValues & { out?: string }) => {
      const pipeline = await pipelineFrom(name, flags);
      const path = flags.out ?? lockPathOf(name);
      writeLock(pipeline, path);
      say(`Locked ${pipeline.definition.name} (hash ${pipeline.hash.slice(0, 12)}) in ${path}`);
    });
}
