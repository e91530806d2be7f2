// A data centre on 127.0.0.1, written from FDSN's specification 1.1. It shares no code with what it tests.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const shared = (...parts) => join(import.meta.dirname, '../../../shared/data', ...parts);
export const recorded = (name) => readFileSync(shared('services', name));

export const RIDGECREST = {
  id: 'ci38457511',
  time: '2019-07-06T03:19:53.040Z',
  latitude: 35.7695,
  longitude: -117.5993333,
  depth_km: 8,
  magnitude: 7.1,
};

/** The records of big-endian miniSEED 2 whose first blockettes hold number 1000. */
export function recordsIn(bytes) {
  const records = [];
  for (let at = 0; at < bytes.length;) {
    const word = (offset) => bytes.readUInt16BE(at + offset);
    let blockette = word(46);
    while (word(blockette) !== 1000) blockette = word(blockette + 2);
    const length = 2 ** bytes[at + blockette + 6];
    const code = (from, to) => bytes.toString('latin1', at + from, at + to).trim();
    const start = Date.UTC(word(20), 0, word(22), bytes[at + 24], bytes[at + 25], bytes[at + 26]) + word(28) / 10;
    const rate = [32, 34].map((offset) => bytes.readInt16BE(at + offset)).reduce((r, n) => (n < 0 ? r / -n : r * n), 1);
    const codes = [code(18, 20), code(8, 13), code(13, 15), code(15, 18)];
    records.push({ codes, start, end: start + (1000 * word(30)) / rate, bytes: bytes.subarray(at, at + length) });
    at += length;
  }
  return records;
}

/** A station, as its StationXML and its records. */
export function stationOf(xml, records) {
  const [network] = /<Network [^]*?(?=<Station )/.exec(xml);
  const [head] = /<Station [^]*?(?=<Channel )/.exec(xml);
  const attribute = (text, name) => new RegExp(` ${name}="([^"]*)"`).exec(text.slice(0, text.indexOf('>')))?.[1] ?? '';
  const channels = xml.match(/<Channel [^]*?<\/Channel>/g).map((text) => {
    const value = (name) => new RegExp(`<${name}[^>]*>([^<]*)`).exec(text)?.[1] ?? '';
    const codes = [
      attribute(network, 'code'),
      attribute(head, 'code'),
      attribute(text, 'locationCode').trim(),
      attribute(text, 'code'),
    ];
    const place = ['Latitude', 'Longitude', 'Elevation', 'Depth', 'Azimuth', 'Dip'].map(value);
    const span = [attribute(text, 'startDate'), attribute(text, 'endDate')];
    const row = [
      ...codes,
      ...place,
      'sensor',
      value('InstrumentSensitivity>\\s*<Value'),
      value('Frequency'),
      'M/S**2',
      value('SampleRate'),
      ...span,
    ];
    return { codes, text, row: row.join('|'), latitude: +place[0], longitude: +place[1] };
  });
  return { code: channels[0].codes[1], network, head, channels, records };
}

/** Ridgecrest's stations. `as` gives one another station code, or another two letters for its sensor. */
export function ridgecrest(code, as = {}) {
  const raw = (name) => readFileSync(shared('ridgecrest-2019/raw', name));
  const { station = code, sensor = 'HN' } = as;
  const records = [...'ENZ'].flatMap((axis) => recordsIn(raw(`CI.${code}..HN${axis}.mseed`)));
  for (const { bytes, codes } of records) {
    [codes[1], codes[3]] = [station, sensor + codes[3][2]];
    bytes.write(station.padEnd(5), 8);
    bytes.write(sensor, 15);
  }
  const xml = raw(`CI.${code}.xml`).toString();
  return stationOf(
    xml.replaceAll(`code="${code}"`, `code="${station}"`).replaceAll('code="HN', `code="${sensor}`),
    records,
  );
}

export const RIDGECREST_CODES = () =>
  readdirSync(shared('ridgecrest-2019/raw')).flatMap((name) => /^CI\.(\w+)\.xml$/.exec(name)?.[1] ?? []);

const KNOWN = {
  event: 'starttime endtime minlatitude maxlatitude minlongitude maxlongitude minmagnitude eventid format',
  station: 'starttime endtime network station location channel latitude longitude minradius maxradius level format',
  dataselect: 'starttime endtime network station location channel',
};
const WADL = {
  event: 'wadl/2014-usgs-event.wadl',
  station: 'wadl/2014-ncedc-station.wadl',
  dataselect: 'wadl/geofon-dataselect.wadl',
};
const timeOf = (text) => {
  if (!/^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d{1,6})?)?$/.test(text)) throw new Error(`bad time ${text}`);
  return Date.parse(`${text}${text.includes('T') ? 'Z' : ''}`);
};
const matcher = (list = '*') =>
  new RegExp(`^(${list.replaceAll('--', '').replaceAll('?', '.').replaceAll('*', '.*').replaceAll(',', '|')})$`);
