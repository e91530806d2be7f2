import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll } from 'vitest';
import { CLI } from '../support/engine.js';
import { folder } from '../support/files.js';
import { esmText, shaking } from '../support/synthetic.js';

export const idOf = (n: number) => `XX.S${n}..HN.TEST`;

/** The files of short synthetic recordings, at stations S0, S1 and so on. */
export function stations(count: number, channels = ['HNE', 'HNN', 'HNZ']) {
  const file = (n: number, channel: string, i: number) => {
    const samples = Array.from(shaking(1 + ((3 * n + i) % 40), 2000, 0.02), (x) => x.toFixed(4));
    return [
      `S${n}.${channel}.asc`,
      esmText(samples, { STATION_CODE: `S${n}`, STREAM: channel, SAMPLING_INTERVAL_S: 0.02 }),
    ];
  };
  return Object.fromEntries(
    Array.from({ length: count }, (_, n) => channels.map((channel, i) => file(n, channel, i))).flat(),
  );
}

/** Everything in a folder but run.json and the notes of this machine's paths, hidden and empty folders too, with the hash of each file. */
export function contents(out: string) {
  const hashOf = (path: string) => {
    // A receipt tells why its record was last made again, which depends on the folder's past.
    const isReceipt = /receipts?(\/.*)?\.json$/.test(path);
    const content = isReceipt ? readFileSync(path, 'utf8').replace(/,"cause":"[^"]*"/, '') : readFileSync(path);
    return createHash('sha256').update(content).digest('hex');
  };
  return Object.fromEntries(
    readdirSync(out, { recursive: true, withFileTypes: true })
      .map((entry) => ({ entry, path: join(entry.parentPath, entry.name) }))
      .filter(({ entry, path }) => entry.name !== 'run.json' && !/\.groundline\/(cache|given)/.test(path))
      .map(({ entry, path }) => [relative(out, path), entry.isFile() ? hashOf(path) : 'folder']),
  );
}

export const runFile = (out: string) => JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));
export const newOut = () => join(folder(), 'out');

/** A pipeline of one third-party stage. In `body`, `code` is the station's; the step's option `gain` does nothing. */
export function pipelineWith(body: string, write = '[{ use: asdf }]') {
  const home = folder({
    'mine.mjs': `import * as fs from 'node:fs';
      import { isMainThread } from 'node:worker_threads';
      export default { kind: 'stage', name: 'mine', version: '1', summary: 'x', needs: ['log'],
        options: { type: 'object', properties: { gain: { type: 'number', default: 1 } } },
        create: ({ log }) => ({ async recording(recording) { const { code } = recording.station; ${body}; return recording; } }) };`,
    'p.yaml': `plugins: [./mine.mjs]\nsteps: [{ use: mine }]\nwrite: ${write}`,
  });
  return { home, pipeline: join(home, 'p.yaml'), plugin: join(home, 'mine.mjs') };
}

const children = new Set<ReturnType<typeof spawn>>();
afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

/** A process that is ended, at the latest, with the test file. */
export function background(command: string, args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const child = spawn(command, args, options);
  children.add(child);
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (text += chunk));
  let hasEnded = false;
  child.on('close', () => (hasEnded = true));
  const ended = once(child, 'close').then(([status]) => status as number | null);
  return {
    ended,
    text: () => text,
    kill: (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), ended),
    /** Waits until its output has matched this often. */
    async says(pattern: RegExp, times = 1) {
      while ((text.match(new RegExp(pattern, 'g')) ?? []).length < times) {
        if (hasEnded) throw new Error(`it ended without saying ${pattern}:\n${text}`);
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
    },
  };
}

export const start = (args: string[], options = {}) => background(process.execPath, [CLI, ...args], options);

/** The lines of `--log json`. */
export const events = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
