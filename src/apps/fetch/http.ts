import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/errors.js';
import type { Credentials, Http, HttpOptions } from '../../core/plugins/source.js';
import type { Keyring } from './credentials.js';
import { answerDigest } from './digest.js';
import { HttpError, type Reply, type Transport } from './transport.js';

/** One line of the log of requests. */
export interface LoggedRequest {
  readonly time: string;
  readonly method: string;
  readonly url: string;
  readonly body?: string;
  readonly took_ms: number;
  readonly status?: number;
  readonly bytes?: number;
  readonly error?: string;
}

const MAX_REDIRECTS = 5;
const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 300_000;
/** After so many time-outs in a row, a service is taken for dead, or a hundred stations would each wait their turn. */
const DEAD_AFTER = 20;
const PASSING = [408, 425, 429, 500, 502, 503, 504];

/** The client that every source gets. One lasts for one search, or for one event's records. */
export class Client implements Http {
  private readonly timeouts = new Map<string, number>();

  constructor(
    private readonly transport: Transport,
    private readonly keyring: Keyring,
    private readonly log: (request: LoggedRequest) => void,
  ) {}

  credentials(url: string): Credentials | undefined {
    return this.keyring.find(url);
  }

  async request(address: string, options: HttpOptions = {}): Promise<Uint8Array | undefined> {
    const url = webAddress(address);
    const { retries = 3, signal } = this.transport.options;
    for (let attempt = 0; ; attempt++) {
      try {
        return await accepted(await this.follow(url, options), options);
      } catch (error) {
        if (!(error instanceof HttpError)) throw error;
        if (!error.passing || attempt >= retries) {
          const tries = attempt > 0 ? ` (tried ${attempt + 1} times)` : '';
          error.message = this.keyring.conceal(`${url.origin}${url.pathname}: ${error.message}${tries}`);
          throw error;
        }
        // With jitter, so that requests which failed together do not return together.
        const wait_ms = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** attempt) * (1 + Math.random() / 2);
        await sleep(wait_ms, undefined, { signal });
      }
    }
  }

  /** A redirect keeps the body, as centres that move a service expect, but for 303. */
  private async follow(first: URL, { body, headers = {}, login, secret }: HttpOptions): Promise<Reply> {
    for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      let reply = await this.send(url, headers, body, secret);
      if (reply.status === 401 && login) {
        const method = body === undefined ? 'GET' : 'POST';
        const challenge = reply.header('www-authenticate') ?? '';
        const authorization = answerDigest(challenge, login, method, url.pathname + url.search);
        if (authorization) reply = await this.send(url, { ...headers, authorization }, body, secret);
      }
      const location = [301, 302, 303, 307, 308].includes(reply.status) && reply.header('location');
      if (!location) return reply;
      url = webAddress(location, url);
      if (reply.status === 303) body = undefined;
      if (url.origin === first.origin) continue;
      if (secret && body !== undefined)
        throw new HttpError(`it redirects to ${url.origin}, and credentials go only to the host that they are for`);
      [headers, login] = [{}, undefined];
    }
    throw new HttpError(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  private send(url: URL, headers: Record<string, string>, body?: string, secret?: boolean): Promise<Reply> {
    const [host, service] = [this.transport.hostOf(url), url.origin + url.pathname];
    return host.visit(async () => {
      const timeouts = () => this.timeouts.get(service) ?? 0;
      if (timeouts() >= DEAD_AFTER) throw new HttpError(`given up after ${DEAD_AFTER} time-outs in a row`);
      const began = new Date();
      const log = (outcome: Pick<LoggedRequest, 'status' | 'bytes' | 'error'>) =>
        this.log({
          time: began.toISOString(),
          method: body === undefined ? 'GET' : 'POST',
          url: this.keyring.conceal(url.href),
          body: secret || body === undefined ? undefined : this.keyring.conceal(body),
          took_ms: Date.now() - began.getTime(),
          ...outcome,
        });
      const type: Record<string, string> = body === undefined ? {} : { 'content-type': 'text/plain' };
      const reply = await this.transport.exchange(url, { ...type, ...headers }, body).catch((error: unknown) => {
        if (error instanceof HttpError && error.timedOut) this.timeouts.set(service, timeouts() + 1);
        log({ error: this.keyring.conceal(messageOf(error)) });
        throw error;
      });
      this.timeouts.delete(service);
      log({ status: reply.status, bytes: reply.bytes.length });
      const wait_ms = PASSING.includes(reply.status) ? retryAfter_ms(reply) : 0;
      if (wait_ms > LONGEST_WAIT_MS)
        throw new HttpError(`HTTP ${reply.status}: it asks to wait ${Math.round(wait_ms / 60_000)} min`, {
          status: reply.status,
        });
      host.pause(wait_ms);
      return reply;
    }, this.transport.options.signal);
  }
}

function webAddress(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new HttpError('an address is not plain http:// or https://');
  return url;
}

/** Seconds, or a date by the server's own clock. */
function retryAfter_ms({ header }: Reply): number {
  const text = header('retry-after') ?? '';
  const wait_ms = /^[\d.]+$/.test(text)
    ? 1000 * +text
    : Date.parse(text) - (Date.parse(header('date') ?? '') || Date.now());
  return wait_ms > 0 ? wait_ms : 0;
}

async function accepted({ status, bytes }: Reply, options: HttpOptions): Promise<Uint8Array | undefined> {
  const head = bytes.subarray(0, 2000).toString();
  const isPage = /^\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html|head|body)[\s>]/i.test(head);
  // A server may repeat what it was sent.
  const isPrivate = options.secret || options.login || options.headers;
  const words = isPrivate ? '' : isPage ? (/<title>([^<]*)/i.exec(head)?.[1] ?? '') : head;
  const said = words
    .replace(/[\s\p{C}]+/gu, ' ')
    .trim()
    .slice(0, 160);
  const saying = (text: string) => (said ? `${text}: ${said}` : text);
  if (status === 401 || status === 403) {
    const advice = isPrivate ? 'the credentials were not accepted' : 'it needs credentials for this host';
    throw new HttpError(`HTTP ${status}: ${advice}`, { status });
  }
  if (status >= 300) throw new HttpError(saying(`HTTP ${status}`), { status, passing: PASSING.includes(status) });
  if (isPage) throw new HttpError(saying('it sent a web page in place of data'), { status, passing: true });
  if (bytes.length === 0) return undefined;
  try {
    await options.check?.(bytes);
  } catch (error) {
    throw new HttpError(`its reply cannot be read: ${messageOf(error)}`, { status, passing: true });
  }
  return bytes;
}
