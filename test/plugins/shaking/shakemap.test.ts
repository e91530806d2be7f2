import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attach } from '../../../src/core/api.js';
import { channelsOf } from '../../../src/plugins/shaking/amplitudes.js';
import { shakemap } from '../../../src/plugins/shaking/shakemap.js';
import { groundline, readInputs, runOn } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing, python } from '../../support/needs.js';
import { LAQUILA_YAML } from '../../support/ruptures.js';
import { component, recording, shaking } from '../../support/synthetic.js';

const EVENT = { id: 'TEST', time_ns: 1_000_000_001n, latitude_deg: 1, longitude_deg: 190, depth_km: 5, magnitude: 6 };
const STATION = { network: 'XX', code: 'SYN', location: '', sensor: 'HN', latitude_deg: 1, longitude_deg: 2 };

async function written(more: object, options = {}, found: object[] = []) {
  const outcome = await runOn(recording(undefined, { event: EVENT, station: STATION, ...more }), [{ use: 'cut' }]);
  const [files, warnings] = [{} as Record<string, string>, [] as string[]];
  const log = { warn: (message: string) => warnings.push(message) };
  const writer = shakemap.create({ log }, { netid: 'xx', network: '', ...options });
  await writer.finish(
    { summaries: () => [writer.summarize(outcome)], findings: () => found },
    { write: (path, text) => void (files[path] = text) },
  );
  return { files, warnings };
}

test('writes what Python can read, with text as text, and no rupture where there is none', async () => {
  const { files } = await written({ event: { ...EVENT, name: '<"&>' } });
  expect(Object.keys(files)).toEqual(
    ['event.xml', 'groundline_dat.xml'].map((name) => `shakemap/TEST/current/${name}`),
  );
  expect(Object.values(files)[0]).toMatch(
    /lon="-170".* time="1970-01-01T00:00:01.000000Z" locstring="&#60;&#34;&#38;&#62;" mech="ALL"/,
  );
});

test.each([
  [{ event: { id: 'TEST', magnitude: 6 } }, {}, /no time, latitude, longitude, depth; give it with --event/],
  [{ station: { ...STATION, latitude_deg: undefined } }, {}, /no coordinates/],
  [{ station: { ...STATION, depth_m: 200 } }, { max_depth: 10 }, /200 m deep/],
])('says what it leaves out: %#', async (more, options, warning) =>
  expect(await written(more, options)).toEqual({ files: {}, warnings: [expect.stringMatching(warning)] }),
);

test('names channels so that ShakeMap knows their direction, and flags what is not to be used', () => {
  const [level, upright] = [{ dip_deg: 0, method: 'P' }, { dip_deg: -90 }];
  const filtered = attach(component('EW', shaking(1), level), { measures: { highpass_hz: [0.5, 'Hz'] } });
  const input = recording([filtered, component('NS', shaking(2), level), component('UD', shaking(3), upright)], {
    station: { ...STATION, location: '10' },
  });
  const dropped = [
    { channel: 'NS', status: 'rejected', reason: 'check-quality: gaps: 3 samples are missing' },
    { channel: 'UD', status: 'rejected', reason: 'check-quality: clipping' },
  ];
  const channels = channelsOf({ name: 'main', recording: { ...input, components: [filtered] }, dropped }, input);
  expect(
    channels.map(({ name, amplitudes }) => [
      name,
      Object.values(amplitudes)
        .map(({ flag }) => flag)
        .join(''),
    ]),
  ).toEqual([
    ['10.HN1', '0000G'],
    ['10.HN2', 'IIIII'],
    ['10.HNZ', 'GGGGG'],
  ]);
});

const stationsIn = async (...args: Parameters<typeof written>) =>
  (await written(...args)).files['shakemap/TEST/current/groundline_dat.xml'];

test.each([
  [{ housing: 'building', floor: 25 }, {}, false],
  [{ housing: 'structure' }, {}, false],
  [{ housing: 'building', floor: 0 }, {}, false],
  [{ housing: 'building', floor: -1 }, { buildings: 'ground-floor' }, true],
  [{ housing: 'building' }, { buildings: 'ground-floor' }, false],
  [{ housing: 'building', floor: 25 }, { buildings: 'all' }, true],
  [{ housing: 'free-field' }, {}, true],
])('a sensor in %j with the options %j is written: %s', async (place, options, isWritten) =>
  expect((await stationsIn({ station: { ...STATION, ...place } }, options)).includes('<station ')).toBe(isWritten),
);

