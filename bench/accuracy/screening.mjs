// node bench/accuracy/screening.mjs [tuning|held-out] [TRIALS]: the tables of docs/grades.md. Puts each kind of fault
// into real, sound records, and counts how often `itaca` still calls the component good.
import { runChain } from '../../dist/core/chain/chain.js';
import { loadPipeline } from '../../dist/core/pipeline/load.js';
import { Wiring } from '../../dist/core/plugins/container.js';
import { BUILT_INS } from '../../dist/plugins/index.js';
import { seededRandom } from '../../dist/signal/index.js';
import { data, readInputs } from '../support.mjs';
import { FAULTS } from './faults.mjs';

const raw = (folder) => ({ path: `${folder}/raw`, event: `${folder}/event.yaml` });

/** Model-labelled as sound, from plots of their envelopes. Each has an origin time, a magnitude and coordinates. */
const SETS = {
  tuning: {
    seed: 1,
    sources: [
      { path: 'laquila-2009', ids: /AQV|ASS|FMG|MTR/ },
      { ...raw('ridgecrest-2019'), ids: /CCC|SLA|WBM/ },
      { ...raw('screening/ci38038071'), ids: /23178|GR2.01/ },
      { ...raw('screening/nc73631381'), ids: /1767/ },
    ],
  },
  'held-out': {
    seed: 20_090_406,
    sources: [
      { path: 'laquila-2009', ids: /AQG|AQK|AQU|CLN|GSA/ },
      { ...raw('ridgecrest-2019'), ids: /CLC|JRC2|LRL|WCS2|WNM|WRV2|WVP2|TOW2/ },
      { ...raw('screening/ak20419010'), ids: /8040.D[12456]/ },
      { ...raw('screening/nc73291880'), ids: /BRIB.01.HN/ },
      { ...raw('screening/ci38038071'), ids: /HSSP/ },
      { path: 'near-fault', ids: /KMMH16/ },
      { path: 'formats/knet', ids: /AOM001/ },
      { path: 'formats/afad', ids: /0921/ },
    ],
  },
};

const [name = 'tuning', trials = 30] = process.argv.slice(2);
const { seed, sources } = SETS[name];
const set = ['spectra.periods=1', 'spectra.rotd=false', 'measures.intensities=false', 'measures.fourier=false'];
const wiring = new Wiring(await loadPipeline('itaca', BUILT_INS, { set }));
const resultOf = async (recording) =>
  (await runChain({ recording, dropped: [], files: [], earlier: [] }, wiring)).branches[0].recording;
const outputOf = (result, { channel }) => result.components.find((one) => one.channel === channel);

const sound = [];
const grades = { good: 0, doubtful: 0, bad: 0, rejected: 0 };
for (const { path, event, ids } of sources)
  for (const { recording } of await readInputs([data(path)], { event: event && data(event) })) {
    if (!ids.test(recording.id)) continue;
    const result = await resultOf(recording);
    for (const component of recording.components) {
      const { grade = 'rejected', doubts, offset_s, acc, dt_s, pads } = outputOf(result, component) ?? {};
      grades[grade]++;
      if (grade !== 'good') {
        console.error(`${recording.id} ${component.channel}: ${grade} ${doubts ?? ''}`);
        continue;
      }
      const first = Math.round(offset_s / dt_s);
      sound.push({
        recording,
        component,
        span: [first + (pads?.before ?? 0), first + acc.length - (pads?.after ?? 0)],
      });
    }
  }
console.log('Sound components:', grades);

const random = seededRandom(seed).uniform;
let all = 0;
console.log(`\n| Fault | Caught, of ${trials} |\n| --- | --- |`);
for (const [kind, spoil] of Object.entries(FAULTS)) {
  let caught = 0;
  for (let trial = 0; trial < trials; trial++) {
    const { recording, component, span } = sound[Math.floor(random() * sound.length)];
    const result = await resultOf(spoil(recording, component, span, random));
    if (outputOf(result, component)?.grade !== 'good') caught++;
    else console.error(`missed: ${kind} in ${recording.id} ${component.channel}`);
  }
  all += caught;
  console.log(`| ${kind} | ${caught} |`);
}
console.log(`| All | ${((100 * all) / trials / Object.keys(FAULTS).length).toFixed(1)}% |`);
