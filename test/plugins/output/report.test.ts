import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textWidth, ticksOf, tickText } from '../../../src/plugins/output/charts/ticks.js';
import { attach, type Component, type Outcome } from '../../../src/core/api.js';
import { readingAt } from '../../../src/plugins/output/report/browser/reading.js';
import { lineXY, pointsXY } from '../../../src/plugins/output/report/browser/unpack.js';
import { nameAndUnit } from '../../../src/plugins/output/report/browser/words.js';
import { judgementOf } from '../../../src/plugins/output/report/doubts.js';
import { sketchedFourier } from '../../../src/plugins/output/report/fourier.js';
import { lineOf, spectrumView } from '../../../src/plugins/output/report/pack.js';
import { studyRowOf } from '../../../src/plugins/output/report/study.js';
import { summaryOf } from '../../../src/plugins/output/report/summary.js';
import { viewOf } from '../../../src/plugins/output/report/view.js';
import { runFiles, runOn } from '../../support/engine.js';
import { folder } from '../../support/files.js';
import { component, esmStation, recording, shaking } from '../../support/synthetic.js';

const measured = (channel: string, values: Record<string, number>, more: Partial<Component> = {}) =>
  attach(component(channel, [0, 1], more), {
    measures: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, [value, 'cm']])),
  });

async function outcomeOf(branches: Record<string, Component[]>): Promise<Outcome> {
  const made = Object.entries(branches).map(([name, components]) => ({
    name,
    recording: recording(components),
    dropped: [],
  }));
  return { ...(await runOn(recording(), [{ use: 'cut' }])), branches: made };
}

test.each([20_000, 2_000_000])('the page gets each peak of %i samples at its own time', (count) => {
  const samples = Float64Array.from({ length: count }, (_, i) => Math.sin(i));
  [samples[12_345], samples[12_346]] = [700, -300];
  const { x, y } = lineXY(lineOf(samples, 10, 0.005, { points: 400 }));
  expect(x.length).toBeLessThan(404);
  expect(y[x.indexOf(71.725)]).toBeCloseTo(700, 9);
  expect(y[x.indexOf(71.73)]).toBe(-300);
  expect(x.at(-1)).toBeCloseTo(10 + (count - 1) * 0.005, 7);
});

test('the cursor reads each sample of the shaking, and elsewhere bounds that hold the sample', () => {
  const samples = Float64Array.from({ length: 9001 }, (_, i) => Math.fround(Math.sin(i * i)));
  const line = lineXY(lineOf(samples, 2, 0.01, { points: 400, whole_s: [30, 40] }));
  expect(line.x.length).toBeLessThan(1400);
  samples.forEach((sample, i) => {
    const [low, high] = readingAt(line, 2 + i * 0.01);
    expect(i >= 2800 && i <= 3800 ? low === sample && high === sample : low <= sample && sample <= high).toBe(true);
  });
});

test('every axis has ticks, and their labels never touch', () => {
  const power = (min: number, max: number) => fc.double({ min, max, noNaN: true }).map((exponent) => 10 ** exponent);
  const holds = (low: number, growth: number, length_px: number, log: boolean) => {
    const high = low * (1 + growth);
    const ticks = ticksOf([low, high], length_px, 'x', log);
    const place = (at: number) =>
      length_px * (log ? Math.log(at / low) / Math.log(high / low) : (at - low) / (high - low));
    const edges = ticks.flatMap((at) => [-1, 1].map((side) => place(at) + (side * textWidth(tickText(at))) / 2));
    expect(ticks.length).toBeGreaterThan(0);
    expect(edges).toEqual(edges.toSorted((a, b) => a - b));
  };
  fc.assert(fc.property(power(-7, 5), power(-3, 8), fc.integer({ min: 230, max: 900 }), fc.boolean(), holds), {
    numRuns: 500,
  });
});

