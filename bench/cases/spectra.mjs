// Station AQK as recorded (20,000 samples a component), at ESM's 105 periods and 5% damping.
import assert from 'node:assert/strict';
import { responseSpectrum } from '../../dist/signal/oscillator.js';
import { percentiles } from '../../dist/signal/rotated-peaks.js';
import { rotatedSpectrum } from '../../dist/signal/rotated-spectrum.js';
import { PERIOD_LISTS } from '../../dist/toolkit/periods.js';
import { bestMs, data, python, readInputs } from '../support.mjs';

function assertEqual(ours, theirs) {
  const [found, expected] = [ours.flat(2), theirs.flat(2)];
  assert.equal(found.length, expected.length);
  found.forEach((value, i) => assert(Math.abs(value / expected[i] - 1) < 1e-7, `${value} is not ${expected[i]}`));
}

export default async function measure() {
  const [{ recording }] = await readInputs([data('laquila-2009', 'AQK')]);
  const records = recording.components.map(({ acc }) => acc);
  const [{ dt_s }, periods_s, damping] = [recording.components[0], PERIOD_LISTS['esm-105'], 0.05];

  const spectra = () => records.map((acc) => responseSpectrum(acc, dt_s, periods_s, damping));
  const scipy = python('spectra.py', { records, dt_s, periods_s, damping, runs: 10 });
  assertEqual(
    spectra().map(({ sd, sa }) => [[...sd], [...sa]]),
    scipy.values,
  );

  const pair = records.slice(0, 2);
  const rotd = () => rotatedSpectrum(pair, dt_s, periods_s, damping, 'sa').map(percentiles);
  const numpy = python('spectra.py', { records: pair, dt_s, periods_s, damping, runs: 3, rotd: true });
  assertEqual(
    ['rotd00', 'rotd50', 'rotd100'].map((name) => rotd().map((values) => values[name])),
    numpy.values,
  );

  return [
    {
      title: "SA and SD of AQK, against SciPy's lfilter",
      ours: await bestMs(spectra, 30),
      baseline: scipy.ms,
      atLeast: 5,
    },
    {
      title: 'RotD spectra of AQK, against NumPy and lfilter',
      ours: await bestMs(rotd, 30),
      baseline: numpy.ms,
      atLeast: 10,
    },
  ];
}
