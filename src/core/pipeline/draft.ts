import { UsageError } from '../errors.js';
import type { Json } from '../json.js';
import type { Options } from '../plugins/option-types.js';
import type { Locate, Path } from '../text/schema.js';
import type { Chain, Condition, Origin } from './definition.js';
import type { WrittenStep } from './file-schema.js';

/** One option's value, with who gave it and where. */
export interface Setting {
  readonly value: Json | undefined;
  readonly origin: Origin;
  /** Takes paths inside the value. */
  readonly locate: Locate;
  /** What a relative path in it starts from. */
  readonly folder: string;
}

export interface DraftUse {
  use: string;
  where: string;
  settings: Map<string, Setting>;
  /** As in `use: ebasco@1`. */
  version?: string;
  /** The file that names it. */
  source?: PipelineSource;
}

export interface DraftStep extends DraftUse {
  id: string;
  named: boolean;
  when?: Condition;
  unless?: Condition;
}

/** A pipeline being put together from files and flags. Every value still knows where it was written. */
export interface Draft {
  name: string;
  version?: string;
  description?: string;
  engine?: number;
  bases: Record<string, string>;
  plugins: { specifier: string; folder: string; where: string }[];
  read: DraftUse;
  readers: DraftUse[];
  services: DraftUse[];
  steps: Chain<DraftStep>;
  events: DraftUse[];
  write: DraftUse[];
}

/** A pipeline's file, or the object that stands for one. */
export interface PipelineSource {
  readonly locate: Locate;
  /** What its relative paths start from. */
  readonly folder: string;
  readonly isBuiltIn: boolean;
}

/** A place in a pipeline file. */
export interface Place {
  readonly source: PipelineSource;
  readonly path: Path;
}

export const inside = (place: Place, ...path: Path): Place => ({ ...place, path: [...place.path, ...path] });
export const whereIs = ({ source, path }: Place): string => source.locate(path);

export function settingsOf(
  options: Options | null | undefined,
  { source: { locate, folder }, path }: Place,
): Map<string, Setting> {
  return new Map(
    Object.entries(options ?? {}).map(([name, value]) => [
      name,
      { value, origin: 'pipeline', folder, locate: (inner, key) => locate([...path, name, ...inner], key) },
    ]),
  );
}

export function conditionOf(written: WrittenStep['when']): Condition | undefined {
  return (
    written &&
    Object.fromEntries(Object.entries(written).map(([label, values]) => [label, [values].flat().map(String).sort()]))
  );
}

/** Reads `NAME` or `NAME@VERSION`. */
export function stageNamed(written: string, place: Place): Pick<DraftStep, 'use' | 'version' | 'where' | 'source'> {
  const [, use = written, version] = /^(.+?)@(.+)$/.exec(written) ?? [];
  return { use, version, where: whereIs(inside(place, 'use')), source: place.source };
}

export function draftStep(written: WrittenStep, place: Place): Chain<DraftStep>[number] {
  const { use, id, branches } = written;
  if (branches) {
    if (Object.keys(written).length > 1)
      throw new UsageError(`${whereIs(place)}: "branches" stands alone; put other keys on the steps inside it`);
    const drafted = Object.entries(branches).map(([name, steps]) => ({
      name,
      steps: draftChain(steps ?? [], inside(place, 'branches', name)),
    }));
    return { branches: drafted };
  }
  if (use === undefined) throw new UsageError(`${whereIs(place)}: a step needs "use" or "branches"`);
  return {
    ...stageNamed(use, place),
    id: id ?? use.replace(/^.*\/|@.*/g, ''),
    named: id !== undefined,
    settings: settingsOf(written.with, inside(place, 'with')),
    when: conditionOf(written.when),
    unless: conditionOf(written.unless),
  };
}

export function draftChain(steps: readonly WrittenStep[], place: Place): Chain<DraftStep> {
  return steps.map((step, i) => draftStep(step, inside(place, i)));
}
