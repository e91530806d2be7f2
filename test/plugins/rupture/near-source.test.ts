import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Component, Recording } from '../../../src/core/api.js';
import { readInputs, runFiles, runOn } from '../../support/engine.js';
import { data, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { sinePulse, valuesOf } from '../../support/ruptures.js';
import { component, recording } from '../../support/synthetic.js';

const STRIKE = (134 * Math.PI) / 180;
const SHARES = [Math.sin(STRIKE), Math.cos(STRIKE), 0];

/** Adds a fling along the strike, and a tilt after it. Gives each named branch's errors on FP, FN and Tf. */
async function errorsWithFling(given: Recording, offset_cm: number, tf_s: number, onset_s: number, names: string[]) {
  const components = given.components.map((one, k): Component => {
    const acc = one.acc.map((value, i) => {
      const time_s = i * one.dt_s - onset_s;
      return value + sinePulse(SHARES[k] * offset_cm, tf_s, time_s).acc + (time_s > tf_s ? 0.05 : 0);
    });
    return { ...one, acc, vel: undefined, dis: undefined, history: 'unprocessed' };
  });
  const set = ['fault-components.strike=134', 'measures.intensities=false', 'spectra.periods=1'];
  const { branches } = await runOn({ ...given, components }, 'near-source', set);
  return names.map((name) => {
    const [fn, fp] = branches
      .find((branch) => branch.name === name)!
      .recording.components.slice(3)
      .map(valuesOf);
    return {
      name,
      fp: Math.abs(fp.pd_cm / offset_cm - 1),
      fn: Math.abs(fn.pd_cm / offset_cm),
      tf: Math.abs(fp.tf_s / tf_s - 1),
    };
  });
}

function expectRecovered(errors: Awaited<ReturnType<typeof errorsWithFling>>) {
  for (const { name, fp, fn, tf } of errors) {
    expect(fp, name).toBeLessThan(0.05);
    expect(fn, name).toBeLessThan(0.05);
    expect(tf, name).toBeLessThan(0.1);
  }
}

it('finds a synthetic fling along the strike, under synthetic shaking', { timeout: 60_000 }, async () => {
  // Tones under a Gaussian, which leave no velocity or offset of their own.
  const burst = (k: number) => (_: unknown, i: number) =>
    [1.3, 2.9, 5.3].reduce((sum, hz) => sum + 90 * Math.sin(2 * Math.PI * hz * i * 0.01 + k * hz), 0) *
    Math.exp(-(((i * 0.01 - 22) / 3) ** 2));
  const components = ['HNE', 'HNN', 'HNZ'].map((name, k) =>
    component(name, Array.from({ length: 8000 }, burst(k + 1))),
  );
  expectRecovered(await errorsWithFling(recording(components), 80, 4, 19.5, ['ebasco', 'fling']));
});

needing('data')('the near-source pipeline', () => {
  it.each([
    ['AQG', -100, 6],
    ['AQK', 100, 4],
    ['GSA', 40, 4],
  ])('finds a synthetic fling along the strike, added to %s', { timeout: 60_000 }, async (station, offset_cm, tf_s) => {
    // ESM's filtered record has no offset of its own. It gets the fling as its strong motion starts.
    const [{ recording }] = await readInputs([data('laquila-2009', station)], ['read.select=processed']);
    const [{ acc, dt_s }] = recording.components;
    const onset_s = acc.findIndex((value) => Math.abs(value) > 30) * dt_s;
    expectRecovered(await errorsWithFling(recording, offset_cm, tf_s, onset_s, ['fling']));
  });

  it('gives no offset for a filtered record, in any branch', { timeout: 60_000 }, async () => {
    const set = ['read.select=processed', 'fault-components.strike=134', 'spectra.periods=1'];
    const { rows, out } = await runFiles('near-source', [data('laquila-2009/AQV')], { set, write: ['study'] });
    expect(rows.map(({ status }) => status)).toEqual(Array(15).fill('ok'));
    expect(readCsv(join(out, 'offsets.csv'))).toEqual([]);
    expect(readCsv(join(out, 'filter-cost.csv')).map(({ pd_cm }) => pd_cm)).toEqual(Array(10).fill(''));
  });

  it('uses the headers when there is no event file, and leaves the rest empty', { timeout: 60_000 }, async () => {
    const { rows, counts } = await runFiles('near-source', [data('laquila-2009/AQV')]);
    expect(counts).toMatchObject({ ok: 9, rejected: 0, failed: 0 });
    // EPICENTRAL_DISTANCE_KM of the header.
    expect((+rows[0].repi_km).toFixed(1)).toBe('4.9');
    expect(rows[0]).toMatchObject({ mechanism: 'NF', warnings: expect.not.stringMatching(/rupture|distances|FN/) });
    expect(rows[0]).not.toHaveProperty('rjb_km');
  });
});
