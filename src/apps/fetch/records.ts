import type { RecordSearch, SourceContext } from '../../core/plugins/source.js';
import { groupBy } from '../../ingest/group.js';
import { Delivery } from './delivery.js';
import { nameOf, type EventFolder } from './event-folder.js';
import { Turns } from './host.js';
import { channelId, type Sensor } from './sensors.js';
import type { Missing, Session } from './session.js';
import { HttpError } from './transport.js';

/** GeoNet takes 60 lines a request. */
const SENSORS_A_REQUEST = 20;
/** For each centre. It bounds the memory. */
const REQUESTS_AT_ONCE = 4;

interface Choices {
  readonly all_sensors?: boolean;
  readonly top_up?: boolean;
  onProgress?(done: number, total: number): void;
}

/** Brings one event's records into its folder: for each station, the first sensor that has data. */
export class Download {
  /** The sensors that have gained samples. */
  readonly gained = new Set<string>();
  private readonly served = new Set<Sensor>();
  private readonly faults = new Map<Sensor, string>();

  constructor(
    private readonly session: Session,
    private readonly context: SourceContext,
    private readonly folder: EventFolder,
    private readonly search: RecordSearch,
    private readonly choices: Choices,
  ) {}

  /** For each station, the sensors that are worth asking for, in their order. */
  queuesOf(sensors: readonly Sensor[]): Sensor[][] {
    return this.stationsOf(sensors).map((all) => {
      const held = all.find((sensor) => this.isHeld(sensor));
      if (!held) return all;
      // One sensor's files never mix two centres, whose responses may differ.
      return all
        .slice(0, all.findLastIndex(({ id }) => id === held.id) + 1)
        .filter((sensor) => (this.folder.centreOf(sensor.id) ?? nameOf(sensor)) === nameOf(sensor))
        .filter((sensor) => !this.folder.isFinal(sensor, this.search, !!this.choices.top_up));
    });
  }

  /** Returns what is still missing. */
  async run(sensors: readonly Sensor[]): Promise<Missing[]> {
    const queues = this.queuesOf(sensors);
    let waiting = queues.filter(({ length }) => length > 0);
    let done = queues.length - waiting.length;
    while (waiting.length > 0) {
      const queueOf = new Map(waiting.map(([first, ...rest]) => [first, rest]));
      const next: Sensor[][] = [];
      const centreOf = (sensor: Sensor) => `${sensor.centre.label} ${nameOf(sensor)}`;
      const work = groupBy(queueOf.keys(), centreOf).flatMap((own) => {
        const turns = new Turns(REQUESTS_AT_ONCE);
        return batchesOf(own).map((batch) =>
          turns.take(async () => {
            await this.ask(batch);
            this.folder.saveLedger();
            for (const sensor of batch) {
              const rest = queueOf.get(sensor) ?? [];
              if (this.served.has(sensor) || rest.length === 0) done++;
              else next.push(rest);
            }
            this.choices.onProgress?.(done, queues.length);
          }),
        );
      });
      await allEnded(work);
      waiting = next;
    }
    return this.stationsOf(sensors).flatMap((all) => this.missingOf(all));
  }

  private stationsOf(sensors: readonly Sensor[]): Sensor[][] {
    return groupBy(sensors, ({ id, station }) => (this.choices.all_sensors ? id : station));
  }

  private isHeld({ id }: Sensor): boolean {
    return this.folder.centreOf(id) !== undefined;
  }

  private async ask(batch: readonly Sensor[], isRepeat = false): Promise<void> {
    let delivery: Delivery;
    try {
      const channels = batch.flatMap((sensor) => sensor.channels);
      const files = (await batch[0].centre.source.download?.(channels, this.search, this.context)) ?? [];
      delivery = await Delivery.of(files, this.search, this.session);
    } catch (error) {
      const reason = this.session.reasonOf(error);
      if (batch.length > 1) return allEnded(batch.map((sensor) => this.ask([sensor])));
      // The client has repeated what it could see fail, but not a reply that turned out to be cut short.
      if (!isRepeat && !(error instanceof HttpError)) return this.ask(batch, true);
      this.faults.set(batch[0], reason);
      return;
    }
    const grown = batch.filter((sensor) => this.keep(sensor, delivery));
    // A reply can end between two records as if it were whole. Its last sensor is then short, and the later ones absent.
    const isLast = ({ channels }: Sensor) => channels.some((channel) => channelId(channel) === delivery.last);
    const doubtful = batch.filter((sensor) =>
      isLast(sensor) ? !this.folder.isWhole(sensor) : this.folder.lacking(sensor).length > 0,
    );
    const isGaining = isRepeat ? grown.length > 0 && doubtful.length < batch.length : delivery.last !== undefined;
    if (isGaining && doubtful.length > 0) await this.ask(doubtful, true);
  }

  private keep(sensor: Sensor, delivery: Delivery): boolean {
    let delivered;
    try {
      delivered = delivery.for(sensor);
    } catch (error) {
      this.faults.set(sensor, this.session.reasonOf(error));
      return false;
    }
    this.faults.delete(sensor);
    if (delivered) this.served.add(sensor);
    const hasGrown = this.folder.keep(sensor, this.search, delivered);
    if (hasGrown) this.gained.add(sensor.id);
    return hasGrown;
  }

  private missingOf(station: readonly Sensor[]): Missing[] {
    const faults = station.flatMap((sensor) => {
      const reason = this.faults.get(sensor);
      const isMadeGood = station.some((other) => other !== sensor && other.id === sensor.id && this.served.has(other));
      return reason === undefined || isMadeGood ? [] : { what: sensor.id, reason, failed: true };
    });
    const held = station.find((sensor) => this.isHeld(sensor));
    if (faults.length > 0) return faults;
    const lacking = held ? this.folder.lacking(held) : [];
    if (held && lacking.length === 0) return [];
    const reason = held
      ? `no data for ${lacking.join(', ')}`
      : `no data at ${[...new Set(station.map(nameOf))].join(', ')}`;
    return [{ what: (held ?? station[0]).id, reason, failed: false }];
  }
}

function batchesOf(sensors: readonly Sensor[]): Sensor[][] {
  const count = Math.ceil(sensors.length / SENSORS_A_REQUEST);
  return Array.from({ length: count }, (_, i) => sensors.slice(i * SENSORS_A_REQUEST, (i + 1) * SENSORS_A_REQUEST));
}

/** Like `Promise.all`, but nothing is still writing when it throws. */
async function allEnded(work: readonly Promise<void>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(work)) if (outcome.status === 'rejected') throw outcome.reason;
}
