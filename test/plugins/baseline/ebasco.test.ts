import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runningSum } from '../../../src/signal/integrate.js';
import { peak } from '../../../src/signal/statistics.js';
import { readInputs, runOn } from '../../support/engine.js';
import { ROOT, data, readCsv } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const STEPS = [{ use: 'cut-energy' }, { use: 'ebasco' }];
const valuesOf = ({ measures }) =>
  Object.fromEntries(Object.entries(measures).map(([name, { value }]) => [name, value]));
const tilted = (seed, tilt, count = 3000, dt_s = 0.01) =>
  shaking(seed, count, dt_s).map((a, i) => a + 3 + (i * dt_s > 12 ? tilt : 0));

needing('data')("eBASCO on L'Aquila", () => {
  test('reproduces the 30 rows of the brute-force table', async () => {
    const rows = readCsv(data('tables/ebasco-laquila.csv'));
    const inputs = await readInputs([data('laquila-2009')]);
    let checked = 0;
    for (const input of inputs) {
      const { components, trail } = await runOn(input.recording, STEPS);
      for (const result of components) {
        const row = rows.find(
          ({ station, channel }) => station === input.recording.station.code && channel === result.channel,
        );
        const decided = Object.assign({}, ...trail.steps.map((step) => step.components[result.channel].decided));
        const ours = { ...decided, ...valuesOf(result) };
        for (const name of ['first_sample', 'last_sample', 'tried', 'accepted', 't1_s', 't2_s', 't3_s']) {
          expect(ours[name], `${row.station} ${row.channel} ${name}`).toBe(Number(row[name]));
        }
        expect(Math.abs(ours.flatness / Number(row.flatness) - 1)).toBeLessThan(1e-5);
        expect(Math.abs(ours.pd_cm - Number(row.pd_cm))).toBeLessThan(0.01);
        expect(Math.abs(peak(result.dis) - Number(row.pgd_cm))).toBeLessThan(0.01);
        checked++;
      }
    }
    expect(checked).toBe(30);
  });

  test.each([
    ['dead', () => 0],
    ['noise-only', (i) => Math.sin(i * i) * 0.01],
    ['loud and steady', (i) => Math.sin(i * i) * 30],
  ])('a %s vertical does not move the horizontals of AQG', async (_, sample) => {
    const [{ recording: whole }] = await readInputs([data('laquila-2009/AQG')]);
    const [east, north, up] = whole.components;
    const alone = await runOn({ ...whole, components: [east, north] }, STEPS);
    const beside = await runOn(
      { ...whole, components: [east, north, { ...up, acc: up.acc.map((_, i) => sample(i)) }] },
      STEPS,
    );
    expect(beside.components.slice(0, 2).map(valuesOf)).toEqual(alone.components.map(valuesOf));
  });

  test('spacing T1 by energy turns AQK north from -6.9 cm into -17.6 cm', async () => {
    const [{ recording: aqk }] = await readInputs([data('laquila-2009/AQK')]);
    const { components } = await runOn(aqk, STEPS, ['ebasco.t1_spacing=energy']);
    expect(components[1].measures.pd_cm.value).toBeCloseTo(-17.6, 1);
  });
});

