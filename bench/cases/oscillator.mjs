// The kernel alone, over every sample: a spectrum also stops early, which C does not.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Oscillator } from '../../dist/signal/nigam-jennings.js';
import { Bank, LANES } from '../../dist/signal/oscillator-bank.js';
import { PERIOD_LISTS } from '../../dist/toolkit/periods.js';
import { inScratch } from '../archive.mjs';
import { bestMs, data, readInputs } from '../support.mjs';

const SAMPLES = 30_000;

export default async function () {
  const [{ recording }] = await readInputs([data('laquila-2009/AQK')]);
  const { dt_s } = recording.components[0];
  const acc = recording.components[0].acc.subarray(0, SAMPLES);
  const oscillators = PERIOD_LISTS['esm-105'].map((period_s) => new Oscillator(period_s, 0.05));

  const track = () => {
    const bank = new Bank(SAMPLES + 1);
    bank.room.fill(0).set(acc);
    const peaks = [];
    for (let first = 0; first < oscillators.length; first += LANES) {
      const lanes = oscillators.slice(first, first + LANES);
      bank.load(lanes, dt_s, true);
      for (let from = 0; from < SAMPLES; from += 250) bank.trackPeaks(from, from + 250);
      peaks.push(...lanes.flatMap((_, lane) => bank.peaks(lane)));
    }
    return peaks;
  };

  const coefficients = oscillators.flatMap((one) => [...one.coefficients(dt_s), one.lead_s]);
  const input = Float64Array.from([SAMPLES, oscillators.length, ...acc, ...coefficients]);
  // The best number of lanes depends on the processor, so C gets its best of four.
  const timeC = (lanes, scratch) => {
    const [source, program] = [join(import.meta.dirname, '../c/oscillator.c'), join(scratch, 'oscillator')];
    execFileSync('cc', ['-O3', '-march=native', `-DLANES=${lanes}`, source, '-o', program, '-lm']);
    const [ms, ...peaks] = String(execFileSync(program, { input })).split(' ').map(Number);
    track().forEach((peak, i) => assert(Math.abs(peak / peaks[i] - 1) < 1e-9, `${peak} is not ${peaks[i]}`));
    return ms;
  };
  const times = inScratch((scratch) => [8, 16, 32, 112].map((lanes) => timeC(lanes, scratch)));
  return [
    {
      title: 'The oscillator kernel, against the same loop in vectorised C',
      ours: await bestMs(track, 100),
      baseline: Math.min(...times),
      atMost: 8,
    },
  ];
}
