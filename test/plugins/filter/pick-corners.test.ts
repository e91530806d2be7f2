import { describe, expect, test } from 'vitest';
import type { Component, Recording } from '../../../src/core/api.js';
import { filterInFrequency } from '../../../src/signal/fft.js';
import { runOn } from '../../support/engine.js';
import { component, recording, shaking } from '../../support/synthetic.js';

function white(seed: number, count = 8192) {
  let state = seed * 7919;
  return Float64Array.from({ length: count }, () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5);
}

/** White noise; and from 40 s on, a signal whose spectrum is 3 times the noise's at these corners and more between. */
function banded(channel: string, low_hz: number, high_hz: number, seed = 1) {
  const gain = (hz: number) => Math.min(60, Math.sqrt(8) * Math.min(hz / low_hz, high_hz / hz) ** 6);
  const signal = filterInFrequency(white(seed + 50), 0.01, (hz) => [gain(hz), 0]);
  const envelope = (i: number) => Math.min(1, Math.max(0, (i - 4000) / 100));
  return component(
    channel,
    white(seed).map((noise, i) => 0.01 * (noise + envelope(i) * signal[i])),
  );
}

const bandOf = ({ measures }: Component) => [measures.picked_highpass_hz?.value, measures.picked_lowpass_hz?.value];
const pick = async (input: Recording, options = {}, use = 'pick-corners') =>
  (await runOn(input, [{ use, with: options }])).components;
const ofMagnitude = (magnitude: number, components?: Component[]) => recording(components, { event: { magnitude } });

