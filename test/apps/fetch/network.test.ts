import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { answerDigest } from '../../../src/apps/fetch/digest.js';
import { centreWith, fetchFrom, filesIn, hashesIn } from '../../support/centres.js';
import { folder } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { ridgecrest } from '../../support/stand-in.mjs';

const STATIONS = ['MPM', 'CCC', 'SLA'];
const LOGIN = { user: 'ann', password: 'sesame-7' };
const PAGE = '<!DOCTYPE html><html><title>Down for maintenance</title></html>';
const fileOf = (hosts: object) => join(folder({ 'c.yaml': JSON.stringify(hosts) }), 'c.yaml');
const everything = (path: string) =>
  filesIn(path)
    .map((name) => readFileSync(join(path, name), 'latin1'))
    .join();

test('digest answers are those of RFC 7616, section 3.9.1', () => {
  const challenge = (algorithm: string) =>
    `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`;
  const login = { user: 'Mufasa', password: 'Circle of Life' };
  const answer = (text: string) =>
    answerDigest(text, login, 'GET', '/dir/index.html', 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ');
  expect(answer(challenge('MD5'))).toContain('8ca523f5e9506fed4657c9700eebdbec');
  expect(answer(challenge('SHA-256'))).toContain('753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1');
  expect(answer('Basic realm="x"')).toBeUndefined();
});

needing('data')('on a bad network', () => {
  let clean: Promise<object> | undefined;
  const expected = () =>
    (clean ??= centreWith(STATIONS).then(async ({ url }) => hashesIn((await fetchFrom([url])).out)));
  const half = (body: Buffer | string) => Buffer.from(body).subarray(0, Math.floor(body.length / 2) | 1);

  const faults = {
    'an error': () => ({ status: 503 }),
    'a web page with status 200': () => ({ body: PAGE }),
    'a reset': () => (response) => response.socket.destroy(),
    'a reply that breaks off':
      ({ body }) =>
      (response) =>
        response.write(half(body), () => response.socket.destroy()),
    'a cut reply that ends well': ({ body }) => ({ body: Buffer.from(body).subarray(0, half(body).length - 20) }),
    compression: ({ body }) => ({ headers: { 'content-encoding': 'gzip' }, body: gzipSync(body) }),
  };
  test.each(Object.keys(faults))('%s, once from each service, changes no file', async (name) => {
    const seen = new Set<string>();
    const intercept = ({ method, path }, usual) =>
      seen.size < seen.add(method + path).size ? faults[name](usual()) : undefined;
    const { out, missing } = await fetchFrom([(await centreWith(STATIONS, { intercept })).url], { retries: 1 });
    expect([missing, seen.size, hashesIn(out)]).toEqual([[], 4, await expected()]);
  });

  test('waveforms that end between two records are asked for again', async () => {
    let count = 0;
    const intercept = ({ path }, usual) =>
      path.includes('dataselect') && count++ === 0
        ? { body: usual().body.subarray(0, 3 * 11_776 + 30 * 4096) }
        : undefined;
    expect(hashesIn((await fetchFrom([(await centreWith(STATIONS, { intercept })).url])).out)).toEqual(
      await expected(),
    );
  });

  test('413 splits a request by channel, and then by time', async () => {
    const intercept = ({ path }, usual) =>
      path.includes('dataselect') && usual().body?.length > 70_000 ? { status: 413 } : undefined;
    expect(hashesIn((await fetchFrom([(await centreWith(STATIONS, { intercept })).url])).out)).toEqual(
      await expected(),
    );
  });

  test('Retry-After is waited for, unless it is too long', async () => {
    const centre = await centreWith(['MPM']);
    centre.intercept = () =>
      centre.requests.length === 1 ? { status: 429, headers: { 'retry-after': '2' } } : undefined;
    expect((await fetchFrom([centre.url], { retries: 1 })).held).toHaveLength(1);
    expect(centre.requests[1].at_ms - centre.requests[0].at_ms).toBeGreaterThanOrEqual(2000);
    centre.intercept = () => ({ status: 503, headers: { 'retry-after': '3600' } });
    expect((await fetchFrom([centre.url], { retries: 1 })).summary.missing[0].reason).toContain('wait 60 min');
  });

  test('a dead centre, a silent station and one without metadata spare the rest, and come later', async () => {
    const dead = await centreWith([], { intercept: () => (response) => response.socket.destroy() });
    const centre = await centreWith(STATIONS, {
      intercept: ({ path, body }) =>
        path.includes('dataselect')
          ? body.includes('CCC')
            ? () => {}
            : undefined
          : body.includes('SLA')
            ? { status: 204 }
            : undefined,
    });
    const { out, held, missing } = await fetchFrom([dead.url, centre.url], { timeout_s: 2 });
    expect(held).toEqual(['CI.MPM..HN']);
    expect(Object.fromEntries(missing.map(({ what, reason, failed }) => [what, failed && reason]))).toEqual({
      [dead.url]: expect.stringContaining('broke off'),
      'CI.CCC..HN': expect.stringContaining('timed out'),
      'CI.SLA..HN': expect.stringContaining('no StationXML'),
    });
    centre.intercept = undefined;
    expect((await fetchFrom([centre.url], { out })).fetched).toEqual(['CI.CCC..HN', 'CI.SLA..HN']);
    expect(hashesIn(out)).toEqual(await expected());
  });

  test('404 means no data from a service, and a fault from a wrong address', async () => {
    const centre = await centreWith(['MPM'], {
      intercept: ({ path }) => (path.endsWith('dataselect/1/query') ? { status: 404 } : undefined),
    });
    expect((await fetchFrom([centre.url])).missing).toMatchObject([{ what: 'CI.MPM..HN', failed: false }]);
    expect((await fetchFrom([`${centre.url}/wrong`])).summary.missing[0].reason).toContain('HTTP 404: Not Found');
  });

  test.each([false, true])('a reply over the limit is refused (compressed: %s)', async (isPacked) => {
    const body = Buffer.alloc(2 ** 21, 32);
    const intercept = () => (isPacked ? { headers: { 'content-encoding': 'gzip' }, body: gzipSync(body) } : { body });
    const { summary } = await fetchFrom([(await centreWith([], { intercept })).url], { max_reply_mb: 1 });
    expect(summary.missing[0].reason).toContain('over the limit of 1 MiB');
  });

  test('keeps to the limit of connections, and logs each request', async () => {
    const stations = Array.from({ length: 45 }, (_, i) => ridgecrest('MPM', { station: `S${i}` }));
    const centre = await centreWith([], { stations, latency_ms: 30 });
    const { held, out } = await fetchFrom([centre.url], { connections: 2 });
    expect([held.length, centre.mostAtOnce]).toEqual([45, 2]);
    const logs = filesIn(out).filter((name) => name.endsWith('requests.jsonl'));
    const lines = logs.flatMap((name) => readFileSync(join(out, name), 'utf8').trim().split('\n'));
    expect(lines).toHaveLength(centre.requests.length);
    expect(JSON.parse(lines[0])).toMatchObject({ method: 'GET', status: 200, time: expect.stringMatching(/Z$/) });
  });

  test('follows a redirect with its body, and not in circles', async () => {
    const centre = await centreWith(STATIONS);
    const old = await centreWith([], {
      intercept: ({ target }) => ({ status: 307, headers: { location: centre.url + target } }),
    });
    expect(hashesIn((await fetchFrom([old.url])).out)).toEqual(await expected());
    old.intercept = ({ target }) => ({ status: 302, headers: { location: target } });
    expect((await fetchFrom([old.url])).summary.missing[0].reason).toContain('redirects more than 5 times');
  });

  test('goes through HTTP_PROXY, but for NO_PROXY', async () => {
    const [centre, proxy] = [await centreWith(['CCC']), await centreWith(['MPM'])];
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('HTTP_PROXY', proxy.url);
    expect((await fetchFrom([centre.url])).held).toEqual(['CI.MPM..HN']);
    expect(proxy.requests.every(({ target }) => target.startsWith(centre.url))).toBe(true);
    vi.stubEnv('NO_PROXY', '127.0.0.1');
    expect((await fetchFrom([centre.url])).held).toEqual(['CI.CCC..HN']);
  });
});

needing('data')('restricted data', () => {
  test('come with a password from a file, or an EIDA token from the environment, and neither is written', async () => {
    const centre = await centreWith(['MPM'], { login: LOGIN, token: 'signed\nmessage-42' });
    expect((await fetchFrom([centre.url])).missing[0].reason).toContain('HTTP 403: it needs credentials');
    const wrong = await fetchFrom([centre.url], {
      credentials: fileOf({ [centre.url]: { ...LOGIN, password: 'wrong' } }),
    });
    expect(wrong.missing[0].reason).toContain('not accepted');
    const byPassword = await fetchFrom([centre.url], { credentials: fileOf({ [centre.url]: LOGIN }) });
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('GROUNDLINE_CREDENTIALS', JSON.stringify({ [centre.url]: { token: centre.token } }));
    for (const { held, out } of [byPassword, await fetchFrom([centre.url])]) {
      expect(held).toEqual(['CI.MPM..HN']);
      expect(everything(out)).not.toMatch(/sesame|message-42|Digest/);
    }
  });

  test.each([LOGIN, { token: 'message-42' }])('%o does not follow a redirect to another host', async (secret) => {
    const other = await centreWith(['MPM'], { login: LOGIN, token: 'message-42' });
    const centre = await centreWith(['MPM'], {
      intercept: ({ path }) =>
        path.endsWith('auth') ? { status: 307, headers: { location: other.url + path } } : undefined,
    });
    const { missing } = await fetchFrom([centre.url], { credentials: fileOf({ [centre.url]: secret }) });
    expect(missing[0].reason).toMatch('token' in secret ? /redirects to/ : /HTTP 401/);
    expect(JSON.stringify(other.requests)).not.toMatch(/authorization|message-42/);
  });

  test('no message repeats a secret', async () => {
    const centre = await centreWith(['MPM'], {
      intercept: ({ path, body }) => (path.endsWith('auth') ? { status: 400, body } : undefined),
    });
    const { missing } = await fetchFrom([centre.url], {
      credentials: fileOf({ [centre.url]: { token: 'one\nsesame' } }),
    });
    expect(missing[0].reason).toMatch(/auth: HTTP 400$/);
    const credentials = join(folder({ 'c.yaml': 'host:\n  password: "sesame\n  user: [' }), 'c.yaml');
    await expect(fetchFrom([centre.url], { credentials })).rejects.toThrow(
      /^(?![^]*sesame).*line \d is not valid YAML/,
    );
    await expect(fetchFrom([centre.url.replace('//', '//ann:sesame@')])).rejects.toThrow(
      /^(?!.*sesame).*must not hold a password/,
    );
  });
});
