import { describe, expect, test } from 'vitest';
import type { Component, Services } from '../../../src/core/api.js';
import { checkQuality } from '../../../src/plugins/quality/check-quality.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const clean = shaking();
const changed = (change: (value: number, i: number) => number, more: Partial<Component> = {}) =>
  component('HNE', clean.map(change), more);
const check = (components: Component[], options = {}) =>
  runOn(recording(components), [{ use: 'check-quality', with: options }]);
/** The stage alone: at the end of a chain, the engine itself rejects gaps and dead channels. */
const labelled = (one: Component, skip: string[] = []) =>
  checkQuality.create({} as Services).component!(one, {
    options: { reject: [], skip, min_rate_hz: 40, min_lead_in_s: 1, min_tail_s: 3, min_snr: 3 },
    recording: recording([one]),
    note: () => undefined,
  });
const failedIn = ({ labels }: Component) =>
  Object.keys(labels).flatMap((label) => /^check_(.*)/.exec(label)?.[1].replace('_', '-') ?? []);
const noise = (i: number) => (Math.sin(i * 12.9898) * 43758.5453) % 1;

/** A synthetic P wave, with the S wave 8 s later. */
const twoPhases = changed(
  (value, i) => 0.1 * value + (i > 1000 && i < 1900 ? 3 * noise(i) : 0) + (clean[i - 800] ?? 0),
);

const FAULTS: [string, Component, RegExp][] = [
  ['dead', changed(() => 3), /every sample is 3/],
  ['gaps', changed((value, i) => (i === 2000 ? NaN : value)), /1 samples .* at 20 s/],
  ['gaps', changed((value, i) => (i === 2000 ? -(2 ** 31) : value), { uncalibrated: 'counts' }), /gap was filled/],
  ['gaps', changed((value, i) => (i === 2000 ? 1e20 : value)), /gap was filled/],
  ['clipping', changed((value) => Math.max(-50, Math.min(50, value))), /flat at 50 cm/],
  ['clipping', changed((value, i) => Math.max(-50, Math.min(50, value)) + 0.02 * noise(i)), /separate peaks/],
  [
    'clipping',
    changed((value) => value, { instrument: { full_scale_cm_s2: Math.max(...clean.map(Math.abs)) } }),
    /100%/,
  ],
  ['spikes', changed((value, i) => (i === 4000 ? 30 : value)), /1 jump .* at 40 s/],
  ['rate', changed((value) => value, { dt_s: 0.05 }), /20 samples\/s, under 40/],
  ['lead-in', component('HNE', clean.slice(1100)), /starts in shaking/],
  ['lead-in', component('HNE', clean.slice(960)), /starts only 0\.\d+ s before/],
  ['lead-in', { ...twoPhases, acc: twoPhases.acc.slice(1200) }, /signal to noise cannot be judged/],
  ['tail', component('HNE', clean.slice(0, 1500)), /ends 0 s after/],
  ['snr', changed((value, i) => value / 100 + noise(i)), /only 1\.\d+ times/],
  ['second-event', changed((value, i) => value + 0.5 * (clean[i - 3000] ?? 0)), /at 4\d s reaches 50%/],
];

describe('check-quality', () => {
  test('passes sound records as they are, whatever their offset, and takes no S wave for a second event', async () => {
    for (const sound of [changed((value) => value + 500), twoPhases])
      expect((await check([sound], { reject: ['all'] })).components).toEqual([{ ...sound, grade: 'good', doubts: [] }]);
  });

  test.each(FAULTS)(
    'finds %s (case %#): warns, rejects that component alone, or skips',
    async (name, faulty, reason) => {
      const warned = labelled(faulty);
      expect([failedIn(warned), warned.labels.quality]).toEqual([[name], 'suspect']);
      expect(warned.warnings[0]).toMatch(reason);
      const { components, dropped } = await check([faulty, component('HNZ', clean)], { reject: [name] });
      expect([components.length, dropped]).toMatchObject([
        1,
        [{ status: 'rejected', reason: expect.stringMatching(reason) }],
      ]);
      expect(labelled(faulty, [name]).warnings).toEqual([]);
    },
  );
});

describe('check-drift', () => {
  // Synthetic fling: one cycle of a sine, which leaves 64 cm.
  const fling = (tilt: number) =>
    changed((_, i) => (i > 1000 && i < 1200 ? 100 * Math.sin((Math.PI * i) / 100) : 0) + (i > 1200 ? tilt : 0));
  const drift = (one: Component, options = {}) => runOn(recording([one]), [{ use: 'check-drift', with: options }]);

  test('does not take a permanent displacement for drift', async () => {
    expect((await drift(fling(0))).components).toMatchObject([
      { warnings: [], measures: { drift_cm: { value: expect.closeTo(0, 6) } } },
    ]);
  });

  test('measures the drift of a tilt, and warns or rejects', async () => {
    const [{ measures, labels }] = (await drift(fling(0.1))).components;
    expect(measures.drift_cm.value).toBeCloseTo(0.05 * (48 ** 2 - 33 ** 2), 0);
    expect(labels.check_drift).toBe('failed');
    expect((await drift(fling(0.1), { reject: true })).dropped[0].reason).toMatch(
      /moves 60\.\d cm in the last 14\.99 s/,
    );
  });
});

needing('data')('real records', () => {
  async function faultsIn(paths: string[], use = 'check-quality', select = 'unprocessed') {
    const faults = [];
    for (const input of await readInputs(
      paths.map((path) => data(path)),
      [`read.select=${select}`],
    ))
      faults.push(
        ...(await runOn(input.recording, [{ use }, { use: 'remove-response' }])).components.map((one) =>
          failedIn(one).join(),
        ),
      );
    return faults;
  }

  test("raise no false alarm at L'Aquila, near the fault, or at the networks' accelerometers", async () => {
    const faults = await faultsIn(['laquila-2009', 'near-fault', 'formats/mseed2/accel']);
    expect(faults.length).toBeGreaterThan(60);
    // TCU129's horizontals do hold one value from 90.00 to 90.08 s, and then jump.
    expect(faults.filter(Boolean)).toEqual(['filled', 'filled']);
  });

  test('show the clipping of HV.HUAD in counts', async () => {
    expect(await faultsIn(['formats/mseed2/clipped'])).toEqual(Array(3).fill('clipping'));
  });

  test("show no drift in ESM's processed displacement", async () => {
    const faults = await faultsIn(['laquila-2009'], 'check-drift', 'processed');
    expect(new Set(faults)).toEqual(new Set(['']));
  });
});
