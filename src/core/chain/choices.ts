import type { Json } from '../json.js';
import { namesStep, type Step } from '../pipeline/definition.js';
import { relationFault } from '../pipeline/options.js';
import type { Options } from '../plugins/option-types.js';
import type { StagePlugin } from '../plugins/plugin.js';
import { optionSchema } from '../plugins/registry.js';
import { check } from '../text/schema.js';
import { inForce, type Override } from '../trail/override.js';

/** An analyst's choices for one recording. Those for a component win over those for the whole. */
export class Choices {
  private readonly overrides: readonly Override[];

  constructor(history: readonly Override[]) {
    this.overrides = inForce(history);
  }

  /** With no channel, those for the whole recording. */
  options(step: Step, branch: string, channel?: string): Options {
    const sets = this.overrides
      .filter((override) => override.channel === channel)
      .flatMap(({ set }) => Object.entries(set ?? {}));
    return Object.assign(
      {},
      ...sets.filter(([target]) => namesStep(target, step.id, branch)).map(([, options]) => options),
    ) as Options;
  }

  labels(channel?: string): Record<string, string> {
    return Object.assign(
      {},
      ...this.overrides.filter((override) => override.channel === channel).map(({ labels }) => labels),
    ) as Record<string, string>;
  }

  verdict(channel: string): Override | undefined {
    const decisions = this.overrides.filter(({ decision }) => decision);
    return (
      decisions.findLast((override) => override.channel === channel) ??
      decisions.findLast((override) => override.channel === undefined)
    );
  }
}

/** A step's options with an analyst's on top. Throws if the result is not valid. */
export function overridden(plugin: StagePlugin, base: Options, chosen: Options): Options {
  if (Object.keys(chosen).length === 0) return base;
  const options: Record<string, Json | undefined> = structuredClone({ ...base, ...chosen });
  const schema = optionSchema(plugin);
  const isFile = (name: string) => schema.properties?.[name]?.format === 'file';
  const named = Object.keys(chosen).find(isFile);
  if (named) throw new Error(`override: ${named} names a file, which only the pipeline or --set can do`);
  // Files have been read by now, so the schema, which expects their paths, gets their names.
  const asWritten = Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, isFile(name) ? name : value]),
  );
  const fault = check(schema, asWritten, () => 'override')[0] ?? relationFault(plugin, options);
  if (fault) throw new Error(fault.startsWith('override') ? fault : `override: ${fault}`);
  return options;
}
