import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failedInput } from '../../batch/deliver.js';
import { FolderStore, tracking } from '../../batch/store.js';
import { runChain } from '../../core/chain/chain.js';
import { loadPipeline } from '../../core/pipeline/load.js';
import { Wiring } from '../../core/plugins/container.js';
import type { WriterPlugin } from '../../core/plugins/plugin.js';
import type { Outcome } from '../../core/trail/outcome.js';
import { BUILT_INS } from '../../plugins/index.js';
import { Comparison } from '../../proof/comparison.js';
import { syntheticRecording } from './synthetic.js';
import { Trial, type PluginTest } from './trial.js';

export interface WriterTest extends PluginTest {
  /** Default: a synthetic near-fault recording, through the pipeline `ebasco`. */
  readonly outcome?: Outcome;
}

/**
 * Runs a writer as the engine would, and throws unless its definition and options are valid, it leaves the outcome
 * alone, its summary is plain JSON, it takes a file that could not be read, and it writes the same files twice.
 * Returns the outcome, the files by path, and a way to read one as text.
 */
export async function testWriter(
  writer: WriterPlugin,
  test: WriterTest = {},
): Promise<{ outcome: Outcome; files: Record<string, Uint8Array>; textOf(path: string): string }> {
  const trial = new Trial(writer, 'writer', test);
  const input = { recording: syntheticRecording(), dropped: [], files: [], earlier: [] };
  const outcome =
    test.outcome ??
    (await Wiring.during(await loadPipeline('ebasco', BUILT_INS), {}, (wiring) => runChain(input, wiring)));
  const [files, again] = [await written(trial, outcome), await written(trial, outcome)];
  if (Object.keys(files).length === 0) trial.fail('neither its write nor its finish made a file', 'wrote nothing');
  const odd = Object.keys({ ...files, ...again }).find((path) => !files[path] || !again[path]?.equals(files[path]));
  trial.fail(odd, 'wrote other bytes the second time');
  return { outcome, files, textOf: (path) => files[path].toString() };
}

async function written(trial: Trial, outcome: Outcome): Promise<Record<string, Buffer>> {
  const store = new FolderStore(mkdtempSync(join(tmpdir(), 'groundline-test-')));
  const [lent, paths] = [structuredClone(outcome), new Set<string>()];
  const write = async (wiring: Wiring) => {
    const writer = await wiring.writer(trial.use);
    await tracking(store, paths, (own) => writer.write?.(lent, own));
    const stray = await runChain(failedInput({ id: 'damaged.txt', sources: [] }, 'it cannot be read'), wiring);
    const [summary] = [lent, stray].map((one) => writer.summarize?.(one));
    trial.fail(new Comparison().outcomes(outcome, lent)[0], 'changed the outcome');
    const summaries = summary === undefined ? [] : [throughJson(summary, trial)];
    const { pipeline, pipeline_hash } = outcome.trail;
    await tracking(store, paths, (own) =>
      writer.finish?.({ pipeline, pipeline_hash, summaries: () => summaries }, own),
    );
  };
  try {
    await trial.during({ write: [trial.use] }, write, { store });
    return Object.fromEntries([...paths].sort().map((path) => [path, readFileSync(store.locate(path))]));
  } finally {
    rmSync(store.folder, { recursive: true, force: true });
  }
}

/** As a run keeps it. */
function throughJson(summary: unknown, trial: Trial): unknown {
  const text = JSON.stringify(summary, (key, item: unknown) => {
    const isLost = typeof item === 'bigint' || item instanceof Map || item instanceof Set || ArrayBuffer.isView(item);
    if (isLost) trial.fail(`${key || 'it'} is a ${item.constructor.name}`, 'gave a summary that is not plain JSON');
    return item;
  });
  return JSON.parse(text);
}
