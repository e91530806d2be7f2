import fc from 'fast-check';
import { expect, test } from 'vitest';
import { peakPreserving } from '../../../src/plugins/output/charts/thin.js';

test('thinning keeps both ends and the extremes around every sample, in order and within its budget', () => {
  const samples = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 1, maxLength: 600, size: 'max' });
  fc.assert(
    fc.property(samples, fc.integer({ min: 2, max: 200 }), (values, most) => {
      const kept = [...peakPreserving(Float64Array.from(values), most)];
      expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b));
      expect([kept[0], kept.at(-1)]).toEqual([0, values.length - 1]);
      expect(kept.length).toBeLessThanOrEqual(most + 3);
      const reach = (2 * values.length) / most;
      values.forEach((value, i) => {
        const near = kept.filter((k) => Math.abs(k - i) <= reach).map((k) => values[k]);
        expect(Math.min(...near) <= value && value <= Math.max(...near)).toBe(true);
      });
    }),
  );
});

test('a short trace is kept whole', () => {
  expect([...peakPreserving(Float64Array.of(3, 1, 2, 2), 4)]).toEqual([0, 1, 2, 3]);
});

test('a gap of one sample still shows', () => {
  const samples = Float64Array.from({ length: 1000 }, (_, i) => (i === 503 ? NaN : Math.sin(i)));
  expect([...peakPreserving(samples, 50)]).toContain(503);
});
