import { expect, test } from 'vitest';
import { Blocks } from '../../../src/plugins/fling/model/blocks.js';
import { correlation, interpolator } from '../../../src/plugins/fling/model/gnss.js';
import { fadingStep, ramp, step } from '../../../src/plugins/fling/model/kernels.js';
import { quantileOf } from '../../../src/plugins/fling/model/mixture.js';
import { isClipped } from '../../../src/plugins/fling/model/obstacles.js';
import { curveThrough } from '../../../src/plugins/fling/model/spline.js';
import { seededRandom } from '../../../src/signal/random.js';
import { peak } from '../../../src/signal/statistics.js';
import { findTiming } from '../../../src/signal/timing.js';
import { shaking } from '../../support/synthetic.js';

const blocks = new Blocks(findTiming([shaking()], 0.01));

function meansOf(value: (time_s: number) => number) {
  const parts = Array.from({ length: 2000 }, (_, k) => (k + 0.5) / 2000);
  return blocks.widths_s.map(
    (width, i) => parts.reduce((sum, part) => sum + value(blocks.edges_s[i] + part * width), 0) / parts.length,
  );
}

test('shapes are the block means of their closed forms', () => {
  const after = (t: number) => Math.max(0, t - 12);
  const part = (t: number) => Math.min(1, after(t) / 3);
  const cases = [
    [step(blocks, 1, 12), after],
    [step(blocks, 2, 12), (t: number) => after(t) ** 2 / 2],
    [fadingStep(blocks, 12, 4, 0), (t: number) => 4 * after(t) - 16 * (1 - Math.exp(-after(t) / 4))],
    [fadingStep(blocks, 12, 4, 1), (t: number) => after(t) ** 2 / 2],
    [ramp(blocks, 12, 15), (t: number) => part(t) - Math.sin(2 * Math.PI * part(t)) / (2 * Math.PI)],
  ] as const;
  for (const [shape, value] of cases) meansOf(value).forEach((mean, i) => expect(shape[i]).toBeCloseTo(mean, 5));
});

test('the curve through block means gives a parabola back, to both ends', () => {
  const parabola = (t: number) => 3 - 2 * t + 0.7 * t * t;
  const curve = curveThrough(blocks, meansOf(parabola));
  for (const t of blocks.edges_s) expect(curve(t)).toBeCloseTo(parabola(t), 4);
});

test('quantiles of a mixture', () => {
  expect(quantileOf([{ mean: 10, variance: 4 }], 0.95)).toBeCloseTo(10 + 2 * 1.644854, 4);
  expect(
    quantileOf(
      [0, 100].map((mean) => ({ mean, variance: 1 })),
      0.05,
    ),
  ).toBeCloseTo(-1.281552, 4);
});

test('the random stream has the moments of its distribution', () => {
  const values = Array.from({ length: 40_000 }, seededRandom(3).normal);
  const moment = (power: number) => values.reduce((sum, value) => sum + value ** power, 0) / values.length;
  expect(Math.abs(moment(1))).toBeLessThan(0.015);
  expect(Math.abs(moment(2) - 1)).toBeLessThan(0.02);
  expect(Math.abs(moment(4) - 3)).toBeLessThan(0.15);
});

test('the window holds the main shock of a long file, whatever the tilt', () => {
  const acc = shaking(1, 90_000).map((value) => (Math.abs(value) < 0.002 ? value : 0));
  for (const [from, gain] of [
    [0, 0.3],
    [30_000, 1],
    [60_000, 0.7],
  ])
    shaking().forEach((value, i) => (acc[from + i] += gain * value));
  const { onset_s, t95_s, end_s } = findTiming([acc.map((value, i) => value + (i > 31_200 ? 3 : 0))], 0.01);
  expect(onset_s).toBeCloseTo(310, 0);
  expect(t95_s).toBeLessThan(320);
  expect(end_s).toBeLessThan(400);
});

test('clipping is seen, flat or rippled, and only where it is', () => {
  const acc = shaking();
  const limit = 0.5 * peak(acc);
  expect(isClipped(acc)).toBe(false);
  expect(isClipped(acc.map((value) => Math.round(value / 10)))).toBe(false);
  expect(isClipped(acc.map((_, i) => Math.sin(i / 47)))).toBe(false);
  expect(isClipped(acc.map((value) => Math.min(value, limit)))).toBe(true);
  expect(isClipped(acc.map((value, i) => Math.min(value, limit * (1 + 0.005 * Math.sin(i)))))).toBe(true);
});

test('the correlation keeps the means', () => {
  const times_s = Float64Array.of(0, 1, 2, 3);
  const track = { times_s, values: Float64Array.of(1, 2, 3, 4) };
  expect(correlation(track, interpolator({ times_s, values: Float64Array.of(4, 3, 2, 1) }))).toBeCloseTo(20 / 30, 12);
  expect(correlation(track, interpolator(track), 2)).toBeNaN();
});
