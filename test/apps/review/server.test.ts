import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Review } from '../../../src/apps/review/review.js';
import { serve } from '../../../src/apps/review/server.js';
import { runFiles } from '../../support/engine.js';
import { folder } from '../../support/files.js';
import { esmStation } from '../../support/synthetic.js';

const id = 'XX.SYN..HN.TEST';
let server: Awaited<ReturnType<typeof serve>>;
let [file, change] = ['', ''];

beforeAll(async () => {
  const { out } = await runFiles('ebasco', [folder(esmStation())]);
  file = join(out, 'overrides.yaml');
  const review = await Review.open(out, { overrides: file, plugins: [], log: { info() {}, warn() {} } });
  server = await serve(review, 0);
  change = JSON.stringify({
    id,
    revision: (await review.show(id)).revision,
    edit: { kind: 'judge', decision: 'accept' },
  });
});
afterAll(() => server.close());

/** Asks this test's own server, with the path exactly as written. TOKEN stands for the right one. */
async function ask(path: string, headers = {}, body?: string) {
  const { hostname, port, searchParams } = new URL(server.address);
  const method = body === undefined ? 'GET' : 'POST';
  const sent = request({
    hostname,
    port,
    method,
    headers,
    agent: false,
    path: path.replace('TOKEN', searchParams.get('token')!),
  });
  const [response] = (await once(sent.end(body), 'response')) as [IncomingMessage];
  return { status: response.statusCode, body: await text(response) };
}

test('it listens on loopback, and answers its own page', async () => {
  const { hostname, origin } = new URL(server.address);
  expect(hostname).toBe('127.0.0.1');
  expect(await ask('/?token=TOKEN')).toMatchObject({ status: 200, body: expect.stringContaining(id) });
  expect((await ask(`/recording?id=${id}&token=TOKEN`, { origin })).status).toBe(200);
});

test.each([
  ['no token', '/', {}, 401],
  ['a wrong token', `/?token=${'x'.repeat(32)}`, {}, 401],
  ['a foreign Origin', '/?token=TOKEN', { origin: 'http://other.invalid' }, 403],
  ['an opaque Origin', '/?token=TOKEN', { origin: 'null' }, 403],
  ['a foreign Host', '/?token=TOKEN', { host: 'other.invalid' }, 403],
  ['.. in its path', '/x/../?token=TOKEN', {}, 400],
  ['an encoded ..', '/x/%2E%2e/?token=TOKEN', {}, 400],
  ['the name of a file', '/run.json?token=TOKEN', {}, 404],
  ['a path for an id', `/recording?id=../records/${id}&token=TOKEN`, {}, 404],
])('a request with %s is refused', async (_, path, headers, status) => {
  expect((await ask(path, headers)).status).toBe(status);
});

test('a change is saved only if it is admitted and well formed', async () => {
  const statuses = [
    await ask('/change', {}, change),
    await ask('/change?token=TOKEN', { origin: 'http://other.invalid' }, change),
    await ask('/change?token=TOKEN', {}, change.slice(1)),
    await ask('/change?token=TOKEN', {}, change.replace('accept', 'maybe')),
    await ask('/change?token=TOKEN', {}, change.padEnd(70_000)),
  ].map(({ status }) => status);
  expect([...statuses, existsSync(file)]).toEqual([401, 403, 400, 400, 413, false]);
  expect([(await ask('/change?token=TOKEN', {}, change)).status, existsSync(file)]).toEqual([200, true]);
});
