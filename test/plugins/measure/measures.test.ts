import { describe, expect, it } from 'vitest';
import type { Component, Findings } from '../../../src/core/api.js';
import { sustainedPeak } from '../../../src/plugins/measure/cycles.js';
import { pipelineOf, runOn } from '../../support/engine.js';
import { needing, python } from '../../support/needs.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const valuesOf = ({ measures }: Findings) =>
  Object.fromEntries(Object.entries(measures).map(([name, { value }]) => [name, value]));
const measure = (components?: Component[], set: string[] = []) => runOn(recording(components), 'measure', set);
const cosine = (hz: number, size = 100) =>
  Array.from({ length: 4001 }, (_, i) => size * Math.cos(2 * Math.PI * hz * i * 0.01));
const near = (value: number, fraction: number) =>
  expect.toSatisfy((found: number) => Math.abs(found / value - 1) < fraction);

describe('measures of one component', () => {
  it('gives the closed forms of a harmonic motion', async () => {
    const { components } = await measure([component('HNZ', cosine(0.5))]);
    expect(valuesOf(components[0])).toMatchObject({
      pga_cm_s2: 100,
      pgv_cm_s: near(100 / Math.PI, 1e-3),
      pgd_cm: near(200 / Math.PI ** 2, 1e-3),
      pgv_over_pgd_per_s: near(Math.PI / 2, 1e-3),
      harmonic_period_s: near(2, 1e-3),
      predominant_period_s: near(2, 0.01),
      arias_cm_s: near((Math.PI / (2 * 980.665)) * 5000 * 40, 1e-6),
      cav_cm_s: near((200 / Math.PI) * 40, 1e-3),
      rms_cm_s2: near(100 / Math.SQRT2, 1e-6),
      rms_whole_cm_s2: near(100 / Math.SQRT2, 1e-6),
      significant_duration_s: near(36, 1e-6),
      bracketed_duration_s: 40,
    });
  });

  it('ranks half-cycles, not samples', () => {
    const samples = Float64Array.of(0, 8, 9, 0, 8.5, -1, -7, 0, 3, 2, -5);
    expect([1, 2, 3, 4, 5].map((rank) => sustainedPeak(samples, rank))).toEqual([9, 7, 5, 3, undefined]);
  });

  it('brackets nothing in weak motion, and prefers the velocity that a chain made', async () => {
    const own = { vel: new Float64Array(4001).fill(-7), dis: new Float64Array(4001).fill(2) };
    const { components } = await measure([component('HNZ', cosine(1, 10), own)]);
    expect(valuesOf(components[0])).toMatchObject({ bracketed_duration_s: 0, pgv_cm_s: 7, pgd_cm: 2 });
    expect(components[0].measures.smv_cm_s).toBeUndefined();
  });

  it('warns of a baseline that was left in, and changes no sample', async () => {
    const given = component(
      'HNZ',
      shaking().map((value) => value + 1),
    );
    const { components } = await measure([given]);
    expect(components[0].warnings).toEqual([expect.stringContaining('baseline')]);
    expect(components[0].acc).toBe(given.acc);
    expect(components[0].vel).toBeUndefined();
  });

  it('measures the shortest record', async () => {
    const { components, dropped } = await measure([
      component('HNE', [1, -2]),
      component('HNN', [0, 3]),
      component('HNZ', [0, 1]),
    ]);
    expect(dropped).toEqual([]);
    expect(components.map((one) => valuesOf(one).pga_cm_s2)).toEqual([2, 3, 1]);
  });
});