describe('pick-corners', () => {
  test('finds where the signal falls to 3 times the noise', async () => {
    const [picked] = await pick(recording([banded('HNE', 1, 15)]));
    const [low, high] = bandOf(picked);
    // The spectra are sampled every 12%, and corners are rounded inwards.
    expect(Math.abs(Math.log(low / 1))).toBeLessThan(0.2);
    expect(Math.abs(Math.log(high / 15))).toBeLessThan(0.2);
    expect([picked.labels.corners, picked.measures.picked_max_period_s.value]).toEqual(['snr', 0.8 / low]);
  });

  test('shares one band, but lets no poor vertical spoil the horizontals', async () => {
    const level = [banded('HNE', 1, 15), banded('HNN', 0.7, 20, 2)];
    const own = (await pick(recording(level), { common: false })).map(bandOf);
    expect(own[1]).not.toEqual(own[0]);
    const alike = (await pick(recording([...level, banded('HNZ', 0.8, 20, 3)]))).map(bandOf);
    expect(alike).toEqual(Array(3).fill([own[0][0], 20]));
    const [east, north, up] = (await pick(recording([...level, banded('HNZ', 4, 20, 3)]))).map(bandOf);
    expect([east, east[0]]).toEqual([north, own[0][0]]);
    // The narrower low-pass would take over 5% of the other's peak.
    expect(east[1]).toBeGreaterThan(own[0][1]);
    expect(east[1]).toBeLessThanOrEqual(own[1][1]);
    expect(up[0]).toBeGreaterThan(3);
  });

  test('version 1 stays above one cycle of the noise window, and above a floor that falls with magnitude', async () => {
    const broad = [
      component(
        'HNE',
        white(1).map((x, i) => (i < 4000 ? 0.001 : 100) * x),
      ),
    ];
    const low = async (magnitude: number, options = {}) =>
      bandOf((await pick(ofMagnitude(magnitude, broad), options, 'pick-corners@1'))[0]);
    expect([await low(6), await low(7.5)]).toEqual([
      [0.1, 40],
      [0.032, 40],
    ]);
    expect((await low(6, { min_highpass: 0 }))[0]).toBeCloseTo(1 / 40, 2);
  });

  test('gives the horizontals one band however far apart their own are', async () => {
    const [east, north] = (await pick(recording([banded('HNE', 0.6, 30), banded('HNN', 2, 30, 2)]))).map(bandOf);
    expect(east).toEqual(north);
    expect(east[0]).toBeGreaterThan(1.6);
  });

  test('raises the high-pass above what the noise allows when a tilt comes with the shaking', async () => {
    const lead = white(1, 4000).map((x) => 1e-4 * x);
    const withTilt = async (tilt_cm_s2: number) => {
      const swell = (t: number) =>
        t > 0 ? 20 * Math.exp(-(((t - 25) / 8) ** 2)) * Math.sin(2 * Math.PI * 0.3 * t) : 0;
      const acc = [...lead, ...white(2, 9000).map((x, i) => x + swell(i / 100) + (i > 300 ? tilt_cm_s2 : 0))];
      const [picked] = await pick(ofMagnitude(6, [component('HNE', acc)]));
      return [bandOf(picked)[0], picked.labels.highpass_by] as const;
    };
    const [[level_hz], [tilted_hz, cause]] = [await withTilt(0), await withTilt(2)];
    expect(level_hz).toBeLessThan(0.06);
    expect([tilted_hz, cause]).toEqual([0.1, 'displacement']);
  });

  test.each([
    [3.4, [0.5, 25]],
    [3.5, [0.3, 35]],
    [5.5, [0.1, 40]],
  ])('magnitude %d gives %j', async (magnitude, band) => {
    expect(bandOf((await pick(ofMagnitude(magnitude), { method: 'magnitude' }))[0])).toEqual(band);
  });

  test('without a noise window it says so, and takes the spectral minimum', async () => {
    const drifting = shaking()
      .slice(1020)
      .map((x, i) => x + 0.3 * Math.sin((2 * Math.PI * i * 0.01) / 15));
    const [picked] = await pick(recording([component('HNE', drifting)]));
    expect(picked.warnings).toEqual([expect.stringMatching(/no noise window.*spectral minimum/)]);
    // Between the slowest tone and the drift.
    expect(bandOf(picked)[0]).toBeGreaterThan(0.1);
    expect(bandOf(picked)[0]).toBeLessThan(0.5);
  });

  test('takes no notch for the minimum, and falls back on the magnitude and then on the limits', async () => {
    const burst = (t: number, hz: number, size: number) =>
      size * Math.exp(-((t - 2) ** 2) * hz ** 2) * Math.sin(2 * Math.PI * hz * (t - 2));
    const twoPeaks = [
      component(
        'HNE',
        Array.from({ length: 4000 }, (_, i) => burst(i / 100, 4, 300) + burst(i / 100, 1, 60)),
      ),
    ];
    const [byMagnitude] = await pick(ofMagnitude(4, twoPeaks));
    const [byLimits] = await pick(recording(twoPeaks));
    expect([byMagnitude.labels.corners, bandOf(byMagnitude)]).toEqual(['magnitude', [0.3, 35]]);
    expect([byLimits.labels.corners, bandOf(byLimits)]).toEqual(['limits', [0.1, 40]]);
    expect(byLimits.warnings).toEqual([expect.stringMatching(/no noise window.*widest allowed/)]);
  });

  test('warns where the floor cuts strong signal', async () => {
    const [picked] = await pick(recording([banded('HNE', 1, 15)]), { min_highpass: 3 });
    expect(picked.warnings).toEqual([expect.stringContaining('still strong at the lowest corner allowed, 3 Hz')]);
  });

  test('a record without corners is rejected by the filter, unless it is given them', async () => {
    const input = recording([component('HNE', shaking().slice(1100)), component('HNN', shaking(2))]);
    const chain = [{ use: 'pick-corners', with: { method: 'snr' } }, { use: 'itaca-bandpass' }];
    const { dropped, components } = await runOn(input, chain);
    expect(dropped.map(({ reason }) => reason)).toEqual([expect.stringMatching(/no noise window.*give highpass/)]);
    expect(components).toHaveLength(1);
    const given = await runOn(input, chain, ['itaca-bandpass.highpass=0.2', 'itaca-bandpass.lowpass=20']);
    expect(given.dropped).toEqual([]);
    expect(given.components[0].warnings.join()).not.toContain('picked');
  });

  test('picks nothing where the signal never clears the noise', async () => {
    const [picked] = await pick(ofMagnitude(6, [banded('HNE', 1, 15)]), { snr: 500 });
    expect([picked.labels.corners, ...bandOf(picked)]).toEqual(['none', undefined, undefined]);
  });
});
