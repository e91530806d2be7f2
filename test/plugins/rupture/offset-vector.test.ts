import { expect, it } from 'vitest';
import type { Component } from '../../../src/core/api.js';
import { runOn } from '../../support/engine.js';
import { displaced, valuesOf } from '../../support/ruptures.js';
import { recording } from '../../support/synthetic.js';

const vectorOf = async (...components: Component[]) =>
  valuesOf((await runOn(recording(components), [{ use: 'offset-vector' }])).result);

it('turns the offsets of any sensor to east, north and up', async () => {
  const found = await vectorOf(
    displaced('HN1', -7 / Math.SQRT2, { azimuth_deg: 45 }),
    displaced('HN2', 1 / Math.SQRT2, { azimuth_deg: 135 }),
    displaced('HNZ', 2, { dip_deg: 90 }),
  );
  const turned = Array.from({ length: 180 }, (_, deg) => (deg * Math.PI) / 180)
    .map((angle) => Math.abs(3 * Math.sin(angle) + 4 * Math.cos(angle)))
    .sort((a, b) => a - b);
  expect(found).toEqual({
    pd_east_cm: expect.closeTo(-3, 9),
    pd_north_cm: expect.closeTo(-4, 9),
    pd_up_cm: -2,
    rotd100_pd_cm: expect.closeTo(5, 9),
    rotd50_pd_cm: expect.closeTo((turned[89] + turned[90]) / 2, 3),
    pd_azimuth_deg: expect.closeTo(216.87, 2),
  });
});

it('gives only what a lone horizontal shows', async () => {
  expect(await vectorOf(displaced('HNE', 3, { azimuth_deg: 270 }))).toEqual({ pd_east_cm: -3 });
  expect(await vectorOf(displaced('HN1', 3, { azimuth_deg: 45 }))).toEqual({});
});
