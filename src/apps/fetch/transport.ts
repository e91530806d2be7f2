import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { messageOf } from '../../core/errors.js';
import { VERSION } from '../../core/version.js';
import { Host } from './host.js';

export interface NetworkOptions {
  /** The longest silence of a server. Default 60. */
  readonly timeout_s?: number;
  /** How often a request that failed is sent again. Default 3. */
  readonly retries?: number;
  /** At once, to each host. Default 3. */
  readonly connections?: number;
  /** The largest reply. Default 256. */
  readonly max_reply_mb?: number;
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** @internal */
export interface Reply {
  readonly status: number;
  readonly bytes: Buffer;
  header(name: string): string | undefined;
}

export class HttpError extends Error {
  readonly status?: number;
  /** Asking again may help. */
  readonly passing?: boolean;
  readonly timedOut?: boolean;

  constructor(message: string, facts: Pick<HttpError, 'status' | 'passing' | 'timedOut'> = {}) {
    super(message);
    Object.assign(this, facts);
  }
}

/** A server that drips is given this many time-outs for the whole reply. */
const WHOLE_REPLY = 15;
const CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'no such host',
  ECONNRESET: 'the connection broke off',
  UND_ERR_SOCKET: 'the connection broke off',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the connection broke off',
};

/** Single exchanges, through the proxy that the environment names, limited in time and size. @internal */
export class Transport {
  private readonly hosts = new Map<string, Host>();
  private readonly timeout_ms: number;
  private agent?: Promise<Dispatcher>;

  constructor(readonly options: NetworkOptions) {
    this.timeout_ms = Math.ceil(1000 * (options.timeout_s ?? 60));
  }

  hostOf(url: URL): Host {
    const host = this.hosts.get(url.host) ?? new Host(url.hostname, this.options.connections ?? 3);
    this.hosts.set(url.host, host);
    return host;
  }

  async exchange(url: URL, headers: Record<string, string>, body?: string): Promise<Reply> {
    const { signal, max_reply_mb = 256 } = this.options;
    signal?.throwIfAborted();
    const agent = await (this.agent ??= this.connect());
    // Not AbortSignal.any, which in Node 20 keeps something of each request for as long as `signal` lives.
    const stopper = new AbortController();
    const stop = () => stopper.abort();
    const deadline = setTimeout(stop, WHOLE_REPLY * this.timeout_ms);
    signal?.addEventListener('abort', stop);
    const tooLarge = new HttpError(`the reply is over the limit of ${max_reply_mb} MiB`);
    const maxOutputLength = Math.ceil(max_reply_mb * 2 ** 20);
    try {
      const reply = await agent.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method: body === undefined ? 'GET' : 'POST',
        headers: { 'user-agent': `groundline/${VERSION}`, 'accept-encoding': 'gzip', ...headers },
        body,
        signal: stopper.signal,
        headersTimeout: this.timeout_ms,
        bodyTimeout: this.timeout_ms,
      });
      const header = (name: string) => [reply.headers[name] ?? []].flat().join(', ') || undefined;
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of reply.body as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > maxOutputLength) throw tooLarge;
        chunks.push(chunk);
      }
      const sent = Buffer.concat(chunks);
      const isPacked = size > 0 && /gzip/i.test(header('content-encoding') ?? '');
      const bytes = isPacked ? await promisify(gunzip)(sent, { maxOutputLength }) : sent;
      return { status: reply.statusCode, bytes, header };
    } catch (error) {
      signal?.throwIfAborted();
      const code = String((error as NodeJS.ErrnoException).code);
      if (error === tooLarge || code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge;
      const timedOut = stopper.signal.aborted || code.endsWith('_TIMEOUT');
      const cause = timedOut ? `it timed out (${this.timeout_ms / 1000} s)` : (CAUSES[code] ?? messageOf(error));
      throw new HttpError(cause, { passing: true, timedOut });
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener('abort', stop);
    }
  }

  async close(): Promise<void> {
    await (await this.agent)?.destroy();
  }

  private async connect(): Promise<Dispatcher> {
    const { EnvHttpProxyAgent } = await import('undici');
    // Many proxies open tunnels only for HTTPS.
    return new EnvHttpProxyAgent({ proxyTunnel: false, connect: { timeout: this.timeout_ms } });
  }
}
