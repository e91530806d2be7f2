import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Component, Recording } from '../../../src/core/api.js';
import { peak } from '../../../src/signal/statistics.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const [east, north, up] = [1, 2, 3].map((seed) => shaking(seed, 1500));

/** What a sensor that points this way records. */
function along(channel: string, azimuth_deg: number, dip_deg = 0) {
  const [azimuth, dip] = [azimuth_deg, dip_deg].map((angle) => (angle * Math.PI) / 180);
  const level = (i: number) => east[i] * Math.sin(azimuth) + north[i] * Math.cos(azimuth);
  return component(
    channel,
    up.map((rise, i) => level(i) * Math.cos(dip) - rise * Math.sin(dip)),
    { azimuth_deg, dip_deg },
  );
}

const rotated = (components: Component[], options = {}, more: Partial<Recording> = {}) =>
  runOn(recording(components, more), [{ use: 'rotate', with: options }]);

function expectSame(actual: readonly Component[], expected: Component[]) {
  const axis = ({ channel, azimuth_deg, dip_deg }: Component) => [channel, azimuth_deg!.toFixed(6), dip_deg];
  expect(actual.map(axis)).toEqual(expected.map(axis));
  actual.forEach(({ acc }, k) => expect(peak(acc.map((value, i) => value - expected[k].acc[i]))).toBeLessThan(1e-9));
}

const ENZ = [along('HNE', 90), along('HNN', 0), along('HNZ', 0, -90)];

describe('rotate', () => {
  test('takes channels 1, 2, 3 of either hand, square or not, to east, north and up', async () => {
    const layouts = fc.tuple(fc.integer({ min: 0, max: 359 }), fc.constantFrom(90, 270, 80), fc.constantFrom(90, -90));
    const restores = fc.asyncProperty(layouts, async ([azimuth, apart, dip]) => {
      const sensor = [along('HN1', 0, dip), along('HN2', azimuth), along('HN3', (azimuth + apart) % 360)];
      expectSame((await rotated(sensor)).components, ENZ);
    });
    await fc.assert(restores, { numRuns: 20 });
  });

  test('solves three tilted axes', async () => {
    const galperin = [0, 120, 240].map((azimuth, i) => along(`HN${'UVW'[i]}`, azimuth, -35.26));
    expectSame((await rotated(galperin)).components, ENZ);
  });

  test('goes to any azimuth, and to radial and transverse', async () => {
    expectSame((await rotated(ENZ, { azimuth_deg: 300 })).components, [along('HN1', 300), along('HN2', 30), ENZ[2]]);
    const station = { ...recording([]).station, latitude_deg: 0, longitude_deg: 1 };
    const { components } = await rotated(
      ENZ,
      { radial: true },
      { station, event: { latitude_deg: 0, longitude_deg: 0 } },
    );
    expectSame(components, [along('HNR', 90), along('HNT', 180), ENZ[2]]);
  });

  test('combines only samples of the same time', async () => {
    const late = along('HN2', 120);
    const cut = { ...late, acc: late.acc.slice(100), start_ns: late.start_ns! + 1_000_000_000n };
    const { components } = await rotated([along('HN1', 30), cut]);
    expectSame(
      components,
      ENZ.slice(0, 2).map((one) => ({ ...one, acc: one.acc.slice(100) })),
    );
  });

  test.each([
    ['an unknown azimuth', [component('HN1', east), component('HN2', north)], /not known/],
    ['a lone horizontal', [along('HN1', 30)], /takes 2 components/],
    ['parallel axes', [along('HN1', 30), along('HN2', 35)], /too nearly the same way/],
    ['two rates', [along('HN1', 30), { ...along('HN2', 120), dt_s: 0.02 }], /differ in rate/],
  ])('rejects %s, and keeps the vertical', async (_, horizontals, message) => {
    const { components, dropped } = await rotated([...horizontals, ENZ[2]]);
    expectSame(components, [ENZ[2]]);
    expect(dropped).toMatchObject(
      horizontals.map(() => ({ status: 'rejected', reason: expect.stringMatching(message) })),
    );
  });
});

describe('rotate, for mislabelled channels', () => {
  const mended = async (components: Component[]) => (await rotated(components, { channels: 'mislabelled' })).components;

  test('reverses an east that points west and a vertical that points down, and says so', async () => {
    const components = await mended([along('HNE', 270), along('HNN', 0), along('HNZ', 0, 90)]);
    expectSame(components, ENZ);
    expect(components.map(({ warnings }) => warnings.length)).toEqual([1, 0, 1]);
  });

  test('rotates a pair that is askew, and warns of one that is alone', async () => {
    expectSame(await mended([along('HNE', 110), along('HNN', 20)]), ENZ.slice(0, 2));
    expect(await mended([along('HNE', 110)])).toMatchObject([
      { azimuth_deg: 110, warnings: [expect.stringMatching(/110°/)] },
    ]);
  });

  test('leaves alone what is within 5°, numbered, or of unknown orientation', async () => {
    for (const input of [
      [along('HNE', 93), along('HNN', 357)],
      [along('HN1', 200), component('HN2', east)],
    ])
      expect(await mended(input)).toEqual(input.map((one) => ({ ...one, grade: 'good', doubts: [] })));
  });
});

needing('data')('real sensors', () => {
  test("BK.VALB's HN1 becomes the vertical, and CE.79435's HNE is reversed", async () => {
    const inputs = await readInputs(['BK.VALB', 'CE.79435'].map((code) => data('formats/mseed2/accel', code)));
    const [valb, ce] = await Promise.all(
      inputs.map(({ recording: one }) => runOn(one, [{ use: 'remove-response' }, { use: 'rotate' }])),
    );
    expect(valb.components.map(({ channel }) => channel)).toEqual(['HNE', 'HNN', 'HNZ']);
    expect(valb.components[2].acc[0]).toBeCloseTo((valb.input.components[0].acc[0] * 100) / -4279779.834, 12);
    expect(ce.components[0].acc[0]).toBeCloseTo((ce.input.components[0].acc[0] * -100) / 214580.74612, 12);
  });
});
