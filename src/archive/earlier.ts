import { summaryKey } from '../batch/events.js';
import type { Receipt } from '../batch/receipt.js';
import { UsageError } from '../core/errors.js';
import type { Kept } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { NEWER } from '../core/pipeline/versions.js';
import { withTablesApart } from '../ingest/stations/service-tables.js';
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
    (await load(kept.definition).then(withTablesApart, (error: unknown) => {
      if (error instanceof UsageError) return undefined;
      throw error;
    }));
  if (!pipeline || pipeline.hash !== kept.hash) return undefined;
  const advice = `${folder.path} goes on with the versions that made it; for the newest, use --update`;
  return pipeline.notices.some((notice) => notice.includes(NEWER))
    ? { ...pipeline, notices: [...pipeline.notices, advice] }
    : pipeline;
}

/** The pipeline as the folder goes on with it: with that folder's versions, and its writers too. */
export async function continuing(given: Pipeline, folder: RunFolder): Promise<Pipeline> {
  const asked = withTablesApart(given);
  const { reload } = asked;
  const isOther = reload && folder.kept()?.hash !== asked.hash;
  return withEarlierWriters((isOther && (await withVersionsOf(folder, (keep) => reload({}, keep)))) || asked, folder);
}

/** The pipeline with the writers that the folder's earlier runs used too, so that their files are kept up to date. */
export function withEarlierWriters(pipeline: Pipeline, folder: RunFolder): Pipeline {
  const { definition, registry } = pipeline;
  const earlier = folder.writers().flatMap((use) => {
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

/** Counts the records of earlier runs that lack some of this pipeline's writers or event stages. */
export function lackingWriters({ definition }: Pipeline): { add(receipt: Receipt): void; warnings(): string[] } {
  const wanted = [...definition.write.map(({ use }) => use), ...(definition.events ?? []).map(summaryKey)];
  const lacking = new Map<string, number>();
  return {
    add({ writers }) {
      for (const use of wanted) if (!writers.includes(use)) lacking.set(use, (lacking.get(use) ?? 0) + 1);
    },
    warnings: () =>
      [...lacking].map(
        ([use, count]) =>
          `the output of ${use} leaves out ${count} of the folder's recordings, which earlier runs made without it; --update adds them, and also makes them again with the newest stages`,
      ),
  };
}
