import { expect, it } from 'vitest';
import { runFiles } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing } from '../../support/needs.js';

const off = (found: string, published: number) => Math.abs(+found / published - 1);

needing('data')('El Centro Array #4, 1979', () => {
  const files = [140, 230].map((azimuth) => data(`near-fault/elcentro4-${azimuth}.AT2`));

  it.each([
    ['as PEER gives it', [{ use: 'fault-components' }, { use: 'pulses' }]],
    ['through near-source', 'near-source'],
  ])("is the authors' pulse, %s", { timeout: 60_000 }, async (_, pipeline) => {
    const set = ['read.select=processed', 'fault-components.strike=143'];
    const { rows } = await runFiles(pipeline, files, { set, write: [] });
    const [at233, at143] = ['FN', 'FP'].map((name) => rows.find((row) => row.channel === name && row.baker_class)!);

    expect(at233.pulse_class).toBe('pulse');
    expect(off(at233.pulse_tp_s, 4.79)).toBeLessThan(0.02);
    expect(Math.abs(+at233.pulse_azimuth_deg - 229)).toBeLessThan(2);
    expect(off(at233.pulse_pgv_cm_s, 80.8)).toBeLessThan(0.02);

    expect([at233.baker_class, (+at233.baker_indicator).toFixed(2)]).toEqual(['pulse', '1.00']);
    expect(off(at233.baker_tp_s, 4.6)).toBeLessThan(0.05);
    expect([at143.baker_class, at143.baker_tp_s]).toEqual(['non-pulse', '']);
  });

  it('is shortened by a high corner, with a warning', async () => {
    const steps = [{ use: 'itaca-bandpass', with: { highpass: 0.2, lowpass: 25 } }, { use: 'pulses' }];
    const { rows } = await runFiles(steps, files, { set: ['read.select=processed'] });
    expect(+rows[0].pulse_tp_s).toBeLessThan(4.5);
    expect(rows[0].warnings).toMatch(/0.2 Hz may have shortened the pulse/);
  });
});
