import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { contents } from '../batch/support.js';
import { inspectFiles, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { esmStation, esmText, shaking } from '../support/synthetic.js';

const STEPS = [{ use: 'cut' }];
const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));
const fates = ({ rows }) => rows.map(({ record, channel, status }) => `${record} ${channel} ${status}`);

describe('a batch', () => {
  test('groups components across files, folders and zips, and lists what it did not use', async () => {
    const [east, north, up] = Object.values(esmStation());
    const processed = esmText(shaking(), { PROCESSING: 'manual' });
    const run = await runFiles(STEPS, [
      folder({
        'a/east': east,
        'b/c/north.dat': north,
        'd.zip': zipOf({ 'x/up': up }),
        'README.md': '# Notes',
        done: processed,
      }),
    ]);
    expect(fates(run)).toEqual(['HNE', 'HNN', 'HNZ'].map((channel) => `XX.SYN..HN.TEST ${channel} ok`));
    const { skipped } = JSON.parse(readFileSync(join(run.out, 'run.json'), 'utf8'));
    expect(skipped.map(({ file, reason }) => `${file.split('/').at(-1)}: ${reason}`)).toEqual([
      'README.md: not in any known format',
      expect.stringMatching(/^done: processed/),
    ]);
  });

  test('uses a channel given twice once, unless the two disagree', async () => {
    const text = esmText(shaking());
    expect(fates(await runFiles(STEPS, [folder({ a: text, b: text })]))).toEqual(['XX.SYN..HN.TEST HNE ok']);
    const { rows } = await runFiles(STEPS, [folder({ a: text, b: esmText(shaking(2)) })]);
    expect(rows).toMatchObject([
      { status: 'failed', reason: expect.stringContaining('a and b both hold this channel') },
    ]);
  });

  test('keeps two events, and two triggers without an event, apart', async () => {
    const at = (time) =>
      esmText(shaking(), { EVENT_ID: '', DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: `20100101_${time}.000` });
    const { rows } = await runFiles(STEPS, [
      folder({ a: esmText(shaking()), b: esmText(shaking(), { EVENT_ID: 'OTHER' }), c: at('000000'), d: at('010000') }),
    ]);
    expect(rows.map(({ record }) => record.split('.')[4])).toEqual([
      '20100101T000000',
      '20100101T010000',
      'OTHER',
      'TEST',
    ]);
  });

  test('gives each bad file one row, and still writes the good ones', async () => {
    const bad = (code, fields) => esmText(shaking(), { STATION_CODE: code, ...fields });
    const run = await runFiles('ebasco', [
      folder({
        ...esmStation(),
        empty: '',
        billion: bad('BIG', { NDATA: 1e9 }),
        unit: bad('UNIT', { UNITS: 'volts' }),
      }),
    ]);
    expect(run.counts).toMatchObject({ ok: 3, failed: 3 });
    expect(
      run.rows
        .filter(({ status }) => status === 'failed')
        .map(({ reason }) => reason)
        .sort(),
    ).toEqual([
      expect.stringMatching(/^billion: .*1000000000/),
      'empty: the file is empty',
      expect.stringMatching(/^unit: .*"volts"/),
    ]);
    expect(existsSync(join(run.out, 'records/XX.SYN..HN.TEST.h5'))).toBe(true);
  });

  test('writes the same bytes in any folder and for any order of inputs', async () => {
    const files = { ...esmStation('AAA'), ...esmStation('BBB', {}, 5), empty: '' };
    const pathsIn = (home) => Object.keys(files).map((name) => join(home, name));
    const write = ['asdf', 'flatfile', 'report', 'esm', 'sac'];
    const [first, second] = [
      await runFiles('ebasco', pathsIn(folder(files)), { write }),
      await runFiles('ebasco', pathsIn(folder(files)).reverse(), { write }),
    ];
    expect(Object.keys(contents(first.out)).length).toBeGreaterThan(40);
    expect(contents(second.out)).toEqual(contents(first.out));
  });

  test("adds to a folder of the same pipeline, and replaces another's only by force", async () => {
    const [a, b] = ['AAA', 'BBB'].map((code) => folder(esmStation(code)));
    const { out } = await runFiles('ebasco', [a]);
    writeFileSync(join(out, 'notes.txt'), 'mine');
    expect((await runFiles('ebasco', [b], { out })).rows).toHaveLength(6);
    const before = contents(out);
    await expect(runFiles('ebasco', [b], { out, set: ['ebasco.eps=0.3'] })).rejects.toThrow('--force');
    expect(contents(out)).toEqual(before);
    expect((await runFiles('ebasco', [b], { out, set: ['ebasco.eps=0.3'], force: true })).rows).toHaveLength(3);
    expect(readdirSync(join(out, 'records'))).toEqual(['XX.BBB..HN.TEST.h5']);
    expect(readFileSync(join(out, 'notes.txt'), 'utf8')).toBe('mine');
  });

  test('keeps the writers of earlier runs, unless forced', async () => {
    const inputs = [folder(esmStation())];
    const { out } = await runFiles(STEPS, inputs, { write: ['asdf', 'flatfile'] });
    const kinds = () =>
      new Set([...readdirSync(join(out, 'records')), ...readdirSync(out)].map((name) => name.replace(/^XX.*\./, '')));
    await runFiles(STEPS, inputs, { out, write: ['sac'] });
    expect([...kinds()]).toEqual(expect.arrayContaining(['h5', 'SAC', 'flatfile.csv']));
    await runFiles(STEPS, inputs, { out, write: ['sac'], force: true });
    expect(kinds().has('h5')).toBe(false);
  });

  test.each([
    ['replaced', { STREAM: 'HNN' }, [], /replaced an earlier result .* held HNE/],
    ['left out of a table', { STATION_CODE: 'B', SAMPLING_INTERVAL_S: 0.02 }, ['flatfile'], /flatfile leaves out 1 of/],
  ])('warns when an earlier recording is %s', async (_, fields, write, warning) => {
    const { out } = await runFiles(STEPS, [folder({ a: esmText(shaking()) })]);
    await runFiles(STEPS, [folder({ a: esmText(shaking(), fields) })], { out, write });
    expect(JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    ['sampling rate 0.1 kHz', 0.01],
    ['dt = 500 us', 0.0005],
    ['sampling rate: 5 ms', 0.005],
    ['dt (msec) 5', 0.005],
    ['sample rate 200 samples/s', 0.005],
  ])('takes the step of plain columns from "%s"', async (title, dt_s) => {
    const { traces } = await inspectFiles([
      folder({ 'a.txt': [title, 'units: g', ...shaking().slice(1000, 1100)].join('\n') }),
    ]);
    expect(traces.map((trace) => trace.dt_s)).toEqual([dt_s]);
  });

  test('never overwrites an input, nor reads its own output', async () => {
    const home = folder(esmStation());
    const { out } = await runFiles('ebasco', [home], { out: join(home, 'out') });
    expect((await runFiles('ebasco', [home], { out })).skipped).toEqual([]);
    await expect(runFiles('measure', [join(out, 'records')], { out, force: true })).rejects.toThrow(
      'lies in the output folder',
    );
  });

  test('keeps text from files out of paths and formulas', async () => {
    const { out, rows } = await runFiles('ebasco', [
      folder(esmStation('SYN', { STATION_CODE: '../../x', EVENT_ID: '=1+1' })),
    ]);
    expect(readdirSync(join(out, 'records'))).toEqual([
      expect.stringMatching(/^XX\.x_[0-9a-f]{6}\.\.HN\.1_1_[0-9a-f]{6}\.h5$/),
    ]);
    expect(rows[0]).toMatchObject({ status: 'ok', event_id: "'=1+1", station: '../../x' });
  });

  test('reports a writer that throws, or that leaves the folder, as a failure of that recording', async () => {
    const write =
      "write: (outcome, store) => store.write(outcome.input.station.code === 'AAA' ? '../escaped' : 'fine', 'x')";
    const home = folder({
      'w.mjs': `export default { kind: 'writer', name: 'mine', version: '1', summary: 'x', create: () => ({ ${write} }) };`,
      'p.yaml': 'plugins: [./w.mjs]\nsteps: []\nwrite: [{ use: mine }]',
    });
    const { rows, out } = await runFiles(join(home, 'p.yaml'), [
      folder({ ...esmStation('AAA'), ...esmStation('BBB') }),
    ]);
    expect(rows.map(({ status }) => status).join()).toBe('failed,failed,failed,ok,ok,ok');
    expect(rows[0].reason).toContain('writer mine: "../escaped" is not a path inside the output folder');
    expect(existsSync(join(out, '../escaped'))).toBe(false);
  });
});
