import { expect, test } from 'vitest';
import type { Component } from '../../src/core/api.js';
import { fileStem, productsOf, seedCodes } from '../../src/toolkit/naming.js';
import { component, recording } from '../support/synthetic.js';
import { outcomeOf } from '../support/volumes.js';

const codesOf = (code: string, network = 'BO', location = '') => seedCodes({ network, code, location, sensor: 'HN' });

test("NIED's six-character codes never merge", () => {
  const ends = Array.from({ length: 1100 }, (_, i) =>
    String(i)
      .padStart(3, '0')
      .replace(/^10(?=\d\d)/, 'H'),
  );
  const short = ends.map((end) => codesOf(`KMM${end}`).station);
  expect(new Set(short).size).toBe(1100);
  expect([short[1], short[10], codesOf('KMMH16').station]).toEqual(['KMM01', 'KMM0A', 'KMMS8']);
});

test('other codes beyond SEED are hashed and fingerprinted, and valid ones stay', () => {
  const all = [
    codesOf('T001230'),
    codesOf('T001231'),
    codesOf('aqg'),
    codesOf('AQG', 'long'),
    codesOf('AQG', 'IT', 'roof'),
  ];
  for (const { network, station, location } of all)
    expect(`${network}.${station}.${location}`).toMatch(/^[A-Z0-9]{2}\.[A-Z0-9]{3,5}\.([A-Z0-9]{2})?$/);
  expect(new Set(all.map(({ station }) => station)).size).toBe(5);
  expect(new Set(all.map(({ fingerprint }) => fingerprint)).size).toBe(5);
  expect(codesOf('AQG', '', '00')).toEqual({ network: 'XX', station: 'AQG', location: '00' });
});

test("processing codes follow ESM's, and take the branch only where two would agree", async () => {
  const one = (more: Partial<Component>) => recording([component('HNE', [1, 2], more)]);
  const made = {
    a: { method: 'B' },
    b: { method: 'P', manual: true },
    'x-y': { method: 'F' },
    x_y: { method: 'F' },
    c: {},
  };
  const branches = Object.entries(made).map(([name, more]) => ({ name, recording: one(more), dropped: [] }));
  const { inputs, results } = productsOf({ ...(await outcomeOf(one({ history: 'processed' }))), branches });
  expect([...inputs, ...results].map(({ processing }) => processing)).toEqual([
    'IN',
    'AB',
    'MP',
    'AF_X_Y',
    'AF_X_Y_2',
    'AX',
  ]);
  expect(fileStem(results[0], 'ACC')).toBe('XX.SYN..HNE.D.TEST.ACC.AB');
});

test('every channel gets three characters of its own', async () => {
  const pointing = { L: 30, T: 120, '090': 90, HNE: 90, FN: 10, FP: 100 };
  const components = Object.entries(pointing).map(([name, azimuth_deg]) => component(name, [1, 2], { azimuth_deg }));
  const { inputs } = productsOf(await outcomeOf(recording([...components, component('V', [1, 2], { dip_deg: -90 })])));
  expect(inputs.map(({ channel }) => channel)).toEqual(['HN2', 'HN3', 'HN1', 'HNE', 'HNR', 'HNT', 'HNZ']);
});
