// What the FDSN web services (specification 1.1) have in common.
import { formatTime, type Http, type HttpOptions } from '../../core/api.js';

export type Parameters = Readonly<Record<string, string | number | bigint | undefined>>;

export const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
export const statusOf = (error: unknown) => (error as { status?: number } | undefined)?.status;

/** No zone, and microseconds at most. */
export const fdsnTime = (time_ns: bigint) => formatTime(time_ns).slice(0, -1).slice(0, 26);

/** The folder of one service. `base` may end in `/fdsnws`, or be the address of any service there. */
export function serviceAt(base: string, service: 'event' | 'station' | 'dataselect'): string {
  return `${base.replace(/\/fdsnws(\/.*)?$|\/+$/, '')}/fdsnws/${service}/1/`;
}

/** A bigint is a time. Numbers may have no exponent. */
export function withParameters(url: string, parameters: Parameters): string {
  const pairs = Object.entries(parameters).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const text =
      typeof value === 'bigint' ? fdsnTime(value) : typeof value === 'number' ? String(+value.toFixed(5)) : value;
    return `${name}=${encodeURIComponent(text).replace(/%2C|%3A/g, decodeURIComponent)}`;
  });
  return `${url}?${pairs.join('&')}`;
}

/** Undefined if there are no data. Some centres say so with 404, which a wrong address gives too. */
export async function query(http: Http, url: string, options?: HttpOptions): Promise<Uint8Array | undefined> {
  try {
    return await http.request(url, options);
  } catch (error) {
    if (statusOf(error) !== 404) throw error;
    if (/Error 404|no data/i.test(String(error))) return undefined;
    if (await http.request(new URL('version', url).href).catch(() => undefined)) return undefined;
    throw error;
  }
}

/** A list, of which a reply that `parse` refuses is asked for again. */
export async function queryList<T>(
  http: Http,
  url: string,
  parse: (bytes: Uint8Array) => T[] | Promise<T[]>,
): Promise<T[]> {
  let list: T[] = [];
  await query(http, url, { check: async (bytes) => (list = await parse(bytes)) });
  return list;
}

/** Whether a code fits a pattern with `*` and `?`. It does not backtrack, since a routing reply chooses the pattern. */
export function fits(code: string, pattern: string): boolean {
  let reached = [0];
  for (const mark of pattern) {
    if (reached.length === 0) break;
    reached =
      mark === '*'
        ? Array.from({ length: code.length + 1 - reached[0] }, (_, i) => reached[0] + i)
        : reached.filter((at) => at < code.length && (mark === '?' || mark === code[at])).map((at) => at + 1);
  }
  return reached.includes(code.length);
}
