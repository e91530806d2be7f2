import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { UsageError } from '../../core/errors.js';
import type { Log } from '../../core/plugins/services.js';
import { readTextFile } from '../../core/text/file.js';
import { SIGNATURE, SUMS } from './layout.js';

// OpenSSH does all the cryptography, so that passphrases, agents and hardware keys work.

const NAMESPACE = ['-n', 'groundline'];
const KEY = /(^|\s)(ssh|ecdsa|sk)-[\w@.-]+\s+AAAA\S+/;

/** Who vouches for a release. */
export interface Signature {
  /** `unchecked` is a sound signature whose key was held to no list of signers. */
  readonly status: 'trusted' | 'unchecked' | 'unknown-key' | 'broken' | 'missing';
  /** The name that the list of signers gives the key. */
  readonly signer?: string;
  /** The key's fingerprint. */
  readonly key?: string;
  readonly detail: string;
}

export const isSound = ({ status }: Pick<Signature, 'status'>): boolean =>
  status === 'trusted' || status === 'unchecked';

/** Writes the signature beside the folder's list of files. */
export async function sign(folder: string, key: string, log?: Log): Promise<void> {
  const { isOk, errors } = await sshKeygen(['sign', '-f', resolve(key), ...NAMESPACE, resolve(folder, SUMS)], { log });
  if (!isOk || !existsSync(join(folder, SIGNATURE)))
    throw new Error(`ssh-keygen could not sign with ${key}: ${errors}`);
}

/** `signers` is a file in the format of OpenSSH's allowed signers, or a public key. */
export async function signatureOf(folder: string, signers?: string): Promise<Signature> {
  const allowed = signers === undefined ? undefined : allowedIn(signers);
  if (!existsSync(join(folder, SIGNATURE)))
    return { status: 'missing', detail: `it is not signed: the signature ${SIGNATURE} is missing` };
  const [signature, input] = [['-s', resolve(folder, SIGNATURE)], readFileSync(join(folder, SUMS))];
  const sound = await sshKeygen(['check-novalidate', ...NAMESPACE, ...signature], { input });
  if (!sound.isOk)
    return {
      status: 'broken',
      detail: `bad signature: ${SUMS} or ${SIGNATURE} was altered after signing (${sound.errors})`,
    };
  const key = /SHA256:\S+/.exec(sound.output)?.[0];
  if (allowed === undefined)
    return { status: 'unchecked', key, detail: `signed by the key ${key}; give --signers to check whose that is` };

  const scratch = mkdtempSync(join(tmpdir(), 'groundline-'));
  try {
    const list = ['-f', join(scratch, 'signers')];
    writeFileSync(list[1], allowed);
    const { output, errors } = await sshKeygen(['find-principals', ...list, ...signature]);
    let refusal = /expired|not yet valid/.test(errors) ? errors : '';
    for (const signer of output.split(/\r?\n/).filter(Boolean)) {
      const checked = await sshKeygen(['verify', ...list, '-I', signer, ...NAMESPACE, ...signature], { input });
      if (checked.isOk) return { status: 'trusted', signer, key, detail: `signed by ${signer} with the key ${key}` };
      refusal = checked.errors;
    }
    const why = refusal ? `does not allow here (${refusal.replaceAll(list[1], 'line')})` : 'does not list';
    return { status: 'unknown-key', key, detail: `unknown key: it was signed by ${key}, which ${signers} ${why}` };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The file as OpenSSH wants it, however it was saved. A bare public key goes by its comment. */
function allowedIn(path: string): string {
  const lines = readTextFile(path, 2 ** 24)
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  if (!lines.some((line) => !line.startsWith('#') && KEY.test(line)))
    throw new UsageError(`${path} lists no public key; expected lines such as "name@example.org ssh-ed25519 AAAA..."`);
  const named = (line: string) => (KEY.exec(line)?.index === 0 ? `${line.split(/\s+/)[2] ?? 'unnamed'} ${line}` : line);
  return `${lines.map(named).join('\n')}\n`;
}

function sshKeygen(args: readonly string[], { input, log }: { input?: Buffer; log?: Log } = {}) {
  return new Promise<{ isOk: boolean; output: string; errors: string }>((done, fail) => {
    // It asks for a passphrase only if its input is the terminal.
    const child = spawn('ssh-keygen', ['-Y', ...args], { stdio: [input ? 'pipe' : 'inherit', 'pipe', 'pipe'] });
    let [output, errors] = ['', ''];
    child.stdout?.on('data', (text: Buffer) => (output += text));
    child.stderr?.on('data', (text: Buffer) => {
      errors += text;
      if (text.includes('user presence')) log?.info(String(text).trim());
    });
    // It stops reading at a damaged signature.
    child.stdin?.on('error', () => {}).end(input);
    child.on('error', (cause) =>
      fail(new UsageError('signatures need ssh-keygen, of OpenSSH 8.2 or later', { cause })),
    );
    child.on('close', (code) => {
      const lines = errors.split(/\r?\n/).filter((line) => line.trim() && !/^(Signing file|@)/.test(line));
      done({ isOk: code === 0, output, errors: lines.join('; ') });
    });
  });
}
