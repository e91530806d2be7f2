// The POST requests of FDSN's station and dataselect services.
import type { Http, HttpOptions, RecordSearch, SourceChannel, SourceFile } from '../../core/api.js';
import { fdsnTime, query, statusOf, textOf } from './query.js';

const SHORTEST_NS = 30_000_000_000n;

type Span = Pick<RecordSearch, 'start_ns' | 'end_ns'>;
type Login = HttpOptions['login'];

/** Waveforms with their responses. Each address is the folder of a service. */
export async function downloadFrom(
  services: { readonly station: string; readonly dataselect: string },
  channels: readonly SourceChannel[],
  span: Span,
  http: Http,
): Promise<SourceFile[]> {
  const login = await loginAt(services.dataselect, http);
  const url = `${services.dataselect}${login ? 'queryauth' : 'query'}`;
  const [waveforms, metadata] = await Promise.all([
    post(channels, span, (body) => query(http, url, { body, login })),
    responsesFrom(services.station, channels, span, http),
  ]);
  return [...waveforms.map((bytes) => ({ name: 'waveforms.mseed', bytes })), ...metadata];
}

export async function responsesFrom(
  service: string,
  channels: readonly SourceChannel[],
  span: Span,
  http: Http,
): Promise<SourceFile[]> {
  const replies = await post(channels, span, (lines) =>
    query(http, `${service}query`, { body: `level=response\n${lines}` }),
  );
  return replies.map((bytes) => ({ name: 'stations.xml', bytes }));
}

/** A request that is too large is halved: by channels, and then by time. */
async function post(
  channels: readonly SourceChannel[],
  { start_ns, end_ns }: Span,
  send: (lines: string) => Promise<Uint8Array | undefined>,
): Promise<Uint8Array[]> {
  const lines = channels.map(
    ({ network, station, location, channel }) =>
      `${network} ${station} ${location || '--'} ${channel} ${fdsnTime(start_ns)} ${fdsnTime(end_ns)}\n`,
  );
  try {
    const bytes = await send(lines.join(''));
    return bytes ? [bytes] : [];
  } catch (error) {
    if (statusOf(error) !== 413 || (channels.length === 1 && end_ns - start_ns < SHORTEST_NS)) throw error;
    const [half, middle_ns] = [Math.ceil(channels.length / 2), (start_ns + end_ns) / 2n];
    const [first, second]: [readonly SourceChannel[], Span][] =
      channels.length > 1
        ? [
            [channels.slice(0, half), { start_ns, end_ns }],
            [channels.slice(half), { start_ns, end_ns }],
          ]
        : [
            [channels, { start_ns, end_ns: middle_ns }],
            [channels, { start_ns: middle_ns, end_ns }],
          ];
    return [...(await post(...first, send)), ...(await post(...second, send))];
  }
}

/** By client, which lasts for one event: the logins that EIDA gives for a token expire. */
const exchanged = new WeakMap<Http, Map<string, Promise<Login>>>();

async function loginAt(service: string, http: Http): Promise<Login> {
  const { user, password, token } = http.credentials(service) ?? {};
  if (user !== undefined && password !== undefined) return { user, password };
  if (token === undefined) return undefined;
  const logins = exchanged.get(http) ?? new Map<string, Promise<Login>>();
  const login = logins.get(service) ?? exchange(service, token, http);
  exchanged.set(http, logins.set(service, login));
  return login;
}

async function exchange(service: string, token: string, http: Http): Promise<Login> {
  const reply = await http.request(`${service}auth`, { body: token, secret: true });
  const [, user, password] = /^([^\s:]+):(\S+)$/.exec(reply ? textOf(reply).trim() : '') ?? [];
  if (!user) throw new Error(`${service}auth gave no login for the token`);
  return { user, password };
}
