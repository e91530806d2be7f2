import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import type { Edit } from '../../../src/apps/review/protocol.js';
import { Review } from '../../../src/apps/review/review.js';
import { readOverrides } from '../../../src/ingest/overrides/read.js';
import { pipelineOf, runFiles } from '../../support/engine.js';
import { folder } from '../../support/files.js';
import { esmStation } from '../../support/synthetic.js';

const [ONE, TWO] = ['XX.ONE..HN.TEST', 'XX.TWO..HN.TEST'];
const log = { info() {}, warn() {} };
const tune = (values: object, branch = 'main', channel = 'HNE'): Edit => ({ kind: 'tune', channel, branch, values });
let [inputs, out] = ['', ''];

beforeAll(async () => {
  inputs = folder({ ...esmStation('ONE'), ...esmStation('TWO', {}, 5) });
  ({ out } = await runFiles('ebasco', [inputs]));
});

async function reviewing(text?: string | Uint8Array, run = out, file = join(folder(), 'overrides.yaml')) {
  if (text !== undefined) writeFileSync(file, text);
  const review = await Review.open(run, { overrides: file, analyst: 'Ada', plugins: [], log });
  const change = async (edit: Edit, reason?: string, id = ONE) =>
    review.change({ id, revision: (await review.show(id)).revision, edit, reason });
  return { review, file, change, saved: () => readFileSync(file, 'utf8') };
}

const accept: Edit = { kind: 'judge', decision: 'accept' };
const cut = (from?: number, to?: number): Edit => ({ kind: 'cut', channel: 'HNE', from, to });

test('a save only adds to the file', async () => {
  const text = `# Checked in May.
overrides:
  # The tilt starts early.
  - &first
    record: ONE
    channel: e
    set:
      T1 (s): 3.50 # by eye
      highpass: 0.1 # for itaca
  - { <<: *first, record: TWO } # see the log
`;
  const { change, saved } = await reviewing(text);
  expect((await change(tune({ t1_s: 14 }))).settings.HNE.values.main.t1_s).toBe(14);
  await change({ kind: 'reset' });
  expect(saved().slice(0, text.length)).toBe(text);
});

test('each decision keeps its own reason and analyst, in the trail and in components.csv', async () => {
  const { change, file } = await reviewing();
  await change(cut(2, 50), 'Aftershock in the coda');
  await change(cut(undefined, 48));
  await change(accept, 'Looks good');
  const overrides = readOverrides(file, await pipelineOf('ebasco'));
  expect(overrides.map(({ set, reason }) => [set?.cut, reason])).toEqual([
    [{ from: 2, to: 50 }, 'Aftershock in the coda'],
    [{ to: 48 }, undefined],
    [undefined, 'Looks good'],
  ]);
  const { rows } = await runFiles('ebasco', [inputs], { overrides, write: ['flatfile'] });
  const reasons = 'Aftershock in the coda | Looks good';
  expect(rows[0]).toMatchObject({
    analyst: 'Ada',
    decision: 'accept',
    decision_reason: reasons,
    cut_start_s: '2',
    cut_end_s: '48',
  });
  expect(rows[3]).toMatchObject({ record: TWO, analyst: '', decision: '' });
});

test.each([
  ['only a comment', '# Mine'],
  ['an empty list', 'overrides: [] # Mine'],
  ['UTF-16 with CRLF', Buffer.from('\ufeffoverrides: # Mine\r\n', 'utf16le')],
])('a file of %s takes a decision', async (_, text) => {
  const { change, file, saved } = await reviewing(text);
  await change({ kind: 'judge', decision: 'reject' }, 'no: "1" # really');
  expect(readOverrides(file, await pipelineOf('ebasco'))).toMatchObject([
    { record: ONE, decision: 'reject', reason: 'no: "1" # really' },
  ]);
  expect(saved()).toContain('# Mine');
});

