import { relative, sep } from 'node:path';
import type { Input } from '../core/chain/input.js';
import type { Recording } from '../core/model/recording.js';
import { once } from '../core/once.js';
import { Wiring } from '../core/plugins/container.js';
import { digestSamples } from '../core/trail/digest.js';
import type { Trail, TrailInput } from '../core/trail/trail.js';
import { assemble, assembleFiles } from '../ingest/assemble.js';
import { entryIn, EVENT_LIST, isExcerpt } from '../ingest/excerpt.js';
import { groupBy } from '../ingest/group.js';
import { hashOfFile, Library, nameOf } from '../ingest/library.js';
import { Planner, type Job } from '../ingest/plan.js';
import { scan } from '../ingest/scan.js';
import { STATION_TABLE, withEntriesOf, type StationEntry } from '../ingest/stations/entry.js';
import { hasTablesApart } from '../ingest/stations/service-tables.js';
import { Comparison } from './comparison.js';
import { demandPlugin } from './recorded.js';
import { demandSame, Unproven } from './verdict.js';

/** A folder of original input files, scanned once. */
export class Originals {
  private readonly library: Library;
  private readonly byName = once(async () => {
    const { entries, epochs, events, unreadable } = await scan([this.folder], this.library);
    const addresses = [...entries, ...epochs, ...events, ...unreadable].map(({ address }) => address);
    return new Map(groupBy(addresses, nameOf).map((group) => [nameOf(group[0]), group]));
  });

  constructor(
    private readonly folder: string,
    private readonly wiring: Wiring,
  ) {
    this.library = new Library(wiring);
  }

  /**
   * Finds a trail's input files by name and hash, and reads the recording from them again. `stored` is the input that
   * its volume holds. Also returns a note for each reader that has been corrected since.
   */
  async read(trail: Trail, stored?: Recording): Promise<{ input: Input; notes: string[] }> {
    const { wiring } = this;
    const files = trail.inputs.filter((file) => !isExcerpt(file));
    if (trail.inputs.length === 0)
      throw new Unproven(
        'missing',
        'it was made from samples in memory, and names no input file; verify it without --inputs',
      );
    for (const { use, version } of wiring.pipeline.definition.services)
      demandPlugin(wiring.pipeline, 'service', use, version);
    const notes = files.flatMap(({ reader, reader_version }) => {
      const { version } = demandPlugin(wiring.pipeline, 'reader', reader, reader_version);
      return version === reader_version
        ? []
        : `the reader ${reader} has been corrected since: version ${reader_version} is now ${version}`;
    });
    const paths = new Set<string>();
    for (const file of files) if (!('shared' in file)) paths.add(await this.find(file));
    for (const file of files) if ('shared' in file) paths.add(await this.nearest(file, [...paths][0]));
    const job = await this.jobOf([...paths], trail);
    const input = job && (await this.assemble(job, trail));
    const differences = input
      ? differencesOf(input, trail, stored)
      : [`the inputs do not hold the recording ${trail.recording}`];
    if (differences.length > 0 && notes.length > 0)
      throw new Unproven('missing', `${notes[0]}, and reads the inputs otherwise; verify the volume without --inputs`);
    demandSame(differences);
    return { input: input!, notes };
  }

  /** The trail holds its own entry of a list of events. */
  private async jobOf(paths: readonly string[], { inputs, recording }: Trail): Promise<Job | undefined> {
    const listed = entryIn<Pick<Job, 'event' | 'warnings' | 'warn'>>(inputs, EVENT_LIST);
    const address = { path: EVENT_LIST, members: [] };
    const planner = new Planner(this.wiring, listed?.event && [{ address, value: listed.event }]);
    try {
      planner.add(await scan(paths, this.library));
      const all = await planner.planned();
      // A continuous file gave one recording for each event of the list, and their ids told them apart.
      const planned = all.find(({ id }) => id === recording) ?? (listed && all.length === 1 ? all[0] : undefined);
      return planned && { ...planner.job(planned), ...(listed && { id: recording, warn: undefined, ...listed }) };
    } finally {
      planner.close();
    }
  }

  /** And those of the lists of stations. */
  private async assemble(job: Job, { inputs, pipeline, answers }: Trail): Promise<Input> {
    const { wiring, library } = this;
    const entry = entryIn<StationEntry>(inputs, STATION_TABLE);
    if (!pipeline.services.some(hasTablesApart)) return assemble(job, wiring, library, entry);
    const input = withEntriesOf(await assembleFiles(job, wiring, library, entry), inputs);
    return { ...input, answers: { ...input.answers, stations: answers?.stations ?? '' } };
  }

  /** Metadata of a network may have changed for other stations. What they give this one is compared once it is read. */
  private async nearest({ name }: TrailInput, trace: string): Promise<string> {
    const steps = (path: string) => relative(trace, path).split(sep).length;
    const [path] = ((await this.byName()).get(name) ?? []).map((one) => one.path).sort((a, b) => steps(a) - steps(b));
    if (path === undefined) throw new Unproven('missing', `the input ${name} is not in ${this.folder}`);
    return path;
  }

  private async find({ name, sha256 }: TrailInput): Promise<string> {
    const namesakes = (await this.byName()).get(name) ?? [];
    for (const address of namesakes) {
      const opened = await this.library.open(address).catch(() => undefined);
      if (opened && hashOfFile(opened.file) === sha256) return address.path;
    }
    throw namesakes.length > 0
      ? new Unproven('differs', `input ${name}: its SHA-256 is not the one that the trail records`)
      : new Unproven('missing', `the input ${name} is not in ${this.folder}`);
  }
}

function differencesOf({ recording, answers = {} }: Input, trail: Trail, stored?: Recording): string[] {
  const isAsRecorded = digestSamples(recording) === trail.input_digest;
  const differences = stored
    ? new Comparison(0, 'codes').recordings('stored input', { ...recording, warnings: stored.warnings }, stored)
    : isAsRecorded
      ? []
      : ['input: the samples, or their times, are not those that the trail records'];
  const service = Object.keys(trail.answers ?? {}).find((name) => answers[name] !== trail.answers?.[name]);
  return differences.map((text) => (service ? `the service ${service} answers otherwise than it did: ${text}` : text));
}
