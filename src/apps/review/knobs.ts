import { pathsOf, stepsOf, type Step } from '../../core/pipeline/definition.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { optionSchema } from '../../core/plugins/registry.js';
import type { Tunable } from './protocol.js';

/** The option behind each mark and field of the page. Any stage that has it can be steered, a third party's too. */
const OPTIONS = {
  t1_s: 't1_s',
  t3_s: 't3_s',
  t2_s: 't2_s',
  highpass_hz: 'highpass',
  lowpass_hz: 'lowpass',
  gnss_cm: 'gnss_cm',
} as const;

export interface Knob {
  readonly branch: string;
  readonly name: Tunable;
  readonly id: string;
  /** The step as an override names it. */
  readonly target: string;
  readonly option: string;
}

/** What an analyst can set in a pipeline. */
export interface Knobs {
  /** The `cut` steps. From version 2, a recording's cut `isShared`: it counts from the earliest sample of any channel. */
  readonly cuts: readonly (Pick<Knob, 'branch' | 'id' | 'target'> & { readonly isShared: boolean })[];
  readonly tunable: readonly Knob[];
  readonly labels: Readonly<Record<string, readonly string[]>>;
}

export function knobsOf({ definition, registry }: Pipeline): Knobs {
  const written = stepsOf(definition.steps);
  const paths = pathsOf(definition.steps);
  const pluginOf = (step: Step) => registry.get('stage', step.use, step.version);
  const targetOf = (step: Step) => {
    const namesakes = written.filter((other) => other.step.id === step.id);
    return namesakes.length > 1 ? `${namesakes.find((other) => other.step === step)?.branch}/${step.id}` : step.id;
  };
  const conditions = written.flatMap(({ step }) => Object.keys({ ...step.when, ...step.unless }));
  // The cut sets `window` itself.
  const steers = (label: string) => label === 'trigger' || (label !== 'window' && conditions.includes(label));
  return {
    cuts: paths.flatMap(({ name, steps }) => {
      const step = steps.find(({ use }) => use === 'cut');
      return step
        ? { branch: name || 'main', id: step.id, target: targetOf(step), isShared: step.version !== '1' }
        : [];
    }),
    tunable: paths.flatMap(({ name: branch, steps }) =>
      (Object.entries(OPTIONS) as [Tunable, string][]).flatMap(([name, option]) =>
        // Conditions may choose between several steps. Of those that always run, the last has the last word.
        steps
          .filter((step) => Object.hasOwn(optionSchema(pluginOf(step)).properties ?? {}, option))
          .filter((step, i, takers) => step.when ?? step.unless ?? i === takers.length - 1)
          .map((step) => ({ branch: branch || 'main', name, id: step.id, target: targetOf(step), option })),
      ),
    ),
    labels: Object.fromEntries(
      written
        .flatMap(({ step }) => Object.entries(pluginOf(step).labels ?? {}))
        .filter(([name, values]) => steers(name) && values.length > 0),
    ),
  };
}
