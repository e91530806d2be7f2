import type { Input } from '../core/chain/input.js';
import { isRejection, messageOf } from '../core/errors.js';
import { compareText, defined, toJson } from '../core/json.js';
import { attach, NO_FINDINGS } from '../core/model/components.js';
import type { Component, Dropped } from '../core/model/recording.js';
import type { ChannelEpoch, Site, Station } from '../core/model/station.js';
import type { Wiring } from '../core/plugins/container.js';
import type { Trace } from '../core/plugins/reader.js';
import { digestValue } from '../core/trail/digest.js';
import type { TrailInput } from '../core/trail/trail.js';
import { toComponent } from './component.js';
import { EVENT_LIST, excerpt, type SharedFile } from './excerpt.js';
import { groupBy } from './group.js';
import { plainLocation } from './identity.js';
import { joined } from './join.js';
import { hashOfFile, labelOf, nameOf, type Address, type Library } from './library.js';
import type { Job, Source } from './plan.js';
import { withStation, type StationEntry } from './stations/entry.js';

interface Loaded {
  readonly source: Source;
  readonly trace: Trace;
  readonly component: Component;
}

/** Text formats print about seven digits, or six decimals; integer formats divide the peak into steps. */
const AGREEMENT = { relative: 1e-6, cm_s2: 1e-6, ofPeak: 1e-7 };

/** Loads a job's samples. A component that cannot be read does not take its siblings. */
export async function assemble(job: Job, wiring: Wiring, library: Library, entry?: StationEntry): Promise<Input> {
  return withStation(await assembleFiles(job, wiring, library, entry), entry, wiring, job.sources[0].start_ns);
}

/** Without the station's service or table, save for the table's responses, which tell that samples are counts. */
export async function assembleFiles(job: Job, wiring: Wiring, library: Library, entry?: StationEntry): Promise<Input> {
  const epochsOf = (source: Source): ChannelEpoch[] => {
    const [own, { response } = {}] = [source.epochs.map(({ value }) => value), entry?.channels?.[source.channel]];
    const { network, station, location, channel } = source;
    return response
      ? [...own.map((one) => ({ ...one, response })), { network, station, location, channel, response }]
      : own;
  };
  const load = async (source: Source): Promise<Loaded> => {
    try {
      const trace = (await library.open(source.address)).contents?.traces?.[source.index];
      if (!trace) throw new Error('the file changed during the run');
      return {
        source,
        trace,
        component: await toComponent(trace, epochsOf(source), wiring.pipeline.definition.read),
      };
    } catch (error) {
      throw Object.assign(
        new Error(`${nameOf(source.address)}: ${messageOf(error)}`, { cause: error }),
        isRejection(error) && { name: 'Rejection' },
      );
    }
  };
  const used: Loaded[] = [];
  const dropped: Dropped[] = [];
  for (const sources of groupBy(job.sources, ({ channel }) => channel).sort((a, b) =>
    compareText(a[0].channel, b[0].channel),
  )) {
    try {
      used.push(await loadChannel(sources, load));
    } catch (error) {
      dropped.push({
        channel: sources[0].channel,
        status: isRejection(error) ? 'rejected' : 'failed',
        reason: messageOf(error),
      });
    }
  }

  const [{ network, station: code, location, sensor }] = job.sources;
  const sites = [
    ...job.sources.flatMap(({ epochs }) => epochs.map(({ value }) => value.site)).reverse(),
    ...used.map(({ trace }) => trace.site).reverse(),
  ];
  const station: Station = {
    ...(Object.assign({}, ...sites.map(defined)) as Site),
    network,
    code,
    location: plainLocation(location),
    sensor,
  };
  const files = await describeSources(job, library);
  const { event, warnings, warn, eventFile } = job;
  const isListed = eventFile && !job.sources.some(({ address }) => labelOf(address) === labelOf(eventFile));
  const trailOf = ({ source: { address }, trace }: Loaded) => {
    if (trace.trail || trace.history !== 'processed' || address.members.length > 0) return trace.trail?.();
    const beside = library.trails.find(address.path);
    // A file that was edited since is no longer what its trail made.
    return files.some(({ name, sha256 }) => beside?.files[name]?.sha256 === sha256) ? beside?.trail : undefined;
  };
  const components = used.map(({ component }) => component);
  const recording = { ...NO_FINDINGS, id: job.id, station, event, warnings, components };
  return {
    recording: warn ? attach(recording, { warn }) : recording,
    dropped,
    files: isListed ? [...files, excerpt(EVENT_LIST, { event, warnings, warn })] : files,
    answers: job.answers,
    earlier: distinct(used.flatMap((loaded) => trailOf(loaded) ?? [])),
  };
}

