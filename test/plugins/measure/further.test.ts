import { describe, expect, test } from 'vitest';
import { inverseRealFft, seededRandom } from '../../../src/signal/index.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';
import { valuesOf } from '../../support/ruptures.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const LEAN = { intensities: false, fourier: false };
const series = (count: number, at: (t: number) => number) =>
  Float64Array.from({ length: count }, (_, i) => at(i * 0.01));
const of = (...records: Float64Array[]) => recording(records.map((acc, i) => component(['HNE', 'HNN'][i], acc)));

test('the sorted duration leaves out the pause between two bursts, and the 5-75% duration does not', async () => {
  // 52% of the energy in 5.2 s, a pause of 10 s, and the rest in 4.8 s.
  const bursts = series(3000, (t) => ((t >= 2 && t < 7.2) || (t >= 17.2 && t < 22) ? 10 : 0));
  const { components } = await runOn(of(bursts), [{ use: 'measures', with: LEAN }]);
  expect(valuesOf(components[0])).toMatchObject({
    t75_s: expect.closeTo(19.5, 1),
    significant_duration_5_75_s: expect.closeTo(17, 1),
    sorted_duration_s: expect.closeTo(7, 1),
  });
});

test('any RotD percentile of motion along a line is the sine of that share of 90°', async () => {
  const acc = shaking(1, 2000);
  const percentiles = [5, 30, 84];
  const { result, components } = await runOn(
    of(
      acc,
      acc.map((value) => 1e-9 * value),
    ),
    [
      { use: 'measures', with: { ...LEAN, percentiles } },
      { use: 'spectra', with: { periods: [0.05, 1], percentiles } },
    ],
  );
  for (const [name, share] of Object.entries({ rotd05: 0.05, rotd30: 0.3, rotd84: 0.84 })) {
    const ratios = [
      valuesOf(result)[`${name}_pga_cm_s2`] / valuesOf(components[0]).pga_cm_s2,
      ...result.spectra[`${name}_sa`].values.map((value, k) => value / components[0].spectra.sa.values[k]),
    ];
    for (const ratio of ratios) expect(Math.abs(ratio - Math.sin((share * Math.PI) / 2))).toBeLessThan(0.01);
  }
});

test('RotD is usable where both horizontals are', async () => {
  const limits = (min: number, max: number) => ({
    measures: { usable_min_period_s: { value: min, unit: 's' }, usable_max_period_s: { value: max, unit: 's' } },
  });
  const pair = [component('HNE', shaking(1), limits(0.05, 8)), component('HNN', shaking(2), limits(0.03, 4))];
  const { result } = await runOn(recording(pair), [{ use: 'spectra', with: { periods: [1] } }]);
  expect(valuesOf(result)).toEqual({ rotd_usable_min_period_s: 0.05, rotd_usable_max_period_s: 4 });
});

test('the mean Fourier spectra of two impulses are flat, at the quadratic mean of their areas', async () => {
  const impulse = (height: number, at_s: number) => series(2000, (t) => (Math.abs(t - at_s) < 0.005 ? height : 0));
  const { result } = await runOn(of(impulse(100, 3), impulse(700, 8)), [
    { use: 'measures', with: { intensities: false } },
  ]);
  for (const { values } of [result.spectra.quadratic_fas, result.spectra.eas]) {
    expect(values.length).toBeGreaterThan(200);
    for (const value of values) expect(value).toBeCloseTo(5, 6);
  }
});

describe('short periods', () => {
  test.each([0.025, 0.04, 0.1, 0.19])('a sine at resonance with %s s is amplified tenfold', async (period_s) => {
    const sine = series(1500, (t) => Math.sin((Math.PI * t) / 15) ** 2 * Math.sin((2 * Math.PI * t) / period_s + 0.7));
    const psa = async (use: string) =>
      (await runOn(of(sine), [{ use, with: { periods: [period_s] } }])).components[0].spectra.psa.values[0];
    expect(Math.abs((await psa('spectra')) / 10 - 1)).toBeLessThan(0.02);
    expect(await psa('spectra@1')).toBeLessThan(9.9);
  });

  needing('data', 'python')('of real records at 100 samples a second', () =>
    test("are within 2% of NumPy's oscillator in the frequency domain", async () => {
      const periods = [0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.6];
      const files = ['CCC', 'WNM', 'LRL'].flatMap((code) =>
        ['..HNE.mseed', '..HNZ.mseed', '.xml'].map((end) => data('ridgecrest-2019/raw', `CI.${code}${end}`)),
      );
      const steps = [
        { use: 'remove-response' },
        { use: 'cut', with: { from: 20, to: 100 } },
        { use: 'butterworth', with: { highpass: 0.1 } },
      ];
      const errors: Record<string, number[]> = { resampled: [], plain: [] };
      for (const input of await readInputs(files)) {
        const { components } = await runOn(input.recording, [...steps, { use: 'spectra', with: { periods } }]);
        const old = (await runOn(input.recording, [...steps, { use: 'spectra@1', with: { periods } }])).components;
        const exact: number[][] = python(
          `import numpy as np
def psa(a, T):
    f = np.fft.rfftfreq(16384, 0.01) * T
    return 32 * np.abs(np.fft.irfft(np.fft.rfft(a, 16384) / (1 - f * f + 0.1j * f), 32 * 16384)).max()
result = [[psa(a, T) for T in given['periods']] for a in given['records']]`,
          { periods, records: components.map(({ acc }) => acc) },
        );
        for (const [key, all] of Object.entries({ resampled: components, plain: old }))
          errors[key].push(
            ...all.flatMap(({ spectra }, i) => exact[i].map((value, k) => Math.abs(spectra.psa.values[k] / value - 1))),
          );
      }
      expect(Math.max(...errors.resampled)).toBeLessThan(0.02);
      expect(Math.max(...errors.plain)).toBeGreaterThan(0.1);
    }),
  );
});