describe('two horizontals', () => {
  const scaled = (channel: string, factor: number, more: Partial<Component> = {}) =>
    component(
      channel,
      shaking().map((value) => factor * value),
      more,
    );

  it('combines them in every way, and leaves derived components out', async () => {
    const { result, components } = await measure(
      [scaled('HNE', 3), scaled('HNN', -4), scaled('HNZ', 1), scaled('FN', 9, { derived: true, azimuth_deg: 45 })],
      ['spectra.combine=[geomean,larger]'],
    );
    const unit = valuesOf(components[2]);
    expect(valuesOf(result)).toMatchObject({
      mean_pga_cm_s2: near(3.5 * unit.pga_cm_s2, 1e-12),
      geomean_pgv_cm_s: near(Math.sqrt(12) * unit.pgv_cm_s, 1e-12),
      larger_pgd_cm: near(4 * unit.pgd_cm, 1e-9),
      vectorial_pga_cm_s2: near(5 * unit.pga_cm_s2, 1e-12),
      resultant_pga_cm_s2: near(5 * unit.pga_cm_s2, 1e-12),
      rotd100_arias_cm_s: near(25 * unit.arias_cm_s, 1e-4),
      rotd50_housner_cm: near((5 / Math.SQRT2) * unit.housner_cm, 1e-4),
      rotd50_significant_duration_s: near(unit.significant_duration_s, 1e-6),
      hv_peak: near(Math.sqrt(12), 1e-9),
    });
    const ratio = (key: string) => result.spectra[key].values[40] / components[2].spectra.sa.values[40];
    expect(['geomean_sa', 'larger_sa', 'rotd100_sa'].map(ratio)).toEqual(
      [Math.sqrt(12), 4, 5].map((x) => near(x, 1e-4)),
    );
    expect(valuesOf(components[3]).housner_cm).toEqual(near(9 * unit.housner_cm, 1e-9));
  });

  it('lets the seed decide the random one', async () => {
    const pair = [component('HNE', [0, 1, 0]), component('HNN', [0, 2, 0])];
    const pick = async (seed: number) =>
      valuesOf((await measure(pair, [`measures.seed=${seed}`])).result).random_pga_cm_s2;
    const picks = await Promise.all([0, 0, 1, 2, 3, 4, 5].map(pick));
    expect(picks[0]).toBe(picks[1]);
    expect(new Set(picks)).toEqual(new Set([1, 2]));
  });

  it('aligns them by their start times', async () => {
    const east = scaled('HNE', 1);
    const north = component('HNN', east.acc.slice(200), { start_ns: east.start_ns! + 2_000_000_000n });
    const { result, components } = await measure([east, north]);
    expect(valuesOf(result).rotd100_pga_cm_s2).toEqual(near(Math.SQRT2 * valuesOf(components[0]).pga_cm_s2, 1e-12));
    expect(result.warnings).toEqual([]);
  });

  it.each([
    ['not perpendicular', { azimuth_deg: 20 }],
    ['sampling rate', { dt_s: 0.005 }],
    ['cover different times', { acc: shaking(2, 1300) }],
  ])('gives no RotD, and says why: %s', async (cause, more) => {
    const { result } = await measure([scaled('HNE', 1), { ...scaled('HNN', 1), ...more }]);
    expect(result.warnings).toEqual([expect.stringContaining(cause)]);
    expect(
      Object.keys({ ...result.measures, ...result.spectra }).filter((name) => /rotd|resultant/.test(name)),
    ).toEqual([]);
    expect(result.measures.geomean_pga_cm_s2).toBeDefined();
  });

  it('measures the others when one is dead', async () => {
    const { result, components, dropped } = await measure([scaled('HNE', 0), scaled('HNN', 1), scaled('HNZ', 1)]);
    expect(dropped).toMatchObject([{ channel: 'HNE', status: 'rejected' }]);
    expect(components.map(({ spectra }) => spectra.sa.values.length)).toEqual([105, 105]);
    expect(result.measures).toEqual({});
  });

  it('finds the frequency at which the horizontals ring', async () => {
    const ringing = Array.from({ length: 4096 }, (_, i) => Math.exp(-0.005 * i) * Math.sin(2 * Math.PI * 0.03 * i));
    const impulse = ringing.map((_, i) => Number(i === 9));
    const { result } = await measure([component('HNE', ringing), component('HNN', ringing), component('HNZ', impulse)]);
    expect(valuesOf(result).hv_peak_hz).toEqual(near(3, 0.01));
  });
});

