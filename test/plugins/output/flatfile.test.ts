import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attach, type Outcome } from '../../../src/core/api.js';
import { flatRow } from '../../../src/plugins/output/flatfile-row.js';
import { runFiles, runOn } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';
import { component, esmStation, esmText, recording, shaking } from '../../support/synthetic.js';

async function flatfileOf(files: Record<string, string>, set: string[] = [], pipeline: string | object[] = 'measure') {
  const { out } = await runFiles(pipeline, [folder(files)], { set, write: ['flatfile', 'spectra-csv'] });
  return Object.assign(readCsv(join(out, 'flatfile.csv'), ';'), { out });
}
const cellsOf = (outcome: Outcome) =>
  flatRow(
    outcome.branches[0],
    outcome.input,
    outcome.trail.steps.filter(({ plugin }) => plugin === 'spectra'),
  ).cells;

describe('flatfile', () => {
  it("gives the distance and azimuth of a row of ESM's own", async () => {
    const [row] = await flatfileOf(
      esmStation('SYN', {
        EVENT_DATE_YYYYMMDD: 20140120,
        EVENT_TIME_HHMMSS: 144048,
        EVENT_LATITUDE_DEGREE: 41.2985,
        EVENT_LONGITUDE_DEGREE: 19.4484,
        MAGNITUDE_W: 4.07,
        MAGNITUDE_L: 4,
        STATION_LATITUDE_DEGREE: 40.7174,
        STATION_LONGITUDE_DEGREE: 19.5669,
      }),
    );
    expect(Math.abs(Number(row.epi_dist) - 65.3)).toBeLessThan(0.1);
    expect(Math.abs(Number(row.epi_az) - 351.3)).toBeLessThan(0.1);
    expect(row).toMatchObject({ event_time: '2014-01-20 14:40:48', Mw: '4.07', ML: '4', Ms: '', fm_type_code: 'U' });
    expect(row).toMatchObject({ U_channel_code: 'E', V_channel_code: 'N', W_channel_code: 'Z', JB_dist: '', U_pd: '' });
  });

  it.each([
    [800, undefined, 'A'],
    [799, 'A*', 'B'],
    [360, undefined, 'B'],
    [180, undefined, 'C'],
    [179, undefined, 'D'],
    [500, 'E', 'E'],
    [undefined, 'B*', 'B*'],
    [-999, undefined, undefined],
  ])('classes a Vs30 of %s, filed as %s, as %s', async (vs30_m_s, ec8_class, expected) => {
    const station = { ...recording().station, vs30_m_s, ec8_class };
    expect(cellsOf(await runOn(recording(undefined, { station }), [{ use: 'cut' }])).ec8_code).toBe(expected);
  });

  it('keeps the signs of peaks, and shows whatever a stage attached', async () => {
    const east = attach(component('HNE', [0, 1, -5, 0]), {
      measures: { pd_cm: [-3, 'cm'], highpass_hz: [0.1, 'Hz'], novel_s: [7, 's'] },
      labels: { verdict: 'good' },
    });
    const plane = {
      latitude_deg: 0,
      longitude_deg: 0,
      top_km: 1,
      length_km: 20,
      width_km: 9,
      strike_deg: 140,
      dip_deg: 50,
    };
    const given = recording(
      [east, component('HNN', [0, 4, -1, 0]), component('FN', [0, -2, 1, 0], { derived: true })],
      {
        event: { rupture: [plane] },
      },
    );
    const found = attach(given, { measures: { rjb_km: [2, 'km'], rhyp_km: [8, 'km'] }, labels: { trigger: 'late' } });
    expect(cellsOf(await runOn(found, 'measure'))).toMatchObject({
      ...{ U_pga: -5, U_pgv: -0.04, V_pga: 4, FN_pga: -2, U_pd: -3, U_hp: 0.1, U_novel_s: 7, U_verdict: 'good' },
      ...{ JB_dist: 2, rhyp_km: 8, late_triggered_flag_01: 1, es_strike: 140, es_z_top: 1, es_length: 20 },
    });
  });

  it('computes 4.5 s directly, and follows the periods that the user sets', async () => {
    const set = ['spectra.acceleration=pseudo', 'spectra.damping=0.02'];
    const [usual] = await flatfileOf(esmStation(), set);
    const [chosen] = await flatfileOf(esmStation(), [...set, 'spectra.periods=[4.5,0.0125,20]']);
    expect(Object.keys(chosen).filter((name) => /^W_T\d+_/.test(name))).toEqual(['W_T0_0125', 'W_T4_500', 'W_T20_000']);
    for (const name of ['U_T4_500', 'rotD50_T4_500']) {
      expect(Number(usual[name])).toBeGreaterThan(0);
      expect(usual[name]).toBe(chosen[name]);
    }
    expect(usual).toMatchObject({ spectra_quantity: 'PSA', spectra_damping: '0.02' });
  });

  it('leaves the place of a lost component empty, and has no row for an unreadable file', async () => {
    const rows = await flatfileOf({
      ...esmStation('A'),
      'A.HNE.asc': esmText([0, 0, 0], { STATION_CODE: 'A' }),
      'B.asc': esmText(shaking(), { STATION_CODE: 'B', STREAM: 'HNZ' }),
      'C.asc': esmText([1, 2], { STATION_CODE: 'C', NDATA: 1e9 }),
    });
    const filled = (row: Record<string, string>) => ['U', 'V', 'W', 'rotD50'].filter((c) => row[`${c}_T1_000`] !== '');
    expect(rows.map(filled)).toEqual([['V', 'W'], ['W']]);
    expect(rows[0]).toMatchObject({ status: 'partial', reason: expect.stringContaining('HNE') });
  });

  it('has a row for each branch, each with its own periods', async () => {
    const branches = { a: [{ use: 'spectra', with: { periods: [0.33] } }], b: [{ use: 'spectra' }] };
    const rows = await flatfileOf(esmStation(), [], [{ branches }]);
    expect(rows.map((row) => [row.branch, row.U_T0_330 !== '', row.U_T4_500 !== ''])).toEqual([
      ['a', true, false],
      ['b', false, true],
    ]);
  });

  it('agrees with the table of spectra', async () => {
    const rows = await flatfileOf(esmStation());
    const table = readCsv(join(rows.out, 'records', `${rows[0].record}.spectra.csv`));
    const at1 = (channel: string, key: string) =>
      table.find((row) => row.channel === channel && row.spectrum === key && row.period_s === '1')?.value;
    expect([at1('HNN', 'sa'), at1('', 'rotd50_sa')]).toEqual([rows[0].V_T1_000, rows[0].rotD50_T1_000]);
    expect(Number(at1('', 'hv'))).toBeGreaterThan(0);
  });
});

needing('data', 'python')("flatfile, to a script written for ESM's", () => {
  it("starts with ESM's 329 columns, and pandas reads them", async () => {
    const { out } = await runFiles('measure', [data('laquila-2009/AQK')]);
    const read = python(
      `
import pandas as pd
table = pd.read_csv(given, sep=';')
row = table.iloc[0]
result = dict(
    columns=list(table.columns), year=pd.to_datetime(row.event_time, format='%Y-%m-%d %H:%M:%S').year,
    complete=bool(table.iloc[:, 65:329].astype(float).notna().all(axis=None)),
    cells=[row.ec8_code, row.U_hp, row.U_pgd, row.U_T0_010])`,
      join(out, 'flatfile.csv'),
    );
    const columns = readFileSync(data('tables/esm-flatfile-columns.txt'), 'utf8').trim().split(/\s+/);
    expect(read.columns.slice(0, 329)).toEqual(columns);
    // The cells are as ESM's own headers and SA file have them.
    expect(read).toMatchObject({ year: 2009, complete: true, cells: ['B', 0.1, -7.19141, expect.closeTo(327.13, -1)] });
  });
});