async function loadChannel(sources: readonly Source[], load: (source: Source) => Promise<Loaded>): Promise<Loaded> {
  const of = (quantity: Source['quantity']) => sources.filter((source) => source.quantity === quantity);
  const [best, ...copies] = of('acceleration').length > 0 ? of('acceleration') : of('velocity');
  const versions = [
    ...new Set([best, ...copies].flatMap(({ history, processing }) => (history === 'processed' && processing) || [])),
  ];
  if (versions.length > 1)
    throw new Error(
      `it comes processed as ${versions.sort().join(' and ')}; choose with --set read.processing=${versions[0]}`,
    );

  let loaded = await load(best);
  for (const copy of copies) {
    const { component } = await load(copy);
    const difference = differenceOf(loaded.component, component);
    const whole = difference ? joined(loaded.component, component) : loaded.component;
    if (!whole) throw new Error(`${bothNames(best.address, copy.address)} both hold this channel, but ${difference}`);
    loaded = { ...loaded, component: whole };
  }
  const companion = async (quantity: Source['quantity']) => {
    const source = of(quantity).find(
      (other) => other !== best && other.history === 'processed' && other.processing === best.processing,
    );
    const other = source && (await load(source)).component;
    return other?.acc.length === loaded.component.acc.length &&
      other.dt_s === loaded.component.dt_s &&
      other.uncalibrated !== 'counts'
      ? other.acc
      : undefined;
  };
  const [vel, dis] = [await companion('velocity'), await companion('displacement')];
  return vel && dis ? { ...loaded, component: { ...loaded.component, vel, dis } } : loaded;
}

function differenceOf(a: Component, b: Component): string | undefined {
  if (a.acc.length !== b.acc.length) return `with ${a.acc.length} and ${b.acc.length} samples`;
  if (Math.abs(a.dt_s / b.dt_s - 1) > 1e-6) return `with steps of ${a.dt_s} and ${b.dt_s} s`;
  const shift_s =
    a.start_ns === undefined || b.start_ns === undefined ? 0 : Math.abs(Number(a.start_ns - b.start_ns)) / 1e9;
  if (shift_s > Math.max(a.dt_s / 2, 1e-3)) return `they start ${shift_s} s apart`;
  const slack =
    AGREEMENT.cm_s2 + AGREEMENT.ofPeak * a.acc.reduce((most, x) => (Math.abs(x) > most ? Math.abs(x) : most), 0);
  const agree = (x: number, y: number) =>
    Object.is(x, y) || Math.abs(x - y) <= slack + AGREEMENT.relative * Math.abs(x);
  const at = a.acc.findIndex((sample, i) => !agree(sample, b.acc[i]));
  return at < 0 ? undefined : `sample ${at} is ${a.acc[at]} in one and ${b.acc[at]} in the other`;
}

function bothNames(a: Address, b: Address): string {
  const depth = nameOf(a) === nameOf(b) ? 2 : 1;
  return [a, b].map((address) => labelOf(address).split(/[\\/]/).slice(-depth).join('/')).join(' and ');
}

/** A job's files, as its trail lists them. Metadata of a whole network count only by the job's own channels. */
export async function describeSources({ sources }: Job, library: Library): Promise<TrailInput[]> {
  const epochs = sources.flatMap((source) => source.epochs);
  const traced = new Set(sources.map(({ address }) => labelOf(address)));
  const files: (TrailInput | SharedFile)[] = [];
  for (const [address] of groupBy(
    [...sources, ...epochs].map((one) => one.address),
    labelOf,
  )) {
    const opened = await library.open(address).catch(() => undefined);
    if (!opened?.reader) continue;
    const { file, reader, contents: { channels = [] } = {} } = opened;
    const isShared = !traced.has(labelOf(address)) && channels.some(({ station }) => station !== channels[0].station);
    const own = epochs.filter((epoch) => labelOf(epoch.address) === labelOf(address)).map(({ value }) => value);
    const digest = isShared ? { sha256: digestValue(own), shared: true } : { sha256: hashOfFile(file) };
    files.push({ name: file.name, ...digest, reader: reader.name, reader_version: reader.version });
  }
  return distinct(files).sort((a, b) => compareText(a.name, b.name) || compareText(a.sha256, b.sha256));
}

function distinct<T>(items: readonly T[]): T[] {
  return groupBy(items, (item) => toJson(item)).map(([first]) => first);
}
