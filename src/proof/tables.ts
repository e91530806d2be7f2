import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PipelineDefinition, Store } from '../core/api.js';
import { revivePipeline } from '../core/pipeline/load.js';
import { Wiring } from '../core/plugins/container.js';
import { BUILT_INS } from '../plugins/index.js';
import { readVolume, type Verdict } from './verify.js';

/** Holds the CSV tables of an output folder to its volumes, by having the built-in writers make them again. */
export async function verifyTables(folder: string, volumes: readonly string[]): Promise<Verdict> {
  const run = JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8')) as {
    pipeline: PipelineDefinition;
    pipeline_hash: string;
  };
  const pipeline = await revivePipeline(run.pipeline, BUILT_INS, []);
  const wiring = new Wiring(pipeline);
  const writers = run.pipeline.write
    .filter(({ use, version }) => pipeline.registry.find('writer', use)?.version === version)
    .map((use) => ({ writer: wiring.writer(use), summaries: [] as unknown[] }));
  for (const volume of volumes) {
    const outcome = await readVolume(volume);
    // Through JSON, as in a run.
    for (const { writer, summaries } of writers)
      if (writer.summarize) summaries.push(JSON.parse(JSON.stringify(writer.summarize(outcome) ?? null)));
  }

  const tables = new Map<string, string>();
  const store: Store = {
    write: (path, content) =>
      void (path.endsWith('.csv') && tables.set(path, typeof content === 'string' ? content : [...content].join(''))),
    writeWith: async () => {},
  };
  for (const { writer, summaries } of writers) await writer.finish?.({ ...run, summaries: () => summaries }, store);

  for (const [name, text] of tables) {
    const path = join(folder, name);
    if (!existsSync(path)) return { outcome: 'missing', detail: `${name} is not there` };
    const lines = readFileSync(path, 'utf8').split('\n');
    const [expected, found] = [new Set(text.split('\n')), new Set(lines)];
    // What could not be read has a row but no volume.
    const odd = lines.findIndex((line) => !expected.has(line) && !/[,;](failed|rejected)[,;]/.test(line));
    if (odd >= 0) return { outcome: 'differs', detail: `${name}: line ${odd + 1} is not what the volumes give` };
    const lost = [...expected].find((line) => !found.has(line));
    if (lost) return { outcome: 'differs', detail: `${name}: it lacks the row ${lost.slice(0, 60)}...` };
  }
  return { outcome: 'reproduced', detail: `${[...tables.keys()].join(', ') || 'no table'}, from the volumes` };
}
