import type { Recording } from '../../core/model/recording.js';
import type { ReadOptions } from '../../core/pipeline/definition.js';
import type { ReaderPlugin } from '../../core/plugins/plugin.js';
import { assemble } from '../../ingest/assemble.js';
import { memoryFile } from '../../ingest/file.js';
import { Library } from '../../ingest/library.js';
import { plan } from '../../ingest/plan.js';
import { Comparison } from '../../proof/comparison.js';
import { Trial, type PluginTest } from './trial.js';

export interface ReaderTest extends PluginTest {
  /** A sound file of the reader's format. */
  readonly file: string;
  /** As a pipeline's `read`, for a format that states no unit or no step. */
  readonly read?: Partial<ReadOptions>;
}

const FOREIGN = ['Minutes of a meeting, which hold no record.\n', '\0\x01\x02\xff'.repeat(64)];

/**
 * Reads a file as the engine would, and throws unless the reader's definition and options are valid, it knows the
 * file and no unrelated one, and it gives the same whole recordings twice. Returns the recordings.
 */
export async function testReader(reader: ReaderPlugin, test: ReaderTest): Promise<{ recordings: Recording[] }> {
  const trial = new Trial(reader, 'reader', test);
  return trial.during({ readers: [trial.use], read: { select: 'any', ...test.read } }, async (wiring) => {
    const made = await wiring.reader(reader);
    for (const bytes of FOREIGN.map((text) => Buffer.from(text, 'latin1')))
      if (made.detect(memoryFile('unrelated', bytes.length, () => bytes)))
        trial.fail('its detect accepts anything', 'claims unrelated files');
    const read = async () => {
      const library = new Library(wiring);
      const { jobs, skipped, unreadable } = await plan([test.file], wiring, library);
      trial.fail(unreadable[0]?.reason, `cannot read ${test.file}`);
      if (jobs.length === 0) trial.fail(skipped[0]?.reason ?? 'it gave no trace', `finds no recording in ${test.file}`);
      const recordings: Recording[] = [];
      for (const job of jobs) {
        const { recording, dropped } = await assemble(job, wiring, library);
        trial.fail(dropped[0]?.reason, 'gave a trace that cannot be used');
        recordings.push(structuredClone(recording));
      }
      return recordings;
    };
    const [recordings, again] = [await read(), await read()];
    const [difference] = recordings.flatMap((one, i) =>
      new Comparison().recordings(one.id, one, again[i] ?? { ...one, components: [] }),
    );
    trial.fail(difference, 'gave two results for one file');
    return { recordings };
  });
}
