import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { formatTime, parseTime } from '../../../src/core/api.js';
import { inspectFiles, readInputs, runFiles } from '../../support/engine.js';
import { data, folder } from '../../support/files.js';
import { needing } from '../../support/needs.js';

const sample = (name: string) => readFileSync(data('formats', name), 'latin1');
const read = async (...paths: string[]) => (await readInputs(paths, ['read.select=any'])).map((one) => one.recording);
const edited = (name: string, edit: (text: string) => string) => folder({ file: edit(sample(name)) });
const near = (value: number) => expect.closeTo(value, 3);

needing('data')("agencies' headers", () => {
  // Each value is read off the file's header.
  it.each([
    ['knet/AOM0011801241951.EW', 'BO.AOM001..HN.20180124T105128', { HNE: 90 }, 41.5267, 140.9244, 6.2],
    ['cwb/1-EAS.dat', 'TW.EAS..HN.20180206T155029', { HNE: 90, HNN: 0, HNZ: 0 }, 22.381, 120.857, 6],
    ['cosmos/NCC031-n.711.v0c', 'NC.C031.01.HN.20140824T102021', { HNE: 90, HNN: 0, HNZ: 0 }, 37.8632, -122.2769, 6.02],
    ['csmip/ce36456p_CE36456.V2', 'CE.36456..HN.19830502T234248', { HNE: 90, HNN: 0, HNZ: 0 }, 35.908, -120.458, 6.5],
    ['smc/0111c.smc', 'NP.SAF0..HN.19891018T000400', { HN2: 270 }, 37.728, -122.385, 7.1],
    ['usc/017m30bt.s0a', 'XX.0061..HN.NORTHRIDGE_JAN_17_1994_1230_GMT', { HN1: 352 }, 34.2864, -118.2253, 6.7],
    [
      'geonet/20161113_110259_WTMC_20.V1A',
      'NZ.WTMC.20.HN.20161113T110219',
      { HN1: 332, HN2: 242, HNZ: 0 },
      -42.6194,
      173.0536,
      7.82,
    ],
    [
      'afad/nsmn/20170720223109_0921.txt',
      'TK.0921..HN.20170720T223058',
      { HNE: 90, HNN: 0, HNZ: 0 },
      37.8747,
      27.5922,
      6.5,
    ],
    ['unam/CUP50401.012', 'XX.CUP5..HN.20040102T000001', { HNE: 90, HNN: 0, HNZ: 0 }, 19.3302, -99.1811, 5.8],
    ['unam/RAC_04042010224522.dat', 'XX.RAC..HN.20100404T224522', { HNE: 90, HNN: 0, HNZ: 0 }, 32.02, -116.301, 7.2],
    ['bhrc/5520-1.V1', 'I1.Ahar..HN.20120811122316', { HN1: 352, HN2: 82, HNZ: 0 }, 38.474, 47.059, 6.1],
  ])('%s', async (file, id, azimuths, latitude, longitude, magnitude) => {
    const [recording, ...others] = await read(data('formats', file));
    expect(others).toEqual([]);
    expect(recording).toMatchObject({
      id,
      station: { latitude_deg: near(latitude), longitude_deg: near(longitude) },
      event: { magnitude },
    });
    expect(Object.fromEntries(recording.components.map((one) => [one.channel, one.azimuth_deg]))).toEqual(azimuths);
  });

  it("gives a film recorder's period and damping, and its origin time", async () => {
    const [{ components, event }] = await read(data('formats/csmip/NEWPORT.RAW'));
    const instrument = { analog: true, natural_frequency_hz: near(1 / 0.0388), damping: 0.561, description: 'SMA-1' };
    expect(components[0]).toMatchObject({ channel: 'HNE', dt_s: 0.005, start_ns: undefined, instrument });
    expect(event).toMatchObject({ time_ns: parseTime('1992-06-28T15:05:30.5'), magnitude: 6.4, depth_km: 7 });
  });

  it("keeps the agency's velocity and displacement", async () => {
    const [{ components }] = await read(data('formats/csmip/ce36456p_CE36456.V2'));
    expect(Math.min(...(components[0].vel ?? []))).toBe(-28.253);
    expect(Math.max(...(components[0].dis ?? []))).toBe(5.449);
  });

  it("puts GeoNet's raw and corrected peaks at the same time, despite the samples added in front", async () => {
    const peakTime_ms = async (ending: string) => {
      const [{ components }] = await read(data(`formats/geonet/20161113_110259_WTMC_20.${ending}`));
      const { acc, dt_s, start_ns = 0n } = components[0];
      return Date.parse(formatTime(start_ns)) + 1000 * dt_s * acc.indexOf(acc.reduce((a, b) => Math.min(a, b)));
    };
    expect(Math.abs((await peakTime_ms('V1A')) - (await peakTime_ms('V2A')))).toBeLessThanOrEqual(20);
  });

  it("makes KiK-net's borehole and surface two recordings", async () => {
    const recordings = await read(data('formats/kiknet'));
    expect(recordings.map(({ station, components }) => [station.location, components.length])).toEqual([
      ['01', 3],
      ['02', 3],
    ]);
  });

  it('makes two sensors of one file two recordings', async () => {
    const upstairs = (text: string) => text.replace(/(CHAN +)([123])/g, (_, word, n) => `${word}${Number(n) + 3}`);
    const recordings = await read(edited('csmip/INGLEWOO.V2', (text) => text + upstairs(text)));
    expect(recordings.map(({ station, components }) => [station.location, components.length])).toEqual([
      ['01', 3],
      ['04', 3],
    ]);
  });

  it("adds the structure's reference to a COSMOS azimuth that is relative", async () => {
    const unknown = (text: string) => text.replace('1889     340      20', '1889    -999      20');
    const [{ components }] = await read(edited('cosmos/Cosmos12TimeSeriesTest.v1', unknown));
    expect(components[0].azimuth_deg).toBe(10 + 20);
  });

  it('turns the axis of a channel with reversed polarity', async () => {
    const [{ components }] = await read(edited('cwb/1-EAS.dat', (text) => text.replace('U(+); N(+)', 'U(-); N(-)')));
    expect(components).toMatchObject([{ azimuth_deg: 180 }, { azimuth_deg: 90 }, { channel: 'HNZ', dip_deg: 90 }]);
  });

  it('never takes counts for cm/s² when the header has no scale', async () => {
    const unscaled = edited('cosmos/NP1795-n.305.v0c', (text) => text.replaceAll('   0.794729', '-999.000000'));
    const { traces } = await inspectFiles([unscaled]);
    expect(traces.map(({ unit, peak_cm_s2 }) => [unit, peak_cm_s2])).toEqual(Array(3).fill(['counts', null]));
  });

  it('skips spectra, and finds nothing unreadable among the samples', async () => {
    const { skipped, unreadable } = await inspectFiles([data('formats/csmip'), data('formats/itaca_legacy')]);
    expect(unreadable).toEqual([]);
    expect(skipped.filter(({ reason }) => /Fourier spectra/.test(reason))).toHaveLength(4);
  });

  describe('near-fault records', () => {
    it("run through ebasco straight from the agencies' files", async () => {
      const { rows } = await runFiles('ebasco', [data('near-fault')], { write: [] });
      expect(new Set(rows.map(({ record }) => record)).size).toBe(4);
      expect(rows.map(({ status }) => status)).toEqual(Array(12).fill('ok'));
      // The hanging wall at TCU068 moved metres to the north-west, and up.
      const offsets_m = rows.filter(({ station }) => station === 'TCU068').map(({ pd_cm }) => Number(pd_cm) / 100);
      expect(offsets_m.map((offset) => Math.abs(offset) > 2 && Math.sign(offset))).toEqual([-1, 1, 1]);
    });
  });
});
