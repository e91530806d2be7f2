import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInPipelines } from '../../src/core/pipeline/find.js';
import { loadPipeline } from '../../src/index.js';
import { groundline, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { esmText } from '../support/synthetic.js';

const stepsOf = (...names) => names.map((use) => (typeof use === 'string' ? { use } : use));
const warningsOf = async (...names) => (await loadPipeline({ steps: stepsOf(...names) })).warnings.join('\n');

test.each(builtInPipelines())('%s is in a right order', async (name) => {
  expect((await loadPipeline(name)).warnings).toEqual([]);
});

test.each([
  [['fit-fling', 'ebasco'], /steps.0.use: fit-fling needs pd_cm, which ebasco sets only later/],
  [['fault-components', 'offset-vector'], /offset-vector needs pd_cm, which no earlier step sets/],
  [['itaca-bandpass', 'pick-corners'], /itaca-bandpass needs picked_highpass_hz/],
  [['pick-corners', 'late-trigger'], /pick-corners goes by trigger, which late-trigger sets only later/],
  [[{ use: 'itaca-bandpass', with: { highpass: 0.1, lowpass: 20 } }], /^$/],
  [[{ branches: { a: stepsOf('ebasco'), b: [] } }, 'fit-fling'], /^$/],
  [[{ branches: { a: stepsOf('ebasco'), b: stepsOf('fit-fling') } }], /no earlier step sets/],
])('the order %j', async (steps, warning) => expect(await warningsOf(...steps)).toMatch(warning));

test('a wrong order is a warning, and refused under --strict', () => {
  const file = join(folder({ 'p.yaml': 'steps: [{ use: fit-fling }, { use: ebasco }]' }), 'p.yaml');
  expect(groundline(['validate', file])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*p.yaml:1:16: fit-fling needs/),
  });
  expect(groundline(['validate', file, '--strict'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('fit-fling needs'),
  });
});

test("a condition may name a reader's label", async () => {
  const text = (STREAM, trigger) => esmText([1, 3, 2], { STREAM, 'LATE/NORMAL_TRIGGERED': trigger });
  const inputs = folder({ e: text('HNE', 'LT'), n: text('HNN', 'NT') });
  const { rows } = await runFiles([{ use: 'history', when: { header_trigger: 'late' } }], [inputs]);
  expect(rows.map(({ history }) => history)).toEqual(['unprocessed', '']);
});
