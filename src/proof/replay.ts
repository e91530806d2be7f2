import { runChain } from '../core/chain/chain.js';
import type { Input } from '../core/chain/input.js';
import { toJson } from '../core/json.js';
import { hashOf, stepsOf } from '../core/pipeline/definition.js';
import { revivePipeline } from '../core/pipeline/load.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { SERVICE_NAMES, Wiring } from '../core/plugins/container.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import { digestSamples } from '../core/trail/digest.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { Trail } from '../core/trail/trail.js';
import { Comparison } from './comparison.js';

/** Another version of Node may round sines and logarithms differently; results then agree to this share. */
export const ACROSS_VERSIONS = 1e-7;

/** Ends a verification: the record differs from its trail, or something that it needs is missing. */
export class Unproven extends Error {
  constructor(
    readonly outcome: 'differs' | 'missing',
    message: string,
  ) {
    super(message);
  }
}

export function demandSame(differences: readonly string[], lead = ''): void {
  if (differences.length > 0)
    throw new Unproven(
      'differs',
      `${lead}${differences[0]}${differences.length > 1 ? ` (and ${differences.length - 1} more)` : ''}`,
    );
}

/** The recorded pipeline, ready to run. Only code that the user offers is loaded, and only if the trail has its hash. */
export async function recordedPipeline(
  trail: Trail,
  builtIns: readonly Plugin[],
  offered: readonly PluginModule[],
): Promise<Pipeline> {
  const definition = trail.pipeline;
  if (hashOf(definition) !== trail.pipeline_hash) {
    const recorded = stepsOf(definition.steps).map(({ step }) => step);
    const odd = trail.steps.find(
      ({ id, options }) => !recorded.some((step) => step.id === id && toJson(step.options) === toJson(options)),
    );
    throw new Unproven(
      'differs',
      `${odd ? `step ${odd.id}: ` : ''}the recorded pipeline does not have the hash recorded for it`,
    );
  }
  const isOffered = ({ sha256 }: { sha256: string }) => offered.some((module) => module.sha256 === sha256);
  const absent = definition.modules.filter((module) => !isOffered(module));
  const known = offered.filter(({ sha256 }) => definition.modules.some((module) => module.sha256 === sha256));
  const altered = offered.find((module) => !known.includes(module) && absent.some(({ name }) => name === module.name));
  if (altered)
    throw new Unproven(
      'differs',
      `plugin ${altered.name}: its code is not the code that made this record, and was not loaded`,
    );

  const pipeline = await revivePipeline(definition, builtIns, known);
  for (const { step } of stepsOf(definition.steps)) demandPlugin(pipeline, 'stage', step.use, step.version);
  return pipeline;
}

/** Throws unless the pipeline has this version of a plugin. */
export function demandPlugin(
  { registry, definition, modules }: Pipeline,
  kind: Plugin['kind'],
  name: string,
  version: string,
): void {
  const plugin: Plugin | undefined = registry.find(kind, name);
  if (plugin && plugin.version !== version) {
    throw new Unproven(
      'missing',
      `it was made with version ${version} of the ${kind} ${name}, and this groundline has version ${plugin.version}`,
    );
  }
  const provided = [...SERVICE_NAMES, ...registry.all('service').map(({ provides }) => provides)];
  const replaced = definition.services.some(({ use }) => !registry.find('service', use));
  // A missing service plugin may have replaced any service that a third party's plugin asks for.
  const lacking = plugin?.needs?.find((need) => !provided.includes(need) || (replaced && registry.moduleOf(plugin)));
  if (plugin && !lacking) return;
  const absent = definition.modules.filter(({ sha256 }) => !modules.some((module) => module.sha256 === sha256));
  const remedy = absent.map((module) => `${module.name} (sha256 ${module.sha256.slice(0, 16)})`).join(', ');
  const what = lacking ? `the service ${lacking}, which the ${kind} ${name} needs,` : `the ${kind} ${name}`;
  throw new Unproven(
    'missing',
    `${what} is not built in${remedy && `. If you trust it, name its code with --plugin: ${remedy}`}`,
  );
}

/** Runs the recorded chain on its input, and holds each step to the trail. `exact` is false if last bits differ. */
export async function replay(
  trail: Trail,
  input: Input,
  pipeline: Pipeline,
): Promise<{ outcome: Outcome; exact: boolean }> {
  if (digestSamples(input.recording) !== trail.input_digest)
    throw new Unproven('differs', 'input: the samples, or their times, are not those that the trail records');
  const outcome = await runChain(input, new Wiring(pipeline), trail.overrides);
  const differences = new Comparison().steps(trail.steps, outcome.trail.steps);
  const exact = differences.length === 0;
  demandSame(
    exact || !isForeign(trail) ? differences : new Comparison(ACROSS_VERSIONS).steps(trail.steps, outcome.trail.steps),
  );
  return { outcome, exact };
}

export function isForeign(trail: Trail): boolean {
  return trail.software.node !== process.versions.node;
}