test('after any edits, a fresh reading of the file gives what was shown, and undo goes all the way back', async () => {
  const channel = fc.constantFrom('HNE', 'HNN');
  const edits: fc.Arbitrary<Edit> = fc.oneof(
    fc.record({ kind: fc.constant('cut'), channel, from: fc.constantFrom(0, 2.004), to: fc.constantFrom(40, 55) }),
    fc.tuple(fc.constantFrom(null, 10, 11), channel).map(([t1_s, name]) => tune({ t1_s }, 'main', name)),
    fc.record(
      { kind: fc.constant('judge'), channel, decision: fc.constant('accept') },
      { requiredKeys: ['kind', 'decision'] },
    ),
    fc.constant({ kind: 'reset' }),
  );
  const start = 'overrides:\n  - { record: ONE, set: { t3_s: 14 }, reason: a }\n  - { record: one, reason: b }\n';
  const holds = async (list: [Edit, string][]) => {
    const { review, change, file } = await reviewing(start);
    const shown = [await review.show(ONE)];
    for (const [edit, reason] of list) shown.push(await change(edit, reason));
    const fresh = await (await reviewing(undefined, out, file)).review.show(ONE);
    expect([fresh.revision, fresh.view.channels]).toEqual([shown.at(-1)!.revision, shown.at(-1)!.view.channels]);
    const decisions = new Set(fresh.view.history.flatMap(({ time }) => time ?? []));
    for (let i = 0; i < decisions.size; i++) await change({ kind: 'undo' });
    await expect(change({ kind: 'undo' })).rejects.toThrow('no decision of yours');
    expect((await (await reviewing(undefined, out, file)).review.show(ONE)).view.channels).toEqual(
      shown[0].view.channels,
    );
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(edits, fc.constantFrom('', 'why', '12')), { minLength: 2, maxLength: 5 }),
      holds,
    ),
    { numRuns: 6 },
  );
});

test('a point stays where it is on the trace when the cut moves', async () => {
  const { change } = await reviewing();
  await change(cut(2, 50));
  await change(tune({ t1_s: 9.5, t2_s: 40 }));
  const { view } = await change(cut(5));
  expect(view.channels[0].results[0]).toMatchObject({ window_s: [5, 50], measures: { t1_s: 9.5, t2_s: 40 } });
  await expect(change(cut(undefined, 35))).rejects.toThrow('T2 of HNE, set at 40 s, would lie outside the cut');
});

test('a picked candidate gives the offset that was listed for it, and the list and the spread stay', async () => {
  const { review, change } = await reviewing();
  const before = await review.show(ONE);
  const [{ t1_s, t2_s, t3_s, pd_cm }] = before.settings.HNE.candidates.main;
  const after = await change(tune({ t1_s, t2_s, t3_s }));
  const [found, picked] = [before, after].map(({ view }) => view.channels[0].results[0].measures);
  expect(picked).toMatchObject({ t1_s, t2_s, t3_s, pd_spread_cm: expect.closeTo(found.pd_spread_cm, 6) });
  expect(picked.pd_cm).toBeCloseTo(pd_cm, 1);
  expect(after.settings.HNE.candidates).toEqual(before.settings.HNE.candidates);
});

test('a slip is refused on a rejected recording too', async () => {
  const { change } = await reviewing('overrides: [{ record: ONE, decision: reject }]');
  await expect(change(cut(30, 20))).rejects.toThrow('must be before');
  await expect(change(tune({ t1_s: 15, t3_s: 12 }))).rejects.toThrow('t1_s < t3_s < t2_s');
  expect((await change(cut(2, 50))).settings.HNE.cut).toEqual([2, 50]);
});

test('one cut is one window on channels that start apart, even once the earliest is rejected', async () => {
  const [early, late] = ['20000101_000000.000', '20000101_000004.000'].map((start) =>
    Object.entries(esmStation('ONE', { DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: start })),
  );
  const run = await runFiles([{ use: 'cut' }], [folder(Object.fromEntries([early[0], ...late.slice(1)]))], {
    write: ['asdf'],
  });
  const { change } = await reviewing(undefined, run.out);
  await change(cut(6, 50));
  const { view } = await change({ kind: 'judge', channel: 'HNE', decision: 'reject' }, 'Spikes');
  expect(view.channels.map(({ input_s, results }) => [input_s![0], results[0].window_s])).toEqual([
    [0, undefined],
    [4, [6, 50]],
    [4, [6, 50]],
  ]);
});

test('a GNSS offset constrains the fling', async () => {
  const run = await runFiles('fling', [folder(esmStation('ONE'))], { write: ['asdf'] });
  const { view, settings } = await (await reviewing(undefined, run.out)).change(tune({ gnss_cm: -12.5 }));
  expect([settings.HNE.values.main.gnss_cm, view.channels[0].results[0].labels.offset_constraint]).toEqual([
    -12.5,
    'gnss',
  ]);
});

