import { realpathSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { UsageError } from '../errors.js';
import { MAX_PIPELINE_BYTES } from '../limits.js';
import type { Options } from '../plugins/option-types.js';
import { readTextFile } from '../text/file.js';
import { check, failOn, type Locate } from '../text/schema.js';
import { readYaml, spellNonFinite } from '../text/yaml.js';
import { applyChange } from './changes.js';
import type { Kept } from './definition.js';
import {
  draftChain,
  inside,
  settingsOf,
  stageNamed,
  whereIs,
  type Draft,
  type DraftUse,
  type PipelineSource,
  type Place,
} from './draft.js';
import { PIPELINE_FILE_SCHEMA, type PipelineFile } from './file-schema.js';
import { findPipeline, isBuiltInFile } from './find.js';

/** Reads a pipeline file, and those it extends. `extendedBy` is the way here, to catch a cycle. */
export function readDraft(path: string, keep?: Kept, extendedBy: readonly string[] = []): Draft {
  const trace = [...extendedBy, realpathSync(path)];
  if (new Set(trace).size < trace.length)
    throw new UsageError(`${path}: "extends" forms a cycle: ${trace.map((file) => parse(file).base).join(' -> ')}`);
  const { value, locate } = readYaml<PipelineFile>(readTextFile(path, MAX_PIPELINE_BYTES), path, PIPELINE_FILE_SCHEMA);
  const source = { locate, folder: dirname(path), isBuiltIn: isBuiltInFile(path) };
  return draftOf({ name: parse(path).name, ...value }, source, keep, trace);
}

/** Takes what a pipeline file would hold. Its paths start from the working folder. */
export function objectDraft(given: PipelineFile, keep?: Kept): Draft {
  const locate: Locate = (path) => ['pipeline', ...path].join('.');
  const file = JSON.parse(JSON.stringify(given, spellNonFinite)) as PipelineFile;
  failOn(check(PIPELINE_FILE_SCHEMA, file, locate));
  return draftOf(file, { locate, folder: '.', isBuiltIn: false }, keep, []);
}

function draftOf(file: PipelineFile, source: PipelineSource, keep: Kept | undefined, trace: readonly string[]): Draft {
  const { locate, folder } = source;
  const { name = 'pipeline' } = file;
  const top: Place = { source, path: [] };
  const misplaced = file.extends === undefined ? 'changes' : 'steps';
  if (file[misplaced])
    throw new UsageError(`${locate([misplaced], true)}: a pipeline has either "steps", or "extends" with "changes"`);
  if (file.extends === undefined && !file.steps) throw new UsageError(`${locate([])}: "steps" is missing`);
  const base =
    file.extends === undefined
      ? undefined
      : readDraft(findPipeline(file.extends, folder, locate(['extends']), keep), keep, trace);

  const plugins = (file.plugins ?? []).map((specifier, i) => ({
    specifier,
    folder,
    where: locate(['plugins', i]),
  }));
  const write = file.write?.map(({ use, with: options }, i) => ({
    use,
    source,
    where: locate(['write', i, 'use']),
    settings: settingsOf(options, inside(top, 'write', i, 'with')),
  }));
  const events = file.events?.map(({ use, with: options }, i) => ({
    ...stageNamed(use, inside(top, 'events', i)),
    settings: settingsOf(options, inside(top, 'events', i, 'with')),
  }));
  return {
    name,
    version: file.version?.toString(),
    description: file.description,
    engine: file.engine ?? base?.engine,
    bases: { ...base?.bases, ...(source.isBuiltIn && { [name]: String(parseInt(String(file.version))) }) },
    plugins: [...(base?.plugins ?? []), ...plugins],
    read: merged('read', base?.read, file.read, inside(top, 'read')),
    readers: mergedByName(base?.readers, file.readers, inside(top, 'readers')),
    services: mergedByName(base?.services, file.services, inside(top, 'services')),
    steps: (file.changes ?? []).reduce(
      (chain, change, i) => applyChange(chain, change, inside(top, 'changes', i)),
      base?.steps ?? draftChain(file.steps ?? [], inside(top, 'steps')),
    ),
    events: events ?? base?.events ?? [],
    write: write ?? base?.write ?? [],
  };
}

function merged(use: string, base: DraftUse | undefined, options: Options | undefined, place: Place): DraftUse {
  return {
    use,
    source: place.source,
    where: whereIs(place),
    settings: new Map([...(base?.settings ?? []), ...settingsOf(options, place)]),
  };
}

function mergedByName(base: DraftUse[] = [], written: Record<string, Options> = {}, place: Place): DraftUse[] {
  const own = Object.entries(written).map(([name, options]) =>
    merged(
      name,
      base.find(({ use }) => use === name),
      options,
      inside(place, name),
    ),
  );
  return [...base.filter(({ use }) => !Object.hasOwn(written, use)), ...own];
}
