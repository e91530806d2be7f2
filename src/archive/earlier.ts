import type { Receipt } from '../batch/receipt.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { RunFolder } from './folder.js';

// A run may add to a folder. What was there before must not be lost, doubled or left out in silence.

/** The pipeline with the writers that the folder's earlier runs used too, so that their files are kept up to date. */
export function withEarlierWriters(pipeline: Pipeline, folder: RunFolder): Pipeline {
  const { definition, registry } = pipeline;
  const earlier = folder.writers(pipeline).flatMap((use) => {
    const version = registry.find('writer', use.use)?.version;
    return version && !definition.write.some((own) => own.use === use.use) ? [{ ...use, version }] : [];
  });
  return earlier.length === 0
    ? pipeline
    : { ...pipeline, definition: { ...definition, write: [...definition.write, ...earlier] } };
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
  const lacking = new Map<string, number>();
  for (const id of folder.ids().filter((id) => !ids.has(id))) {
    const { input_digest = '', writers = [] } = folder.receipt(id) ?? {};
    if (made.has(input_digest))
      warnings.push(
        `${made.get(input_digest)} has the same samples as ${id}, from an earlier run; the tables now list both`,
      );
    for (const { use } of pipeline.definition.write)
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