test('what the engine cannot use is refused, and not saved', async () => {
  const { change, file } = await reviewing();
  await expect(change(tune({ t1_s: 15, t3_s: 12 }))).rejects.toThrow('t1_s < t3_s < t2_s');
  await expect(change(tune({ t1_s: 900 }))).rejects.toThrow('must lie within the cut');
  await expect(change({ kind: 'cut', channel: 'HNE', from: 30, to: 20 })).rejects.toThrow('must be before');
  await expect(change(tune({ highpass_hz: 1 }))).rejects.toThrow('no step of the branch main takes highpass_hz');
  await expect(change({ kind: 'judge', decision: 'reject' }, ' ')).rejects.toThrow('needs a reason');
  expect(existsSync(file)).toBe(false);
});

test('of two changes made on the same view, or one made after the file was edited, only the first counts', async () => {
  const { review, file, saved } = await reviewing();
  const { revision } = await review.show(ONE);
  const results = await Promise.allSettled(
    [10, 11].map((t1_s) => review.change({ id: ONE, revision, edit: tune({ t1_s }) })),
  );
  expect(results).toMatchObject([{ status: 'fulfilled' }, { status: 'rejected', reason: { status: 409 } }]);
  const seen = await review.show(ONE);
  writeFileSync(file, saved().replace(/t1_s: .*/, 't1_s: 5'));
  await expect(review.change({ id: ONE, revision: seen.revision, edit: { kind: 'reset' } })).rejects.toMatchObject({
    status: 409,
  });
  expect(saved()).toContain('t1_s: 5');
});

test("the trails' decisions are carried into a new file, and one deleted from it is noted and stays deleted", async () => {
  const overrides = [{ record: ONE, channel: 'HNE', set: { ebasco: { t1_s: 3 } }, reason: 'earlier' }];
  const run = await runFiles('ebasco', [inputs], { overrides, write: ['asdf'] });
  rmSync(join(run.out, '.groundline'), { recursive: true });
  const { change, file } = await reviewing(undefined, run.out);
  await change({ kind: 'judge', decision: 'accept' }, undefined, TWO);
  const read = async () => readOverrides(file, await pipelineOf('ebasco'));
  expect(await read()).toMatchObject([...overrides, { record: TWO, decision: 'accept' }]);
  const { review } = await reviewing('overrides:', run.out, file);
  expect([await read(), (await review.show(ONE)).view.history]).toEqual([[], []]);
  expect(review.progress().notices).toEqual([expect.stringContaining('1 decision that the file no longer has')]);
});

test('in a pipeline with branches, a corner goes to the step of its own branch', async () => {
  const filter = (highpass: number) => [{ use: 'itaca-bandpass', with: { highpass, lowpass: 20 } }];
  const run = await runFiles(
    [{ use: 'late-trigger' }, { branches: { low: filter(0.1), high: filter(0.5) } }],
    [inputs],
    { write: ['asdf'] },
  );
  const { change, saved } = await reviewing(undefined, run.out);
  await change(tune({ highpass_hz: 0.3 }, 'high'));
  const { view } = await change({ kind: 'label', name: 'trigger', value: 'late' });
  expect(view.channels[0].results.map(({ measures }) => measures.highpass_hz)).toEqual([0.1, 0.3]);
  expect(view.branches[0].labels.trigger).toBe('late');
  expect(saved()).toContain('high/itaca-bandpass.highpass: 0.3');
});

test("a third party's code runs only when it is named", async () => {
  const files = folder({
    'mine.mjs': `export default { kind: 'stage', name: 'mine', version: '1', summary: 'Nothing.', create: () => ({ component: (c) => c }) };`,
    'mine.yaml': 'plugins: [./mine.mjs]\nsteps: [{ use: mine }]\nwrite: [{ use: asdf }]',
  });
  const run = await runFiles(join(files, 'mine.yaml'), [inputs]);
  const open = (...plugins: string[]) => Review.open(run.out, { overrides: join(files, 'o.yaml'), plugins, log });
  await expect(open()).rejects.toThrow('name it with --plugin');
  expect((await (await open(join(files, 'mine.mjs'))).show(ONE)).view.id).toBe(ONE);
  writeFileSync(join(files, 'mine.mjs'), 'throw new Error("ran")');
  await expect(open(join(files, 'mine.mjs'))).rejects.toThrow('has changed since the run');
});
