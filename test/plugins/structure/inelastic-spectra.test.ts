import { describe, expect, it } from 'vitest';
import { createRecording } from '../../../src/index.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';

async function spectraOf(station: string, channel: string, options: object) {
  const [{ recording }] = await readInputs([data('laquila-2009', station)], ['read.select=processed']);
  const components = recording.components.filter((one) => one.channel === channel);
  const steps = [{ use: 'inelastic-spectra', with: { columns: [], ...options } }];
  return (await runOn({ ...recording, components }, steps)).components[0].spectra;
}

needing('data')('inelastic spectra of real records', () => {
  it.each(['AQV', 'AQK', 'AQG', 'GSA'])("equal OpenSees's within 0.5% of the peak at %s", async (station) => {
    const rows = readCsv(data('engineering', 'inelastic.csv')).filter((row) => row.station === station);
    const distinct = (column: string) => [...new Set(rows.map((row) => Number(row[column])))];
    expect(rows).toHaveLength(48);
    for (const hardening of distinct('hardening')) {
      const options = { periods: distinct('period_s'), strength: distinct('R'), ductility: [], hardening };
      const spectra = await spectraOf(station, rows[0].channel, options);
      for (const row of rows.filter((one) => Number(one.hardening) === hardening)) {
        const ours = (what: string) => {
          const { abscissae, values } = spectra[`inelastic_r${row.R}_${what}`];
          return values[abscissae.indexOf(Number(row.period_s))];
        };
        const errors = [
          ours('peak') / +row.peak_disp_cm - 1,
          (ours('residual') - +row.last_disp_cm) / +row.peak_disp_cm,
          ours('ductility') / +row.ductility - 1,
          ours('yield') / +row.yield_acc_cm_s2 - 1,
        ];
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.005);
      }
    }
  });

  it('take the largest of three strengths that give one ductility', async () => {
    // OpenSees reaches 2 at R = 2.123, 3.189 and 3.742.
    const spectra = await spectraOf('GSA', 'HNN', { periods: [2], strength: [], ductility: [2] });
    expect(spectra.inelastic_mu2_reduction.values[0]).toBeCloseTo(2.123, 2);
  });
});

describe('inelastic spectra', () => {
  it('follow the closed form for a sudden, steady load', async () => {
    // Without damping, the work of the load gives μ = 1 / (2 − 2·load / strength). The elastic force is twice the load.
    const recording = createRecording({
      components: [{ channel: 'HNE', dt_s: 0.01, acc: new Float64Array(800).fill(100).with(799, 99) }],
    });
    const options = { periods: [1], strength: [1.5], ductility: [4], damping: 0 };
    const { measures } = (await runOn(recording, [{ use: 'inelastic-spectra', with: options }])).components[0];
    expect(measures.inelastic_r1_5_ductility_t1_000.value).toBeCloseTo(2, 2);
    expect(measures.inelastic_mu4_reduction_t1_000.value).toBeCloseTo(1.75, 3);
  });
});
