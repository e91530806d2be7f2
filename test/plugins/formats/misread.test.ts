import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { formatTime, parseTime, type Earthquake } from '../../../src/core/api.js';
import { joined } from '../../../src/ingest/join.js';
import { distanceAndAzimuth } from '../../../src/signal/index.js';
import { faultCorners } from '../../../src/toolkit/index.js';
import { inspectFiles, readInputs } from '../../support/engine.js';
import { data, folder } from '../../support/files.js';
import { needing, PEERS_PYTHON, python } from '../../support/needs.js';

const read = async (path: string, ...set: string[]) =>
  (await readInputs([path], ['read.select=any', ...set])).map(({ recording }) => recording);
const edited = (name: string, from: string | RegExp, to: string) => {
  const text = readFileSync(data(name), 'latin1');
  expect(text.replace(from, to)).not.toBe(text);
  return folder({ file: Buffer.from(text.replace(from, to), 'latin1') });
};
const peakOf = (acc: Float64Array) => acc.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

needing('data')("files from agencies' collections", () => {
  // Peaks are the headers' own, in cm/s², to the digits that they print.
  it.each([
    ['asa/Rida0110.081', 'XX.RIDA..HN.20011008T033900', 21_760, { HNN: 5.91, HNZ: 2.0, HNE: 5.49 }, 0.01],
    ['renadic/hualane1002271.v1', 'XX.4564..HN.MAULE_2010', 28_811, { HN1: 381.5, HNZ: 382.5, HN2: 452.1 }, 0.5],
    ['renadic/llolleo1002271.v1', 'XX.4566..HN.MAULE_2010', 24_923, { HN1: 312.8, HNZ: 688.4, HN2: 553.1 }, 0.5],
    ['smc/891018_1.cra-1.0210e.smc', 'NP.SOB0.08.HN.19891018T000400', 33_415, { HN2: 148.5 }, 0.05],
    ['smc/np01002r_4225a_u.smc', 'NP.A020..HN.19891018T000400', 24_879, { HN2: 228.4 }, 0.05],
    [
      'usc-vol1',
      'XX.0042..HN.WHITTIER_NARROWS_OCT_01_1987_1442_GMT',
      2275,
      { HN2: 6.96, HNZ: 10.49, HN1: 6.47 },
      0.005,
    ],
    ['usc-vol2/274o42pv.s0a', 'XX.0042..HN.WHITTIER_NARROWS_OCT_01_1987_1442_GMT', 573, { HN2: 6.869 }, 0.0005],
    ['opensees', 'XX.elCentro..HN.undated', 1559, { HN1: 312.66 }, 0.005],
    ['china', 'XX.65JZC..HN.20120103T073944', 12_800, { HNE: 16.986, HNN: 17.669, HNZ: 14.955 }, 0.0005],
    ['ecuador', 'EC.APED..HN.20160416T235845', 17_502, { HNN: 812.69 }, 0.005],
    ['spanish-headers/20260525-215152-A02F-HNN.txt', 'XX.A02F..HN.20260525T215152', 8700, { HNN: 22.962 }, 0.0005],
    [
      'spanish-headers/SGC2026pqqmro_CTRUJ_10.anc',
      'CM.CTRUJ.10.HN.20260810123427',
      8700,
      { HNE: 10.944, HNZ: 18.093, HNN: 22.962 },
      0.0005,
    ],
  ])('%s', async (name, id, samples, peaks, digits) => {
    const { traces } = await inspectFiles([data('misread', name)]);
    expect(traces.map(({ channel }) => channel)).toEqual(Object.keys(peaks));
    expect(traces[0].samples).toBe(samples);
    Object.values(peaks).forEach((peak, i) =>
      expect(Math.abs(Number(traces[i].peak_cm_s2) - peak)).toBeLessThan(digits),
    );
    expect(traces.flatMap(({ warnings }) => warnings)).toEqual([]);
    expect((await read(data('misread', name))).map((recording) => recording.id)).toEqual([id]);
  });

  it('turns Japanese time into UTC, and reads a Japanese name', async () => {
    const [[jma], [knet]] = [await read(data('misread/jma')), await read(data('misread/knet-csv'))];
    expect(jma.station).toMatchObject({
      code: 'EED',
      name: '南阿蘇村中松',
      latitude_deg: 32.8803,
      longitude_deg: 131.0736,
    });
    expect(jma.components[0].start_ns).toBe(parseTime('2016-04-16T03:54:40+09:00'));
    expect(jma.event).toMatchObject({ magnitude: 5.8, time_ns: parseTime('2016-04-16T03:55:53+09:00') });
    expect(knet).toMatchObject({ id: 'BO.EHM001..HN.20240808T074415', event: { magnitude: 7.1 } });
  });

  it("takes a format's own code page, unless another is named or the file is Unicode", async () => {
    const name = 'formats/afad/nsmn/20170720223109_0921.txt';
    const nameIn = async (path: string, ...set: string[]) => (await read(path, ...set))[0].station.name?.split(' ')[0];
    expect(await nameIn(data(name))).toBe('AYDıN');
    expect(await nameIn(data(name), 'read.encoding=windows-1251')).toBe('AYDэN');
    expect(await nameIn(folder({ file: readFileSync(data(name), 'latin1') }))).toBe('AYDýN');
  });

  it.each(['21/JUL/2000', '21-jul-00', '21 de julio de 2000', 'JULIO 21, 2000', '2000/07/21'])(
    'reads the date %s',
    async (date) => {
      const text = readFileSync(data('misread/asa/Rida0007.211'), 'latin1').replace('21/JUL/2000', date);
      expect((await inspectFiles([folder({ file: text })])).traces[0].start).toBe('2000-07-21T06:14:00.000Z');
    },
  );

  it("gathers a sensor's channels from their own files", async () => {
    const recordings = await read(data('misread/csmip-structure'));
    const [free, ...others] = recordings.filter(({ station }) => station.housing !== 'structure');
    expect([free.station.housing, others]).toEqual(['free-field', []]);
    expect(free.components.map(({ acc }) => peakOf(acc))).toEqual([292.69, 305.02, 225.09]);
  });

  it("turns an azimuth from the structure's reference north", async () => {
    const relative = edited(
      'formats/csmip/CE58658_chan001.v2',
      /^(Chan {2}1:) {2}Up([^]*? 74) {3}-1/m,
      '$1 270 DegR$2   20',
    );
    expect((await read(relative))[0].components[0].azimuth_deg).toBe(290);
  });

  it.each([
    ['misread/smc/891018_1.cra-1.0210e.smc', { housing: 'building', floor: 34 }],
    ['formats/kiknet/NGNH311106302345.EW1', { housing: 'borehole' }],
    ['formats/cosmos/CE23837.V1C', { housing: 'free-field' }],
    ['formats/csmip/CE58658_chan001.v2', { housing: 'structure' }],
    [
      'formats/afad/dyna/20201030115124_0905_mp_RawAcc_N.asc',
      { credit: { citation: expect.stringContaining('Turkish Accelerometric') } },
    ],
  ])('carries the site of %s', async (name, site) => {
    expect((await read(data(name)))[0].station).toMatchObject(site);
  });

  it.each([
    ['formats/knet/AOM0011801241951.EW', '3920(gal)', '7840(gal)', 'header-peak'],
    ['formats/knet/AOM0011801241951.EW', 'Origin Time       2018', 'Origin Time       2017', 'header-date'],
    [
      'formats/knet/AOM0011801241951.EW',
      'Origin Time       2018/01/24',
      'Origin Time       yesterday',
      'header-unread',
    ],
    ['formats/esm/HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC', 'UNITS: cm/s^2', 'UNITS: m/s^2', 'header-peak'],
    [
      'formats/esm/HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC',
      'INTERVAL_S: 0.005',
      'INTERVAL_S: 0.010',
      'header-duration',
    ],
    ['formats/csmip/NEWPORT.RAW', 'SEC AND G/10.', 'SEC AND G.   ', 'header-peak'],
    ['formats/cosmos/CE23837.V1C', '-.105433', '-.905433', 'header-peak'],
    ['formats/cwb/1-EAS.dat', 'StartTime(GMT+08)', 'StartTime', 'header-date'],
    ['misread/asa/Rida0007.211', '21/JUL/2000', '21/XYZ/2000', 'header-unread'],
    ['misread/china/ua0001.dat', 'COMP. EW', 'COMP. QQ', 'header-unread'],
  ])('doubts %s when %s becomes %s', async (name, from, to, code) => {
    const codesOf = async (path: string) =>
      new Set((await read(path))[0].components.flatMap(({ warning_codes = {} }) => Object.values(warning_codes)));
    expect([...(await codesOf(data(name)))]).toEqual([]);
    expect([...(await codesOf(edited(name, from, to)))]).toEqual([code]);
  });

  it.each(['NAN', 'NULL', 'NONE'])('keeps the station %s', async (code) => {
    const path = edited(
      'formats/esm/HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC',
      'STATION_CODE: DLFA',
      `STATION_CODE: ${code}`,
    );
    expect((await read(path))[0].station.code).toBe(code);
  });

  it('lets a unit in Spanish win over --units, and says so', async () => {
    const [{ components }] = await read(
      data('misread/spanish-headers/20260525-215152-A02F-HNN.txt'),
      'read.units=cm/s2',
    );
    expect(peakOf(components[0].acc)).toBeCloseTo(22.962, 3);
    expect(components[0].warnings).toEqual([expect.stringContaining('was not applied')]);
  });

  it("joins Angol's parts by their samples, and no two different channels", async () => {
    const [first, second] = [
      await read(data('misread/renadic/angol1002271parte1.v1')),
      await read(data('misread/renadic/angol1002271parte2.v1')),
    ].map(([{ components }]) => components);
    // The second part begins with the recorder's 20 s of memory.
    const [whole, ...others] = await readInputs(
      [1, 2].map((part) => data(`misread/renadic/angol1002271parte${part}.v1`)),
    );
    const lengths_s = whole.recording.components.map(({ acc, dt_s }) => Math.round(acc.length * dt_s));
    expect([lengths_s, whole.dropped, others]).toEqual([[180, 180, 180], [], []]);
    expect(joined(first[0], second[1])).toBeUndefined();
    expect(joined(first[0], { ...first[0], start_ns: (first[0].start_ns ?? 0n) + 1_000_000_000n })).toBeUndefined();
  });

  it.each(['napa-rupture', 'ridgecrest-rupture', 'ferndale-rupture'])(
    'puts the corners of %s where the file has them',
    async (name) => {
      const path = data('services/comcat', `${name}.json`);
      const { metadata, features } = JSON.parse(readFileSync(path, 'utf8'));
      const [{ recording }] = await readInputs([data('misread/opensees')], ['read.select=any'], path);
      const { id, time_ns = 0n, rupture = [] }: Earthquake = recording.event ?? {};
      expect([id?.slice(0, 2), formatTime(time_ns).slice(0, 19)]).toEqual([metadata.netid, metadata.time.slice(0, 19)]);
      const corners = rupture.flatMap(faultCorners);
      // Ferndale's corners are rounded to 0.01°, and are no rectangle.
      const near_km = name.startsWith('ferndale') ? 1 : 0.01;
      for (const [longitude_deg, latitude_deg, depth_km] of features[0].geometry.coordinates.flat(2)) {
        const apart = corners.map((corner) =>
          Math.hypot(
            distanceAndAzimuth(corner, { latitude_deg, longitude_deg }).distance_km,
            corner.depth_km - depth_km,
          ),
        );
        expect(Math.min(...apart)).toBeLessThan(near_km);
      }
    },
  );
});

