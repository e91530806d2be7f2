import { messageOf, orUsageError } from '../errors.js';
import { defined } from '../json.js';
import { stepsOf, type Use } from '../pipeline/definition.js';
import { providerOf, type Pipeline } from '../pipeline/pipeline.js';
import type { TrailStep } from '../trail/trail.js';
import type { EventStage } from './event-stage.js';
import { container as root, instancePerContainerCachingFactory, type DependencyContainer } from './injector.js';
import type { Options } from './option-types.js';
import type { Plugin, ReaderPlugin, SourcePlugin } from './plugin.js';
import type { Reader } from './reader.js';
import { completed } from './registry.js';
import type { Services } from './services.js';
import type { Source } from './source.js';
import { declaredBy, type Declared, type Stage } from './stage.js';
import { Witness } from './witness.js';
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
  readonly witness = new Witness();
  private readonly container: DependencyContainer = root.createChildContainer();
  private readonly defaults: Services;
  private readonly started: { title: string; made: { close?: unknown } }[] = [];

  /** A pipeline's service plugins replace `given` services, which replace the defaults. */
  constructor(
    readonly pipeline: Pipeline,
    given: Partial<Services> = {},
  ) {
    this.defaults = { ...DEFAULT_SERVICES, ...defined(given) };
  }

  /** Lends a wiring to `action`, and closes it however that ends. */
  static async during<T>(
    pipeline: Pipeline,
    given: Partial<Services>,
    action: (wiring: Wiring) => Promise<T>,
  ): Promise<T> {
    const wiring = new Wiring(pipeline, given);
    try {
      return await action(wiring);
    } finally {
      await wiring.close();
    }
  }

  /** Makes every plugin that the pipeline uses, so that one which cannot start stops the run before it begins. */
  async startAll(): Promise<void> {
    const { definition, registry } = this.pipeline;
    for (const { use } of definition.services) await this.service(registry.get('service', use).provides);
    for (const { step } of stepsOf(definition.steps)) await this.stage(step);
    for (const use of definition.events ?? []) await this.eventStage(use);
    for (const use of definition.write) await this.writer(use);
  }

  async service<K extends keyof Services & string>(name: K): Promise<Services[K]> {
    const provider = providerOf(this.pipeline, name);
    if (provider) return this.instance(provider.plugin, provider.options);
    if (!Object.hasOwn(this.defaults, name)) throw new Error(`no plugin provides the service "${name}"`);
    return this.defaults[name];
  }

  stage({ use, version }: Use): Promise<Stage<Options>> {
    return this.instance(this.pipeline.registry.get('stage', use, version), {});
  }

  eventStage({ use, version }: Use): Promise<EventStage<Options, unknown>> {
    return this.instance(this.pipeline.registry.get('event-stage', use, version), {});
  }

  /** Made anew at each call, since one plugin may serve several centres. */
  source(plugin: SourcePlugin, options: Options): Promise<Source> {
    return this.start(plugin, options) as Promise<Source>;
  }

  writer({ use, options }: Use): Promise<Writer<unknown>> {
    return this.instance(this.pipeline.registry.get('writer', use), options);
  }

  reader(plugin: ReaderPlugin): Promise<Reader> {
    const { options = {} } = this.pipeline.definition.readers.find(({ use }) => use === plugin.name) ?? {};
    return this.instance(plugin, options);
  }

  /** Closes what was started, last first. A fault is logged, and spares the others. */
  async close(): Promise<void> {
    for (let last; (last = this.started.pop());) {
      try {
        if (typeof last.made.close === 'function') await last.made.close();
      } catch (error) {
        this.defaults.log.warn(`${last.title} could not close: ${messageOf(error)}`);
      }
    }
  }

  private instance<T>(plugin: Plugin, options: Options): Promise<T> {
    const token = `${this.pipeline.registry.moduleOf(plugin)} ${plugin.kind} ${plugin.name}@${plugin.version}`;
    if (!this.container.isRegistered(token)) {
      const useFactory = instancePerContainerCachingFactory(() => this.start(plugin, options));
      this.container.register(token, { useFactory });
    }
    return this.container.resolve(token);
  }

  private async start(plugin: Plugin, options: Options): Promise<unknown> {
    const title = `${plugin.kind} "${plugin.name}"`;
    return orUsageError(`${title} could not start`, async () => {
      const services: Record<string, unknown> = {};
      for (const name of plugin.needs ?? []) services[name] = await this.serviceFor(plugin, name);
      const made = await plugin.create(services as Services, completed(plugin, options), (step) => this.declared(step));
      if (!made) throw new Error('its create function returned nothing');
      this.started.push({ title, made });
      return made;
    });
  }

  private async serviceFor(plugin: Plugin, name: string): Promise<unknown> {
    if (plugin.kind === 'service' && plugin.provides === name) return this.defaults[name];
    const service = await this.service(name);
    const informs = plugin.kind === 'stage' && providerOf(this.pipeline, name) && name !== 'log' && name !== 'store';
    return informs ? this.witness.watching(name, service) : service;
  }

  private declared({ plugin, version, options }: TrailStep): Declared {
    const stage = this.pipeline.registry.find('stage', plugin, version);
    return declaredBy(stage ?? {}, stage ? completed(stage, options) : options);
  }
}
