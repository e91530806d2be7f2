import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { csvOf, MODEL, syntheticRows } from '../../../bench/fit-table.mjs';
import { fitTable } from '../../../src/apps/fit/fit-table.js';
import { readFitTable, readModels } from '../../../src/apps/fit/inputs.js';
import { seededRandom } from '../../../src/signal/random.js';
import { groundline } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';

const ROWS = syntheticRows(seededRandom(3), 200, 20);
const SIMPLE = { ...MODEL, site: undefined, terms: { a: 'free', b: 'free', c: 'free', h: 'free' } };
const changed = (change: (row, i: number) => object) => ROWS.map((row, i) => ({ ...row, ...change(row, i) }));

function fit(table: object[] | string | Uint8Array, ...models: object[]) {
  const files = Object.fromEntries(models.map((model, i) => [`m${i}.yaml`, JSON.stringify({ ...SIMPLE, ...model })]));
  const dir = folder({ ...files, 't.csv': Array.isArray(table) ? csvOf(table) : table });
  const read = readModels(Object.keys(files).map((name) => join(dir, name)));
  const { rivals, faults } = fitTable(readFitTable(join(dir, 't.csv'), read), read);
  const results = rivals.flat().map(({ result }) => result);
  return { results, result: results[0], faults };
}

describe('leaves out what the table says is unfit', () => {
  const usedOf = (cells: object, model: object) => {
    const blank = Object.fromEntries(Object.keys(cells).map((name) => [name, '']));
    const amplitudes = (pga: number) => ({
      U_T2_000: pga,
      V_T2_000: pga,
      W_T2_000: pga,
      rotD50_T2_000: pga,
      rotD50_pga: pga,
    });
    return fit(
      changed(({ pga }, i) => ({ ...amplitudes(pga), ...(i < 10 ? cells : blank) })),
      model,
    ).result.rows_used;
  };
  const [ROTD, UP] = [{ measure: 'rotD50_T2_000' }, { measure: 'W_T2_000' }];
  const BAD_UP = { grade: 'bad', U_grade: 'good', V_grade: 'doubtful', W_grade: 'bad' };

  test.each([
    [{ grade: 'bad' }, {}, 190],
    [{ grade: 'bad' }, { accept: 'bad' }, 200],
    [{ grade: 'bad' }, { select: { grade: { not: 'good' } } }, 200],
    [{ grade: 'doubtful' }, {}, 200],
    [BAD_UP, UP, 190],
    [BAD_UP, ROTD, 200],
    [BAD_UP, { ...ROTD, accept: 'good' }, 190],
    [{ rotd_usable_max_period_s: 1.9 }, ROTD, 190],
    [{ rotd_usable_max_period_s: 1.9 }, { ...ROTD, usable_periods: false }, 200],
    [{ rotd_usable_min_period_s: 3 }, { measure: 'rotD50_pga' }, 200],
    [{ W_usable_min_period_s: 3 }, UP, 190],
    [{ V_usable_max_period_s: 1 }, { measure: 'T2_000', combine: 'geomean' }, 190],
    [{ V_hp: 0.5 }, ROTD, 190],
    [{ V_hp: 0.4 }, ROTD, 200],
    [{ V_hp: 0.5 }, UP, 200],
  ])('ten rows with %j, by %j: %s are used', (cells, model, count) => expect(usedOf(cells, model)).toBe(count));
});

