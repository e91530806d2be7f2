import { candidateGrid } from '../../dist/plugins/baseline/ebasco/candidates.js';
import { flattest, search, smallAtBreaks } from '../../dist/plugins/baseline/ebasco/search.js';
import { bestMs, data, python, readInputs } from '../support.mjs';

const GRID = { counts: { t1: 5, t2: 20, t3: 20 }, given: {}, t1From: 1e-5, t1Spacing: 'time', t3Spacing: 'log' };
/** AQK's window. */
const [FIRST, LAST] = [1008, 17343];

export default async function () {
  const [{ recording }] = await readInputs([data('laquila-2009/AQK')]);
  const { dt_s } = recording.components[0];
  const components = recording.components.map(({ acc }) => acc.slice(FIRST, LAST + 1));
  const winners = () =>
    components.map((samples) => {
      const { acc, candidates } = search(samples, dt_s, (acc) => candidateGrid(acc, GRID));
      return flattest(candidates.filter(smallAtBreaks(acc, 0.25)));
    });
  const { ms, results } = python('ebasco.py', { dt: dt_s, components });
  if (winners().some((ours, i) => ['t1', 't2', 't3'].some((point) => ours[point] !== results[i][point])))
    throw new Error('the two searches disagree');
  return [
    {
      title: "eBASCO's search on AQK, against brute force in NumPy",
      ours: await bestMs(winners, 200),
      baseline: ms,
      atLeast: 300,
    },
  ];
}