test('channels that start at different times share one clock, and a raw offset is set aside', async () => {
  const [east, north] = [0n, 10n].map((late_s, i) =>
    component(
      `HN${'EN'[i]}`,
      shaking().map((sample) => sample + 980),
      { start_ns: late_s * 1_000_000_000n },
    ),
  );
  const steps = [{ use: 'itaca-bandpass', with: { highpass: 0.1, lowpass: 20, pads: 'always' } }, { use: 'measures' }];
  const { channels } = viewOf(await runOn(recording([east, north]), steps));
  const peak_s =
    east.dt_s * east.acc.reduce((at, sample, i) => (Math.abs(sample - 980) > Math.abs(east.acc[at] - 980) ? i : at), 0);
  expect(channels.map(({ raw }) => raw.acc!.start_s)).toEqual([0, 10]);
  expect(channels.map(({ results }) => results[0].measures.pga_time_s)).toEqual(
    [0, 10].map((late_s) => expect.closeTo(peak_s + late_s, 1)),
  );
  expect(channels[0].rawShift).toBeCloseTo(980, 0);
});

test('a missing response is not put on the step that it reached', async () => {
  const counts = recording([component('HNE', shaking(), { uncalibrated: 'counts' })]);
  const { steps } = viewOf(await runOn(counts, [{ use: 'late-trigger' }])).trail;
  expect(steps.map(({ name, notes }) => [name, notes.join().includes('no response')])).toEqual([
    ['unfit input', true],
    ['late-trigger', false],
  ]);
});

test('a long spectrum is thinned without losing a line', () => {
  const abscissae = Float64Array.from({ length: 30_000 }, (_, i) => (i + 1) / 100);
  const values = abscissae.map((hz) => (hz === 50 ? 9 : 1));
  const { x, y } = pointsXY(spectrumView({ quantity: 'FAS', axis: 'frequency_hz', unit: 'cm/s', abscissae, values }));
  expect(x.length).toBeLessThan(1200);
  expect(x[y.indexOf(9)]).toBe(50);
});

test('the sketched Fourier spectrum of an impulse is flat at its area', () => {
  const { abscissae, values } = sketchedFourier(
    Float64Array.from({ length: 4096 }, (_, i) => (i === 900 ? 300 : 0)),
    0.01,
  )!;
  for (const value of values) expect(value).toBeCloseTo(3, 9);
  expect(abscissae[0]).toBeCloseTo(1 / 40.96, 9);
});

test('the baseline of each stage, whatever its cut and its zero, lies on the one raw velocity', async () => {
  const tilted = shaking().map((sample, i) => sample + 12 + (i === 700 ? 0.3 : 0) + (i > 1300 ? 0.5 : 0));
  const after = (from: number, step: object) => [{ use: 'cut', with: { from, to: 55 } }, step];
  const branches = {
    early: after(5, { use: 'ebasco' }),
    late: after(7, { use: 'ebasco', with: { t1_s: 2 } }),
    fling: after(5, { use: 'fling' }),
  };
  const [{ raw, results }] = viewOf(await runOn(recording([component('HNE', tilted)]), [{ branches }]), 4000).channels;
  const velocity = lineXY(raw.vel!);
  // A tilt of 0.5 cm/s² for 42 s.
  expect(Math.abs(velocity.y.at(-1)! - 21)).toBeLessThan(2);
  for (const { curves, offset_s } of results) {
    const { x, y } = pointsXY(
      curves.find(({ role }) => role === 'baseline')!,
      offset_s,
    );
    const end = velocity.x.findLastIndex((time_s) => time_s <= x.at(-1)! + 1e-3);
    expect(y.at(-1)).toBeCloseTo(velocity.y[end], 1);
  }
});

test('counts are drawn in cm/s², or not at all', async () => {
  const response = { input_unit: 'M/S**2', sensitivity: 2000 };
  const counts = [
    component('HNE', [0, 4000, 0], { uncalibrated: 'counts', response }),
    component('HNN', [0, 4000, 0], { uncalibrated: 'counts' }),
  ];
  const [east, north] = viewOf(await runOn(recording(counts), [{ use: 'cut' }]), 4000).channels;
  expect(lineXY(east.raw.acc!).y).toEqual([0, 200, 0]);
  expect(north.raw).toEqual({});
});

