import { describe, expect, it } from 'vitest';
import { pipelineOf, runOn } from '../../support/engine.js';
import { recordingAt, sinePulse, valuesOf } from '../../support/ruptures.js';

const INPUT = recordingAt(42.8, 13.2);
const PULSE = { offset: 100, period: 4, onset: 11.003 };
const add = (more = {}) => ({ use: 'add-fling', with: { ...PULSE, ...more } });
const worst = (samples: Float64Array, expected: (i: number) => number) =>
  Math.max(...samples.map((value, i) => Math.abs(value - expected(i))));

describe('add-fling and remove-fling', () => {
  it('add one sine cycle', async () => {
    const [east] = (await runOn(INPUT, [add()])).components;
    const expected = (i: number) => INPUT.components[0].acc[i] + sinePulse(100, 4, i * 0.01 - 11.003).acc;
    expect(worst(east.acc, expected)).toBeLessThan(0.001 * 39.27);
    expect(valuesOf(east)).toEqual({ pd_cm: 100, fling_cm: 100, tf_s: 4, fling_onset_s: 11.003 });
  });

  it.each([
    ['FP', [48.48, -87.46, 0]],
    ['FN', [-87.46, -48.48, 0]],
    [90, [100, 0, 0]],
    ['up', [0, 0, 100]],
  ])('share an offset towards %s between the components', async (direction, expected) => {
    const { components } = await runOn(INPUT, [add({ direction })]);
    expect(components.map((one) => Number((valuesOf(one).pd_cm ?? 0).toFixed(2)))).toEqual(expected);
  });

  it.each([[{}], [PULSE]])('give the record back, with the options %j', async (options) => {
    const { components } = await runOn(INPUT, [add(), { use: 'remove-fling', with: options }]);
    components.forEach((one, k) => expect(worst(one.acc, (i) => INPUT.components[k].acc[i])).toBeLessThan(1e-9));
    expect(valuesOf(components[0])).toEqual({ pd_cm: 0 });
  });

  it('refuse what they cannot do, by name', async () => {
    const reason = async (more: object) => (await runOn(recordingAt(42.8, 13.2, {}), [add(more)])).dropped[0].reason;
    expect(await reason({ onset: 58 })).toMatch(/lasts until 62 s, but the record ends at 59.99 s/);
    expect(await reason({ period: 0.02 })).toMatch(/under 4 samples/);
    expect(await reason({ direction: 'FP' })).toMatch(/needs the rupture/);
    await expect(pipelineOf([{ use: 'remove-fling', with: { offset: 3 } }])).rejects.toThrow(/all of offset, period/);
    expect((await runOn(INPUT, [{ use: 'remove-fling' }])).components[0].warnings.join()).toMatch(
      /no fling was removed/,
    );
  });
});
