import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { FolderStore } from '../../src/batch/store.js';
import type { Outcome, Plugin, Recording, Services, WriterPlugin } from '../../src/core/api.js';
import { declaredBy } from '../../src/core/plugins/stage.js';
import { BUILT_INS } from '../../src/plugins/index.js';
import { runOn } from './engine.js';
import { folder } from './files.js';

/** Writes an outcome with one writer, and returns the paths of its files. */
export async function written(plugin: Plugin, outcome: Outcome, options = {}): Promise<string[]> {
  const out = folder();
  await (plugin as WriterPlugin).create({} as Services, options, declared).write?.(outcome, new FolderStore(out));
  return readdirSync(join(out, 'records')).map((name) => join(out, 'records', name));
}

/** The outcome of a pipeline, by default one that changes nothing. */
export async function outcomeOf(recording: Recording, steps: object[] = [{ use: 'cut' }]): Promise<Outcome> {
  const { input, branches, trail } = await runOn(recording, steps);
  return { input, branches, trail };
}

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length ? Array.from(a).reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0) : Infinity;

function declared({ plugin, options }) {
  return declaredBy(BUILT_INS.find(({ kind, name }) => kind === 'stage' && name === plugin) ?? {}, options);
}
