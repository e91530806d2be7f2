import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { G_CM_S2, type Spectrum } from '../../../src/core/api.js';
import { PERIOD_LISTS } from '../../../src/toolkit/periods.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';

async function measure(files: string[], steps: object[]) {
  const [{ recording }] = await readInputs(
    files.map((file) => data(file)),
    ['read.select=any'],
  );
  return (await runOn(recording, steps)).result;
}

/** The largest relative difference at the periods from `least_s` up. */
function misfit({ abscissae, values }: Spectrum, published: number[], least_s: number, unit = 1) {
  expect(values).toHaveLength(published.length);
  return Math.max(
    ...published.map((value, k) => (abscissae[k] >= least_s ? Math.abs(values[k] / unit / value - 1) : 0)),
  );
}

/** Imperial Valley 1979, El Centro Array #4, at 140° and 230°, as an independent program measured them. */
const EL_CENTRO = {
  pga_cm_s2: [474.947, 363.265],
  pgv_cm_s: [39.631, 80.387],
  pgd_cm: [25.128, 74.242],
  arias_cm_s: [135.458, 97.186],
  cav_cm_s: [838.464, 777.153],
  t05_s: [4.788, 4.06],
  significant_duration_s: [6.716, 10.262],
  bracketed_duration_s: [11.155, 12.42],
  rms_cm_s2: [106.453, 72.945],
  housner_cm: [178.13, 183.287],
  vsi_cm: [188.505, 149.667],
  asi_cm_s: [358.266, 244.329],
  sd_t0_100_cm: [0.2193, 0.1128],
  sv_t0_100_cm_s: [7.149, 4.4365],
  sa_t0_100_cm_s2: [867.47, 444.43],
  sd_t1_000_cm: [13.464, 12.303],
  sv_t1_000_cm_s: [79.772, 59.091],
  sa_t1_000_cm_s2: [535.68, 487.68],
  sd_t5_000_cm: [21.853, 127.656],
  sv_t5_000_cm_s: [46.155, 161.578],
  sa_t5_000_cm_s2: [35.356, 203.12],
  sd_t10_000_cm: [65.727, 93.519],
  sv_t10_000_cm_s: [47.359, 111.446],
  sa_t10_000_cm_s2: [26.104, 37.507],
  resultant_pga_cm_s2: [516.087, 516.087],
  rotd50_pga_cm_s2: [373.42, 373.42],
};

needing('data')('published values', () => {
  it("has the agencies' lists of periods", () => {
    const listed = (file: string) => readFileSync(data('tables', file), 'utf8').trim().split(/\s+/).map(Number);
    expect(PERIOD_LISTS).toEqual({
      'esm-105': listed('periods-esm-105.txt'),
      'esm-36': listed('periods-esm-36.txt'),
      'usgs-91': listed('periods-91.txt'),
    });
  });

  it('holds every El Centro value within 0.1%', async () => {
    const { components, measures } = await measure(
      ['near-fault/elcentro4-140.AT2', 'near-fault/elcentro4-230.AT2'],
      [{ use: 'measures' }, { use: 'spectra', with: { columns: [0.1, 1, 5, 10] } }],
    );
    const errors = Object.entries(EL_CENTRO).flatMap(([name, values]) =>
      values.map((value, i) => Math.abs({ ...measures, ...components[i].measures }[name].value / value - 1)),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-3);
  });

  it.each(['AQG', 'AQK', 'AQU', 'AQV', 'ASS', 'CLN', 'FMG', 'GSA', 'GSG', 'MTR'])(
    "agrees with ESM's SA and SD of %s within 0.5 percent, from 0.1 s up",
    async (code) => {
      const { components, station } = await measure([`laquila-2009/${code}`], [{ use: 'spectra' }]);
      expect(components).toHaveLength(3);
      for (const { channel, spectra } of components) {
        for (const key of ['sa', 'sd']) {
          const name = `${station.network}.${code}.${station.location}.${channel}.D.IT-2009-0009.${key.toUpperCase()}.MP.ASC`;
          const rows = readFileSync(data('laquila-2009', code, name), 'utf8')
            .trim()
            .split('\n')
            .slice(-105);
          const published = rows.map((row) => Number(row.trim().split(/\s+/)[1]));
          expect(misfit(spectra[key], published, 0.1)).toBeLessThan(5e-3);
        }
      }
    },
  );

  it.each([
    { substeps: false, least_s: 0.1 },
    { substeps: true, least_s: 0 },
  ])("agrees with NGA-West2's PSA and RotD50 within 0.1 percent from $least_s s up", async ({ substeps, least_s }) => {
    const [record] = JSON.parse(gunzipSync(readFileSync(data('formats/peer/peer_nga_west2.json.gz'))).toString());
    const [at2, at5] = record.spectra;
    const { components, spectra } = await measure(
      record.fnames.map((name: string) => `formats/peer/${name}`),
      [{ use: 'spectra', with: { periods: record.period, damping: [0.05, 0.02], acceleration: 'pseudo', substeps } }],
    );
    const [east, north] = components.toSorted((a, b) => (a.azimuth_deg! % 180) - (b.azimuth_deg! % 180)).reverse();
    const misfits = [
      misfit(north.spectra.sa, at5.h1, least_s, G_CM_S2),
      misfit(east.spectra.psa, at5.h2, least_s, G_CM_S2),
      misfit(spectra.rotd50_sa, at5.rotd50, least_s, G_CM_S2),
      misfit(spectra.rotd50_sa_2pct, at2.rotd50, least_s, G_CM_S2),
    ];
    expect(Math.max(...misfits)).toBeLessThan(1e-3);
  });

  it("agrees with NGA-East's RotD50 within 0.1%", async () => {
    const rows = readCsv(data('formats/peer/RSN10590_rotd50_nga_east.csv'));
    const { spectra } = await measure(
      ['1', '2', 'Z'].map((axis) => `formats/peer/RSN10590_ComalTX11-10-20_IU.CCM.BH${axis}.00.AT2`),
      [
        {
          use: 'spectra',
          with: { periods: rows.map((row) => Number(row.period_s)), acceleration: 'pseudo', resample: false },
        },
      ],
    );
    const published = rows.map((row) => Number(row.rotd50_psa_g));
    expect(misfit(spectra.rotd50_sa, published, 0, G_CM_S2)).toBeLessThan(1e-3);
  });
});