const md5 = (...parts) => createHash('md5').update(parts.join(':')).digest('hex');

/**
 * `centre.events` and `centre.stations` may be changed while it runs. `centre.intercept(request, usual)` may return a
 * reply, `{ status, headers, body }` or a function of Node's response, in place of the one that `usual()` gives.
 */
export async function standIn(settings = {}) {
  const centre = { events: [RIDGECREST], stations: [], latency_ms: 0, requests: [], mostAtOnce: 0, ...settings };
  let atOnce = 0;
  const server = createServer(async (incoming, response) => {
    centre.mostAtOnce = Math.max(centre.mostAtOnce, ++atOnce);
    let body = '';
    for await (const chunk of incoming) body += chunk;
    const { pathname: path, searchParams } = new URL(incoming.url, centre.url);
    const { method, headers, url: target } = incoming;
    const request = { method, headers, target, path, query: Object.fromEntries(searchParams), body, at_ms: Date.now() };
    centre.requests.push(request);
    if (centre.latency_ms > 0) await sleep(centre.latency_ms);
    const usual = () => {
      try {
        return answer(centre, request);
      } catch (error) {
        return { status: 400, body: `Error 400: ${error.message}` };
      }
    };
    const reply = (await centre.intercept?.(request, usual)) ?? usual();
    atOnce--;
    if (typeof reply === 'function') reply(response);
    else response.writeHead(reply.status ?? 200, reply.headers).end(reply.body);
  });
  // On a busy machine, an idle connection would close just as it is used again.
  server.keepAliveTimeout = 0;
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  centre.url = `http://127.0.0.1:${server.address().port}`;
  /** A recorded reply, with every address in it turned to this server. */
  centre.replay = (name) =>
    recorded(name)
      .toString()
      .replace(/https?:\/\/(?!(www\.)?(w3\.org|wadl\.dev|quakeml\.org|anss\.org|fdsn\.org))[\w.:-]+/g, centre.url);
  centre.asked = (part) => centre.requests.filter(({ path }) => path.includes(part));
  centre.close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return centre;
}

function answer(centre, request) {
  const { path, query, body } = request;
  if (path.endsWith('/rupture.json')) return { body: centre.replay('comcat/ridgecrest-rupture.json') };
  const [, service, method] = /^\/fdsnws\/(event|station|dataselect)\/1\/([\w.]+)$/.exec(path) ?? [];
  if (method === 'version') return { body: '1.1.0' };
  if (method === 'application.wadl') return { body: centre.replay(WADL[service]) };
  if (method === 'auth')
    return body === centre.token ? { body: `${centre.login.user}:${centre.login.password}` } : { status: 403 };
  if (method === 'queryauth' && !isSignedIn(centre, request)) {
    const [head, page] = recorded('errors/iris-queryauth-401.response.http')
      .toString()
      .split(/\r?\n\r?\n/);
    return { status: 401, headers: { 'www-authenticate': /WWW-Authenticate: (.*\S)/.exec(head)[1] }, body: page };
  }
  if (!method?.startsWith('query')) return { status: 404, body: '<html><title>Not Found</title></html>' };
  if (service === 'dataselect' && method === 'query' && centre.login)
    return { status: 403, body: 'Error 403: restricted' };

  const lines = body.split(/\r?\n/).filter((line) => line.trim());
  const given = {
    ...query,
    ...Object.fromEntries(lines.filter((line) => line.includes('=')).map((line) => line.split('='))),
  };
  const unknown = Object.keys(given).find((name) => !KNOWN[service].split(' ').includes(name));
  if (unknown) throw new Error(`unknown parameter ${unknown}`);
  if (service === 'event') return eventsOf(centre, given);
  const asked = body
    ? lines.filter((line) => !line.includes('=')).map((line) => line.trim().split(/\s+/))
    : [[given.network, given.station, given.location, given.channel, given.starttime, given.endtime]];
  const selections = asked.map((cells) => {
    const patterns = cells.slice(0, 4).map((cell) => matcher(cell));
    const [from, to] = [timeOf(cells[4] ?? '1900-01-01'), timeOf(cells[5] ?? '2500-01-01')];
    return { from, to, station: patterns[1], takes: (codes) => patterns.every((pattern, i) => pattern.test(codes[i])) };
  });
  if (service === 'station') return stationsOf(centre, selections, given);
  const records = selections.flatMap(({ from, to, takes, station }) =>
    centre.stations
      .flatMap(({ code, records }) => (station.test(code) ? records : []))
      .filter(({ codes, start, end }) => takes(codes) && start <= to && end > from),
  );
  return records.length > 0 ? { body: Buffer.concat(records.map(({ bytes }) => bytes)) } : { status: 204 };
}

