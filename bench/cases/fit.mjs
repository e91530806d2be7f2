import assert from 'node:assert/strict';
import { fitTable } from '../../dist/apps/fit/fit-table.js';
import { seededRandom } from '../../dist/signal/random.js';
import { readTable } from '../../dist/toolkit/table.js';
import { csvOf, MODEL, syntheticRows, TRUTH } from '../fit-table.mjs';
import { bestMs } from '../support.mjs';

/** From the table's text to the coefficients, which must be the ones that made it. */
async function timeOf(rows, events) {
  const text = csvOf(syntheticRows(seededRandom(1), rows, events));
  const fit = () => fitTable(readTable(text, 'synthetic.csv', ['pga']), [{ name: 'full', definition: MODEL }]);
  const { coefficients, standard_errors } = fit().rivals[0][0].result;
  for (const [term, value] of Object.entries(TRUTH))
    assert.ok(Math.abs(coefficients[term] - value) < 4 * standard_errors[term], term);
  return bestMs(fit, 3);
}

export default async function () {
  const [usual, fourfold] = [await timeOf(25_000, 2000), await timeOf(100_000, 8000)];
  return [
    {
      title: 'Reading 25,000 synthetic rows of 2,000 events and fitting nine terms, against one second',
      ours: usual,
      baseline: 1000,
      atLeast: 1,
    },
    { title: 'The same with four times the rows and events', ours: fourfold, baseline: usual, atMost: 5 },
  ];
}
