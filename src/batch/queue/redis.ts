import type * as BullMQ from 'bullmq';
import type { Redis } from 'ioredis';
import { UsageError, messageOf } from '../../core/errors.js';
import type { Log } from '../../core/plugins/services.js';

export interface Connection {
  readonly bullmq: typeof BullMQ;
  readonly redis: Redis;
  /** Without the user and the password. */
  readonly address: string;
  /** Logs a fault of the queue, unless the cause is a lost connection, which is logged once. */
  report(error: unknown): void;
}

const CONNECT_MS = 5000;
const OLDEST_REDIS = 5;

/** No message from here holds the address as it was typed, nor a cause that might: both can hold a password. */
export async function connect(text: string, log: Log): Promise<Connection> {
  const { address, ...server } = parse(text);
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(() => {
    throw new UsageError(
      '--queue needs two optional packages; run "npm install bullmq ioredis" where groundline is installed',
    );
  });
  const redis = new Redis({
    ...server,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => Math.min(200 * tries, 2000),
  });
  const describe = (error: unknown) => {
    const message = messageOf(error) || String((error as NodeJS.ErrnoException).code);
    return server.password ? message.replaceAll(server.password, '***') : message;
  };
  const fault = await new Promise<string | undefined>((resolve) => {
    let last = 'it does not answer';
    const timer = setTimeout(() => resolve(last), CONNECT_MS);
    const end = (reason?: string) => (clearTimeout(timer), resolve(reason));
    redis.once('ready', () => end());
    // A server that is just starting is worth a wait. One that says no is not.
    redis.on('error', (error) => (error.name === 'ReplyError' ? end(describe(error)) : (last = describe(error))));
  });
  if (fault !== undefined) {
    redis.disconnect();
    throw new Error(`cannot use the queue at ${address}: ${fault}`);
  }

  await reportEviction(redis, address, log);

  let isDown = false;
  redis.on('reconnecting', () => {
    if (!isDown) log.warn(`lost the queue at ${address}; waiting for it to return`);
    isDown = true;
  });
  redis.on('ready', () => {
    if (isDown) log.info(`the queue at ${address} is back`);
    isDown = false;
  });
  let last = '';
  const report = (error: unknown) => {
    if (redis.status === 'ready' && last !== describe(error)) log.warn(`queue: ${(last = describe(error))}`);
  };
  return { bullmq, redis, address, report };
}

/** BullMQ would print this by itself, past the log. It is told to skip its checks, so the version is checked here too. */
async function reportEviction(redis: Redis, address: string, log: Log): Promise<void> {
  // A server may keep INFO from its users.
  const info = await redis.info().catch(() => '');
  const [version, policy] = ['redis_version', 'maxmemory_policy'].map(
    (name) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1],
  );
  if (parseInt(version ?? '') < OLDEST_REDIS) {
    redis.disconnect();
    throw new Error(
      `cannot use the queue at ${address}: it is Redis ${version}, and ${OLDEST_REDIS} or later is needed`,
    );
  }
  if (policy && policy !== 'noeviction')
    log.warn(
      `the queue at ${address} may evict jobs when its memory is full (${policy}); set its maxmemory-policy to noeviction`,
    );
}

function parse(text: string) {
  try {
    const url = new URL(text);
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !/^\/?\d*$/.test(url.pathname) || url.search || url.hash)
      throw new Error();
    return {
      address: `${url.protocol}//${url.host}${url.pathname}`,
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env.GROUNDLINE_REDIS_PASSWORD,
      ...(url.protocol === 'rediss:' && { tls: {} }),
    };
  } catch {
    throw new UsageError(
      '--queue: expected redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. Write signs in a password as %XX, or set GROUNDLINE_REDIS_PASSWORD',
    );
  }
}
