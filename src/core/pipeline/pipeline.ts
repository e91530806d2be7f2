import type { PluginModule } from '../plugins/modules.js';
import type { Options } from '../plugins/option-types.js';
import type { ServicePlugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import type { Kept, PipelineDefinition } from './definition.js';
import type { PipelineFlags } from './flags.js';

/** A checked pipeline, ready to run. */
export interface Pipeline {
  readonly definition: PipelineDefinition;
  readonly hash: string;
  /** Steps that are likely in a wrong order. */
  readonly warnings: readonly string[];
  /** Such as that a newer version of a stage exists. */
  readonly notices: readonly string[];
  /** @internal */
  readonly registry: Registry;
  /** @internal */
  readonly modules: readonly PluginModule[];
  /** @internal Loads it again, with more flags or with the versions of a stored definition. */
  reload?(flags: PipelineFlags, keep?: Kept): Promise<Pipeline>;
}

/** The plugin that replaces or adds a service. A replay may lack one that only shaped its stored input. */
export function providerOf(
  pipeline: Pipeline,
  service: string,
): { plugin: ServicePlugin; options: Options } | undefined {
  for (const { use, options } of pipeline.definition.services) {
    const plugin = pipeline.registry.find('service', use);
    if (plugin?.provides === service) return { plugin, options };
  }
  return undefined;
}
