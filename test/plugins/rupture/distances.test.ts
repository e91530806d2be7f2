import { describe, expect, it } from 'vitest';
import type { Earthquake } from '../../../src/core/api.js';
import { runOn } from '../../support/engine.js';
import { data, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { NORCIA, recordingAt } from '../../support/ruptures.js';

const run = async (latitude?: number, longitude?: number, event: Earthquake = NORCIA) =>
  (await runOn(recordingAt(latitude, longitude, event), [{ use: 'distances' }])).result;

needing('data')("Table 2 of D'Amico et al. (2019)", () => {
  it('holds within 0.1 km', async () => {
    const rows = readCsv(data('tables/norcia-2016-stations.csv')).filter(({ lat }) => lat);
    expect(rows).toHaveLength(16);
    for (const row of rows) {
      const { measures, labels } = await run(+row.lat, +row.lon);
      for (const name of ['repi_km', 'rjb_km', 'rrup_km', 'rx_km', 'ry0_km'])
        expect(Math.abs(measures[name].value - +row[name]), `${row.station} ${name}`).toBeLessThan(0.1);
      if (+row.rx_km !== 0) expect(labels).toEqual({ wall: +row.rx_km > 0 ? 'hanging' : 'foot', mechanism: 'NF' });
    }
  });
});

describe('distances', () => {
  it('gives what the hypocentre allows when there is no rupture', async () => {
    const { measures, labels, warnings } = await run(0, 1, { latitude_deg: 0, longitude_deg: 0, depth_km: 20 });
    expect(Object.entries(measures).map(([name, { value }]) => `${name} ${value.toFixed(2)}`)).toEqual([
      'repi_km 111.19',
      'rhyp_km 112.98',
      'epi_azimuth_deg 270.00',
    ]);
    expect([labels, warnings]).toEqual([{}, []]);
  });

  it('gives a vertical fault no walls', async () => {
    const { labels } = await run(42.8, 13.2, { rupture: [{ ...NORCIA.rupture[0], dip_deg: 90, rake_deg: 0 }] });
    expect(labels).toEqual({ mechanism: 'SS' });
  });

  it.each([
    [[undefined, undefined, NORCIA], /station SYN has no coordinates/],
    [[42.8, 13.2, {}], /where the earthquake was/],
    [[13.2, 42.8, NORCIA], /latitude and longitude seem swapped/],
    [[42.8, 13.2, { latitude_deg: 13.11, longitude_deg: 42.83 }], /latitude and longitude seem swapped/],
    [[130.8, 32.8, NORCIA], /latitude is 130.8.*swapped/],
  ] as const)('names the cause, and keeps the record: case %#', async (given, message) => {
    const { warnings, components } = await run(given[0], given[1], given[2]);
    expect(warnings).toEqual([expect.stringMatching(message)]);
    expect(components).toHaveLength(3);
  });
});
