import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe } from 'vitest';
import { data } from './files.js';

const PYTHON = '/usr/bin/python3';
export const PEERS_PYTHON = join(
  process.env.GROUNDLINE_PEERS ?? join(homedir(), '.cache/groundline/peers'),
  'bin/python',
);
export const OPENSEES_PYTHON = join(homedir(), '.cache/groundline/opensees/bin/python');
const runs = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

const NEEDS = {
  data: ['the reference data in ../shared', () => existsSync(data())],
  python: [
    "Debian's python3-numpy, -scipy, -h5py, -lxml, -jsonschema and -pandas",
    () =>
      runs(
        PYTHON,
        '-c',
        'import importlib.util as u; assert all(map(u.find_spec, "numpy scipy h5py lxml jsonschema pandas".split()))',
      ),
  ],
  obspy: ["conda-forge's ObsPy and pyasdf, as .ci/run installs them", () => existsSync(PEERS_PYTHON)],
  opensees: ["conda-forge's OpenSees, as .ci/run installs it", () => existsSync(OPENSEES_PYTHON)],
  firefox: ["Debian's firefox-esr", () => runs('firefox-esr', '--version')],
  ssh: ["OpenSSH's ssh-keygen", () => !spawnSync('ssh-keygen', ['-?']).error],
  chromium: ["Debian's chromium", () => runs('chromium', '--version')],
  redis: ["Debian's redis-server", () => runs('redis-server', '--version')],
} as const;

/** `describe`, for tests that need something outside the checkout. Without it they say so, and skip. */
export function needing(...needs: (keyof typeof NEEDS)[]) {
  const missing = needs.filter((need) => !NEEDS[need][1]()).map((need) => NEEDS[need][0]);
  return (title: string, body: () => void) => {
    if (missing.length === 0) return describe(title, body);
    console.warn(`skipped "${title}": needs ${missing.join(' and ')}`);
    return describe(title, (test) => test.skip(`needs ${missing.join(' and ')}`));
  };
}

/** Runs Python with `given` bound to the input, and returns what the script assigns to `result`. */
export function python(script: string, input: unknown = null, interpreter = PYTHON) {
  const program = `import json, sys\ngiven = json.load(sys.stdin)\n${script}\nprint(json.dumps(result, default=lambda x: x.tolist()))`;
  const text = JSON.stringify(input, (_, value) => (value instanceof Float64Array ? [...value] : value));
  return JSON.parse(execFileSync(interpreter, ['-c', program], { input: text, encoding: 'utf8', maxBuffer: 2 ** 30 }));
}
