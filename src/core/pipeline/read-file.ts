import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';
import { UsageError } from '../errors.js';
import { MAX_PIPELINE_BYTES } from '../limits.js';
import type { Options } from '../plugins/option-types.js';
import { readTextFile } from '../text/file.js';
import { advise } from '../text/suggest.js';
import { readYaml } from '../text/yaml.js';
import { PACKAGE_ROOT } from '../version.js';
import { applyChange } from './changes.js';
import { draftChain, inside, settingsOf, whereIs, type Draft, type DraftUse, type Place } from './draft.js';
import { PIPELINE_FILE_SCHEMA, type PipelineFile } from './file-schema.js';

const BUILT_IN_FOLDER = join(PACKAGE_ROOT, 'pipelines');

export function builtInPipelines(): string[] {
  return readdirSync(BUILT_IN_FOLDER)
    .map((file) => parse(file).name)
    .sort();
}

/** The file of a built-in pipeline's name, or of a path. */
export function findPipeline(name: string, folder = '.', where?: string): string {
  const builtIn = builtInPipelines();
  if (builtIn.includes(name)) return join(BUILT_IN_FOLDER, `${name}.yaml`);
  const path = isAbsolute(name) ? name : join(folder, name);
  if (existsSync(path) && !statSync(path).isDirectory()) return path;
  throw new UsageError(
    `${where ? `${where}: ` : ''}"${name}" is neither a file nor a built-in pipeline. ${advise(name, builtIn)}`,
  );
}

/** Reads a pipeline file, and those it extends. `extendedBy` is the way here, to catch a cycle. */
export function readDraft(path: string, extendedBy: readonly string[] = []): Draft {
  const trace = [...extendedBy, realpathSync(path)];
  if (new Set(trace).size < trace.length)
    throw new UsageError(`${path}: "extends" forms a cycle: ${trace.map((file) => parse(file).base).join(' -> ')}`);
  const { value: file, locate } = readYaml<PipelineFile>(
    readTextFile(path, MAX_PIPELINE_BYTES),
    path,
    PIPELINE_FILE_SCHEMA,
  );
  const top: Place = { locate, folder: dirname(path), path: [] };

  const misplaced = file.extends === undefined ? 'changes' : 'steps';
  if (file[misplaced])
    throw new UsageError(`${locate([misplaced], true)}: a pipeline has either "steps", or "extends" with "changes"`);
  if (file.extends === undefined && !file.steps) throw new UsageError(`${locate([])}: "steps" is missing`);
  const base =
    file.extends === undefined
      ? undefined
      : readDraft(findPipeline(file.extends, top.folder, locate(['extends'])), trace);

  const plugins = (file.plugins ?? []).map((specifier, i) => ({
    specifier,
    folder: top.folder,
    where: locate(['plugins', i]),
  }));
  const write = file.write?.map(({ use, with: options }, i) => ({
    use,
    where: locate(['write', i, 'use']),
    settings: settingsOf(options, inside(top, 'write', i, 'with')),
  }));
  return {
    name: file.name ?? parse(path).name,
    version: file.version?.toString(),
    description: file.description,
    plugins: [...(base?.plugins ?? []), ...plugins],
    read: merged('read', base?.read, file.read, inside(top, 'read')),
    readers: mergedByName(base?.readers, file.readers, inside(top, 'readers')),
    services: mergedByName(base?.services, file.services, inside(top, 'services')),
    steps: (file.changes ?? []).reduce(
      (chain, change, i) => applyChange(chain, change, inside(top, 'changes', i)),
      base?.steps ?? draftChain(file.steps ?? [], inside(top, 'steps')),
    ),
    write: write ?? base?.write ?? [],
  };
}

function merged(use: string, base: DraftUse | undefined, options: Options | undefined, place: Place): DraftUse {
  return { use, where: whereIs(place), settings: new Map([...(base?.settings ?? []), ...settingsOf(options, place)]) };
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
