import { UsageError } from '../../core/errors.js';
import { pathsOf, stepsOf, type Step } from '../../core/pipeline/definition.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import type { StagePlugin } from '../../core/plugins/plugin.js';
import { optionSchema } from '../../core/plugins/registry.js';
import type { Schema, SchemaFacts } from '../../core/text/schema.js';
import { advise, nearest } from '../../core/text/suggest.js';

/** An option of a step; or, without a step, a label. */
export interface Meaning {
  /** `ID` or `BRANCH/ID`. */
  readonly step?: string;
  readonly name: string;
  readonly schema: SchemaFacts;
}

const squeezed = (name: string) => name.toLowerCase().replace(/[\s_-]+/g, '');

/** `High-pass (Hz)` and `highpass_hz` name `highpass`, if that is in Hz; `t1` names `t1_s`. */
function isNamed(typed: string, name: string, { description = '' }: SchemaFacts): boolean {
  const split = (text: string) => /^(.+?)(?:[\s_]+(hz|s)|\s*[([](hz|s)[)\]])?$/i.exec(text) ?? [];
  const [[, stem = '', bare, bracketed], [, ownStem = '', ownUnit]] = [split(typed), split(name)];
  const unit = (bare ?? bracketed)?.toLowerCase();
  const unitFits = !unit || (ownUnit ? unit === ownUnit : new RegExp(`\\bin ${unit}\\b`, 'i').test(description));
  return squeezed(typed) === squeezed(name) || (squeezed(stem) === squeezed(ownStem) && unitFits);
}

function optionsOf(plugin: StagePlugin): Meaning[] {
  return Object.entries(optionSchema(plugin).properties ?? {}).map(([name, schema]) => ({ name, schema }));
}

function labelsOf(plugins: readonly StagePlugin[]): Meaning[] {
  const all = plugins.flatMap((plugin) => Object.entries(plugin.labels ?? {}));
  return [...new Set(all.map(([name]) => name))].map((name) => {
    const lists = all.filter(([other]) => other === name).map(([, values]) => values);
    return {
      name,
      schema: lists.every((list) => list.length > 0) ? { enum: [...new Set(lists.flat())] } : { type: 'string' },
    };
  });
}

/** An exact name wins over a loose one. */
function named(typed: string, meanings: readonly Meaning[]): Meaning[] {
  const exact = meanings.filter(({ name }) => name === typed);
  return exact.length > 0 ? exact : meanings.filter(({ name, schema }) => isNamed(typed, name, schema));
}

/** What the names in an overrides file mean to one pipeline. */
export class Vocabulary {
  private readonly steps: readonly { step: Step; branch: string; plugin: StagePlugin }[];
  private readonly known = new Map<string, Meaning[]>();
  private readonly schemas = new Map<string, Schema>();

  constructor(private readonly pipeline: Pipeline) {
    this.steps = stepsOf(pipeline.definition.steps).map((found) => ({
      ...found,
      plugin: pipeline.registry.get('stage', found.step.use, found.step.version),
    }));
  }

  /** None if the name belongs to a stage that this pipeline lacks. Throws if it belongs to nothing. */
  meaningsOf(typed: string, where: string): Meaning[] {
    let meanings = this.known.get(typed);
    if (!meanings) {
      const [, target, option] = /^([^.]+)\.(.+)$/.exec(typed) ?? [];
      meanings = target ? this.qualified(target, option, where) : this.bare(typed, where);
      if (meanings.some(({ schema }) => schema.format === 'file'))
        throw new UsageError(`${where}: "${typed}" names a file, which only the pipeline or --set can do`);
      this.known.set(typed, meanings);
    }
    return meanings;
  }

  /** Whether some step has an option of this name. */
  takes(typed: string): boolean {
    return this.steps.some(({ plugin }) => named(typed, optionsOf(plugin)).length > 0);
  }

  /** The schema of `{ [name]: value }`. The same object each time, so that it is compiled once. */
  schemaOf(name: string, schema: SchemaFacts): Schema {
    const key = JSON.stringify([name, schema]);
    if (!this.schemas.has(key)) this.schemas.set(key, { properties: { [name]: schema } });
    return this.schemas.get(key)!;
  }

  private bare(typed: string, where: string): Meaning[] {
    const options = this.steps.flatMap(({ step, plugin }) =>
      optionsOf(plugin).map((option) => ({ ...option, step: step.id })),
    );
    const own = [...options, ...labelsOf(this.steps.map(({ plugin }) => plugin))];
    const found = named(typed, own);
    // A name that is both an option and a label is the option.
    const taken = found.filter(({ step }) => step !== undefined);
    if (found.length > 0) return taken.length > 0 ? this.withoutTwins(taken, typed, where) : found;
    const stages = this.pipeline.registry.all('stage');
    if (named(typed, [...stages.flatMap(optionsOf), ...labelsOf(stages)]).length > 0) return [];
    const names = ['channel', 'decision', 'reason', ...new Set(own.map(({ name }) => name))];
    throw new UsageError(`${where}: "${typed}" is no option or label. ${advise(typed, names)}`);
  }

  /** Two steps of one stage in a row do different things, so the option goes to the one for which the pipeline sets it. */
  private withoutTwins(options: readonly Meaning[], typed: string, where: string): Meaning[] {
    const optionOf = (step: Step) => options.find((option) => option.step === step.id)?.name ?? '';
    const passed = pathsOf(this.pipeline.definition.steps).flatMap(({ steps }) => {
      const takers = steps.filter((step) => optionOf(step) && !step.when && !step.unless);
      return takers.filter((step) => {
        const twins = takers.filter(({ use }) => use === step.use);
        const setters = twins.filter((twin) => twin.origins[optionOf(twin)] === 'pipeline');
        if (twins.length === 1 || setters.length === 1) return twins.length > 1 && step !== setters[0];
        const names = [...new Set(twins.map((twin) => `${twin.id}.${optionOf(twin)}`))];
        const advice = names.length > 1 ? `write ${names.join(' or ')}` : 'give each its own "id" in the pipeline';
        throw new UsageError(`${where}: more than one step takes "${typed}"; ${advice}`);
      });
    });
    return options.filter(({ step }) => !passed.some(({ id }) => id === step));
  }

  private qualified(target: string, typed: string, where: string): Meaning[] {
    const targeted = this.steps.flatMap(({ step: { id }, branch, plugin }) =>
      [id, `${branch}/${id}`].filter((step) => squeezed(step) === squeezed(target)).map((step) => ({ step, plugin })),
    );
    const optionOf = (plugin: StagePlugin) => {
      const [option] = named(typed, optionsOf(plugin));
      const names = optionsOf(plugin).map(({ name }) => name);
      if (!option) throw new UsageError(`${where}: ${plugin.name} has no option "${typed}". ${advise(typed, names)}`);
      return option;
    };
    if (targeted.length > 0) return targeted.map(({ step, plugin }) => ({ ...optionOf(plugin), step }));

    const ids = [...new Set(this.steps.map(({ step }) => step.id))];
    const absent = this.pipeline.registry.find('stage', target.replace(/^.*\//, '').toLowerCase());
    if (absent) optionOf(absent);
    else if (nearest(target, ids))
      throw new UsageError(`${where}: no step has the id "${target}". ${advise(target, ids)}`);
    return [];
  }
}
