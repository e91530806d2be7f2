import { attach } from '../model/components.js';
import type { Branch, Component, Dropped } from '../model/recording.js';
import { branchName, isFork, stepsOf, type Chain } from '../pipeline/definition.js';
import type { Wiring } from '../plugins/container.js';
import { digestSamples, digestsOf } from '../trail/digest.js';
import type { Outcome } from '../trail/outcome.js';
import type { Override } from '../trail/override.js';
import { TRAIL_VERSION, type TrailStep } from '../trail/trail.js';
import { VERSION } from '../version.js';
import { Choices } from './choices.js';
import { compared } from './compare.js';
import { unfitness } from './fitness.js';
import { graded } from './grade.js';
import type { Input } from './input.js';
import { StepRun } from './step.js';
import { Stopwatch } from './stopwatch.js';

/** Takes one recording through a pipeline. `overrides` may be those of a whole batch. */
export async function runChain(
  input: Input,
  wiring: Wiring,
  overrides: readonly Override[] = [],
  watch = new Stopwatch(),
): Promise<Outcome> {
  const { definition, hash, registry } = wiring.pipeline;
  const { recording } = input;
  const own = overrides.filter(
    ({ record, channel }) =>
      record === recording.id &&
      (channel === undefined || recording.components.some((component) => component.channel === channel)),
  );
  const choices = new Choices(own);
  const steps: TrailStep[] = [];

  const follow = async (chain: Chain, from: Branch): Promise<Branch[]> => {
    let branch = from;
    for (const [i, node] of chain.entries()) {
      if (isFork(node)) {
        const ends: Branch[] = [];
        for (const fork of node.branches)
          ends.push(
            ...(await follow([...fork.steps, ...chain.slice(i + 1)], {
              ...branch,
              name: branchName(branch.name, fork.name),
            })),
          );
        return ends;
      }
      const run = new StepRun(node, branch, wiring, choices);
      const result = await watch.time(`step ${branch.name && `${branch.name}/`}${node.id}`, () => run.run());
      steps.push(result.entry);
      branch = withLabels(result.branch, choices);
    }
    return [rejecting({ ...branch, name: branch.name || 'main' }, unfitness)];
  };

  const start = rejecting({ name: '', recording, dropped: input.dropped }, ({ channel }) => {
    const verdict = choices.verdict(channel);
    return verdict?.decision === 'reject'
      ? `rejected by an analyst${verdict.reason ? `: ${verdict.reason}` : ''}`
      : undefined;
  });
  const ends = await compared(await follow(definition.steps, withLabels(start, choices)), wiring);
  const stages = stepsOf(definition.steps).flatMap(({ step }) => registry.find('stage', step.use, step.version) ?? []);
  const branches = (definition.engine ?? 1) > 1 ? graded(ends, recording, stages) : ends;
  return {
    input: recording,
    branches,
    trail: {
      format: 'groundline-trail',
      version: TRAIL_VERSION,
      software: { groundline: VERSION, node: process.versions.node },
      recording: recording.id,
      inputs: input.files,
      input_digest: digestSamples(recording),
      answers: input.answers,
      publisher: input.publisher,
      credit: recording.station.credit,
      // Event stages have trails of their own, and no say in a record.
      pipeline: { ...definition, events: undefined },
      pipeline_hash: hash,
      overrides: own,
      steps,
      digests: digestsOf(recording, branches),
      earlier: input.earlier,
    },
  };
}

function rejecting(branch: Branch, reasonFor: (component: Component) => string | undefined): Branch {
  const { components } = branch.recording;
  const reasons = components.map(reasonFor);
  const rejected = reasons.flatMap((reason, i): Dropped[] =>
    reason ? [{ channel: components[i].channel, status: 'rejected', reason }] : [],
  );
  return {
    ...branch,
    recording: { ...branch.recording, components: components.filter((_, i) => !reasons[i]) },
    dropped: [...branch.dropped, ...rejected],
  };
}

/** An analyst's labels hold after every step, whatever the step found. */
function withLabels(branch: Branch, choices: Choices): Branch {
  const labels = choices.labels();
  const components = branch.recording.components.map((component) => {
    const shadowed = Object.entries(labels).filter(([name]) => Object.hasOwn(component.labels, name));
    return attach(component, { labels: { ...Object.fromEntries(shadowed), ...choices.labels(component.channel) } });
  });
  return { ...branch, recording: attach({ ...branch.recording, components }, { labels }) };
}
