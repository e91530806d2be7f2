import { join } from 'node:path';
import { runBatch } from '../../archive/run.js';
import { recordsNamed, restore, withdraw } from '../../archive/withdraw.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { EventFolder } from '../fetch/event-folder.js';
import { fetchEvent, requestLog, type Found } from '../fetch/fetch-event.js';
import { findEvent } from '../fetch/fetch.js';
import type { Session } from '../fetch/session.js';
import { runCommand } from './command.js';
import { heirsOf, recordsOf } from './heirs.js';
import type { WatchOptions } from './options.js';
import type { Followed, WatchState } from './state.js';

const WITHDRAWN = 'withdrawn';
const RECORDING_S = 600;

/** Brings one event in the archive up to date. Every step can be repeated. */
export class Visit {
  constructor(
    private readonly event: Followed,
    private readonly pipeline: Pipeline,
    private readonly session: Session,
    private readonly state: WatchState,
    private readonly options: WatchOptions & { readonly raw: string },
  ) {}

  /** Throws what went wrong, after doing all that could be done. */
  async make(): Promise<void> {
    const { event } = this;
    const found = event.withdrawal ? undefined : await this.lookUp();
    if (found?.event.deleted) event.withdrawal = 'the catalogue has deleted the event';
    if (event.withdrawal) await this.withdraw(event.withdrawal);
    const faults = found && !event.withdrawal ? await this.fetch(found) : [];
    if (!event.withdrawal) await this.process();
    await this.announce();
    if (faults.length > 0) throw new Error(faults.slice(0, 5).join('; '));
  }

  private async lookUp(): Promise<Found | undefined> {
    const { event, session, options } = this;
    const catalog = session.catalogs('events').slice(0, 1);
    const found = await findEvent(session, catalog, event.names[0], requestLog(join(options.raw, event.id)));
    if (!found && event.listing)
      throw new Error(`the catalogue lists ${event.names[0]}, but does not find it by that id`);
    if (!found && !event.vanished) {
      const { own, superseded } = recordsOf(options.out, event);
      const fate =
        superseded.length === 0
          ? 'its records stay'
          : `another event's have superseded ${superseded.length} of its ${own.length + superseded.length} records`;
      options.log?.warn(`${event.id} has vanished from the catalogue, which does not say that it was deleted; ${fate}`);
    }
    event.vanished = !found || undefined;
    return found;
  }

  private async fetch(found: Found): Promise<string[]> {
    const { event, options } = this;
    const place = { out: options.raw, id: event.id };
    const { held, fetched, missing, short } = await fetchEvent(this.session, found, place, {
      ...options,
      top_up: true,
    });
    event.sensors = held.length;
    this.report('fetched', { sensors: held.length, new: fetched.length, missing, short });
    return missing.filter(({ failed }) => failed).map(({ what, reason }) => `${what}: ${reason}`);
  }

  private async process(): Promise<void> {
    const {
      out,
      raw,
      jobs = 'auto',
      memory_mb,
      log,
      signal,
      overridesFile,
      stationsFile,
      publisherFile,
    } = this.options;
    const folder = new EventFolder(join(raw, this.event.id));
    const digest = folder.digest();
    if (folder.held().length === 0 || digest === this.event.processed) return;
    // Until the run ends, the archive is in no state that a digest names.
    this.event.processed = '';
    this.state.save();
    const { counts, unchanged } = await runBatch(this.pipeline, [folder.path], {
      ...{ out, jobs, memory_mb, log, signal, overridesFile },
      stations: stationsFile,
      publisher: publisherFile,
      // A time limit puts even one recording in a worker, whose memory and faults end with the run.
      timeout_s: jobs === 1 ? undefined : RECORDING_S,
    });
    this.event.processed = digest;
    this.state.save();
    this.report('processed', { ...counts, unchanged });
  }

  private async withdraw(reason: string): Promise<void> {
    const { event, options } = this;
    if (event.processed === undefined || event.processed === WITHDRAWN) return;
    const { own } = recordsOf(options.out, event);
    const records = own.length > 0 ? await withdraw(this.pipeline, options.out, own, { reason, log: options.log }) : [];
    const restored = await this.restoreHeirs(own);
    event.processed = WITHDRAWN;
    this.state.save();
    this.report('withdrawn', { reason, records: records.length, restored });
  }

  /** Their events become due, so that the command hears of them. */
  private async restoreHeirs(withdrawn: readonly string[]): Promise<string[]> {
    const { out, log } = this.options;
    const { events, polled_ms = 0 } = this.state.stored;
    const heirs = heirsOf(out, withdrawn, events);
    if (heirs.length === 0) return [];
    for (const event of events)
      if (recordsNamed(out, event.id).some((record) => heirs.includes(record)))
        Object.assign(event, { announced: undefined, due_ms: Math.min(event.due_ms, polled_ms) });
    this.state.save();
    return restore(this.pipeline, out, heirs, log);
  }

  private async announce(): Promise<void> {
    const { command = [], out, signal } = this.options;
    const { id, processed, announced } = this.event;
    if (command.length > 0 && processed !== announced) {
      const change = processed === WITHDRAWN ? 'withdrawn' : 'updated';
      this.report('command', { change, output: await runCommand(command, { id, change, out }, signal) });
    }
    this.event.announced = processed;
  }

  private report(name: string, fields: object): void {
    this.options.onReport?.(name, { id: this.event.id, ...fields });
  }
}
