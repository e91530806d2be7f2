import { randomUUID } from 'node:crypto';
import { deliverStrays } from '../batch/deliver.js';
import { UsageError } from '../core/errors.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import type { Log } from '../core/plugins/services.js';
import { nearest } from '../core/text/suggest.js';
import { safePart } from '../ingest/identity.js';
import { continuing } from './earlier.js';
import { RunFolder } from './folder.js';
import { some } from './foreign.js';
import { Intake } from './intake.js';

export interface WithdrawOptions {
  readonly reason: string;
  readonly log?: Log;
}

/** The records of a folder that a name stands for: a record's id or volume, or the id of their event. */
export function recordsNamed(out: string, name: string): string[] {
  return named(name, allIds(new RunFolder(out)));
}

/**
 * Takes records out of a folder's tables, and keeps later runs from making them again. Their files are set aside.
 * `pipeline` is the folder's own, whose writers make the tables. Returns the records' ids.
 */
export async function withdraw(
  pipeline: Pipeline,
  out: string,
  names: readonly string[],
  { reason, log }: WithdrawOptions,
): Promise<string[]> {
  if (!reason?.trim()) throw new UsageError('a withdrawal needs a reason, which is kept with it');
  const folder = new RunFolder(out);
  const successorOf = (id: string) => folder.retired.get(id)?.successor;
  for (const found of names.map((name) => resolved(folder, [name])).filter((ids) => ids.every(successorOf)))
    throw new UsageError(`${found[0]} is superseded by ${successorOf(found[0])}; withdraw that one`);
  const ids = resolved(folder, names).filter((id) => !successorOf(id));
  await changing(pipeline, folder, log, (now) => {
    const date = now.toISOString().slice(0, 10);
    return folder.retired.change(ids.map((record) => ({ record, status: 'withdrawn', reason: reason.trim(), date })));
  });
  return ids;
}

/**
 * Brings withdrawn or superseded records back, and returns their ids. If the folder has gone on to another pipeline
 * since they left, it then `isUpdating`, and has no tables until an update has made them again.
 */
export async function restore(pipeline: Pipeline, out: string, names: readonly string[], log?: Log): Promise<string[]> {
  const folder = new RunFolder(out);
  const { retired } = folder;
  const ids = resolved(folder, names).filter((id) => retired.get(id));
  // The tables may be all that a killed command has left undone.
  if (ids.length === 0 && folder.has('run.json')) throw new UsageError(`${names.join(', ')}: not withdrawn`);
  const broken = ids.filter((id) => retired.get(id)?.status === 'deleted' && !retired.isComplete(id));
  if (broken.length > 0)
    throw new UsageError(`files of ${some(broken)} were deleted; put them back, or run the inputs again`);
  await changing(pipeline, folder, log, async () => {
    if (ids.some((id) => retired.isOutdated(id))) await folder.setUpdating(true);
    await retired.change([], ids);
  });
  return ids;
}

/** Throws unless each name stands for some record. */
function resolved(folder: RunFolder, names: readonly string[]): string[] {
  folder.own();
  const known = allIds(folder);
  const ids = names.flatMap((name) => {
    const found = named(name, known);
    if (found.length > 0) return found;
    const guess = nearest(name, known);
    throw new UsageError(`${folder.path} has no record or event "${name}".${guess ? ` Did you mean "${guess}"?` : ''}`);
  });
  return [...new Set(ids)];
}

/** Makes a change while it holds the folder, and then writes the tables. */
async function changing(
  asked: Pipeline,
  folder: RunFolder,
  log: Log | undefined,
  change: (now: Date) => Promise<void>,
): Promise<void> {
  const [pipeline, run] = [await continuing(asked, folder), randomUUID()];
  folder.check(pipeline, [], 'amend');
  return Wiring.during(pipeline, { store: folder.store, log }, async (wiring) => {
    for (const use of pipeline.definition.write) await wiring.writer(use);
    const intake = await Intake.start(folder, wiring, run);
    return intake.during('amend', async () => {
      const { skipped = [], unreadable = [] } = folder.lastRun() ?? {};
      await change((await wiring.service('clock')).now());
      if (folder.isUpdating) return;
      await intake.noticeLosses(true);
      for (const id of folder.ids()) intake.keep(id, { times: {} });
      await intake.finish(await deliverStrays(unreadable, wiring), { skipped, unreadable }, {});
    });
  });
}

function allIds(folder: RunFolder): string[] {
  const { retired } = folder;
  return [...new Set([...folder.ids(), ...retired.shelved(), ...retired.all().map(({ record }) => record)])].sort();
}

function named(name: string, ids: readonly string[]): string[] {
  const id = name.trim().replace(/^.*[\\/](?=.*\.h5$)|\.h5$/g, '');
  const event = safePart(id);
  return ids.includes(id) ? [id] : ids.filter((one) => one.split('.')[4]?.replace(/_\d{8}T\d{6}_\d+$/, '') === event);
}
