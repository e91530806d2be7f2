import { UsageError } from '../core/errors.js';
import { compareText, defined, toJson } from '../core/json.js';
import type { Earthquake } from '../core/model/earthquake.js';
import type { ChannelEpoch } from '../core/model/station.js';
import { stepsOf } from '../core/pipeline/definition.js';
import { providerOf } from '../core/pipeline/pipeline.js';
import type { Wiring } from '../core/plugins/container.js';
import { completed } from '../core/plugins/registry.js';
import { declaredBy } from '../core/plugins/stage.js';
import { digestValue } from '../core/trail/digest.js';
import type { Trail } from '../core/trail/trail.js';
import { pointOf } from '../signal/geodesy.js';
import { Catalog } from './catalog.js';
import { epochFinder } from './epochs.js';
import { SLOW_CLOCK_S } from './events.js';
import { groupBy, groupRecordings, selectTraces } from './group.js';
import { eventsHeld } from './held-events.js';
import { recordingId, sensorKey, timePart } from './identity.js';
import { labelOf, type Address, type Library } from './library.js';
import { scan, type Entry, type FileNote, type Inventory, type Sidecar } from './scan.js';
import { Spool } from './spool.js';

export interface Source extends Entry {
  readonly epochs: readonly Sidecar<ChannelEpoch>[];
}

/** One recording, not yet loaded. Plain data, so that it can go to a worker. */
export interface Job {
  readonly id: string;
  readonly sources: readonly Source[];
  readonly event?: Earthquake;
  /** The file that the event came from, if not a trace's own. */
  readonly eventFile?: Address;
  readonly warnings: readonly string[];
  /** Warnings that put the recording in doubt, by their codes. */
  readonly warn?: Readonly<Record<string, string>>;
  readonly answers?: Trail['answers'];
}

/** What stays in memory of a job. */
export interface Planned {
  readonly id: string;
  readonly sources: readonly { readonly channel: string }[];
  readonly start_ns: bigint;
  /** The place of its first trace among the inputs. Neighbours share a volume or an archive. */
  readonly place: number;
  readonly number: number;
}

export interface PlanOptions {
  /** A file of events, in any format that a reader knows. */
  readonly event?: string;
}

/** Works out from headers alone which recordings the inputs hold. For a few: it returns them all, in order of id. */
export async function plan(
  inputs: readonly string[],
  wiring: Wiring,
  library: Library,
  options: PlanOptions = {},
): Promise<{ jobs: Job[]; skipped: FileNote[]; unreadable: FileNote[] }> {
  const planner = new Planner(wiring, await readEvents(options.event, library));
  try {
    planner.add(await scan(inputs, library));
    const jobs = (await planner.planned()).map((one) => planner.job(one));
    return { jobs, skipped: planner.skipped, unreadable: planner.unreadable };
  } finally {
    planner.close();
  }
}

/** Groups traces into jobs. Both wait on disk, so that an archive of any size can be planned. */
export class Planner {
  readonly skipped: FileNote[] = [];
  readonly unreadable: FileNote[] = [];
  private readonly epochs: Sidecar<ChannelEpoch>[] = [];
  /** By file and content: the parts of a volume repeat its events. */
  private readonly events = new Map<string, Sidecar<Earthquake>>();
  private readonly entries = new Spool<Entry>();
  private readonly bySensor = new Map<string, number[]>();
  private readonly jobs = new Spool<Job>();
  private readonly isolates: boolean;

  /** `given` events replace those among the inputs. */
  constructor(
    private readonly wiring: Wiring,
    readonly given?: readonly Sidecar<Earthquake>[],
  ) {
    this.isolates = isolates(wiring.pipeline);
  }

  add(inventory: Inventory): void {
    for (const entry of inventory.entries) {
      const [key, number] = [sensorKey(entry), this.entries.put(entry)];
      if (!this.bySensor.get(key)?.push(number)) this.bySensor.set(key, [number]);
    }
    for (const epoch of inventory.epochs) this.epochs.push(epoch);
    for (const event of inventory.events) this.events.set(toJson([labelOf(event.address), event.value]), event);
    for (const note of inventory.skipped) this.skipped.push(note);
    for (const note of inventory.unreadable) this.unreadable.push(note);
  }

  /** In order of id. Call it once, when all has been added. */
  async planned(): Promise<Planned[]> {
    const epochsOf = epochFinder(this.epochs);
    const catalog = new Catalog(this.given ?? [...this.events.values()]);
    const planned: Planned[] = [];
    const unused = new Map<string, FileNote>();
    const channelLists = new Map<string, Planned['sources']>();

    for (const numbers of this.bySensor.values()) {
      const places = new Map(numbers.map((number) => [this.entries.get(number), number]));
      for (const group of groupRecordings([...places.keys()])) {
        const { chosen, passed } = selectTraces(group, this.wiring.pipeline.definition.read);
        for (const [{ address }, reason] of passed) unused.set(labelOf(address), { address, reason });
        if (chosen.length === 0) continue;
        const jobs = await this.jobsOf(
          chosen.map((entry) => ({ ...entry, epochs: epochsOf(entry) })),
          catalog,
        );
        const channels = chosen.map(({ channel }) => ({ channel }));
        const sources = channelLists.get(toJson(channels)) ?? channels;
        channelLists.set(toJson(channels), sources);
        const [start_ns, place] = [spanOf(chosen).start_ns ?? 0n, places.get(chosen[0]) ?? 0];
        for (const job of jobs) planned.push({ id: job.id, sources, start_ns, place, number: this.jobs.put(job) });
      }
    }
    for (const one of unused.size > 0 ? planned : [])
      for (const { address } of this.job(one).sources) unused.delete(labelOf(address));
    for (const note of unused.values()) this.skipped.push(note);
    this.bySensor.clear();
    this.entries.close();
    return withUniqueIds(planned);
  }

