import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { loadPipeline } from '../dist/core/pipeline/load.js';
import { Wiring } from '../dist/core/plugins/container.js';
import { assemble } from '../dist/ingest/assemble.js';
import { Library } from '../dist/ingest/library.js';
import { plan } from '../dist/ingest/plan.js';
import { BUILT_INS } from '../dist/plugins/index.js';

export const data = (...parts) => join(import.meta.dirname, '../../shared/data', ...parts);

/** The shortest of several runs, in ms. */
export async function bestMs(action, runs = 10) {
  let best = Infinity;
  for (let i = 0; i < runs; i++) {
    const start = performance.now();
    await action();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** Runs a script of bench/python/ on one thread. It reads JSON on its input, and prints JSON. */
export function python(script, input = null) {
  const text = JSON.stringify(input, (_, value) => (value instanceof Float64Array ? [...value] : value));
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(
    execFileSync('/usr/bin/python3', [join(import.meta.dirname, 'python', script)], {
      input: text,
      env,
      maxBuffer: 2 ** 30,
    }),
  );
}

/** The recordings in these files, each as the input of `runChain`. */
export async function readInputs(inputs, { select = 'unprocessed', event } = {}) {
  const wiring = new Wiring(await loadPipeline(undefined, BUILT_INS, { set: [`read.select=${select}`] }));
  const library = new Library(wiring);
  const loaded = [];
  for (const job of (await plan(inputs, wiring, library, { event })).jobs)
    loaded.push(await assemble(job, wiring, library));
  return loaded;
}
