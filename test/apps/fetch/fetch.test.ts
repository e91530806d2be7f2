import { existsSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTime } from '../../../src/core/api.js';
import { centreWith, fetchFrom, filesIn, hashesIn, start } from '../../support/centres.js';
import { CLI, readInputs } from '../../support/engine.js';
import { data, folder } from '../../support/files.js';
import { needing, PEERS_PYTHON } from '../../support/needs.js';
import { RIDGECREST, ridgecrest } from '../../support/stand-in.mjs';

const original = (name: string) => readFileSync(data('ridgecrest-2019/raw', name));
const year = { start_ns: parseTime('2019-01-01')!, end_ns: parseTime('2020-01-01')! };

needing('data')('fetch', () => {
  test("gives a run the network's own samples, responses and event, with the credit", async () => {
    const centre = await centreWith(['CCC', 'LRL']);
    const { out, held, missing, folder: path } = await fetchFrom([centre.url]);
    expect([held, missing]).toEqual([['CI.CCC..HN', 'CI.LRL..HN'], []]);
    expect(readFileSync(join(path, 'CI.CCC..HN/CI.CCC..HNE.mseed')).equals(original('CI.CCC..HNE.mseed'))).toBe(true);

    const names = ['.xml', '..HNE.mseed', '..HNN.mseed', '..HNZ.mseed'].map((end) => `raw/CI.LRL${end}`);
    const [{ recording: expected }] = await readInputs(
      [...names, 'event.yaml'].map((name) => data('ridgecrest-2019', name)),
    );
    const [, { recording, files }] = await readInputs([out]);
    expect(recording.components).toEqual(expected.components);
    expect(recording.event).toEqual(expected.event);
    const credit = { centre: '127.0.0.1', citation: 'Southern California Seismic Network' };
    expect(recording.station).toEqual({ ...expected.station, credit });
    expect(files.filter(({ name }) => name.startsWith('CI.')).map(({ name }) => name.slice(0, 6))).toEqual(
      Array(5).fill('CI.LRL'),
    );
  });

  test('gives the same files whenever, and with whichever other stations, it is asked', async () => {
    const few = await fetchFrom([(await centreWith(['CCC'])).url]);
    const many = await fetchFrom([(await centreWith(['MPM', 'CCC'])).url]);
    expect(Object.keys(hashesIn(few.out))).toHaveLength(6);
    expect(hashesIn(many.out)).toMatchObject(hashesIn(few.out));
  });

  test('run again, asks only for what is missing or damaged, and deletes nothing', async () => {
    const centre = await centreWith(['CCC', 'LRL', 'MPM']);
    const { out, folder: path } = await fetchFrom([centre.url]);
    const before = hashesIn(out);
    centre.requests.length = 0;
    expect((await fetchFrom([centre.url], { out })).fetched).toEqual([]);
    expect(centre.asked('dataselect')).toEqual([]);

    rmSync(join(path, 'CI.CCC..HN/CI.CCC..HNZ.mseed'));
    truncateSync(join(path, 'CI.MPM..HN/CI.MPM..HNE.mseed'), 700);
    expect((await fetchFrom([centre.url], { out })).fetched).toEqual(['CI.CCC..HN', 'CI.MPM..HN']);
    expect(centre.asked('dataselect').some(({ body }) => body.includes('LRL'))).toBe(false);

    for (const station of centre.stations) station.records = station.records.slice(0, 2);
    await fetchFrom([centre.url], { out, top_up: true });
    expect(hashesIn(out)).toEqual(before);
  });

  test('tells of channels that end early or have gaps', async () => {
    const centre = await centreWith(['CCC']);
    const window = { before_s: 10, after_s: 100 };
    expect((await fetchFrom([centre.url], window)).short).toEqual([]);
    const [station] = centre.stations;
    const origin_ms = Date.parse(centre.events[0].time);
    station.records = station.records.filter(
      ({ start }) => start < origin_ms + 10_000 || (start > origin_ms + 35_000 && start < origin_ms + 60_000),
    );
    const { out, short } = await fetchFrom([centre.url], window);
    const reason = expect.stringMatching(/^has [\d.]+ s of gaps and ends \d+ s early$/);
    expect(short).toEqual(['E', 'N', 'Z'].map((axis) => ({ what: `CI.CCC..HN${axis}`, reason })));
    expect((await fetchFrom([centre.url], { ...window, out })).short).toEqual(short);
  });

  test('a longer window lengthens the records, and a shorter one leaves them', async () => {
    const centre = await centreWith(['CCC']);
    const { out, folder: path } = await fetchFrom([centre.url], { after_s: 60 });
    const file = () => readFileSync(join(path, 'CI.CCC..HN/CI.CCC..HNE.mseed'));
    expect(file().length).toBeLessThan(original('CI.CCC..HNE.mseed').length / 2);
    for (const after_s of [400, 30]) {
      await fetchFrom([centre.url], { out, after_s });
      expect(file().equals(original('CI.CCC..HNE.mseed'))).toBe(true);
    }
  });

  test('takes the accelerometer, or the next sensor or centre where that has no data', async () => {
    const empty = (code: string) => ({ ...ridgecrest(code), records: [] });
    const stations = [ridgecrest('CCC', { sensor: 'HH' }), ridgecrest('CCC'), ridgecrest('MPM', { sensor: 'HH' })];
    const first = await centreWith([], { stations: [...stations, empty('MPM'), empty('SLA'), empty('CLC')] });
    const second = await centreWith(['SLA', 'CCC']);
    const { held, missing } = await fetchFrom([first.url, second.url]);
    expect(held).toEqual(['CI.CCC..HN', 'CI.MPM..HH', 'CI.SLA..HN']);
    expect(missing).toEqual([{ what: 'CI.CLC..HN', reason: 'no data at 127.0.0.1', failed: false }]);
    expect(second.asked('dataselect').some(({ body }) => body.includes('CCC'))).toBe(false);
    expect((await fetchFrom([first.url], { all_sensors: true })).held).toContain('CI.CCC..HH');
  });

  test('a dry run tells the stations in reach, and writes nothing', async () => {
    const [centre, out] = [await centreWith(['CCC', 'CLC']), join(folder(), 'raw')];
    const { planned, start, end } = await fetchFrom([centre.url], { out, radius_km: 20, dry_run: true });
    expect(planned).toEqual([{ sensor: 'CI.CLC..HN', centre: '127.0.0.1', distance_km: expect.closeTo(5.1, 0) }]);
    expect([start, end]).toEqual(['2019-07-06T03:18:53.000Z', '2019-07-06T03:27:57.000Z']);
    expect([existsSync(out), centre.asked('dataselect')]).toEqual([false, []]);
  });

  test('finds every event of a search, in a catalogue that cuts its replies and refuses long spans', async () => {
    const events = [1, 2, 3, 4, 5, 6, 7].map((day) => ({
      ...RIDGECREST,
      id: `e${day}`,
      time: `2019-03-0${day}T00:00:00Z`,
    }));
    const others = [
      { id: 'small', magnitude: 3 },
      { id: 'far', latitude: 10 },
      { id: 'gone', deleted: true },
    ];
    const centre = await centreWith([], {
      events: [...events, ...others.map((other) => ({ ...RIDGECREST, ...other }))],
      pageSize: 3,
      intercept: ({ path, query }) =>
        path.includes('event') && Date.parse(query.endtime) - Date.parse(query.starttime) > 200 * 86_400_000
          ? { status: 413 }
          : undefined,
    });
    const region = { south_deg: 30, north_deg: 40, west_deg: 170, east_deg: -110 };
    const { summary } = await fetchFrom([centre.url], { events: [], search: { ...year, min_magnitude: 4, region } });
    expect(summary.events.map(({ id }) => id)).toEqual(events.map(({ id }) => id));
  });

  test('takes the event from a file, and warns of two that a run could not tell apart', async () => {
    const [centre, warnings] = [await centreWith(['MPM']), [] as string[]];
    const file = join(
      folder({ 'e.yaml': '{ time: 2019-07-06T03:23:50, latitude: 35.8, longitude: -117.6 }' }),
      'e.yaml',
    );
    const log = { info() {}, warn: (text: string) => warnings.push(text) };
    const { summary, held } = await fetchFrom([centre.url], {
      events: [data('ridgecrest-2019/event.yaml'), file],
      log,
    });
    expect([held, summary.events[1].id, centre.asked('event')]).toEqual([['CI.MPM..HN'], '20190706T032350', []]);
    expect(warnings).toEqual([expect.stringContaining('too close in time')]);
  });

  test('codes and ids in replies steer no path', async () => {
    const centre = await centreWith(['MPM'], {
      events: [{ ...RIDGECREST, id: '../../up' }],
      intercept: ({ query }, usual) =>
        query.format === 'text'
          ? { body: `${usual().body}..|/../x||HNE|35.7|-117.6|0|0|0|0|s|1|1|M/S**2|100|2000-01-01|\n` }
          : undefined,
    });
    const base = folder();
    const { held, missing, id } = await fetchFrom([centre.url], { out: join(base, 'a/b/raw'), events: ['../../up'] });
    expect([held, id]).toEqual([['CI.MPM..HN'], expect.stringMatching(/^up_\w{6}$/)]);
    expect(missing).toMatchObject([{ failed: true, reason: expect.stringContaining('not letters and digits') }]);
    expect(filesIn(base).filter((name) => !name.startsWith('a/b/raw/'))).toEqual([]);
  });

  test('the command names what is missing, and its exit code tells', async () => {
    const centre = await centreWith(['MPM', 'CCC']);
    const command = (...args: string[]) =>
      start(process.execPath, [CLI, 'fetch', '--from', centre.url, '--out', folder(), '--retries', '0', ...args]).ended;
    centre.stations[1].records = [];
    expect(await command('--event', RIDGECREST.id)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/missing: CI.CCC..HN: no data[^]*1 sensor within/),
    });
    centre.intercept = ({ body }) => (body.includes('CCC') ? { status: 500, body: 'Error 500: disk' } : undefined);
    expect(await command('--event', RIDGECREST.id, '--event', 'nonesuch')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /failed: CI.CCC..HN: .*HTTP 500: Error 500: disk[^]*1 sensor[^]*nonesuch: .*no such event/,
      ),
    });
    expect(await command('--event', RIDGECREST.id, '--radius-km', '-1')).toMatchObject({ status: 2 });
  });
});

