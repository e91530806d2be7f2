// npm run accuracy [-- --details] [--recordings N] [--seed N]: scores the permanent displacement of each method,
// against GNSS and on synthetic records.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { parse } from 'csv-parse/sync';
import { runChain } from '../../dist/core/chain/chain.js';
import { loadPipeline } from '../../dist/core/pipeline/load.js';
import { Wiring } from '../../dist/core/plugins/container.js';
import { BUILT_INS } from '../../dist/plugins/index.js';
import { data, readInputs } from '../support.mjs';
import { GNSS_SIGMA_CM, score } from './score.mjs';
import { readCarriers, synthesize } from './synthetic.mjs';

// The priors were chosen on seeds below 10,000.
const { values: flags } = parseArgs({
  options: {
    details: { type: 'boolean' },
    recordings: { type: 'string', default: '105' },
    seed: { type: 'string', default: '50000' },
  },
});

const wiringOf = async (name, ...set) =>
  new Wiring(await loadPipeline(name, BUILT_INS, { set: ['spectra.periods=[1]', ...set] }));
const EXACT = 'fling, exact sensor';
const PIPELINES = {
  ebasco: await wiringOf('ebasco'),
  fling: await wiringOf('fling'),
  [EXACT]: await wiringOf('fling', 'fling.azimuth_sigma_deg=0', 'fling.gain_sigma=0'),
};

/** One case a component: its facts, and each method's estimate. */
async function casesOf(recording, facts) {
  const cases = facts.map((fact) => ({ ...fact, event: recording.event.id, methods: { 'always zero': { pd: 0 } } }));
  for (const [name, wiring] of Object.entries(PIPELINES)) {
    const { branches } = await runChain({ recording, dropped: [], files: [], earlier: [] }, wiring);
    recording.components.forEach(({ channel }, i) => {
      const measures = branches[0].recording.components.find((other) => other.channel === channel)?.measures ?? {};
      cases[i].methods[name] = {
        pd: measures.pd_cm?.value,
        low: measures.pd_low_cm?.value,
        high: measures.pd_high_cm?.value,
      };
    });
  }
  return cases;
}

const real = [];
const offsets = parse(readFileSync(data('gnss/offsets.csv')), { columns: true });
for (const { recording } of await readInputs([data('gnss/records')])) {
  const rows = recording.components.map(({ channel }) =>
    offsets.find((row) => row.station === recording.station.code && row.channel === channel),
  );
  const cases = await casesOf(
    recording,
    rows.map((row) => ({ name: `${row.station} ${row.channel}`, truth: Number(row.gnss_cm) })),
  );
  cases.forEach(({ methods }, i) => (methods.SMBLC = { pd: Number(rows[i].smblc_cm) }));
  real.push(...cases);
}

const synthetic = [];
const carriers = await readCarriers();
for (let i = 0; i < Number(flags.recordings); i++) {
  const { recording, truths } = synthesize(carriers[i % carriers.length], Number(flags.seed) + i);
  synthetic.push(
    ...(await casesOf(
      recording,
      truths.map(({ offset_cm, error }) => ({ truth: offset_cm, error })),
    )),
  );
}

const cm = (value) => (Number.isFinite(value) ? `${value.toFixed(1)} cm` : '');

function printRows(title, cases, sigma_cm, methods = ['always zero', 'ebasco', 'SMBLC', 'fling', EXACT]) {
  for (const method of methods.filter((name) => cases[0]?.methods[name])) {
    const estimates = cases.map(({ truth, methods }) => ({ truth, ...methods[method] }));
    const { count, hits, error_cm, largeError_cm, holds, halfWidth_cm } = score(estimates, sigma_cm);
    const share = (part) => (part === undefined ? '' : `${part} (${Math.round((100 * part) / count)}%)`);
    const cells = [
      `${title}, ${count}`,
      method,
      share(hits),
      cm(error_cm),
      cm(largeError_cm),
      share(holds),
      cm(halfWidth_cm),
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}

function printParts(title, cases, key, sigma_cm) {
  for (const part of new Set(cases.map((one) => one[key])))
    printRows(
      `${title} ${part}`,
      cases.filter((one) => one[key] === part),
      sigma_cm,
      ['ebasco', 'SMBLC', 'fling'],
    );
}

console.log('| Components | Method | Hits | Median error | Above 15 cm | Interval holds | Median half-width |');
console.log('|---|---|---|---|---|---|---|');
printRows('Real', real, GNSS_SIGMA_CM);
printRows('Synthetic', synthetic, 0);
if (flags.details) {
  printParts('Real', real, 'event', GNSS_SIGMA_CM);
  printParts('Synthetic', synthetic, 'event', 0);
  printParts('Synthetic', synthetic, 'error', 0);
  console.log('\n| Component | GNSS | ebasco | SMBLC | fling | From | To |\n|---|---|---|---|---|---|---|');
  for (const { name, truth, methods } of real) {
    const { pd, low, high } = methods.fling;
    console.log(`| ${name} | ${[truth, methods.ebasco.pd, methods.SMBLC.pd, pd, low, high].map(cm).join(' | ')} |`);
  }
}
