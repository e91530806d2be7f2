import { toJson } from '../core/json.js';
import { hashOfCode, isChosen, type PipelineDefinition } from '../core/pipeline/definition.js';
import { digestValue, sha256 } from '../core/trail/digest.js';
import type { Override } from '../core/trail/override.js';
import { describeSources } from '../ingest/assemble.js';
import { hashOfFile, nameOf, type Address, type Library } from '../ingest/library.js';
import type { Job } from '../ingest/plan.js';
import { published } from '../ingest/stations/service-tables.js';
import type { Ingredients } from './receipt.js';
import type { Task } from './task.js';

const CAUSES: Ingredients = {
  pipeline: 'the pipeline changed',
  recipe: 'the writers or event stages changed',
  files: 'its input files, or their readers, changed',
  event: 'its event changed',
  station: "its station's metadata changed",
  overrides: 'its overrides changed',
  publisher: 'the publisher changed',
};

const short = (value: unknown) => digestValue(value).slice(0, 24);

export function digestsOfChoices(
  { overrides, station, publisher }: Pick<Task, 'overrides' | 'station' | 'publisher'>,
  answer?: string,
): Pick<Ingredients, 'overrides' | 'station' | 'publisher'> {
  return { overrides: short(overrides), station: short([station, answer]), publisher: short(publisher) };
}

/** Where the files lie has no say, nor has what they hold of other stations. `answer` is a station service's. */
export async function ingredientsOf(
  task: Task,
  pipeline: string,
  library: Library,
  answer?: string,
): Promise<Ingredients> {
  const { job, recipe, stored, held } = task;
  return {
    pipeline,
    recipe,
    files: stored ? (held?.made?.files ?? '') : await hashOfFiles(job, library),
    event: short([job.event, new Set([...job.warnings, ...Object.values(job.warn ?? {})])]),
    ...digestsOfChoices(task, answer),
  };
}

async function hashOfFiles(job: Job, library: Library): Promise<string> {
  const traces = job.sources.map(({ address, index, history, epochs }) => [
    nameOf(address),
    index,
    history === 'processed' && address.members.length === 0 && library.trails.find(address.path)?.trail,
    epochs.map(({ value }) => value),
  ]);
  const rest = {
    ...job,
    sources: undefined,
    event: undefined,
    eventFile: undefined,
    warnings: undefined,
    warn: undefined,
  };
  return short([rest, traces, await describeSources(job, library)]);
}

/** Why a record is made again. Undefined if it is new, and the earlier cause if nothing has changed. */
export function causeOf(held: Task['held'], now: Ingredients): string | undefined {
  if (!held) return undefined;
  const { made, cause } = held;
  if (!made) return 'its pipeline, inputs or metadata changed';
  const changed = (Object.keys(CAUSES) as (keyof Ingredients)[]).filter(
    (name) => made[name] && made[name] !== now[name],
  );
  const causes = changed
    .filter((name) => name !== 'recipe' || !changed.includes('pipeline'))
    .map((name) => CAUSES[name]);
  return causes.join('; ') || cause;
}

/** The part of a key of format 1 that is the recording's own. It took in the whole of a file of events or stations. */
export async function firstHashOfJob(job: Job, overrides: readonly Override[], library: Library): Promise<string> {
  const describe = async (address: Address) => {
    const { file, reader } = await library.open(address);
    return [nameOf(address), hashOfFile(file), reader?.name, reader?.version];
  };
  const parts: unknown[] = [
    job.id,
    job.event,
    job.warnings,
    overrides,
    job.eventFile && (await describe(job.eventFile)),
  ];
  for (const { address, index, history, epochs } of job.sources) {
    const mayHaveTrail = history === 'processed' && address.members.length === 0;
    parts.push(await describe(address), index, mayHaveTrail && library.trails.find(address.path)?.trail);
    for (const epoch of epochs) parts.push(await describe(epoch.address), epoch.value);
  }
  return sha256(toJson(parts));
}

/** A hash of what a pipeline adds to a recording's key. What a mere upgrade of groundline changes has no say. */
export function recipeOf(definition: PipelineDefinition): string {
  const { readers, modules } = definition;
  const code = modules.map((module) => [module.name, hashOfCode(module)]);
  return sha256(
    toJson({ ...published(definition), bases: undefined, readers: readers.filter(isChosen), modules: code }),
  );
}
