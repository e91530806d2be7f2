import { completed, Registry } from '../plugins/registry.js';
import { declaredBy } from '../plugins/stage.js';
import { pathsOf, stepsOf, type PipelineDefinition, type Step } from './definition.js';
import type { Draft } from './draft.js';

/**
 * Steps that come before what they need, and would give nothing in silence. One that is idle on only some branches is
 * fine: steps after a fork run on all of them.
 */
export function orderWarnings(draft: Draft, { steps: chain }: PipelineDefinition, registry: Registry): string[] {
  const places = stepsOf(draft.steps).map(({ step }) => step.where);
  const paths = pathsOf(chain).map(({ steps }) => steps);
  const steps = stepsOf(chain).map(({ step }) => step);
  const plugins = new Map(steps.map((step) => [step, registry.get('stage', step.use, step.version)]));
  const declared = new Map(
    [...plugins].map(([step, stage]) => [step, declaredBy(stage, completed(stage, step.options))]),
  );
  const isSource = (step: Step, name: string) => {
    const { sets, requires, consults } = declared.get(step)!;
    return sets(name) && ![...requires, ...consults].includes(name);
  };
  const isUndeclared = (step: Step) => registry.moduleOf(plugins.get(step)!) && !plugins.get(step)?.measures;
  const isRead = (name: string) => registry.all('reader').some(({ labels = {} }) => Object.hasOwn(labels, name));

  return steps.flatMap((step, i) => {
    const { requires, consults } = declared.get(step)!;
    const ways = paths.filter((path) => path.includes(step));
    return [...requires, ...consults].flatMap((name) => {
      const lacking = ways.filter(
        (way) =>
          !isRead(name) && !way.slice(0, way.indexOf(step)).some((one) => isSource(one, name) || isUndeclared(one)),
      );
      const later = lacking.flatMap((way) => way.slice(way.indexOf(step) + 1)).find((one) => isSource(one, name));
      const lead = `${places[i]}: ${step.id} ${requires.includes(name) ? 'needs' : 'goes by'} ${name}`;
      if (later) return `${lead}, which ${later.id} sets only later; move it after ${later.id}`;
      return requires.includes(name) && lacking.length === ways.length ? `${lead}, which no earlier step sets` : [];
    });
  });
}
