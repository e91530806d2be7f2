import { expect, it } from 'vitest';
import { runOn } from '../../support/engine.js';
import { displaced, sinePulse, valuesOf } from '../../support/ruptures.js';
import { recording } from '../../support/synthetic.js';

async function fit(pd_cm: number, displacementAt: (time_s: number) => number) {
  const dis = Float64Array.from({ length: 6000 }, (_, i) => displacementAt(i * 0.01));
  return (await runOn(recording([displaced('HNE', pd_cm, { dis, vel: dis })]), [{ use: 'fit-fling' }])).components[0];
}
const ripple = (time_s: number) => Math.sin(9 * time_s) * Math.exp(-((time_s - 13) ** 2) / 8);

it('finds the onset and the period under a ripple', async () => {
  const found = await fit(-40, (t) => sinePulse(-40, 5, t - 11).dis + 4 * ripple(t));
  expect(valuesOf(found)).toMatchObject({
    tf_s: expect.closeTo(5, 1),
    fling_onset_s: expect.closeTo(11, 1),
    fling_misfit: expect.closeTo(0.1, 2),
  });
  expect(found.labels.fling_fit).toBe('good');
});

it('calls the fit poor where the swings outgrow the offset, or the offset comes before the shaking', async () => {
  expect((await fit(4, (t) => sinePulse(4, 5, t - 11).dis + 4 * ripple(t))).labels.fling_fit).toBe('poor');
  expect((await fit(40, (t) => sinePulse(40, 25, t - 1).dis)).labels.fling_fit).toBe('poor');
});

it('fits no offset of 1 cm or less', async () => {
  expect(valuesOf(await fit(1, (t) => sinePulse(1, 5, t - 11).dis))).toEqual({ pd_cm: 1 });
});
