import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { peak } from '../../../src/signal/index.js';
import { readInputs } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { exportOf, published } from '../../support/published.js';
import { component, recording } from '../../support/synthetic.js';
import { largestDifference, outcomeOf } from '../../support/volumes.js';

const linesOf = (path: string) => readFileSync(path, 'utf8').trimEnd().split('\n');
const numbersIn = (lines: string[]) => lines.join(' ').trim().split(/\s+/).map(Number);

test('V1 and V2 read back, and no line is over 80 characters', async () => {
  const outcome = await published(recording());
  const paths = await exportOf('cosmos', outcome, { dampings: [0.05] });
  expect(paths.flatMap(linesOf).filter((line) => line.length > 80)).toEqual([]);
  for (const select of ['unprocessed', 'processed']) {
    const [{ recording: again }] = await readInputs(paths, [`read.select=${select}`]);
    expect(again.station).toMatchObject({ network: 'XX', code: 'SYN', latitude_deg: 42 });
    for (const [i, { acc, channel, start_ns, dt_s, dip_deg }] of outcome.input.components.entries()) {
      expect(again.components[i]).toMatchObject({ channel, start_ns, dt_s, dip_deg, history: select });
      expect(largestDifference(again.components[i].acc, acc)).toBeLessThan(1e-7 * peak(acc));
    }
  }
});

test('V1 of counts is in cm/s², and a seismometer has none', async () => {
  const v1Of = async (input_unit: string) => {
    const counts = component('HHE', [0, 400, -800, 0], {
      uncalibrated: 'counts',
      response: { input_unit, sensitivity: -2000 },
    });
    const paths = await exportOf('cosmos', await outcomeOf(recording([counts]), [{ use: 'remove-response' }]));
    return paths.filter((path) => path.endsWith('V1c')).map((path) => numbersIn(linesOf(path).slice(-2, -1)));
  };
  expect([await v1Of('M/S**2'), await v1Of('M/S')]).toEqual([[[0, -20, 40, 0]], []]);
});

test('V3 gives the closed forms for a sine at resonance', async () => {
  const sine = Array.from({ length: 6000 }, (_, i) => 10 * Math.sin(2 * Math.PI * i * 0.01));
  const paths = await exportOf('cosmos', await outcomeOf(recording([component('HNE', sine)])));
  const lines = linesOf(paths.find((path) => path.endsWith('V3c'))!);
  const block = (title: string) => {
    const at = lines.findIndex((line) => line.includes(title));
    return numbersIn(lines.slice(at + 1, at + 1 + Math.ceil(parseInt(lines[at]) / 5)));
  };
  const at = block('periods at which').indexOf(1);
  const omega = 2 * Math.PI;
  expect(block('Fourier')[at]).toBeCloseTo((10 * 60) / 2, 4);
  expect(block('Sd for Damping =0.05')[at] / (10 / (2 * 0.05 * omega ** 2))).toBeCloseTo(1, 2);
  expect(block('Sv for Damping =0.10')[at] / (10 / (2 * 0.1 * omega))).toBeCloseTo(1, 2);
  expect(block('Sa for Damping =0.20')[at] / ((10 * Math.hypot(1, 0.4)) / 0.4)).toBeCloseTo(1, 2);
});

needing('data')("the USGS's own V2", () => {
  test('comes out with the same numbers in the same places', async () => {
    const source = data('formats/cosmos/us1000hyfh_akbmrp_AKBMR--n.1000hyfh.BNZ.--.acc.V2c');
    const [{ recording: given }] = await readInputs([source], ['read.select=processed']);
    const paths = await exportOf('cosmos', await outcomeOf(given), { dampings: [0.05] });
    const [ours, theirs] = [paths.find((path) => /ACC.*V2c/.test(path))!, source].map((path) => {
      const lines = linesOf(path);
      const [integers, reals] = [numbersIn(lines.slice(14, 24)), numbersIn(lines.slice(25, 45))];
      return {
        columns: [
          lines[0].trimEnd(),
          lines[3].slice(0, 27),
          lines[4].slice(20, 34),
          lines[7].slice(0, 44),
          lines[10].slice(41).trimEnd(),
          lines[12].trimEnd(),
        ],
        integers: [1, 2, 3, 4, 40, 41, 42, 43, 44, 45].map((at) => integers[at - 1]),
        reals: [1, 2, 3, 10, 11, 12, 13, 30, 40, 41, 62, 63, 64, 65].map((at) => reals[at - 1]),
      };
    });
    expect(ours).toEqual(theirs);
  });
});