describe('options of spectra', () => {
  it('takes named lists, several dampings, and pseudo-acceleration', async () => {
    const set = ['spectra.periods=usgs-91', 'spectra.damping=[0.2,0,0.005,0.1]', 'spectra.acceleration=pseudo'];
    const { spectra } = (await measure(undefined, set)).components[0];
    expect(spectra.sa).toMatchObject({ quantity: 'PSA', damping: 0.2, values: spectra.psa.values });
    expect(spectra.psv.values[50]).toEqual(near(2 * Math.PI * spectra.sd.values[50], 1e-12));
    expect(['sd_0pct', 'sd_0_5pct', 'sd_10pct'].map((key) => spectra[key].damping)).toEqual([0, 0.005, 0.1]);
  });

  it.each(['periods=[1e9]', 'periods=[1e-9]', 'periods=[]', 'periods=esm', 'damping=5', 'damping=[0.05,1]'])(
    'refuses %s before reading a record',
    (option) => expect(pipelineOf('measure', [`spectra.${option}`])).rejects.toThrow(/period|damping/),
  );
});

needing('python')('measures against NumPy and SciPy', () => {
  it('agrees on the sustained, effective, design and Fourier measures', async () => {
    const acc = shaking();
    const [found] = (await measure([component('HNZ', acc)], ['measures.si_damping=0.2', 'measures.dga_ground=C']))
      .components;
    const expected = python(
      `
import numpy as np, warnings
from scipy import integrate, signal
warnings.simplefilter('ignore', signal.BadCoefficients)  # It remarks on the numerators' leading zeros.
a, dt = np.array(given), 0.01
def ranked(x, rank):
    return sorted(abs(part).max() for part in np.split(x, np.flatnonzero(np.diff(x > 0)) + 1))[-rank]
def peaks(T, damping):
    w = 2 * np.pi / T
    system = ([[0, 1], [-w * w, -2 * damping * w]], [[0], [-1]], [[w, 0], [0, 1], [w * w, 2 * damping * w]], [[0], [0], [0]])
    b, den, _ = signal.cont2discrete(signal.ss2tf(*system), dt, method='foh')
    return [abs(signal.lfilter(row, den, a)).max() for row in b]
sos = signal.butter(4, 9, fs=100, output='sos')
slow = signal.sosfilt(sos, signal.sosfilt(sos, a)[::-1])
grid = np.arange(10, 251) / 100
T = np.geomspace(0.1, 2, 41).round(2)
shape = 1.15 * np.where(T <= 0.2, 1 + 1.5 * T / 0.2, np.where(T <= 0.6, 2.5, 2.5 * 0.6 / T))
f, X = np.fft.rfftfreq(8192, dt)[1:], dt * abs(np.fft.rfft(a, 8192))[1:]
centres = np.geomspace(0.1, 20, 2000)
weights = np.sinc(40 * np.log10(f / centres[:, None]) / np.pi) ** 4
smooth = weights @ X / weights.sum(axis=1)
result = dict(
    sma_cm_s2=ranked(a, 3), smv_cm_s=ranked(integrate.cumulative_trapezoid(a, dx=dt), 5),
    eda_cm_s2=abs(slow).max(), eda_kennedy_cm_s2=1.25 * ranked(slow, 3),
    si_cm=np.trapz([peaks(one, 0.2)[1] for one in grid], grid),
    epa_cm_s2=np.trapz([peaks(one, 0.05)[2] for one in grid[:41]], grid[:41]) / 0.4 / 2.5,
    epv_cm_s=peaks(1, 0.05)[0] / 2.5,
    dga_cm_s2=np.exp(np.log([peaks(one, 0.05)[2] for one in T] / shape).mean()),
    predominant_period_s=1 / centres[smooth.argmax()],
    bandwidth_hz=np.ptp(centres[smooth >= smooth.max() / 2 ** 0.5]), fas=smooth.max())`,
      acc,
    );
    const values = { ...valuesOf(found), fas: Math.max(...found.spectra.fas.values) } as Record<string, number>;
    // The Fourier measures are read off grids: ours has steps of 2.3%, the script's of 0.3%.
    for (const [name, value] of Object.entries<number>(expected))
      expect(values[name], name).toEqual(near(value, /predominant|bandwidth|fas/.test(name) ? 0.01 : 1e-6));
  });
});
