import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bakerPulse, shahiBakerPulse } from '../../../src/plugins/rupture/pulse-detection.js';
import { wavelet } from '../../../src/plugins/rupture/wavelet.js';
import { readInputs } from '../../support/engine.js';
import { data, ROOT } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';

it('tabulates db4 as PyWavelets does', () => {
  const psi = Array.from(wavelet(1024), (value) => value * 32);
  const [most, least] = [Math.max(...psi), Math.min(...psi)];
  expect([most, least].map((value) => value.toFixed(5))).toEqual(['1.35917', '-0.92583']);
  expect([most, least].map((value) => (psi.indexOf(value) / 1024).toFixed(4))).toEqual(['3.6006', '3.0469']);
});

it('finds no pulse in a record at rest', () => {
  const rest = new Float64Array(500);
  expect([bakerPulse(rest, 0.01), shahiBakerPulse(rest, rest, 0.01)]).toEqual([undefined, undefined]);
});

needing('data', 'python')('the shortened wavelet search', () => {
  it("agrees with the whole transform on four of L'Aquila's stations", { timeout: 120_000 }, async () => {
    const cases = (
      await readInputs(
        ['AQK', 'AQV', 'GSA', 'MTR'].map((station) => data('laquila-2009', station)),
        ['read.select=processed'],
      )
    ).map(({ recording }) => {
      const [{ dt_s }] = recording.components;
      const [x, y] = recording.components.map(({ vel }) => vel!.slice(0, 8000));
      return { x, y, dt_s };
    });
    const whole = python(
      `${readFileSync(join(ROOT, 'test/support/pulse-reference.py'), 'utf8')}
cases = [(np.array(one['x']), np.array(one['y']), one['dt_s']) for one in given]
result = [found for x, y, dt in cases for found in (baker(x, dt), baker(y, dt), shahi_baker(x, y, dt))]`,
      cases,
    );
    const ours = cases.flatMap(({ x, y, dt_s }) => [
      bakerPulse(x, dt_s),
      bakerPulse(y, dt_s),
      shahiBakerPulse(x, y, dt_s),
    ]);
    expect(ours).toHaveLength(12);
    expect(new Set(ours.map((found) => found?.isPulse))).toEqual(new Set([true, false]));
    ours.forEach((found, i) => {
      const { isPulse, late, period_s, indicator, angle_rad } = whole[i];
      expect(found).toMatchObject({
        isPulse,
        late,
        period_s: expect.closeTo(period_s, 6),
        indicator: expect.closeTo(indicator, 2),
        ...(angle_rad && { angle_rad: expect.closeTo(angle_rad, 4) }),
      });
    });
  });
});
