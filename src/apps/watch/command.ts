import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { fileFault } from '../../core/text/file.js';
import { CREDENTIALS_VARIABLE } from '../fetch/credentials.js';

const LONGEST_MS = 30 * 60_000;
const KEPT_CHARACTERS = 2000;

/** Runs the user's command, with no shell. The id replaces `{id}`, or else comes last. Returns the end of its output. */
export function runCommand(
  [program, ...args]: readonly string[],
  { id, change, out }: { id: string; change: 'updated' | 'withdrawn'; out: string },
  signal?: AbortSignal,
): Promise<string> {
  const filled = args.some((arg) => arg.includes('{id}'))
    ? args.map((arg) => arg.replaceAll('{id}', id))
    : [...args, id];
  const child = spawn(program, filled, {
    env: { ...process.env, [CREDENTIALS_VARIABLE]: undefined, GROUNDLINE_CHANGE: change, GROUNDLINE_OUT: resolve(out) },
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
  });
  let output = '';
  const pipes = [child.stdout, child.stderr];
  for (const pipe of pipes)
    pipe.setEncoding('utf8').on('data', (text) => (output = (output + text).slice(-KEPT_CHARACTERS)));
  const deadline = setTimeout(() => child.kill('SIGKILL'), LONGEST_MS);
  // What the command leaves running may hold its pipes open.
  child.on('exit', () => setTimeout(() => pipes.forEach((pipe) => pipe.destroy()), 1000).unref());
  return new Promise<string>((done, fail) => {
    child.on('error', (error) => fail(new Error(`the command ${program} could not run: ${fileFault(error)}`)));
    child.on('close', (code, killer) =>
      code === 0
        ? done(output.trim())
        : fail(new Error(`the command ${program} ended with ${killer ?? code}: ${output.trim()}`)),
    );
  }).finally(() => clearTimeout(deadline));
}