test('leaves out what an event stage found bad or did not prefer, unless asked, and flags the partner', async () => {
  const peaks = async (options: object, ...found: object[]) =>
    [...(await stationsIn({}, options, found)).matchAll(/<acc value="(nan)?.*?" flag="(.)"/g)].map(
      ([, nan = '', flag]) => nan + flag,
    );
  const [bad, doubtful] = ['bad', 'doubtful'].map((grade) => ({ channel: 'HNE', grade, labels: {} }));
  expect(await peaks({}, bad)).toEqual(['nanG', 'G', '0']);
  expect(await peaks({}, { ...bad, channel: 'HNZ' })).toEqual(['0', '0', 'nanG']);
  expect(await peaks({ accept: 'bad' }, bad)).toEqual(['0', '0', '0']);
  expect(await peaks({}, doubtful)).toEqual(['0', '0', '0']);
  expect(await peaks({ accept: 'good' }, doubtful)).toEqual(['nanG', 'G', '0']);
  expect(await peaks({}, { labels: { preferred: 'no' } })).toEqual([]);
  expect(await peaks({ sensors: 'all' }, { labels: { preferred: 'no' } })).toHaveLength(3);
});

needing('data', 'python')("L'Aquila, from raw files in one command", () => {
  test('holds the amplitudes of components.csv, the origin and the rupture', { timeout: 180_000 }, () => {
    const cwd = folder({
      'event.yaml': LAQUILA_YAML,
      'o.csv': 'record,channel,decision\nIT.AQK..HN.IT-2009-0009,HNE,reject\n',
    });
    const flags = ['--event', 'event.yaml', '--overrides', 'o.csv', '--write', 'shakemap', '--out', 'out'];
    expect(groundline(['run', 'shakemap', data('laquila-2009'), ...flags], cwd).status).toBe(0);
    const current = join(cwd, 'out/shakemap/IT-2009-0009/current');
    const { event, amplitudes } = python(
      `import datetime, xml.etree.ElementTree as ET
event = ET.parse(given + '/event.xml').getroot().attrib
datetime.datetime.strptime(event['time'], '%Y-%m-%dT%H:%M:%S.%fZ')
stations = ET.parse(given + '/groundline_dat.xml').getroot()
result = dict(event=event, amplitudes={f"{s.get('code')} {c.get('name')} {a.tag}": a.attrib for s in stations for c in s for a in c})`,
      current,
    );
    expect(event).toMatchObject({
      id: 'IT-2009-0009',
      lat: '42.342',
      lon: '13.38',
      depth: '8.3',
      mag: '6.1',
      mech: 'NM',
    });
    expect(Object.keys(amplitudes)).toHaveLength(150);
    const columns = {
      acc: 'pga_cm_s2',
      vel: 'pgv_cm_s',
      psa03: 'psa_t0_300_cm_s2',
      psa10: 'psa_t1_000_cm_s2',
      psa30: 'psa_t3_000_cm_s2',
    };
    const rows = readCsv(join(cwd, 'out/components.csv'));
    expect(rows.filter(({ status }) => status === 'ok')).toHaveLength(29);
    for (const row of rows) {
      for (const [tag, column] of Object.entries(columns)) {
        const { value, flag } = amplitudes[`${row.station} ${row.channel} ${tag}`];
        if (row.status !== 'ok') expect([value, flag]).toEqual(['nan', 'M']);
        else
          expect([(value * (tag === 'vel' ? 1 : 9.80665)) / +row[column], flag]).toEqual([
            expect.closeTo(1, 8),
            `${row.station} ${row.channel}` === 'AQK HNN' ? 'M' : '0',
          ]);
      }
    }

    const [[ring]] = JSON.parse(readFileSync(join(current, 'rupture.json'), 'utf8')).features[0].geometry.coordinates;
    const bottom_km = expect.closeTo(3.8 + 10.5 * Math.sin((56 * Math.PI) / 180), 6);
    expect(ring.map(([, , depth_km]) => depth_km)).toEqual([3.8, 3.8, bottom_km, bottom_km, 3.8]);
    expect([ring[0], ring[4]]).toEqual(Array(2).fill([13.3732, 42.3811, 3.8]));
    // It strikes to the south-east, and dips to the south-west.
    expect([ring[1][0] > ring[0][0], ring[1][1] < ring[0][1], ring[3][0] < ring[0][0]]).toEqual([true, true, true]);
    expect(existsSync(join(cwd, 'out/intensity-misfit.csv'))).toBe(false);
  });
});

needing('data')("KiK-net's borehole sensor", () => {
  test('counts as buried, though its file gives no depth', async () => {
    const [borehole, surface] = (await readInputs([data('formats/kiknet')])).map(({ recording }) => recording);
    expect(borehole.station.depth_m).toBeUndefined();
    expect((await written(borehole)).warnings).toEqual([expect.stringMatching(/borehole.*pass for the surface/)]);
    expect(await written(borehole, { max_depth: 10 })).toEqual({
      files: {},
      warnings: [expect.stringMatching(/left out.*borehole of unknown depth/)],
    });
    const kept = await written(surface, { max_depth: 10 });
    expect([Object.keys(kept.files).length, kept.warnings]).toEqual([2, []]);
  });
});
