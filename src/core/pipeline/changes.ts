import { UsageError } from '../errors.js';
import { advise } from '../text/suggest.js';
import { isFork, namesStep, pathsOf, stepsOf, type Chain } from './definition.js';
import {
  conditionOf,
  draftChain,
  draftStep,
  inside,
  settingsOf,
  stageNamed,
  whereIs,
  type DraftStep,
  type Place,
} from './draft.js';
import type { WrittenChange } from './file-schema.js';

/** The steps that `ID` or `BRANCH/ID` names. An id may recur in different branches, but not along one. */
export function stepsNamed<S extends { id: string }>(chain: Chain<S>, target: string, where: string): S[] {
  const all = stepsOf(chain);
  const found = all.filter(({ step, branch }) => namesStep(target, step.id, branch)).map(({ step }) => step);
  if (found.length === 0)
    throw new UsageError(
      `${where}: no step has the id "${target}". ${advise(target, [...new Set(all.map(({ step }) => step.id))])}`,
    );
  if (pathsOf(chain).some(({ steps }) => steps.filter((step) => found.includes(step)).length > 1)) {
    throw new UsageError(`${where}: more than one step has the id "${target}"; give each its own "id"`);
  }
  return found;
}

/** Applies one entry of `changes` to the steps of an extended pipeline. */
export function applyChange(chain: Chain<DraftStep>, written: WrittenChange, place: Place): Chain<DraftStep> {
  const { change, remove, insert, before, after } = written;
  const shape = Object.keys(written).sort().join(' ');
  const edit = (key: string, target: string, replace: (step: DraftStep) => Chain<DraftStep>) =>
    replaceSteps(chain, stepsNamed(chain, target, whereIs(inside(place, key))), replace);
  const inserted = () =>
    Array.isArray(insert)
      ? draftChain(insert, inside(place, 'insert'))
      : [draftStep(insert ?? {}, inside(place, 'insert'))];

  if (remove && shape === 'remove') return edit('remove', remove, () => []);
  if (before && shape === 'before insert') return edit('before', before, (step) => [...inserted(), step]);
  if (after && shape === 'after insert') return edit('after', after, (step) => [step, ...inserted()]);
  if (shape === 'insert') return [...chain, ...inserted()];
  if (change && /^change( (unless|use|when|with))+$/.test(shape))
    return edit('change', change, (step) => [changed(step, written, place)]);
  throw new UsageError(
    `${whereIs(place)}: a change is "change" with "with", "use", "when" or "unless"; "remove" alone; or "insert", with "before" or "after" unless it goes last`,
  );
}

function changed(step: DraftStep, written: WrittenChange, place: Place): DraftStep {
  const named = written.use ? stageNamed(written.use, place) : undefined;
  // Another stage has other options; another version of the same one has not.
  const isSame = named?.use === step.use && named.version !== undefined;
  const base = named ? { ...step, ...named, settings: isSame ? step.settings : [] } : step;
  return {
    ...base,
    settings: new Map([...base.settings, ...settingsOf(written.with, inside(place, 'with'))]),
    when: conditionOf(written.when) ?? step.when,
    unless: conditionOf(written.unless) ?? step.unless,
  };
}

function replaceSteps(
  chain: Chain<DraftStep>,
  targets: DraftStep[],
  replace: (step: DraftStep) => Chain<DraftStep>,
): Chain<DraftStep> {
  return chain.flatMap((node) => {
    if (!isFork(node)) return targets.includes(node) ? replace(node) : [node];
    return [
      { branches: node.branches.map(({ name, steps }) => ({ name, steps: replaceSteps(steps, targets, replace) })) },
    ];
  });
}
