import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STATE_FOLDER } from '../../batch/store.js';
import { UsageError } from '../../core/errors.js';
import { toJson } from '../../core/json.js';
import { addSeconds } from '../../core/model/time.js';
import type { RecordSearch } from '../../core/plugins/source.js';
import { sha256 } from '../../core/trail/digest.js';
import { shortfallOf } from './coverage.js';
import type { DataFile, Delivered } from './delivery.js';
import { EVENT_FILE } from './event-file.js';
import { channelId, type Sensor } from './sensors.js';

/** What was last asked of a centre for one sensor, and all that it has given. */
interface Entry {
  readonly centre: string;
  readonly recipe: string;
  readonly asked_ms: number;
  readonly window_ms: readonly [number, number];
  readonly files: Record<string, { size: number; sha256: string } & Partial<Omit<DataFile, 'name' | 'bytes'>>>;
}

const LEDGER = `${STATE_FOLDER}/fetched.json`;
const VERSION = 1;
/** What a centre lacks this long after an earthquake is unlikely to come. */
const SETTLED_MS = 7 * 86_400_000;
/** A revised origin moves the window a little, which is no reason to fetch it all again. */
const SAME_WINDOW_S = 5;

const toMs = (time_ns: bigint) => Number(time_ns / 1_000_000n);

/** One event's files, and a ledger of them. Files are added or grow, and are never removed. */
export class EventFolder {
  private readonly sensors: Map<string, Entry>;

  constructor(readonly path: string) {
    const { version = VERSION, sensors = {} } = this.ledger();
    if (version > VERSION) throw new UsageError(`${path} was fetched by a later groundline (format ${version})`);
    this.sensors = new Map(Object.entries(sensors));
  }

  /** The search, with a window that also holds the earlier ones, so that no record gets shorter. */
  widened(search: RecordSearch): RecordSearch {
    let { start_ns, end_ns } = search;
    for (const { window_ms } of this.sensors.values()) {
      const [from_ns, to_ns] = window_ms.map((time_ms) => BigInt(time_ms) * 1_000_000n);
      if (from_ns > search.end_ns || to_ns < search.start_ns) continue;
      if (from_ns < addSeconds(start_ns, SAME_WINDOW_S)) start_ns = from_ns;
      if (to_ns > addSeconds(end_ns, -SAME_WINDOW_S)) end_ns = to_ns;
    }
    return { ...search, start_ns, end_ns };
  }

  /** The sensors that have data here. */
  held(): string[] {
    return [...this.sensors.keys()].filter((id) => this.dataOf(id).length > 0).sort();
  }

  /** The centre whose data of this sensor are here. */
  centreOf(id: string): string | undefined {
    return this.dataOf(id).length > 0 ? this.sensors.get(id)?.centre : undefined;
  }

  /** The channels that the sensor has, and the folder has not. */
  lacking({ id, channels }: Sensor): string[] {
    const here = this.dataOf(id).flatMap((file) => file.channels ?? []);
    return channels.map(({ channel }) => channel).filter((code) => !here.some(({ channel }) => channel === code));
  }

  /** The channels here that do not fill the window, and how. */
  short(search: RecordSearch): { what: string; reason: string }[] {
    return this.held()
      .flatMap((id) => this.dataOf(id))
      .flatMap(({ channels, coverage }) => {
        const reason = coverage && shortfallOf(coverage, search);
        return channels && reason ? { what: channelId(channels[0]), reason } : [];
      });
  }

  isWhole(sensor: Sensor): boolean {
    return this.lacking(sensor).length === 0 && this.dataOf(sensor.id).every(({ whole }) => whole);
  }

  /** Whether asking again could bring nothing. With `topUp`, only a whole record is final. */
  isFinal(sensor: Sensor, search: RecordSearch, topUp: boolean): boolean {
    const entry = this.sensors.get(sensor.id);
    if (!entry || !Object.keys(entry.files).every((name) => this.isSound(sensor.id, name))) return false;
    if (entry.centre !== nameOf(sensor)) return false;
    const isHeld = this.centreOf(sensor.id) !== undefined;
    const [from_ms, to_ms] = entry.window_ms;
    if (entry.recipe !== sensor.centre.recipe || from_ms > toMs(search.start_ns) || to_ms < toMs(search.end_ns))
      return false;
    if (isHeld && this.isWhole(sensor)) return true;
    return !topUp && entry.asked_ms > to_ms + SETTLED_MS && (!isHeld || this.lacking(sensor).length === 0);
  }

