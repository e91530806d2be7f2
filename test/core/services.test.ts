import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { groundline } from '../support/engine.js';
import { folder, readCsv } from '../support/files.js';
import { esmStation } from '../support/synthetic.js';

const service = (name, provides, create, needs = []) =>
  `{ kind: 'service', name: '${name}', version: '1', summary: 'x', provides: '${provides}', needs: ${JSON.stringify(needs)}, create: ${create} }`;
const GAIN = `{ kind: 'stage', name: 'gain', version: '1', summary: 'x', needs: ['gains'], create: async ({ gains }) => ({
  recording: async (one) => ({ ...one, measures: { gain: { value: await gains.of(one.station.code), unit: '' } } }) }) }`;

function project(plugins, rest = 'steps: [{ use: gain }]', more = {}) {
  const home = folder({
    ...Object.fromEntries(Object.entries(esmStation()).map(([name, text]) => [`in/${name}`, text])),
    ...Object.fromEntries(
      Object.entries(esmStation()).map(([name, text]) => [
        `in/two.${name}`,
        text.replace(/STATION_CODE: \w+/, 'STATION_CODE: TWO'),
      ]),
    ),
    'p.mjs': `import { appendFileSync, readFileSync } from 'node:fs';\nconst tell = (word) => appendFileSync('told', word + '\\n');\nexport default [${plugins.join()}];`,
    'p.yaml': `plugins: [./p.mjs]\nwrite: [{ use: asdf }]\n${rest}`,
    ...more,
  });
  const told = (word) =>
    readFileSync(join(home, 'told'), 'utf8')
      .split('\n')
      .filter((line) => line === word).length;
  return {
    home,
    told,
    run: (...args) => groundline(args, home),
    gain: () => readCsv(join(home, 'out/components.csv'))[0].gain,
  };
}
const RUN = ['run', 'p.yaml', 'in', '--out', 'out'];

describe('a service', () => {
  const timed = service(
    'timed',
    'gains',
    `async () => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    const timer = setInterval(() => {}, 1000);
    tell('open');
    return new (class { #gain = 2; of() { return this.#gain; } async close() { await null; clearInterval(timer); tell('close'); } })();
  }`,
  );

  test.each([
    ['a run', RUN, 0, 1],
    ['a run with two workers', [...RUN, '--jobs', '2'], 0, undefined],
    ['a run that is refused', ['run', 'p.yaml', 'absent', '--out', 'out'], 2, 1],
    ['validate', ['validate', 'p.yaml'], 0, 1],
  ])('may start late, and is closed after %s', (_, args, status, opened) => {
    const { run, told } = project([timed, GAIN]);
    expect(run(...args).status).toBe(status);
    if (opened) expect(told('open')).toBe(opened);
    else expect(told('open')).toBeGreaterThan(1);
    expect(told('close')).toBe(told('open'));
  });

  test('is closed when another cannot start, and after verify', () => {
    const broken = project([
      timed,
      service('broken', 'other', "async () => { throw new Error('no database'); }"),
      GAIN,
    ]);
    expect(broken.run(...RUN)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"broken" could not start: no database'),
    });
    expect(broken.told('close')).toBe(1);
    const { run, told } = project([timed, GAIN]);
    run(...RUN);
    expect([run('verify', 'out', '--plugin', './p.mjs').status, told('close')]).toEqual([0, 2]);
  });

  test('can wrap the default that it replaces', () => {
    const store = service(
      'copies',
      'store',
      '({ store }) => ({ ...store, write: (path, content) => (tell(path), store.write(path, content)) })',
      ['store'],
    );
    const { run, told } = project([store], 'steps: []');
    expect([run(...RUN).status, told('components.csv')]).toEqual([0, 1]);
    expect([run('verify', 'out', '--plugin', './p.mjs').status, told('components.csv')]).toEqual([0, 1]);
  });

  test('in a cycle is named', () => {
    const { run } = project(
      [service('a', 'x', '() => ({})', ['y']), service('b', 'y', '() => ({})', ['x'])],
      'steps: []',
    );
    expect(run('validate', 'p.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cycle: a -> b -> a'),
    });
  });

  test('is one of two, which the pipeline picks', () => {
    const both = [
      service('low', 'gains', '() => ({ of: () => 1 })'),
      service('high', 'gains', '() => ({ of: () => 9 })'),
      GAIN,
    ];
    expect(project(both).run(...RUN)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('name just one of them'),
    });
    const { run, gain } = project(both, 'services: { high: {} }\nsteps: [{ use: gain }]', {
      'q.yaml': 'extends: ./p.yaml\nservices: { low: {} }',
    });
    expect([run(...RUN).status, gain()]).toEqual([0, '9']);
    expect([run(...RUN.with(1, 'q.yaml'), '--force').status, gain()]).toEqual([0, '1']);
  });

  test('has its answers in the trail, so that verify can blame it', () => {
    const table = service('table', 'gains', "() => ({ of: async () => Number(readFileSync('gain.txt', 'utf8')) })");
    const { home, run } = project([table, GAIN], undefined, { 'gain.txt': '2' });
    run(...RUN);
    writeFileSync(join(home, 'gain.txt'), '3');
    expect(run('verify', 'out', '--plugin', './p.mjs')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/the service gains answers otherwise.*\(intact, not reproduced\)/),
    });
  });
});

describe('an npm package', () => {
  const manifest = (name, more = {}) =>
    JSON.stringify({ name, version: '1.2.3', type: 'module', exports: './index.js', ...more });
  const files = {
    'node_modules/@acme/chain/package.json': manifest('@acme/chain'),
    'node_modules/@acme/chain/pipeline.yaml': 'plugins: [./index.js]\nsteps: [{ use: acme }]\nwrite: [{ use: asdf }]',
    'node_modules/@acme/chain/index.js': `import { peak } from 'groundline/signal';\nimport { withMotion } from 'groundline/toolkit';\nimport factor from 'factors';
export default { kind: 'stage', name: 'acme', version: '1', summary: 'x', create: () => ({ component: (c) => ({ ...c, measures: { gain: { value: factor * Math.sign(peak(withMotion(c).vel)), unit: '' } } }) }) };`,
    'node_modules/factors/package.json': manifest('factors', { dependencies: { deep: '1' } }),
    'node_modules/factors/index.js': "export { default } from 'deep';",
    'node_modules/deep/package.json': manifest('deep'),
    'node_modules/deep/index.js': 'export default 4;',
    'p.yaml': "extends: '@acme/chain'",
  };

  test('gives a pipeline to extend; its version and all that it imports are recorded', () => {
    const { home, run, gain } = project([], '', files);
    expect([run(...RUN).stderr, gain()]).toEqual([expect.stringContaining('6 components ok'), '4']);
    expect(run('audit', 'out/records/XX.SYN..HN.TEST.h5').stdout).toMatch(
      /package @acme\/chain 1.2.3\s+imports deep 1.2.3.*\s+imports factors/,
    );
    run('lock', 'p.yaml');
    expect(run('verify', 'out', '--plugin', '@acme/chain').status).toBe(0);
    writeFileSync(join(home, 'node_modules/deep/index.js'), 'export default 5;');
    expect(run('validate', 'p.yaml', '--locked')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('it imports deep, which has changed'),
    });
    expect(run(...RUN).stderr).toContain('different pipeline');
    expect(run('verify', 'out', '--plugin', './node_modules/@acme/chain/index.js')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('it imports deep'),
    });
  });
});
