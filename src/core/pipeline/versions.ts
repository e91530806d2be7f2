import { toJson } from '../json.js';
import type { Plugin } from '../plugins/plugin.js';
import { BUILT_IN, Registry } from '../plugins/registry.js';
import { ENGINE_VERSION } from '../version.js';
import { isChosen, stepsOf, type Kept, type PipelineDefinition, type Use } from './definition.js';
import type { Draft } from './draft.js';
import { isBuiltIn, newestVersionOf } from './find.js';

// A lock or an output folder goes on with the versions that it was made with.

/** Settles which plugin, of which version, each step means, and loads the earlier versions among them. */
export async function chooseStages(draft: Draft, registry: Registry, keep?: Kept): Promise<void> {
  const kept = stepsOf(keep?.steps ?? []);
  if (keep) draft.engine ??= keep.engine ?? 1;
  for (const { step, branch } of stepsOf(draft.steps)) {
    if (step.source?.isBuiltIn && registry.isShadowed('stage', step.use)) step.use = BUILT_IN + step.use;
    const at = kept.findIndex((one) => one.branch === branch && one.step.id === step.id && one.step.use === step.use);
    const newest = registry.find('stage', step.use);
    // A third party's code is held by its hash. A folder of format 1 may have lost its definition.
    if (keep && newest && !registry.moduleOf(newest))
      step.version ??= at >= 0 ? kept.splice(at, 1)[0].step.version : keep.steps ? undefined : '1';
    if (step.version !== undefined) await registry.load('stage', step.use, step.version);
  }
  for (const use of draft.events) {
    const newest = registry.find('event-stage', use.use);
    if (newest && !registry.moduleOf(newest)) use.version ??= keep?.events?.find((one) => one.use === use.use)?.version;
    if (use.version !== undefined) await registry.load('event-stage', use.use, use.version);
  }
}

/** Leaves out of the hash what the kept definition cannot hold a run to: a corrected reader, and imports in format 1. */
export function keeping(definition: PipelineDefinition, keep?: Kept): PipelineDefinition {
  if (!keep) return definition;
  const readers = definition.readers.map((reader) => {
    const earlier = keep.readers?.find(({ use }) => use === reader.use);
    const given = ({ options, origins }: Use) =>
      toJson(
        Object.entries(options)
          .filter(([name]) => origins[name] !== 'default')
          .sort(),
      );
    return earlier && isChosen(earlier) && earlier.version !== reader.version && given(earlier) === given(reader)
      ? earlier
      : reader;
  });
  const modules = definition.modules.map((module) => {
    const isCovered = keep.modules?.find(({ sha256 }) => sha256 === module.sha256)?.imports;
    return isCovered || module.imports?.length === 0 ? module : { ...module, imports: undefined };
  });
  return { ...definition, readers, modules };
}

export const NEWER = 'a newer one exists';

/** Which of its parts have newer versions, and which built-ins a third party has replaced. */
export function noticesOf(definition: PipelineDefinition, registry: Registry): string[] {
  const { bases = {}, engine = 1, modules, steps } = definition;
  const versions = [
    ...Object.entries(bases).map(([name, own]) => [
      `the pipeline ${name}`,
      own,
      isBuiltIn(name) && newestVersionOf(name),
    ]),
    ...stepsOf(steps).map(({ step }) => [
      `the stage ${step.use}`,
      step.version,
      registry.find('stage', step.use)?.version,
    ]),
    ['the engine', String(engine), String(ENGINE_VERSION)],
  ];
  const newer = versions
    .filter(([, own, newest]) => newest && own !== newest)
    .map(([what, own, newest]) => `version ${own} of ${what} is used; ${NEWER}, version ${newest}`);
  const replaced = modules.flatMap(({ name, plugins = [] }) =>
    plugins
      .filter((title) => registry.isShadowed(...(title.split(' ') as [Plugin['kind'], string])))
      .map((title) => `the ${title} of ${name} is used in place of the built-in of that name`),
  );
  return [...new Set([...newer, ...replaced])];
}