needing('data', 'obspy')('ObsPy', () => {
  test('gets from the stand-in what fetch does, and finds our StationXML valid', async () => {
    const centre = await centreWith(['CCC'], { login: { user: 'ann', password: 'sesame-7' } });
    const credentials = join(folder({ 'c.yaml': JSON.stringify({ [centre.url]: centre.login }) }), 'c.yaml');
    const { folder: path } = await fetchFrom([centre.url], { credentials });
    const script = `
import sys, obspy
from obspy.clients.fdsn import Client
from obspy.io.stationxml.core import validate_stationxml
client, own = Client(sys.argv[1], user='ann', password='sesame-7'), sys.argv[2] + '/CI.CCC..HN/'
origin = client.get_events(eventid='ci38457511')[0].origins[0]
listed = client.get_stations(latitude=origin.latitude, longitude=origin.longitude, maxradius=1, level='channel', format='text')
bulk = [(n, s, l or '--', c, origin.time - 60, origin.time + 484) for n, s, l, c in (i.split('.') for i in listed.get_contents()['channels'])]
theirs, ours = client.get_waveforms_bulk(bulk).sort(), obspy.read(own + '*.mseed').sort()
responses = client.get_stations_bulk(bulk, level='response'), obspy.read_inventory(own + '*.xml')
same = [a.id == b.id and (a.data == b.data).all() and responses[0].get_response(a.id, origin.time) == responses[1].get_response(a.id, origin.time) for a, b in zip(theirs, ours)]
print(origin.depth, sum(same), validate_stationxml(own + 'CI.CCC..HN.xml')[0])`;
    const { stdout, stderr } = await start(PEERS_PYTHON, ['-c', script, centre.url, path]).ended;
    expect(stdout, stderr).toBe('8000.0 3 True\n');
  });
});
