import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';

// The digests are of every bit, and another Node may round sines differently.
test.runIf(process.versions.node.startsWith('20.'))('every version keeps its golden digest (on Node 20)', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/golden.mjs', '--check'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
});
