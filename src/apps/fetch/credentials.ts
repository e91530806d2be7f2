import { dirname, resolve } from 'node:path';
import { parse } from 'yaml';
import { UsageError } from '../../core/errors.js';
import type { Credentials } from '../../core/plugins/source.js';
import { readTextFile } from '../../core/text/file.js';

export const CREDENTIALS_VARIABLE = 'GROUNDLINE_CREDENTIALS';
const FIELDS = ['user', 'password', 'token', 'token_file'];
const MAX_BYTES = 2 ** 20;

/** The user's secrets, each bound to one scheme, host and port. No message quotes what the file holds. */
export class Keyring {
  private readonly byOrigin = new Map<string, Credentials>();

  /** What the file gives for a host wins over the environment. */
  constructor(file?: string) {
    const text = process.env[CREDENTIALS_VARIABLE];
    if (text?.trim()) this.add(text, CREDENTIALS_VARIABLE, '.');
    if (file !== undefined) this.add(readTextFile(file, MAX_BYTES), file, dirname(file));
  }

  find(url: string): Credentials | undefined {
    return URL.canParse(url) ? this.byOrigin.get(new URL(url).origin) : undefined;
  }

  /** For text that a secret may have got into, such as an address with a key in it. */
  conceal(text: string): string {
    return [...this.byOrigin.values()]
      .flatMap(({ password, token }) => [password || [], token || []].flat())
      .flatMap((secret) => [secret, encodeURIComponent(secret)])
      .reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  }

  private add(text: string, where: string, folder: string): void {
    const fault = (what: string) =>
      new UsageError(`${where}: ${what}; expected for each host either user and password, or token, or token_file`);
    let hosts: unknown;
    try {
      // Every value is text: a password may look like a number.
      hosts = parse(text, { schema: 'failsafe', logLevel: 'error' });
    } catch (error) {
      throw fault(`line ${(error as { linePos?: { line: number }[] }).linePos?.[0].line ?? 1} is not valid YAML`);
    }
    if (!isMap(hosts)) throw fault('it names no host');
    for (const [i, [host, entry]] of Object.entries(hosts).entries()) {
      const url = host.includes('://') ? host : `https://${host}`;
      if (!/^https?:/i.test(url) || !URL.canParse(url)) throw fault(`entry ${i + 1} does not start with a host`);
      if (
        !isMap(entry) ||
        !Object.entries(entry).every(([name, one]) => FIELDS.includes(name) && typeof one === 'string')
      )
        throw fault(`entry ${i + 1} has an unknown field`);
      const { user, password, token, token_file } = entry as Record<string, string | undefined>;
      if (!(user && password) && !token && !token_file) throw fault(`entry ${i + 1} is not complete`);
      const filed = token_file && readTextFile(resolve(folder, token_file), MAX_BYTES);
      this.byOrigin.set(new URL(url).origin, { user, password, token: (filed ?? token)?.trim() });
    }
  }
}

const isMap = (value: unknown): value is object => typeof value === 'object' && value !== null && !Array.isArray(value);
