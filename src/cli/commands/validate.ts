import type { Command } from 'commander';
import { pathsOf } from '../../core/pipeline/definition.js';
import { Wiring } from '../../core/plugins/container.js';
import { pipelineFrom, withLockFlags, withPipelineFlags, type PipelineFlagValues } from '../flags.js';
import { columns, log, print } from '../terminal.js';

export function define(command: Command): void {
  withLockFlags(withPipelineFlags(command))
    .description('check a pipeline without reading any record')
    .argument('<pipeline>', 'a built-in name or a YAML file')
    .action(async (name: string, flags: PipelineFlagValues) => {
      const pipeline = await pipelineFrom(name, flags);
      await Wiring.during(pipeline, { log }, (wiring) => wiring.startAll());
      pipeline.notices.forEach(log.info);
      const { definition, hash } = pipeline;
      const paths = pathsOf(definition.steps).map((path) => [
        path.name || 'steps',
        path.steps.map(({ id }) => id).join(' > '),
      ]);
      print(`${definition.name} is valid`);
      print(columns([...paths, ['writes', definition.write.map(({ use }) => use).join(', ')], ['hash', hash]], '  '));
    });
}
