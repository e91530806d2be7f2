import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { UsageError, messageOf } from '../../core/errors.js';
import { check } from '../../core/text/schema.js';
import { pageOf } from '../../plugins/output/report/page.js';
import * as bundle from './bundle.generated.js';
import { CHANGE_SCHEMA } from './change-schema.js';
import type { Change } from './protocol.js';
import { Refusal } from './refusal.js';
import type { Review } from './review.js';

const LOOPBACK = '127.0.0.1';
const MAX_BODY_BYTES = 2 ** 16;
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** Serves a review to this machine alone. No request names a file: there is the page, and recordings by id. */
export async function serve(review: Review, port: number): Promise<{ address: string; close(): void }> {
  const token = randomBytes(24).toString('base64url');
  const answer = async (request: IncomingMessage): Promise<[type: string, body: string]> => {
    const { pathname, searchParams } = admitted(request, token);
    switch (`${request.method} ${pathname}`) {
      case 'GET /':
        return ['text/html', pageOf('groundline review', bundle, review.opening(), "; connect-src 'self'")];
      case 'GET /recording':
        return ['application/json', JSON.stringify(await review.show(searchParams.get('id') ?? ''))];
      case 'POST /change':
        return ['application/json', JSON.stringify(await review.change(await changeOf(request)))];
      case 'POST /apply':
        return ['application/json', JSON.stringify(await review.apply())];
      default:
        throw new Refusal(404, 'there is nothing at this address');
    }
  };
  const server = createServer((request, response) => {
    const send = (status: number, [type, body]: [string, string]) =>
      response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
    answer(request).then(
      (reply) => send(200, reply),
      (error: unknown) => send(error instanceof Refusal ? error.status : 500, ['text/plain', messageOf(error)]),
    );
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw new UsageError(`--port ${port}: ${messageOf(error)}; choose another, or leave it out`);
  });
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** The address of a request that comes from our own page. Throws for any other. */
function admitted({ headers: { host = '', origin }, url = '', socket }: IncomingMessage, token: string): URL {
  // Another site's name may be made to lead here, but a browser then still sends that name.
  if (![LOOPBACK, 'localhost'].some((name) => host === `${name}:${socket.localPort}`))
    throw new Refusal(403, 'this host is not served');
  if (origin !== undefined && origin !== `http://${host}`)
    throw new Refusal(403, 'requests from other pages are refused');
  if (!url.startsWith('/') || /(\.|%2e){2}/i.test(url.split('?')[0])) throw new Refusal(400, 'this path is refused');
  const address = new URL(`http://${host}${url}`);
  const [given, wanted] = [address.searchParams.get('token') ?? '', token].map((secret) => Buffer.from(secret));
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted))
    throw new Refusal(401, 'open the whole address that "groundline review" printed, with its token');
  return address;
}

async function changeOf(request: IncomingMessage): Promise<Change> {
  if (!(Number(request.headers['content-length']) <= MAX_BODY_BYTES))
    throw new Refusal(413, `a change must state its length, of ${MAX_BODY_BYTES} bytes at most`);
  const change: unknown = await text(request)
    .then(JSON.parse)
    .catch(() => undefined);
  const [fault] = change === undefined ? ['the change is not JSON'] : check(CHANGE_SCHEMA, change, () => 'the change');
  if (fault) throw new Refusal(400, fault);
  return change as Change;
}