describe('names the cause, and gives no coefficients', () => {
  test.each([
    ['one event', changed(() => ({ event: 'E' })), {}, /single event/],
    ['one row an event', changed((_, i) => ({ event: i })), {}, /cannot separate tau from phi/],
    ['two events', ROWS.filter(({ event }) => /^E[01]$/.test(event)), {}, /cannot separate tau from a and b/],
    ['one magnitude', changed(() => ({ mw: 6 })), {}, /cannot separate a and b:/],
    ['two distances', changed((_, i) => ({ rjb: i % 2 ? 10 : 50 })), {}, /cannot separate a, c and h/],
    ['h with no use', ROWS, { terms: { a: 'free', h: 'free' } }, /cannot determine h/],
    [
      'no reference class',
      ROWS,
      { site: 'class', site_terms: { A: 'free', B: 'free', C: 'free' } },
      /a, site_A, site_B and site_C/,
    ],
    [
      'an unknown class',
      ROWS,
      { site: 'class', reference_site: 'D' },
      /no row has the site class D; they have A, B, C/,
    ],
    [
      'h without end',
      changed(({ rjb }) => ({ pga: 10 ** -((rjb / 99) ** 2) })),
      { event: undefined },
      /does not converge.*h = 300/,
    ],
    [
      'no scatter in events',
      changed(({ event }) => ({ pga: 1 + Number(event.slice(1)) })),
      { terms: { a: 'free' } },
      /does not converge: phi/,
    ],
    [
      'log of zero',
      changed((_, i) => (i === 4 ? { rjb: 0 } : {})),
      { terms: { a: 'free', c: -1 } },
      /t.csv:6: the distance and h are both 0/,
    ],
    ['a mark for unknown', changed((_, i) => (i === 4 ? { pga: -999 } : {})), {}, /t.csv:6: pga is -999, a negative/],
    ['the same for a magnitude', changed((_, i) => (i === 4 ? { mw: -999 } : {})), {}, /t.csv:6: mw is -999/],
    ['too few rows', ROWS.slice(0, 4), {}, /4 rows are too few/],
    ['nothing selected', ROWS, { select: { magnitude: { min: 9 } } }, /no row is left.*200 not selected by magnitude/],
    ['two branches', changed((_, i) => ({ record: i >> 1, branch: 'xy'[i % 2] })), {}, /select: {branch: x}/],
    [
      'two channels',
      changed((_, i) => ({ record: i >> 1, channel: ['HNE', 'FN'][i % 2] })),
      {},
      /select: {channel: HNE}.*combine/,
    ],
  ])('%s', (_, rows, model, message) =>
    expect(fit(rows, model)).toMatchObject({ results: [], faults: [expect.stringMatching(message)] }),
  );

  test('a missing column', () =>
    expect(() => fit(ROWS, { distance: 'rjbb' })).toThrow(/no column "rjbb". Did you mean "rjb"/));
  test('a missing column among hundreds', () => {
    const spectra = Object.fromEntries(Array.from({ length: 300 }, (_, k) => [`sd_t${k}_cm`, 1]));
    expect(() =>
      fit(
        changed(() => ({ ...spectra, pgv_cm_s: 1 })),
        { measure: 'PGV' },
      ),
    ).toThrow(/no column "PGV".*Nearest of its 3\d\d columns: (\w+, )?pgv_cm_s(, \w+){3,4}\.$/);
  });
  test('an unknown term', () => expect(() => fit(ROWS, { terms: { d: 1 } })).toThrow(/m0.yaml:1:\d+: unknown key "d"/));
});

test('one channel of each recording is fitted, whatever its name', () => {
  const rows = ROWS.flatMap((row, i) =>
    [i % 2 ? 'HNZ' : 'HLZ', 'FN'].map((channel) => ({ ...row, record: i, channel })),
  );
  expect(fit(rows, { select: { channel: ['HNZ', 'HLZ'] } }).result.coefficients).toEqual(
    fit(ROWS, {}).result.coefficients,
  );
});

test('a zero amplitude is dropped with a warning, and the other rows are fitted', () => {
  const { result } = fit([...ROWS, { ...ROWS[0], pga: 0 }], {});
  expect(result).toMatchObject({ rows_used: 200, rows_dropped: 1, coefficients: fit(ROWS, {}).result.coefficients });
  expect(result.warnings).toEqual([expect.stringMatching(/line 202: a zero amplitude in pga/)]);
});

