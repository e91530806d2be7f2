import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, data, folder, readCsv } from '../support/files.js';
import { needing } from '../support/needs.js';

const LONG = 900_000;
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const groundline = (home, ...args) => run(home, join(home, 'node_modules/.bin/groundline'), ...args);

function install(source, home = folder({ 'package.json': '{ "type": "module" }' })) {
  run(home, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--omit=optional', source);
  return home;
}

/** A copy of the tracked and new files, since packing builds, and a build would pull dist/ from under other tests. */
function copyOfCheckout() {
  const copy = folder();
  const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const file of files.filter((name) => existsSync(join(ROOT, name)))) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

const homes = {};
let tarball;

beforeAll(() => {
  const copy = copyOfCheckout();
  for (const args of [
    ['init'],
    ['add', '.'],
    ['-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '-m', 'copy'],
  ])
    run(copy, 'git', ...args);
  homes['a git URL'] = install(`git+${pathToFileURL(copy).href}`);
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  run(copy, 'npm', 'pack');
  tarball = join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
  homes['npm pack'] = install(tarball);
}, LONG);

describe.each(['npm pack', 'a git URL'])('installed from %s', (source) => {
  test('the demo recovers its offsets within 15%', () => {
    const rows = [...groundline(homes[source], 'demo').matchAll(/^HN. +(\S+) +(\S+)/gm)];
    expect(rows.map(([, known]) => Number(known))).toEqual([40, -25, -15]);
    for (const [, known, recovered] of rows) expect(Math.abs(Number(recovered) / Number(known) - 1)).toBeLessThan(0.15);
  });

  needing('data')('on real records', () => {
    test("it processes L'Aquila", () => {
      groundline(homes[source], 'run', 'ebasco', data('laquila-2009'), '--out', 'out');
      expect(readCsv(join(homes[source], 'out/components.csv')).map(({ status }) => status)).toEqual(
        Array(30).fill('ok'),
      );
      expect(readdirSync(join(homes[source], 'out/records'))).toHaveLength(10);
    });
  });
});

describe('the packed package', () => {
  test('serves the example institution', { timeout: LONG }, () => {
    const home = folder();
    cpSync(join(ROOT, 'examples/institution'), home, { recursive: true });
    install(tarball, home);
    expect(run(home, 'npm', 'test')).toMatch(/pass 3/);
    run(home, 'npm', 'start');
    expect(readCsv(join(home, 'out/components.csv'))).toMatchObject(Array(3).fill({ status: 'ok', site_gain: '2' }));
    expect(groundline(home, 'verify', 'out', '--plugin', './src/index.mjs', '--inputs', 'records')).toContain(
      'reproduced',
    );
  });

  test('has its manual, and a TypeScript scaffold that builds and runs', () => {
    const home = homes['npm pack'];
    expect(readdirSync(join(home, 'node_modules/groundline/docs'))).toContain('plugins.md');
    groundline(home, 'new', 'plugin', 'typed', '--typescript');
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    run(join(home, 'typed'), process.execPath, tsc, '--typeRoots', join(ROOT, 'node_modules/@types'));
    expect(run(join(home, 'typed'), process.execPath, '--test', 'dist/index.test.js')).toMatch(/pass 1/);
    expect(groundline(home, 'demo', '--pipeline', 'typed/pipeline.yaml')).toContain('with-typed');
  });

  test('has types, which follow from an option schema', () => {
    const source = `import { defineStage, loadPipeline } from 'groundline';
export const hash: string = (await loadPipeline('ebasco')).hash;
export default defineStage({
  name: 'a', version: '1', summary: 'a',
  options: { type: 'object', properties: { gain: { type: 'number', default: 1 } } },
  create: () => ({
    component(component, { options }) {
      // @ts-expect-error There is no such option.
      void options.gian;
      return { ...component, acc: component.acc.map((sample) => sample * options.gain) };
    },
  }),
});`;
    writeFileSync(join(homes['npm pack'], 'stage.ts'), source);
    expect(
      run(
        homes['npm pack'],
        process.execPath,
        join(ROOT, 'node_modules/typescript/bin/tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'nodenext',
        'stage.ts',
      ),
    ).toBe('');
  });
});
