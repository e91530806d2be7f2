import { describe, expect, test } from 'vitest';
import type { Component, Response } from '../../../src/core/api.js';
import { applyBiquads } from '../../../src/signal/biquad.js';
import { butterworth } from '../../../src/signal/butterworth.js';
import { mean, minus, peak } from '../../../src/signal/statistics.js';
import { align } from '../../../src/toolkit/windows.js';
import { readInputs, runFiles, runOn } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';
import { mseedRecord, stationXml } from '../../support/seed.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const step = (options = {}) => [{ use: 'remove-response', with: options }];
const remove = (one: Component, options = {}) => runOn(recording([one]), step(options));
const counts = (channel: string, acc: ArrayLike<number>, response: Response) =>
  component(channel, acc, { uncalibrated: 'counts', response });
const misfit = (ours: Float64Array, theirs: ArrayLike<number>) =>
  peak(ours.map((value, i) => value - theirs[i])) / peak(ours);

describe('remove-response', () => {
  const fromFiles = async (xml: string) => {
    const [input] = await readInputs([folder({ 'a.mseed': mseedRecord([10, -50, 20]), 'a.xml': xml })]);
    const { components, dropped } = await runOn(input.recording, [...step(), { use: 'rotate' }]);
    return components[0] ? [...components[0].acc] : [...input.dropped, ...dropped][0].reason;
  };

  test('leaves acceleration untouched', async () => {
    const input = component('HNE', shaking());
    expect((await remove(input)).components[0].acc).toBe(input.acc);
  });

  test('takes the epoch that covers the record, to the second', async () => {
    const [old, current, later] = [
      { value: 7, dates: 'startDate="2010-01-01T00:00:00" endDate="2020-01-01T00:00:00"' },
      { value: 1000, dates: 'startDate="2020-01-01T00:00:00" endDate="2021-01-01T00:00:00"' },
      { value: 9, dates: 'startDate="2021-01-01T00:00:00"' },
    ];
    expect(await fromFiles(stationXml(old, later, current))).toEqual([1, -5, 2]);
    expect(await fromFiles(stationXml(old, later))).toMatch(/no response covers this channel and time/);
    expect(await fromFiles(stationXml(current, { value: 500 }))).toMatch(/2 different responses/);
  });

  test.each([
    ['nm/s**2', 1e-6, 1],
    ['CM/S/S', 10, 1],
    ['g', 9806.65, 1],
    ['M/S**2', -1000, -1],
  ])('reads a sensitivity for %s of %f', async (unit, value, sign) => {
    expect(await fromFiles(stationXml({ value, unit }))).toEqual([1, -5, 2].map((x) => expect.closeTo(sign * x, 12)));
  });

  test.each([
    ['V', /not a unit of ground motion/],
    ['M/S', /code says accelerometer/],
  ])("rejects an accelerometer's sensitivity for %s", async (unit, message) => {
    expect(await fromFiles(stationXml({ value: 1000, unit }))).toMatch(message);
  });

  test.each(['auto', 'poles-zeros'])("keeps an accelerometer's permanent displacement by %s", async (method) => {
    // One cycle of a sine over 2 s moves the ground by A·T²/2π.
    const acc = Float64Array.from({ length: 4000 }, (_, i) =>
      i > 1000 && i < 1200 ? 100 * Math.sin((Math.PI * i) / 100) : 0,
    );
    const poles_rad_s = [
      [-981, 1009],
      [-981, -1009],
    ] as const;
    const input = counts(
      'HNE',
      acc.map((value) => value * 2000),
      { input_unit: 'M/S**2', sensitivity: 2e5, poles_rad_s },
    );
    const [result] = (await remove(input, { method })).components;
    const offset_cm = result.acc.reduce((sum, value, i) => sum + value * (3999 - i) * 1e-4, 0);
    expect(offset_cm / (400 / (2 * Math.PI))).toBeCloseTo(1, 3);
  });

  test('differentiates velocity, to its ends and at high frequency', async () => {
    const omega = 2 * Math.PI * 10.3;
    const at = (wave: (x: number) => number) =>
      Float64Array.from({ length: 3000 }, (_, i) => wave(omega * i * 0.01 + 1));
    const [result] = (await remove(component('HHE', at(Math.sin), { uncalibrated: 'cm/s' }))).components;
    const exact = at((x) => omega * Math.cos(x));
    expect(misfit(result.acc.subarray(50, -50), exact.subarray(50, -50))).toBeLessThan(1e-4);
    expect(misfit(result.acc, exact)).toBeLessThan(0.2);
    expect([result.uncalibrated, result.labels.sensor]).toEqual([undefined, 'seismometer']);
  });

  test('does not spread a gap through the transform', async () => {
    const { dropped } = await runOn(recording([component('HHE', [1, NaN, 2], { uncalibrated: 'cm/s' })]), [
      ...step(),
      { use: 'rotate' },
    ]);
    expect(dropped[0].reason).toMatch(/^1 of its samples/);
  });
});

