import { describe, expect, test } from 'vitest';
import { amplitudeOutliers } from '../../../src/plugins/event/amplitude-outliers.js';
import { sitesOf } from '../../../src/plugins/event/sites.js';
import { runFiles } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { network, pipelineFile, SOUND, type Synthetic } from './support.js';

const BOTH = [{ use: 'amplitude-outliers' }, { use: 'colocated-sensors' }];

async function judged(sensors: Synthetic[], steps: object[] = [{ use: 'cut' }]) {
  const { rows } = await runFiles(pipelineFile({ steps, events: BOTH, write: [] }), [folder(network(sensors))]);
  const name = (row: Record<string, string>) => `${row.station}${row.location}`;
  return {
    rows,
    doubts: rows.filter(({ grade }) => grade !== 'good').map((row) => `${name(row)} ${row.channel} ${row.doubts}`),
    passedOver: [...new Set(rows.filter(({ preferred }) => preferred === 'no').map(name))],
  };
}

const all = (name: string, doubt: string, sensor = 'HN') =>
  [...'ENZ'].map((axis) => `${name} ${sensor}${axis} ${doubt}`);

describe('amplitude-outliers', () => {
  test('doubts a wrong gain either way, and none of its neighbours', async () => {
    const { doubts, rows } = await judged([
      ...SOUND,
      { code: 'HI', km: 28, gain: 10 },
      { code: 'LO', km: 45, gain: 0.01 },
    ]);
    expect(doubts).toEqual([...all('HI', 'amplitude-outlier'), ...all('LO', 'amplitude-outlier')]);
    expect(+rows[0].trend_residual_log10).toBeCloseTo(1, 0.7);
    expect(rows[0].warnings).toMatch(/times stronger than the trend of the other stations at 29 km/);
  });

  test('doubts one channel alone, and what is made of it', async () => {
    const steps = [{ use: 'fault-components', with: { strike: 30 } }];
    const { doubts } = await judged([...SOUND, { code: 'ONE', km: 28, gain: [20, 1, 1] }], steps);
    expect(doubts).toEqual(['HNE', 'FN', 'FP'].map((channel) => `ONE ${channel} amplitude-outlier`));
  });

  test('does not judge with too few stations, nor a sensor in a borehole', async () => {
    expect((await judged([...SOUND.slice(0, 3), { code: 'HI', km: 28, gain: 100 }])).doubts).toEqual([]);
    const deep = { code: 'DEEP', km: 28, gain: 0.1, fields: { SENSOR_DEPTH_M: 200 } };
    expect((await judged([...SOUND, deep])).doubts).toEqual([]);
  });

  needing('data')('on the peak accelerations of Joyner and Boore (1981)', () => {
    test('doubts under 5% as they stand, and most that are given a gain of 10', async () => {
      const rows = readCsv(data('tables/joyner-boore-1981.csv'));
      const stage = await amplitudeOutliers.create({});
      const verdict = (row: Record<string, string>, gain: number) => {
        const members = rows
          .filter(({ event }) => event === row.event)
          .map((one, i) => ({
            id: one === row ? 'it' : `${i}`,
            summary: {
              station: { network: '', code: `${i}` },
              distance_km: +one.distance_km,
              saturation_km: 10 ** (0.235 * +one.magnitude - 0.405),
              branches: [
                {
                  name: 'main',
                  derived: [],
                  channels: [{ isVertical: false, pga_cm_s2: +one.pga_g * (one === row ? gain : 1) }],
                },
              ],
            },
          }));
        let isDoubted: boolean | undefined;
        const add = ({ record }, { warn }) => void (record === 'it' && (isDoubted = warn !== undefined));
        stage.judge(members, { options: { factor: 5, sigmas: 2.5, min_sites: 4 }, earlier: [], add, note() {} });
        return isDoubted ?? [];
      };
      const [sound, high, low] = [1, 10, 0.1].map((gain) => rows.flatMap((row) => verdict(row, gain)));
      const share = (verdicts: boolean[]) => verdicts.filter(Boolean).length / verdicts.length;
      expect(sound.length).toBeGreaterThan(140);
      expect(share(sound)).toBeLessThan(0.05);
      expect(Math.min(share(high), share(low))).toBeGreaterThan(0.75);
    });
  });
});

describe('colocated-sensors', () => {
  const at = (location: string, gain: Synthetic['gain'], fields = {}) => ({
    ...{ code: 'TWIN', km: 28, gain },
    fields: { LOCATION: location, ...fields },
  });

  test('prefers the accelerometer of two that agree', async () => {
    const { doubts, passedOver, rows } = await judged([at('01', 1.1, { STREAM: 'HH' }), at('02', 1)]);
    expect([doubts, passedOver]).toEqual([[], ['TWIN01']]);
    expect(+rows[0].colocated_ratio).toBeCloseTo(1.1, 4);
  });

  test('doubts both of two that disagree, on that channel', async () =>
    expect((await judged([at('01', [2, 1, 1]), at('02', 1)])).doubts).toEqual([
      'TWIN01 HNE colocated-disagree',
      'TWIN02 HNE colocated-disagree',
    ]));

  test('doubts only the odd one of three, and does not prefer it', async () =>
    expect(await judged([at('01', 2), at('02', 1), at('03', 1)])).toMatchObject({
      doubts: all('TWIN01', 'colocated-disagree'),
      passedOver: ['TWIN01', 'TWIN03'],
    }));

  test('spares the one that fits the trend, where the other does not', async () =>
    expect(await judged([...SOUND, at('01', 30), at('02', 1)])).toMatchObject({
      doubts: all('TWIN01', 'amplitude-outlier colocated-disagree'),
      passedOver: ['TWIN01'],
    }));

  test('does not compare two depths, and prefers the surface', async () =>
    expect(await judged([at('01', 0.3, { SENSOR_DEPTH_M: 30 }), at('02', 1)])).toMatchObject({
      doubts: [],
      passedOver: ['TWIN01'],
    }));

  test('nor two elevations of one station', async () => {
    const sensors = [at('01', 0.3, { STATION_ELEVATION_M: -30 }), at('02', 1, { STATION_ELEVATION_M: 10 })];
    expect((await judged(sensors)).doubts).toEqual([]);
  });

  test('does not chain a dense array into one site, and joins across the antimeridian', () => {
    const sizes = (...longitudes: number[]) =>
      sitesOf(
        longitudes.map((longitude_deg) => ({ station: { network: '', code: '', latitude_deg: 0, longitude_deg } })),
        50,
      ).map(({ length }) => length);
    expect(sizes(0, 0.0003, 0.0006, 0.0009)).toEqual([2, 2]);
    expect(sizes(179.9999, -179.9999)).toEqual([2]);
  });
});
