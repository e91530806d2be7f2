import 'reflect-metadata';
import { container as root, instancePerContainerCachingFactory, type DependencyContainer } from 'tsyringe';
import { messageOf, UsageError } from '../errors.js';
import { stepsOf, type Use } from '../pipeline/definition.js';
import type { Pipeline } from '../pipeline/pipeline.js';
import type { Options } from './option-types.js';
import type { Plugin, ReaderPlugin } from './plugin.js';
import type { Reader } from './reader.js';
import type { Services } from './services.js';
import type { Stage } from './stage.js';
import type { Writer } from './writer.js';

const noStore = () => {
  throw new Error('this run has no output folder');
};

const DEFAULT_SERVICES: Services = {
  log: { info: () => {}, warn: () => {} },
  clock: { now: () => new Date() },
  store: { write: noStore, writeWith: noStore },
  stations: { find: () => undefined },
  events: { find: () => undefined },
};

export const SERVICE_NAMES = Object.keys(DEFAULT_SERVICES);

/** The plugins and services of one run, each made once, when first asked for. */
export class Wiring {
  private readonly container: DependencyContainer = root.createChildContainer();

  /** A pipeline's service plugins replace `given` services, which replace the defaults. */
  constructor(
    readonly pipeline: Pipeline,
    given: Partial<Services> = {},
  ) {
    for (const [name, service] of Object.entries({ ...DEFAULT_SERVICES, ...given })) {
      this.container.register(`service ${name}`, { useValue: service });
    }
    for (const { use, options } of pipeline.definition.services) {
      // A replay does without the services that only shaped its stored input.
      const plugin = pipeline.registry.find('service', use);
      if (plugin) this.register(`service ${plugin.provides}`, plugin, options);
    }
  }

  /** Makes every plugin that the pipeline uses, so that one which cannot start stops the run before it begins. */
  startAll(): void {
    const { steps, write, services } = this.pipeline.definition;
    for (const { use } of services) this.service(this.pipeline.registry.get('service', use).provides);
    for (const { step } of stepsOf(steps)) this.stage(step.use);
    for (const use of write) this.writer(use);
  }

  service<K extends keyof Services & string>(name: K): Services[K] {
    return this.container.resolve(`service ${name}`);
  }

  stage(name: string): Stage<Options> {
    return this.instance(this.pipeline.registry.get('stage', name), {});
  }

  writer({ use, options }: Use): Writer<unknown> {
    return this.instance(this.pipeline.registry.get('writer', use), options);
  }

  reader(plugin: ReaderPlugin): Reader {
    return this.instance(
      plugin,
      this.pipeline.definition.readers.find(({ use }) => use === plugin.name)?.options ?? {},
    );
  }

  private instance<T>(plugin: Plugin, options: Options): T {
    const token = `plugin ${plugin.kind} ${plugin.name}`;
    if (!this.container.isRegistered(token)) this.register(token, plugin, options);
    return this.container.resolve<T>(token);
  }

  private register(token: string, plugin: Plugin, options: Options): void {
    const create = (): unknown => {
      try {
        const services = Object.fromEntries((plugin.needs ?? []).map((name) => [name, this.service(name)]));
        const made = plugin.create(services as Services, options);
        if (!made) throw new Error('its create function returned nothing');
        return made;
      } catch (cause) {
        throw new UsageError(`${plugin.kind} "${plugin.name}" could not start: ${messageOf(cause)}`, { cause });
      }
    };
    this.container.register(token, { useFactory: instancePerContainerCachingFactory(create) });
  }
}
