import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLI, groundline, runFiles } from '../support/engine.js';
import { folder, readCsv } from '../support/files.js';
import { contents, events, idOf, newOut, pipelineWith, runFile, start, stations } from './support.js';

const reasons = (out: string) =>
  Object.fromEntries(
    readCsv(join(out, 'components.csv')).map(({ station, record, reason }) => [station || record, reason]),
  );
const state = (out: string) =>
  readdirSync(join(out, '.groundline'))
    .filter((name) => name !== 'cache')
    .sort();
const CLEAN = ['folder.json', 'receipts'];

describe('the same bytes', () => {
  let home: string;
  let whole: object;
  beforeAll(() => {
    home = folder({ ...stations(28), empty: '' });
    const out = newOut();
    groundline(['run', 'ebasco', home, '--out', out, '--jobs', '1']);
    expect(runFile(out).counts).toMatchObject({ recordings: 28, failed: 1 });
    whole = contents(out);
  });

  test('come from two jobs as from one, with the time of each step', () => {
    const out = newOut();
    const log = events(groundline(['run', 'ebasco', home, '--out', out, '--jobs', '2', '--log', 'json']).stderr);
    expect(contents(out)).toEqual(whole);
    expect(log[0]).toMatchObject({ event: 'start', recordings: 28, threads: 2 });
    expect(log[28]).toMatchObject({ event: 'recording', done: 28, total: 28, left_s: 0, per_s: expect.any(Number) });
    expect(log.slice(29)).toMatchObject([{ event: 'unreadable' }, { event: 'end', recordings: 28, failed: 1 }]);
    expect(Object.keys(runFile(out).times_s.work)).toEqual(
      expect.arrayContaining(['read', 'step ebasco', 'write asdf']),
    );
  });

  test('come from a run that is killed again and again', async () => {
    const out = newOut();
    const args = ['run', 'ebasco', home, '--out', out, '--jobs', '2', '--log', 'json'];
    const moments: [RegExp, number][] = [
      [/"start"/, 1],
      ...[1, 3, 2, 4].map((n) => [/"unchanged":false/, n] as [RegExp, number]),
      [/"done":28/, 1],
    ];
    for (const [pattern, times] of moments) {
      const run = start(args);
      await run.says(pattern, times);
      await sleep(Math.random() * 15);
      await run.kill();
    }
    groundline(args);
    expect(runFile(out).unchanged).toBe(28);
    expect(contents(out)).toEqual(whole);
  });

  test('come from shards, merged', () => {
    const [shards, out] = [folder(), newOut()];
    for (const i of [1, 2, 3]) groundline(['run', 'ebasco', home, '--out', join(shards, `${i}`), '--shard', `${i}/3`]);
    expect(groundline(['merge', shards, '--out', out]).stderr).toMatch(/28 recordings: .* 1 failed/);
    expect(contents(out)).toEqual(whole);
    expect(groundline(['merge', shards, '--out', out]).stderr).toContain('28 recordings unchanged');
    expect(contents(out)).toEqual(whole);
  });
});

describe('worker threads', () => {
  test('are not started for a few recordings, and carry plugins and their log otherwise', () => {
    const { pipeline } = pipelineWith("log.warn(`${code} ${isMainThread ? 'here' : 'away'}`)");
    const run = (count: number) =>
      groundline(['run', pipeline, folder(stations(count, ['HNE'])), '--out', newOut()]).stderr;
    expect(run(4).match(/warning: S\d here/g)).toHaveLength(4);
    expect(run(5).match(/warning: S\d away/g)).toHaveLength(5);
  });

  test('lose only the recording that crashes, hangs or takes too much memory', () => {
    const { pipeline } = pipelineWith(`const kept = [];
      if (code === 'S1') process.exit(7);
      if (code === 'S2') await new Promise(() => setTimeout(() => { throw new Error('stray'); }));
      if (code === 'S4') for (;;) kept.push(new Array(1e5).fill(0.5));
      if (code === 'S6') while (kept.length < 500) { kept.push(new Float64Array(1e6).fill(1)); await new Promise((go) => setTimeout(go, 2)); }
      if (code === 'S8') for (;;);`);
    const [out, run] = [
      newOut(),
      (count: number, ...flags: string[]) =>
        groundline(['run', pipeline, folder(stations(count, ['HNE'])), '--out', out, '--jobs', '2', ...flags]),
    ];
    const { status, stderr } = run(8, '--memory', '400');
    expect(status).toBe(1);
    expect(stderr).toContain(`failed: ${idOf(1)} HNE: its worker crashed`);
    const memory = expect.stringContaining('over 400 MB of memory');
    expect(reasons(out)).toEqual({
      ...{ S0: '', S3: '', S5: '', S7: '', S4: memory, S6: memory },
      S1: expect.stringContaining('code: 7'),
      S2: 'its worker crashed: stray',
    });
    expect(readdirSync(join(out, 'records'))).toEqual([0, 3, 5, 7].map((n) => `${idOf(n)}.h5`));

    const [hung, files] = [newOut(), stations(10, ['HNE'])];
    const two = folder({ a: files['S8.HNE.asc'], b: files['S9.HNE.asc'] });
    groundline(['run', pipeline, two, '--out', hung, '--jobs', '1', '--timeout', '3', '--write', 'sac']);
    expect(reasons(hung)).toEqual({ S9: '', S8: expect.stringContaining('it took over 3 s') });
  });

  test('lose only the file whose reader crashes', () => {
    const plugin = folder({
      'r.mjs': `export default { kind: 'reader', name: 'mine', version: '1', summary: 'x',
        create: () => ({ detect: (file) => file.name === 'poison', read: () => process.exit(3) }) };`,
      'p.yaml': 'plugins: [./r.mjs]\nsteps: []',
    });
    const out = newOut();
    groundline([
      'run',
      join(plugin, 'p.yaml'),
      folder({ ...stations(1), poison: 'x' }),
      '--out',
      out,
      '--timeout',
      '100',
    ]);
    expect(reasons(out)).toEqual({ S0: '', poison: expect.stringContaining('its worker crashed') });
  });

  test("write to a third party's store", () => {
    const bucket = folder();
    const plugin = folder({
      's.mjs': `import { writeFileSync } from 'node:fs';
        const at = (path) => ${JSON.stringify(bucket)} + '/' + path.replace('/', '-');
        export default { kind: 'service', name: 'bucket', provides: 'store', version: '1', summary: 'x',
          create: () => ({ write: (path, parts) => writeFileSync(at(path), [...parts].join('')), writeWith: async (path, make) => make(at(path)) }) };`,
      'p.yaml': 'plugins: [./s.mjs]\nsteps: []\nwrite: [{ use: asdf }]',
    });
    const out = newOut();
    expect(groundline(['run', join(plugin, 'p.yaml'), folder(stations(2)), '--out', out, '--jobs', '2']).status).toBe(
      0,
    );
    expect(readdirSync(bucket)).toEqual([
      'components.csv',
      `records-${idOf(0)}.h5`,
      `records-${idOf(1)}.h5`,
      'run.json',
    ]);
    expect(readdirSync(out)).toEqual(['.groundline']);
  });

  test.each([{ jobs: 0 }, { jobs: 1.5 }, { timeout_s: 0 }, { memory_mb: 10 }, { shard: { index: 0, count: 2 } }])(
    'refuse %j',
    async (options) => {
      await expect(runFiles([], [folder()], options)).rejects.toMatchObject({
        name: 'UsageError',
        message: expect.stringContaining('expected'),
      });
    },
  );
});

