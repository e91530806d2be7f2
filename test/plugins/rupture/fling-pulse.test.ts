import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fitFlingPulse, flingMotion } from '../../../src/plugins/rupture/fling-pulse.js';
import { trapezoids } from '../../../src/signal/integrate.js';
import { peak } from '../../../src/signal/statistics.js';

const pulses = fc.record({
  offset_cm: fc.oneof(fc.double({ min: 1, max: 900, noNaN: true }), fc.double({ min: -900, max: -1, noNaN: true })),
  period_s: fc.double({ min: 0.3, max: 25, noNaN: true }),
  onset_s: fc.double({ min: 0.5, max: 30, noNaN: true }),
});

it('has the peaks of the sine pulse: 2πD/Tf² and 2D/Tf', () => {
  const { acc, vel } = flingMotion({ offset_cm: 100, period_s: 4, onset_s: 2 }, 1000, 0.01);
  expect([peak(acc).toFixed(2), peak(vel).toFixed(2)]).toEqual(['39.27', '50.00']);
});

it('integrates to its offset without drift, wherever it starts between samples', () => {
  fc.assert(
    fc.property(pulses, (pulse) => {
      const dis = trapezoids(trapezoids(flingMotion(pulse, 6000, 0.01).acc, 0.01), 0.01);
      expect(dis[5999] / pulse.offset_cm).toBeCloseTo(1, 7);
    }),
  );
});

it('is found again from its displacement', () => {
  fc.assert(
    fc.property(pulses, (pulse) => {
      const fit = fitFlingPulse(flingMotion(pulse, 6000, 0.01).dis, 0.01, pulse.offset_cm)!;
      expect(Math.abs(fit.period_s / pulse.period_s - 1)).toBeLessThan(0.02);
      expect(Math.abs(fit.onset_s - pulse.onset_s) / pulse.period_s).toBeLessThan(0.01);
      expect(fit.misfit).toBeLessThan(0.01);
    }),
  );
});

it('is not found in a record that never rises to the offset', () => {
  expect(fitFlingPulse(new Float64Array(100), 0.01, 5)).toBeUndefined();
});
