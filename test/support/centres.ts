import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { fetchRecords, type FetchOptions } from '../../src/apps/fetch/fetch.js';
import { folder } from './files.js';
import { RIDGECREST, ridgecrest, standIn } from './stand-in.mjs';

// No request of a test may leave this machine, nor carry its user's secrets.
for (const name of Object.keys(process.env))
  if (/_proxy$|^GROUNDLINE_CREDENTIALS$/i.test(name)) delete process.env[name];

/** A stand-in with these of Ridgecrest's stations, for the length of one test. */
export async function centreWith(codes: string[], settings = {}) {
  const centre = await standIn({ stations: codes.map((code) => ridgecrest(code)), ...settings });
  onTestFinished(centre.close);
  return centre;
}

/** Fetches Ridgecrest in this process, without retries unless they are asked for. */
export async function fetchFrom(from: string[], options: Partial<FetchOptions> = {}) {
  const out = options.out ?? folder();
  const summary = await fetchRecords({ from, events: [RIDGECREST.id], retries: 0, ...options, out });
  return { ...summary.events[0], summary, out };
}

/** Starts a program without blocking this process, in which the stand-ins run. */
export function start(program: string, args: string[], options: { cwd?: string; env?: object } = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...options.env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (output[name] += text));
  const ended = new Promise<typeof output & { status: number | null }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, ended };
}

export const filesIn = (path: string) =>
  (readdirSync(path, { recursive: true }) as string[]).filter((name) => statSync(join(path, name)).isFile()).sort();

/** Of every file that is not hidden. */
export function hashesIn(path: string) {
  const hash = (name: string) =>
    createHash('sha256')
      .update(readFileSync(join(path, name)))
      .digest('hex');
  return Object.fromEntries(
    filesIn(path).flatMap((name) => (name.includes('.groundline') ? [] : [[name, hash(name)]])),
  );
}
