import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as api from '../../src/index.js';
import { BUILT_INS } from '../../src/plugins/index.js';
import * as signal from '../../src/signal/index.js';
import * as toolkit from '../../src/toolkit/index.js';
import { folder, readCsv } from '../support/files.js';
import { FIRST_RELEASE } from '../support/fixtures.js';

const INPUTS = [join(FIRST_RELEASE, 'inputs')];
const builtIn = (kind, name) => BUILT_INS.find((one) => one.kind === kind && one.name === name);

describe('a program', () => {
  test('writes what it made in memory, as a run would, and proves it', async () => {
    const pipeline = await api.loadPipeline({ extends: 'ebasco', changes: [{ change: 'ebasco', with: { eps: 0.3 } }] });
    const [recording] = await api.readRecordings(pipeline, INPUTS);
    const [written, ran] = [folder(), folder()];
    const options = { write: ['asdf', 'sac', 'flatfile'], set: ['sac.version=7'] };
    const { counts } = await api.write(pipeline, await api.runOnRecording(pipeline, recording), {
      out: written,
      ...options,
    });
    await api.runOnFiles(pipeline, INPUTS, { out: ran });
    expect(counts).toEqual({ recordings: 1, ok: 3, rejected: 0, failed: 0 });
    expect(readCsv(join(written, 'components.csv'))).toEqual(readCsv(join(ran, 'components.csv')));
    expect(readdirSync(join(written, 'records')).filter((name) => name.endsWith('.SAC'))).toHaveLength(9);
    expect((await api.verify(written)).outcome).toBe('reproduced');
    const volume = join(written, 'records', `${recording.id}.h5`);
    expect(await api.audit(volume)).toMatchObject({ intact: true, trail: { pipeline_hash: pipeline.hash } });
    expect(await api.diff(volume, volume)).toEqual({});
    expect((await api.diff(ran, written)).pipeline).toContain('writer sac: added');
  });

  test("is refused another pipeline's results", async () => {
    const [one, other] = [await api.loadPipeline({ steps: [] }), await api.loadPipeline('measure')];
    const outcome = await api.runOnRecording(one, (await api.readRecordings(one, INPUTS))[0]);
    await expect(api.write(other, outcome, { out: folder() })).rejects.toThrow('another pipeline');
  });

  test('locks a pipeline, and is held to the lock', async () => {
    const lockfile = join(folder(), 'a.lock.json');
    const lock = api.lock(await api.loadPipeline('itaca'), lockfile);
    expect((await api.loadPipeline('itaca', { lockfile })).hash).toBe(lock.pipeline_hash);
    await expect(api.loadPipeline('itaca', { lockfile, set: ['cut.to=9'] })).rejects.toThrow('has drifted');
  });

  test('is told where an object is wrong', async () => {
    await expect(api.loadPipeline({ steps: [{ use: 'cut', with: { to: -1 } }] })).rejects.toThrow(
      'pipeline.steps.0.with.to: to is -1',
    );
  });

  test('fits an equation', async () => {
    const rows = [4, 5, 6, 7].flatMap((m) =>
      [10, 30, 90].map((r, i) => [10 ** (2 + 0.5 * (m - 6) + 0.01 * (i - 1)), m, r].join()),
    );
    const home = folder({
      't.csv': ['y,m,r', ...rows].join('\n'),
      'm.yaml': 'measure: y\nmagnitude: m\ndistance: r\nreference_magnitude: 6\nterms: { a: free, b: free }',
    });
    const { fits, faults } = await api.fit(join(home, 't.csv'), join(home, 'm.yaml'), { out: join(home, 'out') });
    expect([faults, fits[0].coefficients]).toMatchObject([[], { a: expect.closeTo(2, 9), b: expect.closeTo(0.5, 9) }]);
    expect(JSON.parse(readFileSync(join(home, 'out/fit.json'), 'utf8'))).toEqual(fits);
  });
});

describe('the testers', () => {
  const file = join(FIRST_RELEASE, 'inputs/SYN.HNE.asc');
  const reader = (hooks) => ({
    ...builtIn('reader', 'esm'),
    create: () => ({ ...builtIn('reader', 'esm').create({}, {}), ...hooks }),
  });
  const writer = (hooks) => api.defineWriter({ name: 'a', version: '1', summary: 'a', create: () => hooks });

  test('pass a sound reader and writer', async () => {
    const { recordings } = await api.testReader(builtIn('reader', 'esm'), { file });
    expect(recordings[0].components[0].acc).toHaveLength(Number(/NDATA: (\d+)/.exec(readFileSync(file, 'utf8'))[1]));
    const { textOf } = await api.testWriter(builtIn('writer', 'flatfile'));
    expect(textOf('flatfile.csv')).toContain(';DEMO;');
  });

  test.each([
    [{ detect: () => true }, 'claims unrelated files'],
    [{ detect: () => false }, 'cannot read'],
    [
      {
        read: () => ({
          traces: [
            {
              network: '',
              station: 'A',
              location: '',
              channel: 'HNE',
              dt_s: 1,
              count: 3,
              unit: 'g',
              history: 'unknown',
              samples: () => new Float64Array(2),
            },
          ],
        }),
      },
      'holds 2 samples',
    ],
  ])('catch a faulty reader: %#', (hooks, message) =>
    expect(api.testReader(reader(hooks), { file })).rejects.toThrow(message),
  );

  test.each([
    [{}, 'wrote nothing'],
    [{ write: (_, store) => store.write('a', String(Math.random())) }, 'other bytes'],
    [{ write: ({ branches }) => void branches[0].recording.components[0].acc.fill(0) }, 'changed the outcome'],
    [{ summarize: ({ input }) => input.components[0]?.acc }, 'not plain JSON'],
  ])('catch a faulty writer: %#', (hooks, message) => expect(api.testWriter(writer(hooks))).rejects.toThrow(message));

  test('catch a measure that a stage does not declare', async () => {
    const stage = { ...builtIn('stage', 'late-trigger'), measures: ['d1_s'] };
    await expect(api.testStage(stage)).rejects.toThrow('does not declare');
  });
});

const samples = new Float64Array(8);
test.each([
  [() => signal.butterworth('lowpass', 2, 60, 0.01), 'Nyquist frequency, 50 Hz'],
  [() => signal.butterworth('bandpass', 2, 1, 0.01), 'kind is "bandpass"'],
  [() => signal.trapezoids(samples), 'dt_s is undefined'],
  [() => signal.peak('123'), 'samples is "123"'],
  [() => signal.realFft(samples, 12), 'a power of two'],
  [() => signal.taper(samples, 0.05, 0.05), 'not a fraction'],
  [() => signal.responseSpectrum(samples, 0.01, [1], 5), 'damping is 5'],
  [() => signal.responseSpectrum(samples, 0.01, [-1], 0.05), 'a period is -1'],
  [() => signal.rotatedHusid(samples, samples.subarray(1), 0.01), 'expected as many'],
  [() => signal.distanceAndAzimuth({ lat: 1, lon: 2 }, {}), 'latitude_deg'],
  [() => toolkit.withMotion(samples), 'expected a component'],
  [() => toolkit.nearestSegment([], {}), 'at least one segment'],
  [() => toolkit.readTable(Buffer.from('a,b'), 't', []), 'expected text'],
])('an argument is checked: %s', (call, message) => expect(call).toThrow(message));
