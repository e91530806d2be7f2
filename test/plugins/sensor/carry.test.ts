import { expect, test } from 'vitest';
import { readInputs, runOn } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { valuesOf } from '../../support/ruptures.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const cm = (value: number) => ({ value, unit: 'cm' });
const displaced = (channel: string, pd: number, low: number, high: number) =>
  component(channel, shaking(pd), {
    measures: { pd_cm: cm(pd), pd_low_cm: cm(low), pd_high_cm: cm(high) },
    labels: { offset: 'resolved' },
  });
const offset = (pd: number, low: number, high: number) => ({
  pd_cm: expect.closeTo(pd, 9),
  pd_low_cm: expect.closeTo(low, 9),
  pd_high_cm: expect.closeTo(high, 9),
});
const TURN = [{ use: 'rotate', with: { azimuth_deg: 45 } }];

test('rotation turns the offset and its interval, and labels each new axis by its own', async () => {
  const { components } = await runOn(recording([displaced('HNE', 10, 8, 11), displaced('HNN', 10, 9, 13)]), TURN);
  const s = Math.SQRT1_2;
  expect(components.map(valuesOf)).toEqual([offset(20 * s, 17 * s, 24 * s), offset(0, -5 * s, 2 * s)]);
  expect(components.map(({ labels }) => labels.offset)).toEqual(['resolved', 'indistinguishable from zero']);
});

test('where one horizontal has no offset, neither rotated one has', async () => {
  const labels = { offset: 'unavailable', offset_reason: 'clipped' };
  const { components } = await runOn(
    recording([displaced('HNE', 10, 8, 11), component('HNN', shaking(2), { labels })]),
    TURN,
  );
  for (const one of components) expect([one.measures, one.labels]).toEqual([{}, labels]);
});

test('a negative scale swaps the ends of the interval', async () => {
  const input = displaced('HNE', 10, 8, 11);
  const [scaled] = (await runOn(recording([input]), [{ use: 'scale', with: { factor: -2 } }])).components;
  expect([valuesOf(scaled), scaled.labels, scaled.acc[1200]]).toEqual([
    offset(-20, -22, -16),
    input.labels,
    -2 * input.acc[1200],
  ]);
});

needing('data')('at AQK', () =>
  test("the fling's offset outlives rotation and scaling, and still lies where the displacement ends", async () => {
    const [{ recording: input }] = await readInputs([data('laquila-2009/AQK')]);
    const { components } = await runOn(input, [{ use: 'fling' }, ...TURN, { use: 'scale', with: { factor: 3 } }]);
    for (const { measures, dis, warnings, labels } of components) {
      expect(measures.pd_cm.value).toBeCloseTo(dis.at(-1), 0);
      expect([labels.offset, warnings.filter((text) => /dropped/.test(text))]).toEqual([expect.any(String), []]);
    }
    expect(components[2].measures.pd_cm.value).toBeLessThan(-40);
  }),
);
