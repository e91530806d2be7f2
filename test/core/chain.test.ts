import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runOn } from '../support/engine.js';
import { folder } from '../support/files.js';
import { component, recording, shaking } from '../support/synthetic.js';

/** A pipeline whose stage `mine` has these hooks. */
function withStage(hooks, steps = [{ use: 'mine' }], traits = '') {
  const code = `export default { kind: 'stage', name: 'mine', version: '7', summary: 'x', ${traits} create: () => (${hooks}) };`;
  return join(folder({ 'a.mjs': code, 'p.yaml': JSON.stringify({ plugins: ['./a.mjs'], steps }) }), 'p.yaml');
}
const channels = ({ components }) => components.map(({ channel }) => channel);

describe('a chain', () => {
  test('starts each branch from the same recording, and runs later steps on each', async () => {
    const steps = [
      { use: 'cut', id: 'first', with: { from: 1 } },
      { branches: { short: [{ use: 'cut', with: { to: 20 } }], whole: [] } },
      { use: 'cut', id: 'last', with: { from: 1 } },
    ];
    const { branches, trail } = await runOn(recording(), steps);
    expect(branches.map(({ name, recording }) => [name, recording.components[0].acc.length])).toEqual([
      ['short', 1901],
      ['whole', 5800],
    ]);
    expect(trail.steps.map(({ branch, id }) => `${branch}/${id}`)).toEqual([
      '/first',
      'short/cut',
      'short/last',
      'whole/last',
    ]);
  });

  test('records a skipped step and why', async () => {
    const { trail } = await runOn(recording(), [{ use: 'cut' }, { use: 'ebasco', when: { window: 'given' } }]);
    expect(trail.steps[1]).toMatchObject({ skipped: 'window is not set, not given', digest: trail.input_digest });
  });

  test('records the version, options and digest of a stage that notes nothing', async () => {
    const { trail } = await runOn(
      recording(),
      withStage('{ component: (c) => ({ ...c, acc: c.acc.map((a) => 2 * a) }) }'),
    );
    expect(trail.steps[0]).toMatchObject({ plugin: 'mine', version: '7', options: {} });
    expect(trail.steps[0].digest).not.toBe(trail.input_digest);
    expect(JSON.stringify(trail)).not.toContain('groundline-test');
  });

  test.each([
    ["throw new Error('boom')", 'mine: boom'],
    ['return { ...c, acc: c.acc.map(() => NaN) }', 'mine: it made acc NaN at sample 0'],
    ['return { ...c, acc: [1, 2] }', 'Float64Array'],
    ['return undefined', 'it must return a component'],
    ['return { ...c, measures: { x: 1 } }', 'its measure x must be { value, unit }'],
  ])('loses only the component on which a stage does: %s', async (fault, reason) => {
    const outcome = await runOn(
      recording(),
      withStage(`{ component(c) { if (c.channel !== 'HNN') return c; ${fault}; } }`),
    );
    expect(channels(outcome)).toEqual(['HNE', 'HNZ']);
    expect(outcome.dropped).toEqual([{ channel: 'HNN', status: 'failed', reason: expect.stringContaining(reason) }]);
  });

  test('accounts for a component that a stage leaves out in silence', async () => {
    const { dropped } = await runOn(
      recording(),
      withStage('{ recording: (r) => ({ ...r, components: r.components.slice(1) }) }'),
    );
    expect(dropped).toEqual([{ channel: 'HNE', status: 'rejected', reason: expect.stringContaining('mine') }]);
  });

  test('keeps the input and other branches from a stage that writes into its samples', async () => {
    const steps = [{ branches: { a: [{ use: 'mine' }], b: [] } }];
    const { input, branches } = await runOn(
      recording(),
      withStage('{ component(c) { c.acc[5] = 99; c.labels.x = "y"; return c; } }', steps),
    );
    expect(
      [input, ...branches.map((branch) => branch.recording)].map(({ components }) => components[0].acc[5] === 99),
    ).toEqual([false, true, false]);
    expect(input.components[0].labels).toEqual({});
  });

  test('drops velocity, displacement and spectra that new samples have made stale', async () => {
    const steps = [{ use: 'ebasco' }, { use: 'measures' }, { use: 'spectra' }, { use: 'mine' }];
    const changed = await runOn(
      recording(),
      withStage('{ component: (c) => ({ ...c, acc: c.acc.map((a) => 2 * a) }) }', steps),
    );
    expect(changed.components[0]).toMatchObject({ vel: undefined, dis: undefined });
    expect([changed.components[0].spectra, changed.result.spectra]).toEqual([{}, {}]);
    expect(changed.components[0].warnings.join()).toMatch(/mine changed the samples after .*t1_s/);
    const untouched = await runOn(recording(), withStage('{ component: (c) => c }', steps));
    expect(changed.components[0].measures.pd_cm.value).toBe(2 * untouched.components[0].measures.pd_cm.value);
    expect(untouched.components[0].dis).toBeDefined();
    expect(untouched.components[0].warnings).toEqual([]);
  });

  test.each([
    [
      component('HNN', shaking().fill(NaN, 100, 103)),
      '3 of its samples are NaN, infinite or in a gap, the first at 1 s',
    ],
    [component('HNN', new Float64Array(6000)), 'dead channel: every sample is zero'],
    [component('HNN', shaking(), { uncalibrated: 'counts' }), 'StationXML'],
  ])('rejects what is not usable acceleration, even with no step', async (bad, reason) => {
    for (const steps of [[], [{ use: 'ebasco' }]]) {
      const outcome = await runOn(recording([component('HNE', shaking()), bad]), steps);
      expect(channels(outcome)).toEqual(['HNE']);
      expect(outcome.dropped).toEqual([
        { channel: 'HNN', status: 'rejected', reason: expect.stringContaining(reason) },
      ]);
    }
  });

  test("applies an analyst's choices, a component's over the recording's, and keeps them out of the hash", async () => {
    const record = recording().id;
    const overrides = [
      { record, set: { cut: { to: 30 } } },
      { record, channel: 'HNN', set: { cut: { to: 20 } } },
      { record, channel: 'HNZ', decision: 'reject', reason: 'loose bolt' },
    ];
    const { components, dropped, trail } = await runOn(recording(), [{ use: 'cut' }], ['cut.to=40'], overrides);
    expect(components.map(({ acc }) => acc.length)).toEqual([3001, 2001]);
    expect(dropped[0].reason).toBe('rejected by an analyst: loose bolt');
    expect(trail).toMatchObject({
      overrides,
      pipeline_hash: (await runOn(recording(), [{ use: 'cut' }], ['cut.to=40'])).trail.pipeline_hash,
    });
  });
});
