import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runOn } from '../../support/engine.js';
import { folder } from '../../support/files.js';
import { displaced, NORCIA, recordingAt, valuesOf } from '../../support/ruptures.js';

/** With the predictions of a third party's stage. */
function residuals(predicted: Record<string, number>) {
  const measures = Object.entries(predicted).map(([name, value]) => [`predicted_${name}_cm`, { value, unit: 'cm' }]);
  const files = folder({
    'mine.mjs': `export default { kind: 'stage', name: 'mine', version: '1', summary: 'A model.',
      create: () => ({ recording: (one) => ({ ...one, measures: ${JSON.stringify(Object.fromEntries(measures))} }) }) };`,
    'test.yaml': 'plugins: [./mine.mjs]\nsteps: [{use: mine}, {use: fault-components}, {use: offset-residuals}]',
  });
  const components = [displaced('HNE', 6), displaced('HNN', -8), displaced('HNZ', 1)];
  return runOn(recordingAt(42.8, 13.2, NORCIA, components), join(files, 'test.yaml'));
}

it('gives log residuals, notes an opposite sense, and sets small offsets apart', async () => {
  const { result, components } = await residuals({ east: 3, north: 4, up: 5 });
  expect(valuesOf(result)).toMatchObject({ predicted_horizontal_cm: 5, horizontal_residual_ln: Math.LN2 });
  expect(components.slice(0, 3).map((one) => ({ ...valuesOf(one), ...one.labels }))).toEqual([
    { pd_cm: 6, predicted_pd_cm: 3, pd_residual_ln: Math.LN2, pd_size: 'large', pd_sense: 'as-predicted' },
    { pd_cm: -8, predicted_pd_cm: 4, pd_residual_ln: Math.LN2, pd_size: 'large', pd_sense: 'opposite' },
    { pd_cm: 1, predicted_pd_cm: 5, pd_size: 'small' },
  ]);
  expect(valuesOf(components[4]).predicted_pd_cm).toBeCloseTo(3 * 0.48481 - 4 * 0.87462, 4);
});

it('sets a prediction without direction against RotD100, FN and FP', async () => {
  const { result, components } = await residuals({ horizontal: 20 });
  expect(valuesOf(result).horizontal_residual_ln).toBeCloseTo(-Math.LN2, 12);
  expect(components.map((one) => valuesOf(one).pd_residual_ln?.toFixed(3))).toEqual([
    ...[undefined, undefined, undefined],
    ...[1.36924, 9.90582].map((pd_cm) => Math.log(pd_cm / 20).toFixed(3)),
  ]);
});
