import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/engine.js';
import { ROOT, data, folder } from '../support/files.js';
import { needing } from '../support/needs.js';

const TUTORIALS = join(ROOT, 'docs/tutorials');

// fetch.md needs a stand-in centre: see test/apps/fetch/tutorial.test.ts.
for (const page of readdirSync(TUTORIALS).filter((name) => name !== 'fetch.md')) {
  const script = [...readFileSync(join(TUTORIALS, page), 'utf8').matchAll(/^```sh\n([^]*?)^```/gm)]
    .map(([, commands]) => commands)
    .join('');
  const needs = [
    ...(script.includes('$DATA') ? ['data' as const] : []),
    ...(script.includes('ssh-keygen') ? ['ssh' as const] : []),
  ];
  needing(...needs)(`the tutorial ${page}`, () => {
    test('runs as it is written, outside the checkout', () => {
      const bin = folder();
      symlinkSync(CLI, join(bin, 'groundline'));
      const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}`, DATA: data() };
      const { status, stderr } = spawnSync('bash', ['-exc', script], { cwd: folder(), env, encoding: 'utf8' });
      expect(script).toContain('groundline ');
      expect(status, stderr).toBe(0);
    });
  });
}
