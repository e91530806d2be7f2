import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256OfFile } from '../../src/ingest/blocks.js';
import { folder } from './files.js';

/** A new key, and a list of allowed signers that holds it. */
export function newKey(signer = 'archive@example.org') {
  const home = folder();
  const [key, signers] = [join(home, 'key'), join(home, 'signers')];
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', signer, '-f', key]);
  writeFileSync(signers, `${signer} ${readFileSync(`${key}.pub`, 'utf8')}`);
  return { key, signers };
}

/** Of every file in a folder, by path. */
export function digestsIn(path: string): Record<string, string> {
  const files = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((file) =>
    statSync(join(path, file)).isFile(),
  );
  return Object.fromEntries(files.map((file) => [file, sha256OfFile(join(path, file))]));
}