needing('data', 'obspy')("recorders' files", () => {
  it('hold the samples, times and scale that ObsPy reads, at the special rates of GCF too', async () => {
    const made = folder();
    const files: { path: string; traces: { start: string; dt: number; calib: number; counts: number[] }[] }[] = python(
      `import obspy, numpy as np
paths = given[1:]
for rate, fraction, size in [(0.5, 0, 1e2), (100, 0, 1e8), (400, .375, 1e2), (625, .4, 1e4), (1000, .75, 1e2), (5000, .95, 1e4)]:
    counts = np.random.default_rng(1).uniform(-size / 2, size / 2, 3000).astype('i4')
    paths.append(f'{given[0]}/{rate}.gcf')
    obspy.Trace(counts, dict(sampling_rate=rate, station='ABCD', channel='HHZ', starttime=obspy.UTCDateTime(2020, 5, 1, 3) + fraction)).write(paths[-1], 'GCF')
result = [dict(path=p, traces=[dict(start=str(t.stats.starttime), dt=t.stats.delta, calib=t.stats.calib, counts=t.data) for t in obspy.read(p)]) for p in paths]`,
      [made, data('misread/recorders/BI008_MEMA-04823.evt'), data('misread/recorders/20160603_1910n.gcf')],
      PEERS_PYTHON,
    );
    for (const { path, traces } of files) {
      const [{ components }] = await read(path);
      expect(
        components.map(({ start_ns, dt_s, acc }) => [start_ns, dt_s, [...acc]]),
        path,
      ).toEqual(traces.map(({ start, dt, counts }) => [parseTime(start), dt, counts]));
      // ObsPy takes g for 9.81 m/s².
      if (path.endsWith('.evt'))
        components.forEach(({ response }, i) =>
          expect((Number(response?.sensitivity) * traces[i].calib * 9.80665) / 9.81).toBeCloseTo(1, 6),
        );
    }
  });
});
