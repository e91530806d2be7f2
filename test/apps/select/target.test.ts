import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ordinatesOf, readTarget } from '../../../src/apps/select/target.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';

const targetOf = (text: string | Uint8Array, name = 'target.yaml') => readTarget(join(folder({ [name]: text }), name));
const EC8 = 'code: EC8\ntype: 1\nground: B\nag_g: 0.25\n';

needing('data')('code spectra', () => {
  it("equal other programs' values", () => {
    const rows = readCsv(data('engineering', 'code-spectra.csv'));
    const keys = 'code component type ground topography ag_g F0 Tc_star_s SDS_g SD1_g TL_s damping_pct'.split(' ');
    const sets = new Set(rows.map(({ set }) => set));
    expect(sets.size).toBe(22);
    for (const set of sets) {
      const own = rows.filter((row) => row.set === set);
      const lines = keys.filter((key) => own[0][key]).map((key) => `${key}: ${own[0][key]}`);
      const target = targetOf([...lines, own[0].SDS_g ? 'level: design' : ''].join('\n'));
      const periods_s = own.map(({ period_s }) => Number(period_s));
      ordinatesOf(target, periods_s).forEach((sa_g, i) => expect(Math.abs(sa_g / +own[i].sa_g - 1)).toBeLessThan(1e-6));
    }
  });
});

describe('a target', () => {
  it("starts NTC's vertical at A·Fv/F0", () => {
    const target = targetOf('{ code: NTC2018, component: vertical, ground: C, ag_g: 0.25, F0: 2.4, Tc_star_s: 0.3 }');
    // Fv = 1.35 × 2.4 × √0.25 = 1.62.
    const expected = [0.16875, 0.405, 0.405 * 0.3, (0.405 * 0.15) / 4];
    expect(ordinatesOf(target, [0, 0.1, 0.5, 2])).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  });

  it("falls to the ground's displacement at 10 s, and takes ASCE's MCER as 1.5 times the design", () => {
    expect(ordinatesOf(targetOf(EC8), [10])[0] * (10 / (2 * Math.PI)) ** 2).toBeCloseTo(0.025 * 0.3 * 0.5 * 2, 12);
    expect(ordinatesOf(targetOf('{ code: ASCE7-16, SDS_g: 1, SD1_g: 0.6, TL_s: 8 }'), [0.3])).toEqual([1.5]);
  });

  it('reads a table from a spreadsheet like a clean one, along lines in logarithms', () => {
    const saved = Buffer.from('\ufeffSito A\r\n\r\nPeriod (s);Sa (g)\r\n4;0,1\r\n\r\n0,25;1,6\r\n', 'utf16le');
    for (const text of ['period_s,sa_g\n0.25,1.6\n4,0.1\n', 'period_s,sa_cm_s2\n0.25,1569.064\n4,98.0665\n', saved])
      expect(ordinatesOf(targetOf(text, 'target.csv'), [1])[0]).toBeCloseTo(0.4, 12);
  });

  it.each([
    [EC8.replace('ag_g: 0.25\n', ''), 'target.yaml', /ag_g/],
    [EC8.replace('0.25', '2.45'), 'target.yaml', /:4:7: .*2\.45/],
    [`${EC8}F0: 2.4`, 'target.yaml', /EC8 has no F0/],
    [`${EC8}TB_s: 0.7`, 'target.yaml', /corners must rise/],
    ['{ code: ASCE7-16, SDS_g: 1, SD1_g: 0.6, TL_s: 8, damping_pct: 2 }', 'target.yaml', /5% damping/],
    ['period_s,sa_g\n0.1,750\n1,300\n', 'target.csv', /:2: .*another unit/],
    ['period_s,sa_g\n0.1,1\n0.1,2\n', 'target.csv', /two values/],
    ['period_s,sa_g\n0.1,1\n1,0.4\n', 'target.csv', /from 0.1 to 1 s, and has no value at 2 s/],
  ])('names the fault of %j', (text, name, message) => {
    expect(() => ordinatesOf(targetOf(text, name), [2])).toThrow(message);
  });
});
