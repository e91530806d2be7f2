import assert from 'node:assert/strict';
import { test } from 'node:test';
import { signal, testStage } from 'groundline';
import stage from './index.js';

test('a factor of 2 doubles the peak', async () => {
  // testStage also checks the schema, repeatability, untouched inputs and finite outputs.
  const { input, output } = await testStage(stage, { options: { factor: 2 } });
  assert.equal(signal.peak(output.components[0].acc), 2 * signal.peak(input.components[0].acc));
});