describe('an output folder', () => {
  test('takes one run at a time, and is left clean by Ctrl-C', async () => {
    const flag = join(folder(), 'go');
    const { pipeline } = pipelineWith(
      `while (code === 'S2' && !fs.existsSync(${JSON.stringify(flag)})) await new Promise((go) => setTimeout(go, 20))`,
    );
    const out = newOut();
    const args = ['run', pipeline, folder(stations(3)), '--out', out, '--jobs', '1', '--log', 'json'];
    const first = start(args);
    await first.says(/"done":2/);
    const second = groundline(args);
    expect(second.status).toBe(2);
    expect(events(second.stderr).at(-1)).toMatchObject({
      event: 'error',
      message: expect.stringMatching(/^another run \(process \d+/),
    });
    expect(await first.kill('SIGINT')).toBe(130);
    expect(state(out)).toEqual(CLEAN);
    writeFileSync(flag, '');
    expect(groundline(args).status).toBe(0);
    expect(runFile(out).unchanged).toBe(2);
  });

  test("heeds another machine's lock for as long as it beats", async () => {
    const [out, home] = [newOut(), folder(stations(1))];
    const lock = join(out, '.groundline/lock+node7+1+42+0+abcd');
    mkdirSync(join(out, '.groundline'), { recursive: true });
    writeFileSync(lock, '');
    const beat = setInterval(() => utimesSync(lock, new Date(), new Date()), 50);
    await expect(runFiles([], [home], { out }).finally(() => clearInterval(beat))).rejects.toThrow(
      'process 42 on node7',
    );
    utimesSync(lock, 0, 0);
    await runFiles([], [home], { out });
    expect(state(out)).toEqual(CLEAN);
  });

  test('stops the run when the disk is full, and holds no part of a file', () => {
    const plugin = folder({
      'w.mjs': `import { writeFileSync } from 'node:fs';
        export default { kind: 'writer', name: 'mine', version: '1', summary: 'x', create: () => ({
          write: ({ input }, store) => store.writeWith('records/' + input.id, (path) => {
            writeFileSync(path, 'half');
            if (input.station.code === 'S1') writeFileSync('/dev/full', 'rest');
          }) }) };`,
      'p.yaml': 'plugins: [./w.mjs]\nsteps: []\nwrite: [{ use: asdf }, { use: mine }]',
    });
    const out = newOut();
    const { status, stderr } = groundline([
      'run',
      join(plugin, 'p.yaml'),
      folder(stations(3)),
      '--out',
      out,
      '--jobs',
      '1',
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write to .*: the disk is full/)]);
    expect(readdirSync(join(out, 'records'))).toEqual([idOf(0), `${idOf(0)}.h5`, `${idOf(0)}.trail.json`]);
    expect(state(out)).toEqual(CLEAN);
  });

  test('names the cause when HDF5 cannot finish a volume', () => {
    const out = newOut();
    const command = [process.execPath, CLI, 'run', 'ebasco', folder(stations(1)), '--out', out];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write to .*size limit/)]);
    expect(existsSync(join(out, 'records'))).toBe(false);
  });
});
