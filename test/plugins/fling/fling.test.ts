import { describe, expect, test } from 'vitest';
import type { Component } from '../../../src/core/api.js';
import { strayEnding } from '../../../src/plugins/fling/ending.js';
import { runningSum } from '../../../src/signal/integrate.js';
import { mean, peak } from '../../../src/signal/statistics.js';
import { slice } from '../../../src/toolkit/windows.js';
import { runOn } from '../../support/engine.js';
import { component, recording } from '../../support/synthetic.js';
import { FLING, flingAt, flung, offsetOf } from './support.js';

const run = (components: Component[], set: string[] = []) => runOn(recording(components), FLING, set);
const tilted = () => [flung('HNE', 40, { tilt_cm_s2: 0.5 }), flung('HNN', -25, { tilt_cm_s2: -0.2 }), flung('HNZ', 0)];

describe('synthetic records', () => {
  test.each([5, -20, 100, 1000])('a clean fling of %d cm comes back within 5%', async (offset) => {
    const { components } = await run(['HNE', 'HNN', 'HNZ'].map((channel) => flung(channel, offset)));
    for (const one of components) {
      expect(Math.abs(offsetOf(one).pd / offset - 1)).toBeLessThan(0.05);
      expect(one.labels.offset).toBe('resolved');
    }
  });

  test('so does one with no shaking and no noise', async () => {
    const acc = Array.from(
      { length: 6000 },
      (_, i) => 50e4 * (flingAt((i + 1) / 100) - 2 * flingAt(i / 100) + flingAt((i - 1) / 100)),
    );
    const { components } = await run([component('HNE', acc)]);
    expect(Math.abs(offsetOf(components[0]).pd - 50)).toBeLessThan(2.5);
  });

  test('a tilt that drifts by metres is taken out, and the interval holds', async () => {
    const { components } = await run(tilted());
    [40, -25, 0].forEach((truth, i) => {
      const { pd, low, high } = offsetOf(components[i]);
      expect(Math.abs(pd - truth)).toBeLessThan(2);
      expect(low < truth && truth < high).toBe(true);
    });
    expect(components.map(({ labels }) => labels.offset)).toEqual([
      'resolved',
      'resolved',
      'indistinguishable from zero',
    ]);
  });

  test('the traces are compatible, end at pd_cm, and lie in their band', async () => {
    const [east] = (await run(tilted())).components;
    const { acc, vel = acc, dis = acc, curves = {} } = east;
    expect(peak(runningSum(acc, 0.01).map((value, i) => value - vel[i]))).toBeLessThan(1e-8);
    expect(peak(runningSum(vel, 0.01).map((value, i) => value - dis[i]))).toBeLessThan(1e-8);
    const { pd, low, high } = offsetOf(east);
    expect(mean(dis.subarray(-1000))).toBeCloseTo(pd, 1);
    expect(curves.lower.values.at(-1)).toBeCloseTo(low, 0);
    expect(curves.upper.values.at(-1)).toBeCloseTo(high, 0);
    const { times_s, values } = curves.baseline;
    expect(values.at(-1)).toBeCloseTo(0.5 * (times_s[times_s.length - 1] + east.offset_s - 13), 0);
    expect(east.method).toBe('F');
  });

  test('the same record gives the same numbers', async () => {
    const first = await run(tilted());
    await run([flung('HNZ', 9)]);
    expect((await run(tilted())).components).toEqual(first.components);
  });

  test('errors of gain and azimuth widen the interval as they should', async () => {
    const components = [flung('HNE', 1000), flung('HNN', 0), flung('HNZ', 0)];
    const [east, north, up] = (await run(components)).components.map(offsetOf);
    expect(east.half / (1.645 * 10)).toBeCloseTo(1, 0);
    expect(north.half / (1.645 * 52.4)).toBeCloseTo(1, 1);
    const exact = (await run(components, ['fling.azimuth_sigma_deg=0', 'fling.gain_sigma=0'])).components.map(offsetOf);
    expect(exact.map(({ pd }) => pd)).toEqual([east.pd, north.pd, up.pd]);
    expect(exact[1].half).toBeLessThan(north.half / 3);
  });

  test('components of different rates and lengths each get their own window', async () => {
    const stub = slice(flung('HNZ', 30), 0, 50);
    const { components, dropped } = await run([
      flung('HNE', 30, { dt_s: 0.002 }),
      flung('HNN', 30, { dt_s: 0.04 }),
      stub,
    ]);
    expect(components.map((one) => Math.round(offsetOf(one).pd))).toEqual([30, 30]);
    expect(dropped).toMatchObject([
      { channel: 'HNZ', status: 'rejected', reason: expect.stringMatching(/100 samples/) },
    ]);
  });

  test('padding at the end is not taken for a quiet tail', async () => {
    const east = flung('HNE', 40, { tilt_cm_s2: 0.5 });
    const [result] = (await run([{ ...east, acc: east.acc.fill(0, 4000) }])).components;
    expect(result.acc.length).toBe(4000);
    expect(Math.abs(offsetOf(result).pd - 40)).toBeLessThan(2);
  });

  test('only the default low-pass gives way to a low rate', async () => {
    const slow = [flung('HNE', 30, { dt_s: 0.02 })];
    expect((await run(slow)).components[0].warnings).toEqual([expect.stringMatching(/lowered to 20 Hz/)]);
    expect((await run(slow, ['fling.lowpass_hz=30'])).dropped[0].reason).toMatch(/Nyquist/);
  });

  test('a window that was given bounds the result', async () => {
    const { components } = await runOn(recording(tilted()), [{ use: 'cut', with: { from: 2, to: 45 } }, ...FLING]);
    expect(components[0].acc.length).toBe(4301);
    expect(Math.abs(offsetOf(components[0]).pd - 40)).toBeLessThan(2);
  });

  test('the main shock is isolated within a long window that was given', async () => {
    const east = flung('HNE', 40);
    const acc = Array.from({ length: 80_000 }, (_, i) => east.acc[i] ?? east.acc[i % 900] + (i > 45_000 ? 0.01 : 0));
    const { components } = await runOn(recording([component('HNE', acc)]), [
      { use: 'cut', with: { from: 0 } },
      ...FLING,
    ]);
    const [{ dis = [], warnings }] = components;
    expect(dis.length).toBeLessThan(10_000);
    expect(Math.abs(dis[dis.length - 1] - 40)).toBeLessThan(2);
    expect(warnings).toEqual([]);
  });

  test('a trace that ends away from its offset gets a warning, and one that swings about it gets none', () => {
    const drifting = Float64Array.from({ length: 1000 }, (_, i) => (i < 900 ? -15 : 47));
    expect(strayEnding(drifting, -15)).toMatch(/ends at 47.0 cm.* -15.0 cm/);
    expect(
      strayEnding(
        drifting.map((_, i) => 10 * Math.sin(i) - 15),
        -15,
      ),
    ).toBeUndefined();
  });
});

describe('an offset that cannot be had', () => {
  const east = flung('HNE', 40);
  const limit = 0.5 * peak(east.acc);
  test.each<[string, Component]>([
    ['no quiet lead-in', slice(east, 1150, 6999)],
    ['too short a tail', slice(east, 0, 1600)],
    ['clipping', { ...east, acc: east.acc.map((value) => Math.max(-limit, Math.min(limit, value))) }],
    ['already filtered', { ...east, history: 'processed' }],
    ['already filtered', { ...east, method: 'P' }],
  ])('%s', async (reason, input) => {
    const [result] = (await run([input])).components;
    expect(result.labels).toMatchObject({ offset: 'unavailable', offset_reason: reason });
    expect(Object.keys(result.measures).filter((name) => name.startsWith('pd_'))).toEqual([]);
    expect(result.warnings).toHaveLength(1);
    expect(result.acc.every(Number.isFinite)).toBe(true);
  });

  test('noise alone', async () => {
    const [result] = (await run([component('HNE', east.acc.subarray(0, 900))])).components;
    expect(result.labels.offset).toBe('unavailable');
  });
});
