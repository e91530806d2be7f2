import { createHash, randomBytes } from 'node:crypto';

const ALGORITHMS: Record<string, string | undefined> = { MD5: 'md5', 'SHA-256': 'sha256' };

/** Answers a digest challenge (RFC 7616). Undefined for any other: Basic would give the password away. */
export function answerDigest(
  challenge: string,
  { user, password }: { user: string; password: string },
  method: string,
  uri: string,
  cnonce = randomBytes(16).toString('hex'),
): string | undefined {
  const text = /\bDigest\s(.*)/is.exec(challenge)?.[1] ?? '';
  // Reversed, so that the first of several challenges wins.
  const pairs = [...text.matchAll(/(\w+)=(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g)].reverse();
  const fields = new Map(
    pairs.map(([, name, quoted, bare]) => [name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare]),
  );
  const [realm, nonce, opaque, qop] = ['realm', 'nonce', 'opaque', 'qop'].map((name) => fields.get(name));
  const algorithm = fields.get('algorithm') ?? 'MD5';
  const hashName = ALGORITHMS[algorithm.toUpperCase()];
  if (!hashName || realm === undefined || !nonce || (qop && !qop.split(/[\s,]+/).includes('auth'))) return undefined;

  const hash = (...parts: string[]) => createHash(hashName).update(parts.join(':')).digest('hex');
  const count = '00000001';
  const response = hash(hash(user, realm, password), nonce, ...(qop ? [count, cnonce, 'auth'] : []), hash(method, uri));
  const quoted = Object.entries({ username: user, realm, nonce, uri, response, opaque, cnonce: qop && cnonce })
    .filter((pair): pair is [string, string] => pair[1] !== undefined)
    .map(([name, value]) => `${name}="${value.replace(/["\\]/g, '\\$&')}"`);
  return `Digest ${[...quoted, `algorithm=${algorithm}`, ...(qop ? ['qop=auth', `nc=${count}`] : [])].join(', ')}`;
}
