import type { PluginModule } from '../plugins/modules.js';
import { Registry } from '../plugins/registry.js';
import type { PipelineDefinition } from './definition.js';

/** A checked pipeline, ready to run. */
export interface Pipeline {
  readonly definition: PipelineDefinition;
  readonly hash: string;
  /** @internal */
  readonly registry: Registry;
  /** @internal */
  readonly modules: readonly PluginModule[];
}
