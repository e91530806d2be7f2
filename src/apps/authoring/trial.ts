import type { Json } from '../../core/json.js';
import { hashOf, type PipelineDefinition, type Use } from '../../core/pipeline/definition.js';
import type { Setting } from '../../core/pipeline/draft.js';
import { resolvePluginOptions } from '../../core/pipeline/options.js';
import { Wiring } from '../../core/plugins/container.js';
import { checkPlugin } from '../../core/plugins/modules.js';
import type { Plugin } from '../../core/plugins/plugin.js';
import { Registry } from '../../core/plugins/registry.js';
import type { Services } from '../../core/plugins/services.js';
import { failOn } from '../../core/text/schema.js';

/** What a plugin is tested with. */
export interface PluginTest {
  readonly options?: Readonly<Record<string, Json>>;
  /** Stand-ins for the services that it needs. */
  readonly services?: Partial<Services>;
}

/** A plugin under test, with its definition and options checked. */
export class Trial {
  readonly use: Use;

  constructor(
    private readonly plugin: Plugin,
    private readonly kind: Plugin['kind'],
    private readonly test: PluginTest,
  ) {
    if (checkPlugin(plugin).kind !== kind) throw new Error(`"${plugin.name}" is not a ${kind}`);
    const where = `${kind} "${plugin.name}"`;
    const given = Object.entries(test.options ?? {});
    const settings = new Map(
      given.map(([name, value]): [string, Setting] => [
        name,
        { value, origin: 'pipeline', folder: '.', locate: () => where },
      ]),
    );
    const { options, origins, problems } = resolvePluginOptions({ use: plugin.name, where, settings }, plugin);
    failOn(problems);
    this.use = { use: plugin.name, version: plugin.version, options, origins };
  }

  /** Lends `action` a pipeline of this plugin alone. */
  during<T>(
    parts: Partial<PipelineDefinition>,
    action: (wiring: Wiring) => Promise<T>,
    given?: Partial<Services>,
  ): Promise<T> {
    const empty = { modules: [], readers: [], services: [], steps: [], write: [] };
    const definition: PipelineDefinition = { name: 'test', read: { select: 'any' }, ...empty, ...parts };
    const pipeline = {
      definition,
      hash: hashOf(definition),
      warnings: [],
      notices: [],
      registry: new Registry([this.plugin]),
      modules: [],
    };
    return Wiring.during(pipeline, { ...given, ...this.test.services }, action);
  }

  /** Throws if there is a fault. */
  fail(fault: string | undefined, lead: string): void {
    if (fault) throw new Error(`${this.kind} "${this.plugin.name}" ${lead}: ${fault}`);
  }
}
