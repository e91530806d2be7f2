import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { toJson } from '../../core/json.js';
import { lockOf, lockPathOf } from '../../proof/lock.js';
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
      writeFileSync(path, `${toJson(lockOf(pipeline), 2)}\n`);
      say(`Locked ${pipeline.definition.name} (hash ${pipeline.hash.slice(0, 12)}) in ${path}`);
    });
}