test('without a grade, an offset is doubted when its spread, its interval or another branch is past 5 cm and 20%', async () => {
  const outcome = await outcomeOf({
    a: [measured('HNE', { pd_cm: 10, pd_spread_cm: 5.1 }), measured('HNN', { pd_cm: -100, pd_spread_cm: 19 })],
    b: [measured('HNE', { pd_cm: 14, pd_low_cm: 8, pd_high_cm: 20 }), measured('HNN', { pd_cm: -70 })],
    filtered: [measured('HNN', { pd_cm: 0.1 }, { method: 'P' })],
  });
  expect(judgementOf(outcome).doubts).toEqual([
    'HNE: near-best candidates differ by 5.1 cm in PD (a)',
    'HNE: the interval of PD is 12 cm wide (b)',
    'HNN: PD of b is 30 cm from that of a',
  ]);
  expect(summaryOf(outcome).row).toMatchObject({ status: 'doubtful', values: { a: { pd_cm: -100 } } });
});

test("with a grade, the doubts are the chain's alone, and other warnings are remarks", async () => {
  const warned = attach(measured('HNE', { pd_cm: 10, pd_spread_cm: 50 }), {
    warn: { clipped: 'it is clipped', taper: 'a short taper' },
  });
  const outcome = await outcomeOf({ a: [{ ...warned, grade: 'bad', doubts: ['clipped'] }] });
  const branches = outcome.branches.map((one) => ({ ...one, recording: { ...one.recording, grade: 'bad' as const } }));
  expect(judgementOf({ ...outcome, branches })).toEqual({
    grade: 'bad',
    codes: ['clipped'],
    doubts: ['HNE: it is clipped'],
    remarks: ['HNE: a short taper'],
  });
});

test('the spectral ratio of the horizontals is their geometric mean', async () => {
  const sd = (channel: string, value: number, method: string) => {
    const spectrum = {
      quantity: 'SD',
      axis: 'period_s',
      unit: 'cm',
      abscissae: Float64Array.of(1),
      values: Float64Array.of(value),
    } as const;
    return component(channel, [0, 1], { method, spectra: { sd: spectrum } });
  };
  const outcome = await outcomeOf({
    kept: [sd('HNE', 4, 'B'), sd('HNN', 16, 'B'), sd('HNZ', 3, 'B')],
    filtered: [sd('HNE', 2, 'P'), sd('HNN', 2, 'P'), sd('HNZ', 2, 'P')],
  });
  expect(studyRowOf(outcome, '')).toBeUndefined();
  const branches = outcome.branches.map((one) => ({
    ...one,
    recording: attach(one.recording, { measures: { pd_up_cm: [1, 'cm'] } }),
  }));
  const { horizontal, vertical } = studyRowOf({ ...outcome, branches }, '')!.branches[0].ratios;
  expect([horizontal!, vertical!].map((ratio) => pointsXY(ratio).y)).toEqual([[4], [1.5]]);
});

test.each([
  ['pga_cm_s2', ['PGA', 'cm/s²']],
  ['sa_t0_300_cm_s2', ['SA at 0.3 s', 'cm/s²']],
  ['pgv_over_pgd_per_s', ['PGV over PGD', '1/s']],
  ['energy_cm2_s', ['energy_cm2_s']],
])('%s is given no wrong unit', (key, expected) => expect(nameAndUnit(key)).toEqual(expected));

test('the files of a report do not depend on the order of the inputs', async () => {
  const stations = [folder(esmStation('ONE')), folder(esmStation('TWO', {}, 5))];
  const filesOf = async (inputs: string[]) => {
    const { out } = await runFiles('ebasco', inputs, { write: ['report'] });
    const names = readdirSync(out, { recursive: true, encoding: 'utf8' }).filter((name) =>
      /^report.*\.(js|html)$/.test(name),
    );
    return Object.fromEntries(names.map((name) => [name, readFileSync(join(out, name), 'utf8')]));
  };
  const files = await filesOf(stations);
  expect(Object.keys(files).length).toBeGreaterThanOrEqual(4);
  expect(await filesOf(stations.toReversed())).toEqual(files);
});
