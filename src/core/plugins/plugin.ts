import type { TrailStep } from '../trail/trail.js';
import type { EventStage } from './event-stage.js';
import type { Options, OptionSchema, OptionsOf } from './option-types.js';
import type { Reader } from './reader.js';
import type { Services } from './services.js';
import type { Source } from './source.js';
import type { Declared, Stage, StageTraits } from './stage.js';
import type { Writer } from './writer.js';

/** The version of this contract. A plugin that states another one is refused. */
export const API_VERSION = 1;

interface Described<O> {
  /** Lower case, with hyphens. */
  readonly name: string;
  /** Changes when, and only when, results do. */
  readonly version: string;
  readonly summary: string;
  readonly apiVersion?: number;
  /** JSON Schema of the options, with defaults, and units in the descriptions. Unknown keys are always refused. */
  readonly options?: object;
  /** The services that `create` receives. */
  readonly needs?: readonly string[];
  /** Checks relations between options, before any record is read. Returns what is wrong. */
  check?(options: O): string | undefined;
}

/** What `create` returns, at once or later. The engine calls its `close` when the run ends, however it ends. */
type Made<T> = (T & { close?(): unknown }) | Promise<T & { close?(): unknown }>;

/** An earlier version of a stage: the present code with other defaults, or code of its own, loaded when it is named. */
export type EarlierStage<P = StagePlugin> = { readonly defaults: Options } | (() => P | Promise<P>);

export interface ReaderPlugin<O = Options> extends Described<O> {
  readonly kind: 'reader';
  /** A file with such an ending that no reader recognises counts as damaged, not as unrelated. */
  readonly extensions?: readonly string[];
  /** Where two files hold the same channel, the format with more metadata is used. Default 1; 0 is tried last. */
  readonly richness?: number;
  /** The labels that its traces may carry, and their values, so that a `when` can name them. */
  readonly labels?: StageTraits['labels'];
  create(services: Services, options: O): Made<Reader>;
}

export interface StagePlugin<O = Options> extends Described<O>, StageTraits<O> {
  readonly kind: 'stage';
  /** By version. They stay runnable, for proofs, locks and output folders. */
  readonly earlier?: Readonly<Record<string, EarlierStage>>;
  create(services: Services): Made<Stage<O>>;
}

export interface EventStagePlugin<O = Options, Summary = unknown>
  extends Described<O>, Pick<StageTraits<O>, 'measures' | 'labels' | 'doubts'> {
  readonly kind: 'event-stage';
  readonly earlier?: Readonly<Record<string, EarlierStage<EventStagePlugin>>>;
  create(services: Services): Made<EventStage<O, Summary>>;
}

export interface SourcePlugin<O = Options> extends Described<O> {
  readonly kind: 'source';
  create(services: Services, options: O): Made<Source>;
}

export interface WriterPlugin<O = Options, Summary = unknown> extends Described<O> {
  readonly kind: 'writer';
  /** Runs whether or not the pipeline lists it. */
  readonly always?: boolean;
  /** Its files hold the audit trail. Beside the files that other writers put in `records/`, the engine writes one. */
  readonly holdsTrail?: boolean;
  /** Its files, `NAME.*` and `NAME/`, only show what others hold. `verify` checks their digests, and does not remake them. */
  readonly illustrates?: boolean;
  /** By earlier version: the columns, header fields, datasets and files that have been corrected since. */
  readonly corrected?: Readonly<Record<string, readonly string[]>>;
  /** `declared` tells what a step of a trail does, so that a writer need know no stage by name. */
  create(services: Services, options: O, declared: (step: TrailStep) => Declared): Made<Writer<Summary>>;
}

export interface ServicePlugin<O = Options> extends Described<O> {
  readonly kind: 'service';
  /** The service it replaces or adds. If it also `needs` that one, it receives the default, to wrap. */
  readonly provides: string;
  create(services: Services, options: O): unknown;
}

export type Plugin = SourcePlugin | ReaderPlugin | StagePlugin | EventStagePlugin | WriterPlugin | ServicePlugin;
export const KINDS = ['source', 'reader', 'stage', 'event-stage', 'writer', 'service'] as const;

type Definition<P, S> = Omit<P, 'kind' | 'options'> & { readonly options?: S };

// These add the kind and the API version, and give the options their types. A plain object works as well.

export function defineReader<const S extends OptionSchema>(
  plugin: Definition<ReaderPlugin<OptionsOf<S>>, S>,
): ReaderPlugin {
  return define('reader', plugin);
}

export function defineStage<const S extends OptionSchema>(
  plugin: Definition<StagePlugin<OptionsOf<S>>, S>,
): StagePlugin {
  return define('stage', plugin);
}

export function defineEventStage<const S extends OptionSchema, Summary>(
  plugin: Definition<EventStagePlugin<OptionsOf<S>, Summary>, S>,
): EventStagePlugin {
  return define('event-stage', plugin);
}

export function defineSource<const S extends OptionSchema>(
  plugin: Definition<SourcePlugin<OptionsOf<S>>, S>,
): SourcePlugin {
  return define('source', plugin);
}

export function defineWriter<const S extends OptionSchema, Summary>(
  plugin: Definition<WriterPlugin<OptionsOf<S>, Summary>, S>,
): WriterPlugin {
  return define('writer', plugin);
}

export function defineService<const S extends OptionSchema>(
  plugin: Definition<ServicePlugin<OptionsOf<S>>, S>,
): ServicePlugin {
  return define('service', plugin);
}

/** The engine checks options against the schema before any hook sees them, so their type can be forgotten here. */
function define<P extends Plugin>(kind: P['kind'], plugin: object): P {
  return { apiVersion: API_VERSION, ...plugin, kind } as P;
}
