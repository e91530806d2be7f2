// node bench/accuracy/screening-cost.mjs: what the checks add to the processor time of `itaca`'s steps, on L'Aquila.
// Reading and writing are left out, so the share of a whole run is smaller.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { runChain } from '../../dist/core/chain/chain.js';
import { loadPipeline } from '../../dist/core/pipeline/load.js';
import { Wiring } from '../../dist/core/plugins/container.js';
import { BUILT_INS } from '../../dist/plugins/index.js';
import { data, readInputs } from '../support.mjs';

const ROUNDS = 5;
const { steps } = parse(readFileSync(new URL('../../pipelines/itaca.yaml', import.meta.url), 'utf8'));
const without = (...names) => steps.filter(({ use }) => !names.includes(use));
const first = ['check-quality', 'pick-corners', 'itaca-bandpass'];
const chains = {
  itaca: steps,
  'with no checks': without('isolate-event', 'check-quality', 'check-amplitude'),
  'with the checks and corners of version 1': without('isolate-event', 'check-amplitude').map((step) =>
    first.includes(step.use) ? { ...step, use: `${step.use}@1` } : step,
  ),
};

const inputs = await readInputs([data('laquila-2009')]);
const best_ms = {};
for (let round = 0; round < ROUNDS; round++)
  for (const [name, chain] of Object.entries(chains)) {
    const wiring = new Wiring(await loadPipeline({ steps: chain }, BUILT_INS));
    // New arrays each time, so that no cache of an earlier round helps.
    const copies = structuredClone(inputs);
    const start = process.cpuUsage();
    for (const input of copies) await runChain(input, wiring);
    const { user, system } = process.cpuUsage(start);
    best_ms[name] = Math.min(best_ms[name] ?? Infinity, (user + system) / 1000);
  }
for (const [name, ms] of Object.entries(best_ms))
  console.log(`${name}: ${ms.toFixed(0)} ms; itaca takes ${(best_ms.itaca / ms).toFixed(2)} times that`);