test('signal to noise is the ratio of two levels of white noise, up to the length of the quiet one', async () => {
  const random = seededRandom(1);
  const acc = series(9000, (t) => (t < 30 ? 0.01 : 1) * (random.uniform() - 0.5));
  const { components } = await runOn(of(acc), [{ use: 'signal-to-noise', with: { snr_periods: [0.03, 0.05, 60] } }]);
  const ratios = valuesOf(components[0]);
  expect(Object.keys(ratios)).toEqual(['snr_t0_030', 'snr_t0_050']);
  for (const ratio of Object.values(ratios)) expect(Math.abs(ratio / 100 - 1)).toBeLessThan(0.15);
});

describe('fit-brune', () => {
  /** A synthetic pulse with the spectrum of Boore (2003), in its units: dyne·cm, bar and km. */
  async function fitted(magnitude: number, stress_bar: number, kappa_s: number, km: number) {
    const moment = 10 ** (1.5 * magnitude + 16.05);
    const corner_hz = 4.906e6 * 3.7 * Math.cbrt(stress_bar / moment);
    const scale =
      ((0.55 * 0.7071 * 2) / (4 * Math.PI * 2.8 * 3.7 ** 3)) * 1e-20 * (km < 40 ? 1 / km : (40 * km) ** -0.5);
    const re = Float64Array.from({ length: 4097 }, (_, k) => {
      const f = k / 81.92;
      const decay = Math.exp(-Math.PI * (kappa_s * f + (km * f ** 0.55) / (180 * 3.7)));
      return ((-1) ** k * scale * moment * (2 * Math.PI * f) ** 2 * decay) / (1 + (f / corner_hz) ** 2) / 0.01;
    });
    const { station, ...rest } = of(inverseRealFft({ size: 8192, re, im: re.map(() => 0) }));
    const place = { latitude_deg: 0, longitude_deg: 0 };
    const { components } = await runOn(
      { ...rest, station: { ...station, ...place }, event: { ...place, depth_km: km } },
      [
        { use: 'measures', with: { intensities: false } },
        { use: 'fit-brune', with: { crust: false } },
      ],
    );
    return { ...valuesOf(components[0]), ...components[0].labels, corner_hz };
  }

  test.each([
    [4, 30, 0.02, 15],
    [5.5, 100, 0.05, 90],
  ])('finds magnitude %s, %s bar and a kappa of %s s at %s km', async (magnitude, stress_bar, kappa_s, km) => {
    const fit = await fitted(magnitude, stress_bar, kappa_s, km);
    expect(fit.brune_magnitude).toBeCloseTo(magnitude, 1.7);
    expect(fit.kappa_s).toBeCloseTo(kappa_s, 3);
    expect(fit.brune_corner_hz / fit.corner_hz).toBeCloseTo(1, 1.5);
    expect((10 * fit.brune_stress_drop_mpa) / stress_bar).toBeCloseTo(1, 1);
  });

  needing('data')('at AZ.HSSP', () =>
    test("agrees with the fit in gmprocess's workspace of ci38038071", async () => {
      const files = ['..HNE.mseed', '..HNN.mseed', '.xml'].map((end) =>
        data('screening/ci38038071/raw', `AZ.HSSP${end}`),
      );
      const [input] = await readInputs(files, undefined, data('screening/ci38038071/event.yaml'));
      const { components } = await runOn(input.recording, [
        ...['isolate-event', 'remove-response', 'late-trigger', 'cut-event', 'pick-corners', 'itaca-bandpass'].map(
          (use) => ({ use }),
        ),
        { use: 'measures', with: { intensities: false } },
        { use: 'fit-brune', with: { kappa: 0.035 } },
      ]);
      const found = components.map(valuesOf);
      [4.937, 4.978].forEach((magnitude, i) =>
        expect(Math.abs(found[i].brune_magnitude - magnitude)).toBeLessThan(0.1),
      );
    }),
  );

  test('gives only kappa where the corner lies below the band', async () => {
    const fit = await fitted(8, 30, 0.04, 50);
    expect(fit).toMatchObject({ brune_fit: 'corner outside the band', kappa_s: expect.closeTo(0.04, 3) });
    expect(fit).not.toHaveProperty('brune_magnitude');
  });
});