needing('python')('eBASCO against brute force', () => {
  const cases = fc.sample(
    fc.record({
      seed: fc.integer({ min: 1, max: 40 }),
      tilt: fc.integer({ min: -300, max: 300 }).map((n) => n / 100),
      count: fc.integer({ min: 2200, max: 4000 }),
      // A late start leaves T1 inside the usual taper.
      skip: fc.constantFrom(0, 500, 960),
      counts: fc.tuple(...Array(3).fill(fc.integer({ min: 1, max: 8 }))),
    }),
    30,
  );

  test.each([
    ['ebasco', 2021, { corner: 35, ta: 5 }],
    ['ebasco-2019', 2019, { corner: 0, ta: 0 }],
  ])('%s picks the same candidate and gives the same displacement', async (use, variant, finish) => {
    const records = cases.map(({ seed, tilt, count, skip, counts }) => ({
      acc: tilted(seed, tilt, count).slice(skip),
      counts,
    }));
    const expected = python(
      `sys.path.insert(0, given['folder']); import ebasco, numpy as np
result = []
for one in given['records']:
    acc = np.array(one['acc'])
    best = ebasco.search(acc, 0.01, given['variant'], one['counts'])
    result.append({**best, 'dis': ebasco.finish(acc, 0.01, best, **given['finish']) if best['accepted'] else None})`,
      { folder: join(ROOT, 'bench/python'), records, variant, finish },
    );
    expect(expected.filter(({ accepted }) => accepted > 0).length).toBeGreaterThan(15);
    for (const [
      i,
      {
        acc,
        counts: [t1, t2, t3],
      },
    ] of records.entries()) {
      const {
        components: [ours],
        dropped,
        trail,
      } = await runOn(recording([component('HNE', acc)]), [{ use, with: { t1, t2, t3 } }]);
      const brute = expected[i];
      if (brute.accepted === 0) {
        expect(dropped[0]).toMatchObject({
          status: 'rejected',
          reason: expect.stringContaining(`none of the ${brute.tried} candidates`),
        });
        continue;
      }
      const { t1_s, t2_s, t3_s, flatness, pd_spread_cm } = valuesOf(ours);
      expect([t1_s, t2_s, t3_s].map((time) => Math.round(time * 100))).toEqual([brute.t1, brute.t2, brute.t3]);
      expect(trail.steps[0].components.HNE.decided).toMatchObject({ tried: brute.tried, accepted: brute.accepted });
      expect(Math.abs(flatness / brute.flatness - 1)).toBeLessThan(1e-6);
      expect(pd_spread_cm).toBeCloseTo(brute.spread, 6);
      expect(peak(ours.dis.map((d, k) => d - (brute.dis[k] - brute.dis[0])))).toBeLessThan(1e-8);
      const twice = runningSum(runningSum(ours.acc, 0.01), 0.01);
      expect(peak(twice.map((d, k) => d - ours.dis[k]))).toBeLessThan(1e-9 * peak(ours.dis));
    }
  });
});

describe('ebasco', () => {
  const one = recording([component('HNE', tilted(1, 0.02))]);
  const run = (options, input = one) => runOn(input, [{ use: 'ebasco', with: options }]);

  test('searches only the points that are not given', async () => {
    const { components, trail } = await run({ t1_s: 10.5, t3_s: 16 });
    expect(valuesOf(components[0])).toMatchObject({ t1_s: 10.5, t3_s: 16 });
    expect(trail.steps[0].components.HNE.decided.tried).toBe(20);
    expect(components[0].manual).toBe(true);
  });

  test('uses points given by hand that the rule would refuse, and warns', async () => {
    const { components } = await run({ t1_s: 2, t3_s: 16, t2_s: 25, eps: 1e-9 });
    expect(components[0].warnings.join()).toContain('used all the same');
  });

  test('refuses points out of order before reading, and rejects points beyond the record', async () => {
    await expect(run({ t2_s: 10, t3_s: 16 })).rejects.toThrow('t1_s < t3_s < t2_s');
    expect((await run({ t2_s: 99 })).dropped[0].reason).toContain('ends at 29.99 s');
  });

  test('lowers only the default corner for a low rate', async () => {
    const slow = recording([component('HNE', tilted(1, 0.02, 1500, 0.02), { dt_s: 0.02 })]);
    const { components } = await run({}, slow);
    expect(components[0].measures.lowpass_hz.value).toBe(20);
    expect(components[0].warnings.join()).toContain('lowered');
    expect((await run({ he: 25 }, slow)).dropped[0].reason).toContain('Nyquist');
  });

  test('warns of a record that stops in the shaking, even if zeros follow', async () => {
    const warningsOf = async (acc) => (await run({}, recording([component('HNE', acc)]))).components[0].warnings.join();
    const stopped = shaking(1).slice(0, 1500);
    expect(await warningsOf(stopped)).toContain('before the ground is at rest');
    expect(await warningsOf([...stopped, ...new Float64Array(3000)])).toContain('before the ground is at rest');
    expect(await warningsOf(shaking(1))).toBe('');
  });

  test.each([
    [
      ['HNE', 'HNN', 'HNZ'],
      [10, 20, 30],
    ],
    [
      ['HN2', 'HN3', 'HNZ'],
      [20, 10, 30],
    ],
    [
      ['HN1', 'HN2', 'HNZ'],
      [20, 10, 30],
    ],
  ])('gives %s their own corners', async (channels, corners) => {
    const { components } = await run(
      { he: 10, hn: 20, hz: 30 },
      recording(channels.map((channel) => component(channel, tilted(1, 0)))),
    );
    expect(components.map(({ measures }) => measures.lowpass_hz.value)).toEqual(corners);
  });
});