function isSignedIn({ login }, { method, target, headers }) {
  const field = (name) => new RegExp(`\\b${name}="?([^",]*)`).exec(headers.authorization ?? '')?.[1];
  const secret = md5(login?.user, 'IRIS', login?.password);
  return field('response') === md5(secret, field('nonce'), field('nc'), field('cnonce'), 'auth', md5(method, target));
}

function stationsOf(centre, selections, { latitude, longitude, maxradius = 180, format }) {
  const [sin, cos] = [Math.sin, Math.cos].map((f) => (degrees) => f((degrees * Math.PI) / 180));
  const isNear = (to) =>
    latitude === undefined ||
    sin(latitude) * sin(to.latitude) + cos(latitude) * cos(to.latitude) * cos(to.longitude - longitude) >=
      cos(maxradius);
  const chosen = centre.stations
    .map((one) => ({
      ...one,
      channels: one.channels.filter((c) => isNear(c) && selections.some(({ takes }) => takes(c.codes))),
    }))
    .filter(({ channels }) => channels.length > 0);
  if (chosen.length === 0) return { status: 204 };
  if (format === 'text') {
    const [heading] = recorded('station/napa-iris-channels.txt').toString().split('\n');
    return { body: [heading, ...chosen.flatMap(({ channels }) => channels.map(({ row }) => row)), ''].join('\n') };
  }
  const networks = chosen.map(({ network, head, channels }) => {
    const counted = network.replace(/(?<=<SelectedNumberStations>)\d+/, chosen.length);
    return `${counted}${head}${channels.map(({ text }) => text).join('\n')}</Station></Network>`;
  });
  const root =
    'FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" xmlns:iris="http://www.fdsn.org/xml/station/1/iris" schemaVersion="1.0"';
  const header = `<Source>Stand-in</Source><ModuleURI>${centre.url}</ModuleURI><Created>${new Date().toISOString()}</Created>`;
  return { body: `<?xml version="1.0"?>\n<${root}>${header}${networks.join('\n')}</FDSNStationXML>` };
}

function eventsOf(centre, given) {
  const within = (value, least = -Infinity, most = Infinity) => value >= +least && value <= +most;
  const [from, to] = [given.starttime, given.endtime].map((text) => text && timeOf(text));
  const events = centre.events
    .filter((event) =>
      given.eventid
        ? [event.id, ...(event.aliases ?? [])].includes(given.eventid)
        : within(Date.parse(event.time), from, to) &&
          within(event.magnitude, given.minmagnitude) &&
          within(event.latitude, given.minlatitude, given.maxlatitude) &&
          within(event.longitude, given.minlongitude, given.maxlongitude),
    )
    .sort((a, b) => Date.parse(b.time) - Date.parse(a.time))
    .slice(0, centre.pageSize);
  if (given.format === 'geojson') return comCatOf(centre, events, given.eventid);
  if (events.length === 0) return { status: 204 };
  const value = (name, text) => `<${name}><value>${text}</value></${name}>`;
  const elements = events.map(
    ({ id, time, latitude, longitude, depth_km, magnitude, deleted }) =>
      `<event publicID="smi:stand-in/fdsnws/event/1/query?eventid=${id}"><type>${deleted ? 'not existing' : 'earthquake'}</type>
<origin publicID="smi:stand-in/origin">${value('time', time)}${value('latitude', latitude)}${value('longitude', longitude)}${value('depth', 1000 * depth_km)}</origin>
<magnitude publicID="smi:stand-in/magnitude">${value('mag', magnitude)}<type>Mw</type></magnitude></event>`,
  );
  const root = 'q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2"';
  return {
    body: `<?xml version="1.0"?>\n<${root}><eventParameters publicID="smi:stand-in/list">${elements.join('\n')}</eventParameters></q:quakeml>`,
  };
}

function comCatOf(centre, events, eventid) {
  const featureOf = ({ id, aliases = [], time, latitude, longitude, depth_km, magnitude }) => ({
    type: 'Feature',
    properties: { mag: magnitude, magType: 'mw', time: Date.parse(time), ids: `,${[id, ...aliases]},` },
    geometry: { type: 'Point', coordinates: [longitude, latitude, depth_km] },
    id,
  });
  if (!eventid) return { body: JSON.stringify({ features: events.filter(({ deleted }) => !deleted).map(featureOf) }) };
  if (events.length === 0) return { status: 404, body: centre.replay('errors/usgs-unknown-event-404.txt') };
  if (events[0].deleted) return { status: 409, body: 'Error 409: Conflict' };
  return {
    body:
      events[0] === RIDGECREST
        ? centre.replay('comcat/ridgecrest-detail.geojson')
        : JSON.stringify(featureOf(events[0])),
  };
}
