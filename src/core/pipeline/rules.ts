import type { Registry } from '../plugins/registry.js';
import type { StageTraits } from '../plugins/stage.js';
import { advise } from '../text/suggest.js';
import { isFork, pathsOf, type Chain } from './definition.js';
import type { Draft, DraftStep } from './draft.js';

const MAX_BRANCHES = 64;

/** The faults of a chain that no single step shows. */
export function chainProblems({ steps: chain, name }: Draft, registry: Registry): string[] {
  if (countBranches(chain) > MAX_BRANCHES)
    return [`${name}: the pipeline forks into more than ${MAX_BRANCHES} branches`];
  const paths = pathsOf(chain);
  // Tags and file names do not tell case, `-` and `_` apart.
  const names = paths.map((path) => path.name.toLowerCase().replaceAll('_', '-'));
  const twins = names
    .filter((branch, i) => names.indexOf(branch) < i)
    .map((branch) => `${name}: two branches are named "${branch}"`);
  return [
    ...new Set([...twins, ...paths.flatMap(({ steps }) => [...repeatedIds(steps), ...unknownLabels(steps, registry)])]),
  ];
}

function countBranches(chain: Chain<DraftStep>): number {
  return chain
    .filter(isFork)
    .reduce((count, fork) => count * fork.branches.reduce((sum, { steps }) => sum + countBranches(steps), 0), 1);
}

function repeatedIds(steps: readonly DraftStep[]): string[] {
  const seen = new Map<string, DraftStep>();
  return steps.flatMap((step) => {
    const twin = seen.get(step.id);
    seen.set(step.id, step);
    return twin && (twin.named || step.named)
      ? [`${step.where}: the id "${step.id}" is already that of the step at ${twin.where}`]
      : [];
  });
}

/** A condition on a label that nothing sets would skip its step in silence. */
function unknownLabels(steps: readonly DraftStep[], registry: Registry): string[] {
  const known = new Map<string, readonly string[]>();
  const learn = ({ labels = {} }: Pick<StageTraits, 'labels'>) => {
    for (const [label, values] of Object.entries(labels))
      known.set(label, [...new Set([...(known.get(label) ?? []), ...values])]);
  };
  registry.all('reader').forEach(learn);
  const problems: string[] = [];
  for (const step of steps) {
    for (const [label, values] of [...Object.entries(step.when ?? {}), ...Object.entries(step.unless ?? {})]) {
      const accepted = known.get(label);
      const wrong = accepted?.length ? values.find((value) => !accepted.includes(value)) : undefined;
      if (!accepted)
        problems.push(`${step.where}: no earlier step sets the label "${label}". ${advise(label, [...known.keys()])}`);
      else if (wrong)
        problems.push(`${step.where}: the label ${label} is never "${wrong}". ${advise(wrong, accepted)}`);
    }
    const plugin = registry.find('stage', step.use, step.version);
    // A third party need not declare its labels, so nothing after its step can be judged.
    if (!plugin || (registry.moduleOf(plugin) && !plugin.labels)) break;
    learn(plugin);
  }
  return problems;
}
