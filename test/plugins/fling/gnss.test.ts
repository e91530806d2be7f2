import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareWithGnss } from '../../../src/plugins/fling/comparison.js';
import { readSeries, trackOf } from '../../../src/plugins/fling/series.js';
import { slice } from '../../../src/toolkit/windows.js';
import { pipelineOf, runOn } from '../../support/engine.js';
import { folder } from '../../support/files.js';
import { component, recording } from '../../support/synthetic.js';
import { FLING, flingAt, flung, offsetOf, seriesText } from './support.js';

const option = (name: string, text: string) => `fling.${name}=${join(folder({ 'gnss.csv': text }), 'gnss.csv')}`;
const read = (text: string, unit?: 'm') => readSeries({ name: 'gnss.csv', text }, unit);

describe('a series', () => {
  test.each([
    'time,east_cm,north_cm,up_cm\n0,1,2,3\n1.5,4,5,6\n',
    'Station PSGA\n\nTime (s);North (m);East (m);Up (m)\r\n1,5;0,05;0,04;0,06\r\n0;0,02;0,01;0,03\r\n',
    '# time e[mm] n[mm] u[mm]\n0 10 20 30\n1 NaN NaN NaN\n1.5 40 50 60\n',
    '0\t1\t2\t3\n1.5\t4e0\t5\t6\n',
    '# from the archive\n  0.0  1  2  3\n  1.5  4  5  6\n',
    '2014-04-01 23:46:37,1,2,3\n2014-04-01 23:46:38.5,4,5,6\n',
  ])('reads %j', (text) => {
    const { times_s, positions_cm } = read(text);
    expect([...times_s].map((time) => time - times_s[0])).toEqual([0, 1.5]);
    expect(positions_cm.flat()).toEqual([1, 2, 3, 4, 5, 6].map((value) => expect.closeTo(value, 9)));
  });

  test.each([
    ['time,east,north\n0,1,2\n1,1,2', /no column "up"/],
    ['epoch,north,east,up\n0,1,2,3\n1,1,2,3', /no column "time"/],
    ['epoch north east up\n0 1 2 3\n1 1 2 3', /no column "time"/],
    ['time,east,north,up\n01/04/2014 23:46,1,2,3\n1,1,2,3', /gnss.csv:2: the time is/],
    ['time,east,north,up\n1,1,2,3\n1,1,2,3', /gnss.csv:3: this time is there twice/],
    ['\n\n0,1,2,3\n1,1,x,3', /gnss.csv:4: north/],
    ['time,east_cm,north_cm,up_cm\n0,1,2,3\n1,1,2,3', /is in cm, not m/],
    ['', /no table/],
  ])('refuses %j', (text, message) => expect(() => read(text, 'm')).toThrow(message));

  test('is projected on the component', () => {
    const series = read('0,3,4,5\n1,3,4,5');
    const along = (azimuth_deg: number, dip_deg: number) =>
      trackOf(series, component('HN1', [0], { azimuth_deg, dip_deg })).values[0];
    expect([along(270, 0), along(36.8699, 0), along(0, -90), along(0, 90)]).toEqual(
      [-3, 5, 5, -5].map((value) => expect.closeTo(value, 6)),
    );
    expect(() => trackOf(series, component('HN1', [0]))).toThrow(/direction of HN1/);
  });
});

describe('as a constraint', () => {
  const station = () => recording([flung('HNE', 40, { tilt_cm_s2: 0.5 }), flung('HNN', -25)]);

  test('a series gives the offset, a curve and an entry in the trail', async () => {
    const { components, trail } = await runOn(station(), FLING, [
      option('gnss_series', seriesText([41, -25, 0])),
      'fling.gnss_sigma_cm=0.05',
    ]);
    expect(offsetOf(components[0]).pd).toBeCloseTo(41, 0);
    expect(offsetOf(components[0]).half).toBeLessThan(0.1);
    expect(components[0].labels.offset_constraint).toBe('gnss');
    expect(components[0].curves?.gnss.values.at(-1)).toBeCloseTo(41, 6);
    expect(JSON.stringify(trail.steps)).toMatch(/"source":"gnss.csv".*without_gnss/);
  });

  test('a table serves its own components, and a contradiction is a warning', async () => {
    const table = 'station,channel,gnss_cm\nSYN,HNE,-40\nOTHER,HNN,3\n';
    const { components } = await runOn(station(), FLING, [option('gnss_offsets', table)]);
    expect(components.map(({ warnings }) => warnings.join())).toEqual([
      expect.stringMatching(/-40.0 cm, is far from/),
      expect.stringMatching(/no offset for this component/),
    ]);
    expect(offsetOf(components[1]).pd).toBeCloseTo(-25, 0);
  });

  test('an override rescues a record with no lead-in', async () => {
    const late = recording([slice(flung('HNE', 40), 1150, 6999)]);
    const { components } = await runOn(
      late,
      FLING,
      [],
      [{ record: late.id, channel: 'HNE', set: { fling: { gnss_cm: 40 } } }],
    );
    expect(offsetOf(components[0]).pd).toBeCloseTo(40, 1);
    expect(offsetOf(components[0]).half).toBeCloseTo(1.645 * 1.5, 1);
    expect(components[0].labels).toEqual({ offset: 'resolved', offset_constraint: 'gnss' });
  });

  test('a series of another day rejects the components', async () => {
    const { dropped } = await runOn(station(), FLING, [
      option('gnss_series', seriesText([1, 1, 1]).replaceAll('04-06', '04-07')),
    ]);
    expect(dropped.map(({ reason }) => reason)).toEqual(Array(2).fill(expect.stringMatching(/no epochs/)));
  });

  test('a series with no unit is refused before any record is read', async () => {
    await expect(pipelineOf(FLING, [option('gnss_series', '0,1,2,3\n1,1,2,3')])).rejects.toThrow(/states no unit/);
  });
});

describe('in a comparison', () => {
  const input = flung('HNE', 40);
  const exact = { ...input, dis: input.acc.map((_, i) => 40 * flingAt(i / 100)) };

  test('a faultless record with a clock error scores the yardstick', () => {
    const { gnss_cm, pd_cm, dynamic } = compareWithGnss(exact, read(seriesText([40, 0, 0], 2)), 0, 20);
    expect([gnss_cm, pd_cm]).toEqual([expect.closeTo(40, 1), expect.closeTo(40, 1)]);
    expect(dynamic.best_lag_s).toBeCloseTo(2, 6);
    expect(dynamic.best).toBeCloseTo(1, 5);
    expect(dynamic.zero_lag).toBeLessThan(0.95);
    expect(dynamic.yardstick).toBeCloseTo(dynamic.zero_lag, 3);
    expect(compareWithGnss(exact, read(seriesText([40, 0, 0], 2)), -2, 20).dynamic.zero_lag).toBeCloseTo(1, 5);
  });

  test('an offset of the wrong sign scores -1 in the static window', () => {
    expect(compareWithGnss(exact, read(seriesText([-40, 0, 0])), 0, 5).static.zero_lag).toBeCloseTo(-1, 5);
  });
});
