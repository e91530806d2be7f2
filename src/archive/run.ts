import { randomUUID } from 'node:crypto';
import { checkResources, LocalCrew, type Resources } from '../batch/local.js';
import { Workshop, type Crew, type Done, type Order } from '../batch/processor.js';
import type { Receipt } from '../batch/receipt.js';
import { checkShard, isInShard, type Shard } from '../batch/shard.js';
import { DiskError } from '../batch/store.js';
import { Stopwatch } from '../core/chain/stopwatch.js';
import { messageOf, UsageError } from '../core/errors.js';
import { compareText } from '../core/json.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { Log } from '../core/plugins/services.js';
import type { Override } from '../core/trail/trail.js';
import { groupBy } from '../ingest/group.js';
import { labelOf, nameOf } from '../ingest/library.js';
import { matchOverrides } from '../ingest/overrides/match.js';
import { Planner, readEvents, type Ticket } from '../ingest/plan.js';
import type { FileNote } from '../ingest/scan.js';
import { walk } from '../ingest/walk.js';
import { leftovers, replacement, withEarlierWriters } from './earlier.js';
import { writeRunFile, writeTables, type RunSummary } from './finish.js';
import { RunFolder } from './folder.js';
import { writeShardFile } from './shard-file.js';

export type { RunSummary };

export interface RunOptions extends Resources {
  /** The output folder. */
  readonly out: string;
  /** A file of events. */
  readonly event?: string;
  readonly overrides?: readonly Override[];
  /** Replace the results of a different pipeline. */
  readonly force?: boolean;
  /** Make every recording again, even if nothing of it has changed. */
  readonly redo?: boolean;
  /** Do only this part of the recordings. `index` counts from 1. */
  readonly shard?: Shard;
  /** The `redis://` address of a queue whose workers do the recordings. */
  readonly queue?: string;
  /** Stops the run, which then rejects with the signal's reason. Finished recordings are kept. */
  readonly signal?: AbortSignal;
  readonly log?: Log;
  /** Called after each recording. */
  onProgress?(
    done: number,
    total: number,
    receipt: Pick<Receipt, 'id' | 'rows' | 'warnings'> & { unchanged: boolean },
  ): void;
  /** @internal */
  onScan?(files: number): void;
  /** @internal Called once the headers have been read, before the folder is touched. */
  onPlan?(recordings: number, threads: number): void;
}