test('a measure that fails does not take the next', () => {
  const { results, faults } = fit(
    changed(() => ({ pgv: '' })),
    { measure: ['pgv', 'pga'] },
  );
  expect([results.map(({ measure }) => measure), faults.length]).toEqual([['pga'], 1]);
});

test('a table as a spreadsheet saves it gives the same fit', () => {
  const text = `\ufeffMy records\r\n\r\n${csvOf(ROWS).toUpperCase().replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n')};;;;\r\n`;
  expect(fit(Buffer.from(text, 'utf16le'), {}).result.coefficients).toEqual(fit(ROWS, {}).result.coefficients);
});

test('selecting rows is fitting only those', () => {
  const rows = changed((_, i) => ({ snr: i % 10, late: i % 7 ? '0.0' : 1 }));
  const select = { magnitude: { min: 4 }, distance: { max: 100 }, snr: { min: 2 }, late: 0, class: { not: 'c' } };
  const kept = rows.filter(
    (row) => row.mw >= 4 && row.rjb <= 100 && row.snr >= 2 && row.late !== 1 && row.class !== 'C',
  );
  expect(fit(rows, { select }).result).toMatchObject({
    rows_used: kept.length,
    coefficients: fit(kept, {}).result.coefficients,
  });
});

test.each([
  ['larger', 4],
  ['geomean', Math.sqrt(12)],
  ['vectorial', 5],
])('%s of signed horizontals 3 and -4 times as large', (combine, factor) => {
  const { result } = fit(
    changed(({ pga }) => ({ U_pga: 3 * pga, V_pga: -4 * pga })),
    { combine },
  );
  expect(result.coefficients.a - fit(ROWS, {}).result.coefficients.a).toBeCloseTo(Math.log10(factor), 4);
});

test('B* is class B, and the reference class only shifts the terms', () => {
  const plain = fit(ROWS, { site: 'class' }).result.coefficients;
  const starred = changed((row, i) => ({ class: row.class + (i % 2 ? '*' : '') }));
  const { coefficients } = fit(starred, { site: 'class', reference_site: 'b' }).result;
  expect(coefficients).toMatchObject({ site_A: expect.closeTo(-plain.site_B, 5), site_B: 0 });
});

test('rivals are fitted to the same rows, and only nested ones are tested', () => {
  const rows = changed((row, i) => ({ class: i < 10 ? '' : row.class, repi: row.rjb + 3 }));
  const { results } = fit(rows, {}, { site: 'class' }, { site: 'class', distance: 'repi' });
  expect(results.map(({ rows_used }) => rows_used)).toEqual([190, 190, 190]);
  expect(results[0].warnings[0]).toMatch(/dropped 10 rows.*not used by m1/);
  const statistic = 2 * (results[1].log_likelihood - results[0].log_likelihood);
  // With two degrees of freedom, the tail of χ² is exp(-x/2).
  const p_value = expect.closeTo(Math.exp(-statistic / 2), 12);
  expect(results.map(({ tests }) => tests)).toEqual([
    [],
    [{ against: 'm0', test: 'likelihood-ratio', statistic, degrees_of_freedom: [2], p_value }],
    [],
  ]);
});

test('--out writes residuals that add up, and a page in which text stays text', () => {
  const cwd = folder({ 't.csv': csvOf(ROWS), 'm.yaml': JSON.stringify({ ...MODEL, name: '<b>' }) });
  const { status, stdout } = groundline(['fit', 't.csv', '--model', 'm.yaml', '--json', '--out', 'o'], cwd);
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  expect([status, read('o/fit.json')]).toEqual([0, stdout]);
  const [{ table, model, coefficients }] = JSON.parse(stdout);
  expect([table.sha256, model.sha256]).toEqual(
    ['t.csv', 'm.yaml'].map((name) => createHash('sha256').update(read(name)).digest('hex')),
  );
  expect(Number(readCsv(join(cwd, 'o/coefficients.csv'))[0].site_C)).toBeCloseTo(coefficients.site_C, 8);
  const residuals = readCsv(join(cwd, 'o/residuals.csv'));
  expect(residuals).toHaveLength(200);
  residuals.forEach(({ predicted, between, within }, i) =>
    expect(Math.log10(ROWS[i].pga / +predicted)).toBeCloseTo(+between + +within, 8),
  );
  expect(read('o/fit.html')).not.toMatch(/<b>|NaN/);
  expect(read('o/fit.html').match(/<svg xmlns/g)).toHaveLength(4);
});