  job({ id, number }: Planned): Job {
    return { ...this.jobs.get(number), id };
  }

  close(): void {
    this.entries.close();
    this.jobs.close();
  }

  /** One job, or one for each earthquake that a continuous file holds. */
  private async jobsOf(sources: readonly Source[], catalog: Catalog): Promise<Job[]> {
    const query = {
      header: (sources.find(({ event }) => event?.id) ?? sources.find(({ event }) => event))?.event,
      ...spanOf(sources),
    };
    const { header, start_ns, end_ns } = query;
    const addresses = sources.map(({ address }) => address);
    const match = catalog.match(query, addresses, this.isolates ? SLOW_CLOCK_S : 0);
    const answer = await (await this.wiring.service('events')).find(query);
    const answers = providerOf(this.wiring.pipeline, 'events') && { events: digestValue(answer) };
    const merged = (...events: (Earthquake | undefined)[]) =>
      events.some(Boolean) ? (Object.assign({}, ...events.map(defined)) as Earthquake) : undefined;

    // A header names its earthquake, unless --event names only others that the record holds.
    const isNamed = header?.id !== undefined || header?.time_ns !== undefined;
    const isOpen = this.isolates && (!isNamed || (this.given && !match.event));
    const site = sources.flatMap(
      ({ point, epochs }) => point ?? epochs.flatMap(({ value }) => pointOf(value.site) ?? []),
    )[0];
    const held =
      isOpen && start_ns !== undefined && end_ns !== undefined
        ? eventsHeld(catalog.around(start_ns, end_ns), start_ns, end_ns, site)
        : [];
    if (held.length > 0)
      return held.map(({ event, overlap }) => ({
        id: recordingId(sources[0], event.id, held.length > 1 ? event.time_ns : start_ns),
        sources,
        event: !isNamed && held.length === 1 ? merged(header, answer, event) : event,
        eventFile: catalog.fileOf(event, addresses),
        answers,
        warnings: [],
        ...(overlap && { warn: { overlap } }),
      }));

    const event = merged(header, answer, match.event);
    // Events that merely lie among the inputs need not be this record's.
    const warning = this.given || match.event ? match.warning : undefined;
    const isDoubt = match.event && (this.wiring.pipeline.definition.engine ?? 1) > 1;
    return [
      {
        id: recordingId(sources[0], event?.id, start_ns),
        sources,
        event,
        eventFile: match.file,
        answers,
        warnings: warning ? [warning] : [],
        ...(warning && isDoubt && { warn: { 'event-mismatch': warning } }),
      },
    ];
  }
}

/** Whether a step will cut each recording down to its own earthquake. */
function isolates({ definition, registry }: Wiring['pipeline']): boolean {
  return stepsOf(definition.steps).some(({ step }) => {
    const stage = registry.find('stage', step.use, step.version);
    return stage && declaredBy(stage, completed(stage, step.options)).sets('event_window_s');
  });
}

/** The events of `--event`. */
export async function readEvents(
  path: string | undefined,
  library: Library,
): Promise<Sidecar<Earthquake>[] | undefined> {
  if (path === undefined) return undefined;
  const { events, unreadable } = await scan([path], library);
  for (const { address, reason } of unreadable) throw new UsageError(`--event ${labelOf(address)}: ${reason}`);
  if (events.length === 0) throw new UsageError(`--event ${path}: it holds no event`);
  return events;
}

function spanOf(entries: readonly Entry[]): { start_ns?: bigint; end_ns?: bigint } {
  const times = entries
    .flatMap(({ start_ns, end_ns }) => [start_ns ?? [], end_ns ?? []].flat())
    .sort((a, b) => Number(a - b));
  return { start_ns: times.at(0), end_ns: times.at(-1) };
}

/** One sensor may have triggered twice on one event. Case is ignored, as some file systems do. */
function withUniqueIds(planned: readonly Planned[]): Planned[] {
  return groupBy(planned, ({ id }) => id.toLowerCase())
    .flatMap((twins) =>
      twins.length === 1
        ? twins
        : twins
            .sort((a, b) => Number(a.start_ns - b.start_ns) || compareText(a.id, b.id))
            .map((twin, i) => ({ ...twin, id: `${twin.id}_${timePart(twin.start_ns)}_${i + 1}` })),
    )
    .sort((a, b) => compareText(a.id, b.id));
}