  /** Files what came, or notes that nothing did. True if there are more samples than before. */
  keep(sensor: Sensor, search: RecordSearch, delivered: Delivered | undefined): boolean {
    const { id } = sensor;
    const sound = Object.entries(this.sensors.get(id)?.files ?? {}).filter(([name]) => this.isSound(id, name));
    const files = Object.fromEntries(sound);
    const put = (name: string, content: string | Uint8Array, facts = {}) => {
      this.write(join(id, name), content);
      files[name] = { size: Buffer.byteLength(content), sha256: sha256(content), ...facts };
    };
    const { data = [], stationXml, credit } = delivered ?? {};
    const better = data.filter(({ name, samples }) => samples > (files[name]?.samples ?? 0));
    for (const { name, whole } of data) if (files[name]) files[name] = { ...files[name], whole };
    // Metadata go first: samples without them would fail a run.
    if (stationXml) put(`${id}.xml`, stationXml);
    for (const { name, bytes, ...facts } of better) put(name, bytes, facts);
    if (credit) {
      const channels = Object.keys(files)
        .sort()
        .flatMap((name) => files[name].channels ?? []);
      const text = JSON.stringify({ format: 'groundline-credit', version: 1, credit, channels }, undefined, 2);
      put(`${id}.credit.json`, `${text}\n`);
    }
    const window_ms = [toMs(search.start_ns), toMs(search.end_ns)] as const;
    this.sensors.set(id, {
      centre: nameOf(sensor),
      recipe: sensor.centre.recipe,
      asked_ms: Date.now(),
      window_ms,
      files,
    });
    return better.length > 0;
  }

  saveLedger(): void {
    this.write(LEDGER, JSON.stringify({ version: VERSION, sensors: Object.fromEntries(this.sensors) }));
  }

  /** Changes when, and only when, something that `run` reads does. */
  digest(): string {
    const hashes = this.held().flatMap((id) =>
      Object.values(this.sensors.get(id)?.files ?? {}).map((file) => file.sha256),
    );
    return sha256(toJson([this.read(EVENT_FILE)?.toString(), hashes.sort()]));
  }

  read(name: string): Buffer | undefined {
    return existsSync(join(this.path, name)) ? readFileSync(join(this.path, name)) : undefined;
  }

  /** Whole or not at all. The scratch file is hidden, so that no run reads what a kill has left. */
  write(name: string, content: string | Uint8Array): void {
    if (this.read(name)?.equals(Buffer.from(content))) return;
    const [scratch, path] = [join(this.path, STATE_FOLDER, 'arriving'), join(this.path, name)];
    for (const file of [scratch, path]) mkdirSync(dirname(file), { recursive: true });
    writeFileSync(scratch, content);
    renameSync(scratch, path);
  }

  private dataOf(id: string) {
    const files = Object.entries(this.sensors.get(id)?.files ?? {});
    return files.flatMap(([name, file]) => (file.samples !== undefined && this.isSound(id, name) ? file : []));
  }

  private isSound(id: string, name: string): boolean {
    const size = statSync(join(this.path, id, name), { throwIfNoEntry: false })?.size;
    return size === this.sensors.get(id)?.files[name].size;
  }

  /** Without a ledger that can be read, everything is asked for again. */
  private ledger(): { version?: number; sensors?: Record<string, Entry> } {
    try {
      return JSON.parse(this.read(LEDGER)?.toString() ?? '{}') ?? {};
    } catch {
      return {};
    }
  }
}

/** The centre that holds the data, which for a router is one of its nodes. */
export const nameOf = ({ centre, channels }: Sensor): string => channels[0].credit?.centre ?? centre.name;
