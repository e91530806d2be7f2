import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runBatch } from '../../dist/archive/run.js';
import { runChain } from '../../dist/core/chain/chain.js';
import { loadPipeline } from '../../dist/core/pipeline/load.js';
import { Wiring } from '../../dist/core/plugins/container.js';
import { BUILT_INS } from '../../dist/plugins/index.js';
import { bestMs, data, python, readInputs } from '../support.mjs';

const EVENT = `id: IT-2009-0009
rupture: {latitude: 42.3811, longitude: 13.3732, top_km: 3.8, length_km: 16.2, width_km: 10.5, strike: 134, dip: 56, rake: -97}
`;

export default async function () {
  const scratch = mkdtempSync(join(tmpdir(), 'groundline-bench-'));
  try {
    return await measure(scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

async function measure(scratch) {
  const event = join(scratch, 'event.yaml');
  writeFileSync(event, EVENT);
  const files = readdirSync(data('laquila-2009/AQK'))
    .filter((name) => name.includes('.CV.'))
    .map((name) => data('laquila-2009/AQK', name));
  const pipeline = await loadPipeline('near-source', BUILT_INS, {});
  const [input] = await readInputs(files, { event });
  const wiring = new Wiring(pipeline);

  // NumPy gets the window that the ebasco branch cut, and must find the same break points.
  const { branches } = await runChain(input, wiring);
  if (branches.some(({ recording }) => recording.components.length !== 5)) throw new Error('a component was dropped');
  const corrected = branches[0].recording.components.filter(({ derived }) => !derived);
  const [{ dt_s }] = corrected;
  const components = corrected.map(({ offset_s, acc }, i) => {
    const first = Math.round(offset_s / dt_s);
    return input.recording.components[i].acc.slice(first, first + acc.length);
  });
  const { ms, results } = python('ebasco.py', { dt: dt_s, components });
  const differs = ({ measures }, i) =>
    ['t1', 't2', 't3'].some((point) => Math.round(measures[`${point}_s`].value / dt_s) !== results[i][point]);
  if (corrected.some(differs)) throw new Error('the two searches disagree');

  // Fresh samples each time, so that nothing is remembered from the run before.
  const fresh = () => ({ ...input, recording: structuredClone(input.recording) });
  let runs = 0;
  const filesToFiles = () => runBatch(pipeline, files, { event, out: join(scratch, `out-${runs++}`) });
  const against = (title, ours) => ({
    title: `${title}, against eBASCO alone in NumPy`,
    ours,
    baseline: ms,
    atLeast: 1,
  });
  return [
    against('Every step of near-source on AQK', await bestMs(() => runChain(fresh(), wiring), 5)),
    against('near-source on AQK, from files to files', await bestMs(filesToFiles, 5)),
  ];
}