needing('python')('against SciPy', () => {
  test('recovers the ground motion that a simulated 1 Hz seismometer recorded', async () => {
    const { truth, recorded, sensitivity, poles } = python(`
import numpy as np
from scipy import signal
t = np.arange(0, 40, 0.001)
truth = np.exp(-((t - 20) / 4) ** 2) * (np.sin(2 * np.pi * 0.4 * t) + np.sin(2 * np.pi * 6 * t))
poles = 2 * np.pi * np.array([-0.7 + 0.7j, -0.7 - 0.7j, -30])
gain = 1e9
recorded = signal.lsim(([0], poles, gain), truth / 100, t)[1]
sensitivity = abs(signal.freqs_zpk([0, 0], poles, gain, [2 * np.pi * 5])[1][0])
result = dict(truth=truth[::10], recorded=recorded[::10].real, sensitivity=sensitivity, poles=np.c_[poles.real, poles.imag])`);
    const zeros_rad_s = [
      [0, 0],
      [0, 0],
    ] as const;
    const input = counts('EHZ', recorded, {
      input_unit: 'm/s',
      sensitivity,
      frequency_hz: 5,
      poles_rad_s: poles,
      zeros_rad_s,
    });
    expect(misfit((await remove(input)).components[0].acc, truth)).toBeLessThan(2e-4);
  });
});

needing('data', 'python')('real stations', () => {
  const station = (code: string) => data('formats/mseed2/accel', code);
  const calibrated = async (code: string, options = {}) => {
    const outcomes = [];
    for (const { recording: input } of await readInputs([station(code)]))
      outcomes.push(await runOn(input, step(options)));
    return outcomes;
  };

  test.each(['BK.VALB', 'SL.KOGS', 'CE.23178'])('%s has the peaks of expected.csv', async (code) => {
    const rows = readCsv(data('formats/expected.csv')).filter(({ file }) => file.includes(`accel/${code}`));
    const [{ components }] = await calibrated(code);
    expect(components.map(({ acc }) => peak(minus(acc, mean(acc))))).toEqual(
      rows.map((row) => expect.closeTo(Number(row.peak_abs_cm_s2), 5)),
    );
  });

  test('UU.HRU, stated for displacement, is an accelerometer', async () => {
    const [{ components, input }] = await calibrated('UU.HRU');
    // 2.11261e8 counts a metre at 5 Hz.
    const scale = (100 * (2 * Math.PI * 5) ** 2) / 2.11261e8;
    expect(components[0].acc[0] / input.components[0].acc[0] / scale).toBeCloseTo(1, 4);
  });

  test("UW.SP2's seismometer agrees with SciPy, and with the accelerometer beside it", async () => {
    const [seismometer, accelerometer] = await calibrated('UW.SP2');
    const theirs = python(
      `
import numpy as np
from lxml import etree
from scipy import signal
channel = [c for c in etree.parse(given['xml']).iter('{*}Channel') if c.get('code') == 'BHZ'][0]
roots = lambda name: [complex(float(r[0].text), float(r[1].text)) for r in channel.iter('{*}' + name)]
gain = np.prod([float(g[0].text) for g in channel.iter('{*}StageGain')]) * float(channel.findtext('.//{*}NormalizationFactor'))
x = np.array(given['counts']); n = 8 * len(x)
x = (x - x.mean()) * signal.windows.tukey(len(x), 2 * 79 / (len(x) - 1))
w = 2 * np.pi * np.fft.rfftfreq(n, 0.025)[1:]
h = signal.freqs_zpk(roots('Zero'), roots('Pole'), gain, w)[1]
result = 100 * np.fft.irfft(np.r_[0, np.fft.rfft(x, n)[1:] * 1j * w / h], n)[:len(x)]`,
      { xml: `${station('UW.SP2')}/UW.SP2.xml`, counts: seismometer.input.components[2].acc },
    );
    expect(misfit(seismometer.components[2].acc, theirs)).toBeLessThan(1e-3);

    // Every 0.05 s, from the first sample that the two rates share.
    const [a, b] = align(
      [seismometer, accelerometer].map(({ components: [, , { acc, dt_s, ...rest }] }) => {
        const band = [...butterworth('highpass', 4, 0.5, dt_s), ...butterworth('lowpass', 4, 3, dt_s)];
        const skip = dt_s === 0.01 ? 2 : 0;
        const kept = applyBiquads(minus(acc, mean(acc)), band, true).filter(
          (_, i) => i % Math.round(0.05 / dt_s) === skip,
        );
        return { ...rest, acc: kept, dt_s: 0.05, start_ns: rest.start_ns! + BigInt(skip * 1e7) };
      }),
    )!;
    expect(misfit(a.acc, b.acc)).toBeLessThan(0.1);
  });

  test('all run through itaca with no flags', async () => {
    const { rows } = await runFiles('itaca', [data('formats/mseed2/accel')], { write: ['flatfile'] });
    expect(rows.map(({ status, reason }) => status + reason)).toEqual(Array(24).fill('ok'));
    const clc = rows.find(({ station: code, channel }) => code === 'CLC' && channel === 'HNN')!;
    expect(Math.abs(Number(clc.pga_cm_s2) / 499.578 - 1)).toBeLessThan(0.05);
  });
});
