import { toJson } from '../core/json.js';
import { hashOfCode, isChosen, type PipelineDefinition } from '../core/pipeline/definition.js';
import { sha256 } from '../core/trail/digest.js';
import type { Override } from '../core/trail/override.js';
import { hashOfFile, nameOf, type Address, type Library } from '../ingest/library.js';
import type { Job } from '../ingest/plan.js';

/**
 * A hash of a recording's own ingredients: its files by name and content, their readers, the metadata and the event
 * that were joined to it, and its overrides. Where the files lie has no say.
 */
export async function hashOfJob(job: Job, overrides: readonly Override[], library: Library): Promise<string> {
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
  return sha256(toJson({ ...definition, bases: undefined, readers: readers.filter(isChosen), modules: code }));
}