needing('data', 'python')('on published tables', () => {
  const joynerBoore = () => readFileSync(data('tables/joyner-boore-1981.csv'));
  const terms = { a: 'free', b: 'free', c: -1, k: 'free', h: 'free' };
  const model = { measure: 'pga_g', magnitude: 'magnitude', distance: 'distance_km', reference_magnitude: 6, terms };

  test.each([
    [
      'event',
      { a: 0.43053, b: 0.27662, k: -0.0023068, h: 6.6424, tau: 0.12228, phi: 0.22833, log_likelihood: -0.53406 },
    ],
    [undefined, { a: 0.46473, b: 0.24839, k: -0.0019651, h: 6.645 }],
  ])("Joyner and Boore (1981) gives what R's nlme 3.1 does, with event: %s", (event, expected) => {
    const { result } = fit(joynerBoore(), { ...model, event });
    for (const [name, value] of Object.entries(expected))
      expect(Math.abs((result.coefficients[name] ?? result[name]) / value - 1)).toBeLessThan(1e-4);
  });

  test("the F test, R² and standard errors are those of SciPy's curve_fit", () => {
    const simple = { ...model, event: undefined };
    const [, full] = fit(joynerBoore(), simple, { ...simple, terms: { ...terms, b2: 'free' } }).results;
    const theirs = python(
      `import numpy as np
from scipy import optimize, stats
t = np.genfromtxt(given, delimiter=',', names=True)
y, m = np.log10(t['pga_g']), t['magnitude'] - 6
def f(R, a, b, k, h, b2=0): return a + b * m + b2 * m * m - np.log10(np.hypot(R, h)) + k * np.hypot(R, h)
fits = [optimize.curve_fit(f, t['distance_km'], y, [0, 0, 0, 5, 0][:n], ftol=1e-14) for n in (4, 5)]
small, big = (np.sum((y - f(t['distance_km'], *p)) ** 2) for p, _ in fits)
F = (small - big) / (big / 177)
result = [F, stats.f.sf(F, 1, 177), 1 - big / np.var(y) / 182, fits[1][1][3, 3] ** .5]`,
      data('tables/joyner-boore-1981.csv'),
    );
    const ours = [full.tests[0].statistic, full.tests[0].p_value, full.r_squared, full.standard_errors.h];
    ours.forEach((value, i) => expect(value / theirs[i]).toBeCloseTo(1, 3));
  });

  test("ESM's flat-file, with its signed peaks and empty cells, gives what a clean copy of it does", () => {
    const path = data('formats/esm/flatfile/esm_sa_flatfile_2018.csv');
    const all = readCsv(path, ';');
    const clean = all
      .filter((row) => (row.Mw || row.ML) && row.U_pga && row.V_pga)
      .map((row) => ({
        event: row.event_id,
        mw: row.Mw || row.ML,
        rjb: row.epi_dist,
        pga: Math.max(Math.abs(+row.U_pga), Math.abs(+row.V_pga)),
      }));
    const { result } = fit(readFileSync(path), {
      combine: 'larger',
      magnitude: ['Mw', 'ML'],
      distance: 'epi_dist',
      event: 'event_id',
    });
    expect(result).toMatchObject({
      rows_dropped: all.length - clean.length,
      coefficients: fit(clean, {}).result.coefficients,
    });
    expect(result.rows_dropped).toBeGreaterThan(0);
  });
});
