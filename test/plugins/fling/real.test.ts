import { expect, test } from 'vitest';
import type { Component, Recording } from '../../../src/core/api.js';
import { applyBiquads } from '../../../src/signal/biquad.js';
import { butterworth } from '../../../src/signal/butterworth.js';
import { slice } from '../../../src/toolkit/windows.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { FLING, offsetOf } from './support.js';

const read = async (...paths: string[]) =>
  (await readInputs(paths.map((path) => data(path)))).map(({ recording }) => recording);
const offsetsOf = async (recording: Recording) => (await runOn(recording, FLING)).components.map(offsetOf);
const changed = (recording: Recording, change: (one: Component, i: number) => Component) => ({
  ...recording,
  components: recording.components.map(change),
});

function turned(recording: Recording, degrees: number) {
  const [east, north] = recording.components.map(({ acc }) => acc);
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) => ratio((degrees * Math.PI) / 180));
  const pair = [east.map((x, i) => cos * x - sin * north[i]), east.map((x, i) => sin * x + cos * north[i])];
  return changed(recording, (one, i) => ({ ...one, acc: pair[i] ?? one.acc }));
}

needing('data')('real records', () => {
  test.each([
    ['AQK', 'AQU'],
    ['AQV', 'AQG'],
  ])('the intervals of %s and its neighbour %s overlap', async (...codes) => {
    const [first, second] = await read(...codes.map((code) => `laquila-2009/${code}`));
    const [a, b] = [await offsetsOf(first), await offsetsOf(second)];
    for (const i of [0, 1, 2]) expect(Math.max(a[i].low, b[i].low)).toBeLessThan(Math.min(a[i].high, b[i].high));
  });

  test('the borehole and the surface of KMMH16 agree', async () => {
    const sensors = await read(
      ...['EW1', 'NS1', 'UD1', 'EW2', 'NS2', 'UD2'].map((end) => `near-fault/KMMH161604160125.${end}`),
    );
    const found = [];
    for (const sensor of sensors) {
      const [x, y, up] = await offsetsOf(sensor);
      const length = Math.hypot(x.pd, y.pd);
      found.push({ up, length, half: Math.hypot(x.pd * x.half, y.pd * y.half) / length });
    }
    const [a, b] = found;
    expect(a.length).toBeGreaterThan(80);
    expect(Math.abs(a.length - b.length)).toBeLessThan(a.half + b.half);
    expect(Math.max(a.up.low, b.up.low)).toBeLessThan(Math.min(a.up.high, b.up.high));
  });

  const files = (name: string) => [...'ENZ'].map((axis) => `gnss/records/${name.replace('?', axis)}.ACC.CV.ASC`);
  test.each([
    ['AQG', ['laquila-2009/AQG']],
    ['MNMCX', files('CX.MNMCX..HN?.D.CL-2014-IQUIQUE')],
    ['TCU052', files('TW.TCU052..HN?.D.TW-1999-CHICHI')],
  ])('small changes to %s move its offsets by less than half of their half-width', async (_, paths) => {
    const [original] = await read(...paths);
    const expected = await offsetsOf(original);
    const halved = ({ acc, dt_s }: Component) =>
      applyBiquads(
        acc.map((value) => value - acc[0]),
        butterworth('lowpass', 4, 0.2 / dt_s, dt_s),
        false,
      ).filter((_, i) => i % 2 === 0);
    const variants = [
      changed(original, (one) => slice(one, Math.round(3 / one.dt_s), one.acc.length - Math.round(4 / one.dt_s))),
      changed(original, (one) => ({ ...one, acc: halved(one), dt_s: 2 * one.dt_s })),
      changed(original, (one) => ({ ...one, acc: one.acc.map((value) => value + 12.5) })),
      turned(turned(original, 37), -37),
    ];
    for (const variant of variants)
      (await offsetsOf(variant)).forEach(({ pd }, i) =>
        expect(Math.abs(pd - expected[i].pd)).toBeLessThan(expected[i].half / 2),
      );
    const scaled = await offsetsOf(changed(original, (one) => ({ ...one, acc: one.acc.map((value) => -3 * value) })));
    scaled.forEach(({ pd }, i) => expect(pd / -3).toBeCloseTo(expected[i].pd, 2));
  });

  test.each(['AQG', 'AQK', 'AQU', 'AQV', 'GSA', 'GSG'])(
    "SA of %s from 0.1 s to 1 s is within 2% of eBASCO's",
    async (code) => {
      const [recording] = await read(`laquila-2009/${code}`);
      const set = ['spectra.periods=[0.1,0.11,0.13,0.15,0.2,0.3,0.5,0.75,1]'];
      const [ours, theirs] = [await runOn(recording, 'fling', set), await runOn(recording, 'ebasco', set)];
      expect(theirs.components).toHaveLength(3);
      theirs.components.forEach(({ spectra }, i) =>
        spectra.sa.values.forEach((sa, k) =>
          expect(Math.abs(ours.components[i].spectra.sa.values[k] / sa - 1)).toBeLessThan(0.02),
        ),
      );
    },
  );

  test('a record that stops in the midst of shaking keeps its spectrum', async () => {
    const [recording] = await read('formats/cwb/2-EGF.dat');
    const { components } = await runOn(recording, 'fling', ['spectra.periods=[0.3,0.6,1]', 'spectra.resample=false']);
    // East, north and up of the raw samples, by scipy.signal.lsim at 5% damping. It joins the samples by lines.
    const raw = [6.17, 2.115, 1.953, 4.451, 1.949, 1.497, 9.172, 8.89, 2.861];
    const ours = components.flatMap(({ spectra }) => [...spectra.sa.values]);
    raw.forEach((sa, k) => expect(Math.abs(ours[k] / sa - 1)).toBeLessThan(0.02));
  });

  test('a filtered record is known by its samples when its file does not say', async () => {
    const [{ recording }] = await readInputs([data('laquila-2009/AQK')], ['read.select=processed']);
    const reasons = async (one: Recording) =>
      (
        await runOn(
          changed(one, (part) => ({ ...part, history: 'unknown', method: undefined })),
          FLING,
        )
      ).components.map(({ labels }) => labels.offset_reason);
    expect(await reasons(recording)).toEqual(Array(3).fill('already filtered'));
    expect(await reasons((await read('laquila-2009/AQK'))[0])).toEqual(Array(3).fill(undefined));
  });
});
