import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { continuing } from '../../archive/earlier.js';
import { RunFolder } from '../../archive/folder.js';
import { FolderMutex } from '../../archive/mutex.js';
import { writeWhole } from '../../archive/write-whole.js';
import { checkResources } from '../../batch/local.js';
import { STATE_FOLDER } from '../../batch/store.js';
import { UsageError } from '../../core/errors.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { withTablesApart } from '../../ingest/stations/service-tables.js';
import type { Centre } from '../fetch/centres.js';
import { SILENT, stateOf } from '../fetch/fetch-event.js';
import { checkScope, checkSearch } from '../fetch/scope.js';
import { checkRanges, Session, type Missing } from '../fetch/session.js';
import type { WatchOptions } from './options.js';
import { mostUrgent, NEVER_MS, nextVisit_ms, takeListing } from './schedule.js';
import { WatchState, type Followed } from './state.js';
import { Visit } from './visit.js';

const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000];
const DEFAULTS = { min_magnitude: 4, poll_s: 60, follow_days: 7 };

/** Polls a catalogue, and keeps an archive up to date with it until `signal` stops it. With `once`, tells whether all went well. */
export async function watch(pipeline: Pipeline, options: WatchOptions): Promise<boolean> {
  checkScope(options);
  checkSearch(options);
  checkResources(options);
  checkRanges(options, { poll_s: [0.01, 86_400], follow_days: [0, 366] });
  const { out, raw = `${resolve(out)}-raw`, since_ns } = options;
  return Session.during(options, pipeline, async (session) => {
    const [catalog] = session.catalogs('events');
    if (!catalog.source.event)
      throw new UsageError(`${catalog.label} cannot find an event by its id, which a watch needs`);
    const [own, archive] = [join(stateOf(out), 'watch'), new RunFolder(out)];
    mkdirSync(own, { recursive: true });
    stateOf(raw);
    archive.check(await continuing(withTablesApart(pipeline), archive), [raw], 'add');
    for (const file of [options.overridesFile, options.stationsFile, options.publisherFile])
      if (file !== undefined && !existsSync(file)) throw new UsageError(`${file}: no such file`);
    const lock = await FolderMutex.take(own, options.log ?? SILENT);
    try {
      const since_ms = since_ns === undefined ? undefined : Number(since_ns / 1_000_000n);
      const state = new WatchState(join(own, 'state.json'), since_ms, Date.now() - HOUR_MS);
      return await new Watcher(pipeline, session, catalog, state, { ...options, raw }).run();
    } finally {
      lock.release();
    }
  });
}

class Watcher {
  private readonly poll_ms: number;
  private readonly follow_ms: number;
  /** Why the last search failed. */
  private outage?: string;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly session: Session,
    private readonly catalog: Centre,
    private readonly state: WatchState,
    private readonly options: WatchOptions & { readonly raw: string },
  ) {
    this.poll_ms = 1000 * (options.poll_s ?? DEFAULTS.poll_s);
    this.follow_ms = DAY_MS * (options.follow_days ?? DEFAULTS.follow_days);
  }

  async run(): Promise<boolean> {
    const { once, signal, out, raw, onReport } = this.options;
    const { stored } = this.state;
    onReport?.('start', { out, raw, since: new Date(stored.since_ms).toISOString(), following: stored.events.length });
    // Whatever has happened meanwhile is looked at now.
    for (const event of stored.events) if (event.due_ms !== NEVER_MS) event.due_ms = Math.min(event.due_ms, Date.now());
    for (;;) {
      await this.poll();
      const polled_ms = Date.now();
      // However many events are due, a search is not put off for more than one of them.
      do {
        const event = mostUrgent(stored.events, polled_ms);
        if (!event) break;
        await this.visit(event);
      } while (once || Date.now() < polled_ms + this.poll_ms);
      const isWell = this.writeStatus();
      if (once) return isWell;
      await sleep(Math.max(0, polled_ms + this.poll_ms - Date.now()), undefined, { signal });
    }
  }

  /** Each search reaches back beyond the last that succeeded, for events that were listed late or have grown. */
  private async poll(): Promise<void> {
    const { stored } = this.state;
    const { min_magnitude = DEFAULTS.min_magnitude, region, log, onReport } = this.options;
    const [now_ms, reach_ms] = [Date.now(), Math.max(HOUR_MS, this.follow_ms)];
    const { since_ms, begun_ms = now_ms, polled_ms = now_ms } = stored;
    // For its first hour a watch searches all the way back, so that a drill can play it an old earthquake.
    const from_ms = polled_ms < begun_ms + HOUR_MS ? since_ms : Math.max(since_ms, polled_ms - reach_ms);
    // This machine's clock may be slow.
    const [start_ns, end_ns] = [from_ms, now_ms + HOUR_MS].map((time_ms) => BigInt(Math.floor(time_ms)) * 1_000_000n);
    try {
      const missing: Missing[] = [];
      const context = this.session.contextFor(missing, () => {});
      const listed = await this.catalog.source.events?.({ start_ns, end_ns, min_magnitude, region }, context);
      if (missing.length > 0) throw new Error(`${missing[0].what}: ${missing[0].reason}`);
      // What is done, and beyond the search, cannot come again.
      stored.events = stored.events.filter(({ due_ms, origin_ms }) => due_ms !== NEVER_MS || origin_ms >= from_ms);
      for (const { id, origin_ms } of takeListing(stored.events, listed ?? [], now_ms))
        onReport?.('found', { id, origin: new Date(origin_ms).toISOString() });
      if (this.outage) log?.info(`${this.catalog.label} answers again`);
      [stored.begun_ms, stored.polled_ms, this.outage] = [begun_ms, now_ms, undefined];
    } catch (error) {
      const reason = this.session.reasonOf(error);
      if (reason !== this.outage) log?.warn(`the search for events failed, and will be made up for: ${reason}`);
      this.outage = reason;
    }
    this.state.save();
  }

  private async visit(event: Followed): Promise<void> {
    this.writeStatus(event.id);
    try {
      await new Visit(event, this.pipeline, this.session, this.state, this.options).make();
      event.problem = undefined;
    } catch (error) {
      event.problem = this.session.reasonOf(error);
      this.options.log?.warn(`${event.id} will be tried again: ${event.problem}`);
    }
    event.due_ms = nextVisit_ms(event, Date.now(), this.poll_ms, this.follow_ms);
    this.state.save();
  }

  /** Returns whether all is well. */
  private writeStatus(working_on?: string): boolean {
    const { out, status = join(out, STATE_FOLDER, 'status.json') } = this.options;
    const { polled_ms, events } = this.state.stored;
    const timeOf = (time_ms = NEVER_MS) => (time_ms === NEVER_MS ? null : new Date(time_ms).toISOString());
    const ok = !this.outage && events.every(({ problem }) => !problem);
    const facts = {
      format: 'groundline-watch-status',
      version: 1,
      ok,
      pid: process.pid,
      time: timeOf(Date.now()),
      last_search: timeOf(polled_ms),
      problem: this.outage,
      working_on,
      memory_mb: Math.round(process.memoryUsage.rss() / 2 ** 20),
      events: events.map(({ id, origin_ms, sensors, processed, withdrawal, vanished, problem, due_ms }) => ({
        id,
        origin: timeOf(origin_ms),
        state: withdrawal ? 'withdrawn' : vanished ? 'vanished' : processed ? 'processed' : 'waiting',
        sensors,
        problem,
        next_visit: timeOf(due_ms),
      })),
    };
    writeWhole(status, `${JSON.stringify(facts, undefined, 2)}\n`);
    return ok;
  }
}
