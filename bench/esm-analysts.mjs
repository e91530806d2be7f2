// node bench/esm-analysts.mjs: the tables of docs/bandpass.md. Runs `itaca` unaided on the L'Aquila records, and
// compares it with what ESM's analysts made of them.
import { runChain } from '../dist/core/chain/chain.js';
import { loadPipeline } from '../dist/core/pipeline/load.js';
import { Wiring } from '../dist/core/plugins/container.js';
import { BUILT_INS } from '../dist/plugins/index.js';
import { runningSum } from '../dist/signal/integrate.js';
import { responseSpectrum } from '../dist/signal/oscillator.js';
import { peak } from '../dist/signal/statistics.js';
import { data, readInputs } from './support.mjs';

const PERIODS_S = [0.1, 0.3, 1, 3, 5];

function measuresOf({ acc, dt_s }) {
  const vel = runningSum(acc, dt_s);
  const { sa } = responseSpectrum(acc, dt_s, PERIODS_S, 0.05);
  const spectrum = Object.fromEntries(PERIODS_S.map((period, i) => [`SA(${period} s)`, sa[i]]));
  return { PGA: peak(acc), PGV: peak(vel), PGD: peak(runningSum(vel, dt_s)), ...spectrum };
}

const wiring = new Wiring(await loadPipeline('itaca', BUILT_INS, { set: process.argv.slice(2) }));
const published = await readInputs([data('laquila-2009')], { select: 'processed' });
const stations = [];
for (const input of await readInputs([data('laquila-2009')])) {
  const { station, components } = (await runChain(input, wiring)).branches[0].recording;
  const theirs = published.find(({ recording }) => recording.station.code === station.code).recording.components;
  const pairs = components.map((ours) => {
    const esm = theirs.find(({ channel }) => channel.at(-1) === ours.channel.at(-1));
    const [a, b] = [ours, esm].map(measuresOf);
    return {
      ours: `${ours.measures.highpass_hz.value}-${ours.measures.lowpass_hz.value}`,
      esm: `${Number(esm.header.LOW_CUT_FREQUENCY_HZ)}-${Number(esm.header.HIGH_CUT_FREQUENCY_HZ)}`,
      percent: Object.fromEntries(Object.keys(a).map((name) => [name, 100 * (a[name] / b[name] - 1)])),
    };
  });
  stations.push({ code: station.code, pairs });
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const signed = (value) => (Math.abs(value) < 0.05 ? '0.0' : `${value > 0 ? '+' : ''}${value.toFixed(1)}`);
row('Station', 'Our band, Hz', "ESM's band, Hz", 'PGA E, N, Z, %', 'PGV E, N, Z, %');
row(...Array(5).fill('---'));
for (const { code, pairs } of stations) {
  const bands = ['ours', 'esm'].map((side) => [...new Set(pairs.map((pair) => pair[side]))].join(', '));
  row(code, ...bands, ...['PGA', 'PGV'].map((name) => pairs.map(({ percent }) => signed(percent[name])).join(', ')));
}

const all = stations.flatMap(({ pairs }) => pairs.map(({ percent }) => percent));
console.log();
row('Measure', `Within 5%, of ${all.length}`, 'Median difference, %', 'Largest, %');
row(...Array(4).fill('---'));
for (const name of Object.keys(all[0])) {
  const sizes = all.map((percent) => Math.abs(percent[name])).sort((a, b) => a - b);
  const median = (sizes[(sizes.length - 1) >> 1] + sizes[sizes.length >> 1]) / 2;
  row(name, sizes.filter((size) => size <= 5).length, median.toFixed(2), sizes.at(-1).toFixed(1));
}
