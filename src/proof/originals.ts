import type { Input } from '../core/chain/input.js';
import type { Recording } from '../core/model/recording.js';
import { once } from '../core/once.js';
import { Wiring } from '../core/plugins/container.js';
import { digestSamples } from '../core/trail/digest.js';
import type { Trail, TrailInput } from '../core/trail/trail.js';
import { assemble } from '../ingest/assemble.js';
import { groupBy } from '../ingest/group.js';
import { hashOfFile, Library, nameOf } from '../ingest/library.js';
import { plan } from '../ingest/plan.js';
import { scan } from '../ingest/scan.js';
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
    const { wiring, library } = this;
    for (const { use, version } of wiring.pipeline.definition.services)
      demandPlugin(wiring.pipeline, 'service', use, version);
    const notes = trail.inputs.flatMap(({ reader, reader_version }) => {
      const { version } = demandPlugin(wiring.pipeline, 'reader', reader, reader_version);
      return version === reader_version
        ? []
        : `the reader ${reader} has been corrected since: version ${reader_version} is now ${version}`;
    });
    const paths = new Set<string>();
    for (const file of trail.inputs) paths.add(await this.find(file));
    const job = (await plan([...paths], wiring, library)).jobs.find(({ id }) => id === trail.recording);
    const input = job && (await assemble(job, wiring, library));
    const differences = input
      ? differencesOf(input, trail, stored)
      : [`the inputs do not hold the recording ${trail.recording}`];
    if (differences.length > 0 && notes.length > 0)
      throw new Unproven('missing', `${notes[0]}, and reads the inputs otherwise; verify the volume without --inputs`);
    demandSame(differences);
    return { input: input!, notes };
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
