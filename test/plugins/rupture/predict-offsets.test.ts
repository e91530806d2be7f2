import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Earthquake } from '../../../src/core/api.js';
import { runOn } from '../../support/engine.js';
import { data, folder, readCsv, ROOT } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { NORCIA, recordingAt, valuesOf } from '../../support/ruptures.js';

async function predict(options: object = {}, event: Earthquake = NORCIA, [lat, lon] = [42.8294, 13.206]) {
  const steps = [{ use: 'distances' }, { use: 'predict-offsets', with: options }];
  const { result } = await runOn(recordingAt(lat, lon, event), steps);
  return { values: valuesOf(result), model: result.labels.offset_model, warnings: result.warnings.join('\n') };
}
const table = (text: string) => ({ table: join(folder({ 'mine.csv': text }), 'mine.csv') });

needing('data')('the Norcia rectangle', () => {
  it('gives the comparison that the manual shows', async () => {
    const manual = readFileSync(join(ROOT, 'docs/near-source.md'), 'utf8').replace(/ +/g, ' ');
    const rows = readCsv(data('tables/norcia-2016-stations.csv')).filter(({ lat }) => lat);
    const lines = [];
    for (const row of rows) {
      const { values } = await predict({}, NORCIA, [+row.lat, +row.lon]);
      const okada = ['east', 'north', 'up'].map((direction) => values[`predicted_${direction}_cm`].toFixed(1));
      const [ebasco, gps] = ['pd', 'gps'].map((kind) => ['ew', 'ns', 'up'].map((axis) => row[`${kind}_${axis}_cm`]));
      lines.push(
        `| ${row.station} | ${okada.join(', ')} | ${ebasco.join(', ')} |${row.gps_station && ` ${gps.join(', ')} (${row.gps_station})`} |`,
      );
    }
    expect(manual).toContain(lines.join('\n'));
  });
});

describe('predict-offsets', () => {
  it('drops the hanging wall of a normal fault, and lifts its foot wall', async () => {
    const [hanging, foot] = [await predict(), await predict({}, NORCIA, [42.86, 13.25])];
    expect(hanging).toMatchObject({ model: 'okada', warnings: '', values: { mean_slip_cm: expect.closeTo(57.78, 2) } });
    expect(hanging.values.predicted_up_cm).toBeLessThan(-20);
    expect(foot.values.predicted_up_cm).toBeGreaterThan(5);
  });

  it('says what Okada lacks, and is silent without a rupture', async () => {
    expect((await predict({}, { ...NORCIA, magnitude: undefined })).warnings).toMatch(/needs the magnitude/);
    const rupture = [{ ...NORCIA.rupture[0], rake_deg: undefined }];
    expect((await predict({}, { ...NORCIA, rupture })).warnings).toMatch(/needs the rupture's rake/);
    expect((await predict({}, { ...NORCIA, magnitude_type: 'ML' })).warnings).toMatch(/type ML, taken as Mw/);
    expect((await predict({}, NORCIA, [42.75697, 13.29779])).warnings).toMatch(/on the fault's trace/);
    expect(await predict({}, { ...NORCIA, rupture: undefined })).toMatchObject({ model: undefined, warnings: '' });
  });

  it('marks the empirical models as unverified, and warns outside their ranges', async () => {
    const burks = await predict({ model: 'burks-baker-2016', distance: 'rjb' });
    expect(burks.values.predicted_horizontal_cm).toBeCloseTo(44.77, 2);
    expect(burks.model).toBe('burks-baker-2016 (unverified)');
    expect(burks.warnings).toMatch(/unverified.*\nmagnitude 6.5 is outside .* 7 to 8.3\nnormal faults are outside/);

    const kamai = await predict({ model: 'kamai-2014' }, { ...NORCIA, mechanism: 'TF' });
    expect(kamai.values).toMatchObject({
      predicted_slip_cm: expect.closeTo(66.35, 2),
      predicted_tf_s: expect.closeTo(3.065, 3),
    });
    expect(kamai.values).not.toHaveProperty('predicted_horizontal_cm');
    expect(kamai.model).toBe('kamai-2014 (unverified)');
    expect(kamai.warnings).not.toMatch(/outside/);
  });

  it.each([
    'station,east_cm,up_cm\nSYN,1.5,-20\n',
    'My model\n\nStation;East mm;Up m\nsyn;15;-0,2\n;;\n',
    `event_id\tstation\teast_cm\tup_cm\nother\tSYN\t9\t9\n\tSYN\t8\t8\n${NORCIA.id}\tSYN\t1.5\t-20\n`,
  ])('takes predictions from the table %j', async (text) => {
    const values = { predicted_east_cm: 1.5, predicted_up_cm: -20 };
    expect(await predict(table(text))).toMatchObject({ values, model: 'table mine.csv' });
  });

  it('names the faults of a table', async () => {
    await expect(predict(table('station,east\nSYN,1\n'))).rejects.toThrow(/"east" needs its unit/);
    await expect(predict(table('station,up_cm\nSYN,1\nSYN,2\n'))).rejects.toThrow(
      /mine.csv:3: station SYN is there twice/,
    );
    expect((await predict(table('station,up_cm\nAQK,1\n'))).warnings).toMatch(/no row for station SYN/);
  });
});
