import { summaryKey } from '../batch/events.js';
import type { Receipt } from '../batch/receipt.js';
import { UsageError } from '../core/errors.js';
import type { Kept } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { NEWER } from '../core/pipeline/versions.js';
import type { RunFolder } from './folder.js';

// A run may add to a folder. What was there before must not be lost, doubled or left out in silence.

/** Loads a pipeline with the versions that the folder was made with, if that gives the folder's own pipeline. */
export async function withVersionsOf(
  folder: RunFolder,
  load: (keep: Kept) => Promise<Pipeline>,
): Promise<Pipeline | undefined> {
  const kept = folder.kept();
  const pipeline =
    kept &&
    (await load(kept.definition).catch((error: unknown) => {
      if (error instanceof UsageError) return undefined;
      throw error;
    }));
  if (!pipeline || pipeline.hash !== kept.hash) return undefined;
  const advice = `${folder.path} goes on with the versions that made it; for the newest, use --force or another --out`;
  return pipeline.notices.some((notice) => notice.includes(NEWER))
    ? { ...pipeline, notices: [...pipeline.notices, advice] }
    : pipeline;
}

/** The pipeline as the folder goes on with it: with that folder's versions, and its writers too. */
export async function continuing(asked: Pipeline, folder: RunFolder): Promise<Pipeline> {
  const { reload } = asked;
  const isOther = reload && folder.kept()?.hash !== asked.hash;
  return withEarlierWriters((isOther && (await withVersionsOf(folder, (keep) => reload({}, keep)))) || asked, folder);
}

/** The pipeline with the writers that the folder's earlier runs used too, so that their files are kept up to date. */
export function withEarlierWriters(pipeline: Pipeline, folder: RunFolder): Pipeline {
  const { definition, registry } = pipeline;
  const earlier = folder.writers(pipeline).flatMap((use) => {
    const version = registry.find('writer', use.use)?.version;
    return version && !definition.write.some((own) => own.use === use.use) ? [{ ...use, version }] : [];
  });
  if (earlier.length === 0) return pipeline;
  const names = earlier.map(({ use }) => use).join(', ');
  return {
    ...pipeline,
    definition: { ...definition, write: [...definition.write, ...earlier] },
    notices: [...pipeline.notices, `Also writing ${names}, as earlier runs in ${folder.path} did; --force drops them`],
  };
}

/** What to say if a result takes the place of one from other samples. */
export function replacement(earlier: Receipt | undefined, now: Receipt): string | undefined {
  if (!earlier?.input_digest || earlier.input_digest === now.input_digest) return undefined;
  const lost = [...new Set(earlier.rows.map(({ channel }) => channel))].filter(
    (channel) => !now.rows.some((row) => row.channel === channel),
  );
  const advice = lost.length > 0 ? `, and held ${lost.join(', ')}; give all files of a recording in one run` : '';
  return `${now.id} has replaced an earlier result that was made from other samples${advice}`;
}

/** What to say of the recordings that the folder holds from earlier runs. `made` has this run's ids by input digest. */
export function leftovers(
  folder: RunFolder,
  pipeline: Pipeline,
  ids: ReadonlySet<string>,
  made: ReadonlyMap<string, string>,
): string[] {
  const warnings: string[] = [];
  const { write, events = [] } = pipeline.definition;
  const lacking = new Map<string, number>();
  for (const id of folder.ids().filter((id) => !ids.has(id))) {
    const { input_digest = '', writers = [] } = folder.receipt(id) ?? {};
    if (made.has(input_digest))
      warnings.push(
        `${made.get(input_digest)} has the same samples as ${id}, from an earlier run; the tables now list both`,
      );
    for (const use of [...write.map((one) => one.use), ...events.map(summaryKey)])
      if (!writers.includes(use)) lacking.set(use, (lacking.get(use) ?? 0) + 1);
  }
  return [
    ...warnings,
    ...[...lacking].map(
      ([use, count]) =>
        `the output of ${use} leaves out ${count} of the folder's recordings, which earlier runs made without it; run those again`,
    ),
  ];
}
