import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, folder } from './files.js';

/** What commit 40073b6 stored. Its README tells how. */
export const FIRST_RELEASE = join(ROOT, 'test/fixtures/40073b6');
export const RUNS: Record<string, { pipeline: string[]; inputs: string[] }> = JSON.parse(
  readFileSync(join(FIRST_RELEASE, 'runs.json'), 'utf8'),
);

/** A copy of those fixtures, with these runs unpacked in `runs/`. */
export function firstRelease(...runs: string[]) {
  const home = folder();
  cpSync(FIRST_RELEASE, home, { recursive: true, filter: (path) => !path.endsWith('.gz') });
  execFileSync('tar', ['-xzf', join(FIRST_RELEASE, 'runs.tar.gz'), ...runs.map((name) => `runs/${name}`)], {
    cwd: home,
  });
  return home;
}

/** The command that made a run. */
export function commandOf(name: string, out = `runs/${name}`) {
  return ['run', ...RUNS[name].pipeline, ...RUNS[name].inputs, '--event', 'event.yaml', '--out', out];
}
