import type { Json } from '../json.js';
import type { Branch, Component, Grade, Recording } from '../model/recording.js';
import type { Options } from './option-types.js';

export type Decisions = Readonly<Record<string, Json | undefined>>;

export interface ComponentContext<O> {
  /** With the analyst's overrides for this component. */
  readonly options: O;
  readonly recording: Recording;
  /** Enters what the step decided into the audit trail. */
  note(decided: Decisions): void;
}

export interface RecordingContext<O> {
  /** With the analyst's overrides for the whole recording. */
  readonly options: O;
  optionsFor(component: Component): O;
  note(decided: Decisions): void;
  /** Maps the components. One that throws is dropped with its reason, and its siblings go on. */
  each(recording: Recording, change: (component: Component, context: ComponentContext<O>) => Component): Recording;
}

/**
 * Give one hook or both; `recording` runs first. Throw a `Rejection` for data that is unfit; any other error is a
 * failure. The same input and options must give the same output.
 */
export interface Stage<O> {
  recording?(recording: Recording, context: RecordingContext<O>): Recording | Promise<Recording>;
  component?(component: Component, context: ComponentContext<O>): Component;
  /** Runs when every branch has ended, to set this one against the others. It may only attach findings. */
  compare?(recording: Recording, others: readonly Branch[], options: O): Recording;
}

/** Names of measures, labels or spectra, in which `*` stands for any text. They may depend on the options. */
export type Names<O> = readonly string[] | { of(options: O): readonly string[] }['of'];

export interface StageTraits<O = Options> {
  /** Also takes counts, gaps (NaN) and dead channels, which the engine rejects before any other stage. */
  readonly raw?: boolean;
  /** Its measures describe the samples as it leaves them, so the engine drops them if a later step changes those. */
  readonly describes?: boolean;
  /** It only judges quality, so an analyst's `accept` overrules its rejections. */
  readonly screens?: boolean;
  /** The labels it sets and their values, so that a slip in a `when` is caught. An empty list allows any value. */
  readonly labels?: Readonly<Record<string, readonly string[]>>;
  /** The measures it sets. Without this list, a third party's stage is taken to set any. */
  readonly measures?: Names<O>;
  /** The spectra it sets. */
  readonly spectra?: Names<O>;
  /** The measures and labels that it can do nothing without. */
  readonly requires?: Names<O>;
  /** Those that it acts on where they are there, so that they should not come after it. */
  readonly consults?: Names<O>;
  /** The warnings that lower a grade, by code. Any other is a remark. */
  readonly doubts?: Readonly<Record<string, Exclude<Grade, 'good'>>>;
  /** Earlier steps' measures that still hold after it has changed the samples, or that it has brought up to date. */
  readonly keeps?: Names<O>;
  /** Of a stage that `describes`: its measures that grow with the samples, if a later step only multiplies those. */
  readonly linear?: Names<O>;
  /** What it does, where standards of provenance have a word for it. */
  readonly operation?: 'cut' | 'bandpass' | 'rotate' | 'remove-response';
}

/** What a step's stage declares, given the step's options. */
export interface Declared extends Pick<StageTraits, 'operation'> {
  /** Whether it sets a measure, label or spectrum of this name. */
  sets(name: string): boolean;
  keeps(name: string): boolean;
  isLinear(name: string): boolean;
  readonly requires: readonly string[];
  readonly consults: readonly string[];
}

export function declaredBy(traits: StageTraits, options: Options): Declared {
  const list = (names: Names<Options> = []) => (typeof names === 'function' ? names(options) : names);
  const set = [...list(traits.measures), ...list(traits.spectra), ...Object.keys(traits.labels ?? {})];
  const fits = (pattern: string, name: string) =>
    new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`).test(name);
  return {
    operation: traits.operation,
    sets: (name) => set.some((own) => fits(own, name)),
    keeps: (name) => list(traits.keeps).some((own) => fits(own, name)),
    isLinear: (name) => list(traits.linear).some((own) => fits(own, name)),
    requires: list(traits.requires),
    consults: list(traits.consults),
  };
}