/** Runs a pipeline on files, folders and archives, and writes its results to a folder. What is already there is kept. */
export async function runBatch(asked: Pipeline, inputs: readonly string[], options: RunOptions): Promise<RunSummary> {
  const { out, overrides = [], force = false, shard, redo, timeout_s, signal } = options;
  checkResources(options);
  if (shard) checkShard(shard);
  const run = randomUUID();
  const folder = new RunFolder(out);
  const pipeline = force ? asked : withEarlierWriters(asked, folder);
  const { definition, modules } = pipeline;
  const workshop = new Workshop(pipeline, { run, out, definition, modules, redo, timeout_s }, options.log);
  const { wiring } = workshop;
  const [started, log] = [wiring.service('clock').now(), wiring.service('log')];
  folder.check(pipeline, inputs, force);
  wiring.startAll();
  const added = definition.write.slice(asked.definition.write.length).map(({ use }) => use);
  if (added.length > 0) log.info(`Also writing ${added.join(', ')}, as earlier runs in ${out} did; --force drops them`);

  const [phases, work] = [new Stopwatch(), new Stopwatch()];
  const events = await readEvents(options.event, workshop.library);
  const planner = new Planner(wiring, events);
  const local = new LocalCrew(workshop, options, log);
  const queue =
    options.queue === undefined
      ? undefined
      : await (await import('../batch/queue/dispatcher.js')).Dispatcher.connect(options.queue, log);
  try {
    const all = await phases.time('scan', async () => {
      let count = 0;
      for await (const { files, inventory } of local.scan(walk(inputs, out))) {
        signal?.throwIfAborted();
        planner.add(inventory);
        count += files;
        options.onScan?.(count);
      }
      return planner.tickets();
    });
    const { matched, warnings } = matchOverrides(overrides, all);
    for (const warning of warnings) log.warn(warning);
    const overridesOf = new Map(groupBy(matched, ({ record }) => record).map((group) => [group[0].record, group]));
    const tickets = all.filter(({ id }) => isInShard(id, shard)).sort((a, b) => a.place - b.place);
    const unreadable = planner.unreadable.filter(({ address }) => isInShard(nameOf(address), shard));
    if (queue) await local.close();
    const crew = queue ?? (await local.crewFor(tickets.length));
    const { threads } = local;
    options.onPlan?.(tickets.length, threads);

    return await folder.use(pipeline, { run, force, log }, async () => {
      const counts = { recordings: tickets.length, ok: 0, rejected: 0, failed: 0 };
      const count = ({ rows }: Receipt) => rows.forEach(({ status }) => counts[status]++);
      let [done, unchanged] = [0, 0];
      const orderOf = (ticket: Ticket) => ({ job: planner.job(ticket), overrides: overridesOf.get(ticket.id) ?? [] });
      const made = new Map<string, string>();
      const warn = (warning: string) => {
        warnings.push(warning);
        log.warn(warning);
      };
      const keep = ({ id }: Ticket, { parcel, times }: Done) => {
        const earlier = parcel === undefined ? undefined : folder.earlier(id);
        const receipt = parcel === undefined ? folder.receipt(id) : folder.accept(run, parcel);
        if (!receipt) throw new Error(`the receipt of ${id} was removed from ${out} during the run`);
        const replaced = replacement(earlier, receipt);
        if (replaced) warn(replaced);
        if (receipt.input_digest) made.set(receipt.input_digest, id);
        count(receipt);
        work.add(times);
        if (parcel === undefined) unchanged++;
        options.onProgress?.(++done, tickets.length, { ...receipt, unchanged: parcel === undefined });
      };
      const fail = async (ticket: Ticket, reason: string): Promise<Done> => {
        const receipt = await workshop.failure(planner.job(ticket), reason);
        const parcel = folder.parcel(run);
        parcel.seal(receipt);
        return { parcel: parcel.name, times: {} };
      };
      queue?.open(workshop.setup);
      await phases.time('recordings', () => drive(crew, tickets, { orderOf, keep, fail }, signal));

      leftovers(folder, pipeline, new Set(tickets.map(({ id }) => id)), made).forEach(warn);

      const strays: Receipt[] = [];
      for (const { address, reason } of unreadable)
        strays.push(await workshop.failure({ id: nameOf(address), sources: [] }, `${nameOf(address)}: ${reason}`));
      strays.forEach(count);
      await phases.time('tables', () => writeTables(folder, wiring, strays));
      const summary = { counts, unchanged, skipped: listed(planner.skipped), unreadable: listed(unreadable) };
      const times_s = { elapsed: phases.times, work: work.times };
      await writeRunFile(wiring, started, { ...summary, warnings, threads, shard, times_s });
      if (shard) {
        const whole = [
          all.map(({ id }) => id),
          planner.unreadable.map(({ address }) => nameOf(address)).sort(),
          events?.map(({ value }) => value),
        ];
        const ids = tickets.map(({ id }) => id);
        await writeShardFile(folder, pipeline, { shard, ids, strays, summary, warnings, times_s }, whole, matched);
      }
      return summary;
    });
  } finally {
    planner.close();
    await local.close();
    await queue?.close();
  }
}

interface Handlers {
  orderOf(ticket: Ticket): Order;
  keep(ticket: Ticket, done: Done): void;
  fail(ticket: Ticket, reason: string): Promise<Done>;
}

/** Keeps the crew busy until all is done or the run must stop, and then dismisses it. */
async function drive(crew: Crew, tickets: readonly Ticket[], handlers: Handlers, signal?: AbortSignal): Promise<void> {
  const line = tickets.values();
  let isOver = false;
  const lane = async () => {
    for (const ticket of line) {
      const done = await crew.process(handlers.orderOf(ticket)).catch((error: unknown) => {
        if (isOver || error instanceof UsageError || error instanceof DiskError) throw error;
        return handlers.fail(ticket, messageOf(error));
      });
      if (isOver) return;
      handlers.keep(ticket, done);
    }
  };
  let stop = () => {};
  const stopped = new Promise<void>((resolve) => signal?.addEventListener('abort', (stop = () => resolve())));
  const lanes = signal?.aborted ? [] : Array.from({ length: crew.capacity }, lane);
  try {
    await Promise.race([Promise.all(lanes), stopped]);
    signal?.throwIfAborted();
  } finally {
    isOver = true;
    signal?.removeEventListener('abort', stop);
    await crew.close();
    await Promise.allSettled(lanes);
  }
}

function listed(notes: readonly FileNote[]): RunSummary['skipped'] {
  return notes
    .map(({ address, reason }) => ({ file: labelOf(address), reason }))
    .sort((a, b) => compareText(a.file, b.file));
}
