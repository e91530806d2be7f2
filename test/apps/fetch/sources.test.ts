import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { routesIn } from '../../../src/plugins/sources/routes.js';
import { channelsIn } from '../../../src/plugins/sources/station-service.js';
import { centreWith, fetchFrom } from '../../support/centres.js';
import { readInputs } from '../../support/engine.js';
import { data, folder } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { recorded, RIDGECREST, ridgecrest } from '../../support/stand-in.mjs';

const EVENT_FILE = data('ridgecrest-2019/event.yaml');
const fileOf = (hosts: object) => join(folder({ 'c.yaml': JSON.stringify(hosts) }), 'c.yaml');

needing('data')('sources', () => {
  test("ComCat's recorded reply gives the origin, and the preferred ShakeMap's rupture", async () => {
    const centre = await centreWith(['MPM']);
    const catalog = `usgs=${centre.url}`;
    const { out, missing } = await fetchFrom([centre.url], { catalog });
    expect([missing, centre.asked('rupture.json')[0].path]).toEqual([
      [],
      expect.stringContaining('/atlas/1594160054783/'),
    ]);
    const eventIn = async () => (await readInputs([out]))[0].recording.event!;
    const event = await eventIn();
    expect(event).toMatchObject({
      id: RIDGECREST.id,
      depth_km: 8,
      magnitude: 7.1,
      magnitude_type: 'Mw',
      latitude_deg: 35.7695,
    });
    expect(event.rupture?.[0]).toMatchObject({ top_km: 0, dip_deg: expect.closeTo(90, 0) });

    centre.intercept = ({ path }) => (path.endsWith('rupture.json') ? { status: 500 } : undefined);
    expect((await fetchFrom([centre.url], { catalog, out })).missing).toMatchObject([{ failed: true }]);
    expect(await eventIn()).toEqual(event);
    centre.intercept = ({ path }) =>
      path.endsWith('rupture.json') ? { body: centre.replay('comcat/point-rupture-nc71126864.json') } : undefined;
    expect((await fetchFrom([centre.url], { catalog, out })).missing).toEqual([]);
    expect((await eventIn()).rupture).toBeUndefined();
  });

  test("Napa's recorded replies give a record, with its network's DOI", async () => {
    const centre = await centreWith([]);
    centre.intercept = ({ path, method }) => {
      if (path.includes('event')) return { body: centre.replay('comcat/napa-detail.geojson') };
      if (path.includes('rupture')) return { body: centre.replay('comcat/napa-rupture.json') };
      if (path.includes('dataselect')) return { body: recorded('dataselect/napa-iris.mseed') };
      return { body: centre.replay(`station/napa-iris-${method === 'GET' ? 'channels.txt' : 'response.xml'}`) };
    };
    const { out } = await fetchFrom([centre.url], { catalog: `comcat=${centre.url}`, events: ['nc72282711'] });
    const [{ recording }] = await readInputs([out]);
    expect(recording.id).toBe('NC.J016.01.HN.nc72282711');
    expect(recording.components.map(({ response }) => response?.sensitivity)).toEqual([256616, 256616, 256616]);
    expect(recording.station.credit?.citation).toBe(
      'USGS Northern California Network (NCSN), https://doi.org/10.7914/SN/NC',
    );
  });

  test('every recorded list of channels and of routes is read', () => {
    const text = (name: string) => recorded(name).toString();
    for (const name of readdirSync(data('services/station')).filter((name) => name.endsWith('channels.txt')))
      expect(channelsIn(text(`station/${name}`))).toHaveLength(text(`station/${name}`).match(/^\w+\|/gm)!.length);
    const eida = routesIn(text('routing/eida-post.txt'));
    expect([eida.length, eida[1].dataselect]).toEqual([11, 'http://ws.resif.fr/fdsnws/dataselect/1/']);
    const [geofon] = routesIn(text('routing/fedcatalog-request.txt'));
    expect([geofon.centre, geofon.station, geofon.lines.length]).toEqual([
      'GEOFON',
      'http://geofon.gfz-potsdam.de/fdsnws/station/1/',
      10,
    ]);
  });

  test.each(['eida', 'federator'])(
    '%s leads to each node, past a dead one, and gives none of them its credentials',
    async (name) => {
      const [north, south] = [await centreWith(['MPM', 'CCC']), await centreWith(['CCC', 'SLA'])];
      const dead = await centreWith([], { intercept: () => ({ status: 503 }) });
      const routes = [
        [
          north.url,
          'CI M* * * 2000-01-01T00:00:00 2030-01-01T00:00:00\nCI CCC * * 1990-01-01T00:00:00 1999-01-01T00:00:00',
        ],
        [south.url, 'CI CCC -- HN? 2000-01-01T00:00:00 2030-01-01T00:00:00'],
        [dead.url, 'CI SLA * * 2000-01-01T00:00:00 2030-01-01T00:00:00'],
      ];
      const router = await centreWith([], {
        intercept: ({ path, query }) => {
          const head = (url: string, i: number) =>
            path === '/eidaws/routing/1/query'
              ? `${url}/fdsnws/${query.service}/1/query`
              : `DATACENTER=NODE${i},${url}\nDATASELECTSERVICE=${url}/fdsnws/dataselect/1/\nSTATIONSERVICE=${url}/fdsnws/station/1/`;
          return { body: routes.map(([url, lines], i) => `${head(url, i)}\n${lines}\n`).join('\n') };
        },
      });
      const credentials = fileOf({ [router.url]: { token: 'message-42' } });
      const { held, missing, out } = await fetchFrom([`${name}=${router.url}`], { events: [EVENT_FILE], credentials });
      expect(held).toEqual(['CI.CCC..HN', 'CI.MPM..HN']);
      expect(missing).toMatchObject([{ what: expect.stringContaining(dead.url), failed: true }]);
      expect(JSON.stringify(north.requests)).not.toContain('CCC');
      expect(JSON.stringify([north.requests, south.requests])).not.toMatch(/auth|message-42/);
      expect((await readInputs([out]))[0].recording.station.credit?.centre).toBe(
        name === 'eida' ? '127.0.0.1' : 'NODE1',
      );
    },
  );

  test('ESM gives raw records, and processed ones when asked, for a token', async () => {
    const aqg = (type: string) =>
      readdirSync(data('laquila-2009/AQG')).filter((name) => name.includes(`.ACC.${type}.`));
    const rows = [...'ENZ'].map(
      (axis) => `IT|AQG|00|HN${axis}|42.3735|13.337|721|0|0|0|s|1|1|M/S**2|200|2000-01-01|\n`,
    );
    const centre = await centreWith([], {
      events: [
        {
          id: 'IT-2009-0009',
          time: '2009-04-06T01:32:40Z',
          latitude: 42.342,
          longitude: 13.38,
          depth_km: 8.3,
          magnitude: 6.1,
        },
      ],
      intercept: ({ path, query, body, headers }) => {
        if (path.includes('station')) return { body: rows.join('') };
        if (path !== '/esmws/eventdata/1/query') return undefined;
        return new Response(body, { headers }).formData().then(async (form) => {
          if ((await (form.get('message') as File).text()) !== 'message-42') return { status: 403 };
          const files = aqg(query['processing-type']).map((name) => [
            name,
            readFileSync(data('laquila-2009/AQG', name)),
          ]);
          return { body: zipSync(Object.fromEntries(files), { level: 1 }) };
        });
      },
    });
    const options = { events: ['IT-2009-0009'], credentials: fileOf({ [centre.url]: { token: 'message-42' } }) };
    const { out, folder: path, missing } = await fetchFrom([`esm=${centre.url}`], options);
    const saved = () => readdirSync(join(path, 'IT.AQG.00.HN')).filter((name) => name.endsWith('.ASC'));
    expect([missing, saved()]).toEqual([[], aqg('CV')]);
    await fetchFrom([`esm=${centre.url}`], { ...options, out, options: ['esm.processing=MP'] });
    expect(saved()).toEqual([...aqg('CV'), ...aqg('MP')].sort());
    const [{ recording }] = await readInputs([out], ['read.select=processed']);
    expect([recording.components.length, recording.components[0].history]).toEqual([3, 'processed']);
  });

  test('an SDS archive gives the window from the files of two days', async () => {
    const { records } = ridgecrest('CCC');
    // Moved back by 3 h 20 min, the records cross midnight.
    const files: Record<string, Buffer> = {};
    for (const record of records) {
      const time = new Date(record.start - 200 * 60_000);
      const day = time.getUTCDate() + 181;
      record.bytes.writeUInt16BE(day, 22);
      record.bytes.set([time.getUTCHours(), time.getUTCMinutes()], 24);
      const name = `2019/CI/CCC/${record.codes[3]}.D/${record.codes.join('.')}.D.2019.${day}`;
      files[name] = Buffer.concat([files[name] ?? Buffer.alloc(0), record.bytes]);
    }
    expect(Object.keys(files)).toHaveLength(6);
    const root = folder({
      ...files,
      'e.yaml': '{ id: e, time: 2019-07-05T23:59:53, latitude: 35.8, longitude: -117.6 }',
    });
    const options = [`sds.stations=${data('ridgecrest-2019/raw/CI.CCC.xml')}`];
    const { folder: path } = await fetchFrom([`sds=${root}`], {
      events: [join(root, 'e.yaml')],
      options,
      after_s: 100,
    });
    const end_ms = Date.parse('2019-07-06T03:21:34Z');
    const wanted = records
      .filter(({ codes, start }) => codes[3] === 'HNZ' && start <= end_ms)
      .map(({ bytes }) => bytes);
    expect(readFileSync(join(path, 'CI.CCC..HN/CI.CCC..HNZ.mseed')).equals(Buffer.concat(wanted))).toBe(true);
  });

  test("a third party's source has options, services and the same client", async () => {
    const centre = await centreWith([]);
    const text = readFileSync(data('ridgecrest-2019/raw/CITOW2.RAW'));
    centre.intercept = ({ headers }) =>
      centre.requests.length === 1
        ? { status: 503 }
        : headers['x-key'] === 'sesame-7'
          ? { body: text }
          : { status: 401 };
    const [{ recording }] = await readInputs([data('ridgecrest-2019/raw/CITOW2.RAW')]);
    const channels = recording.components.map(({ channel }) => ({
      ...{
        network: recording.station.network || 'CI',
        station: recording.station.code,
        location: recording.station.location,
      },
      channel,
      credit: { licence: 'CC0' },
    }));
    const plugin = `export default {
      kind: 'source', name: 'vault', version: '1', summary: 'Our vault.', needs: ['log'],
      options: { type: 'object', properties: { address: { type: 'string' }, shelf: { type: 'integer', default: 1 } } },
      create: ({ log }, { address, shelf }) => ({
        channels: async () => ${JSON.stringify(channels)},
        async download(channels, { event }, { http }) {
          const { token } = http.credentials(address);
          log.info('shelf ' + (shelf + 1));
          return [{ name: '../tow2.raw', bytes: await http.request(address + '/?key=' + token, { headers: { 'x-key': token } }) }];
        },
      }),
    };`;
    const said: string[] = [];
    const {
      out,
      folder: path,
      missing,
    } = await fetchFrom([`vault=${centre.url}`], {
      ...{ events: [EVENT_FILE], retries: 1, options: ['vault.shelf=2'], channels: ['*'], all_sensors: true },
      plugins: [join(folder({ 'vault.mjs': plugin }), 'vault.mjs')],
      credentials: fileOf({ [centre.url]: { token: 'sesame-7' } }),
      log: { info: (line) => said.push(line), warn() {} },
    });
    expect([missing, said]).toEqual([[], ['shelf 3']]);
    expect((await readInputs([out]))[0].recording.station.credit).toEqual({ centre: 'vault', licence: 'CC0' });
    expect(readFileSync(join(path, '.groundline/requests.jsonl'), 'utf8')).toContain('?key=***"');
  });

  test('a wrong name or option is refused before any request', async () => {
    const centre = await centreWith([]);
    await expect(fetchFrom([centre.url, 'geofonn'])).rejects.toThrow('Did you mean "geofon"?');
    await expect(fetchFrom([`esm=${centre.url}`], { options: ['esm.processing=XX'] })).rejects.toThrow('CV, MP, AP');
    await expect(fetchFrom([`eida=${centre.url}`])).rejects.toThrow('name a catalogue with --catalog');
    await expect(fetchFrom([`usgs=${centre.url}`])).rejects.toThrow('no centre that has records');
    expect(centre.requests).toEqual([]);
  });
});
