import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stepsOf } from '../../src/core/pipeline/definition.js';
import { pipelineOf } from '../support/engine.js';
import { folder } from '../support/files.js';

const load = (text, files = {}, set = [], write = undefined) =>
  pipelineOf(join(folder({ 'p.yaml': text, ...files }), 'p.yaml'), set, write);
const hashOf = async (...given) => (await load(...given)).hash;
const idsOf = ({ definition }) =>
  stepsOf(definition.steps).map(({ step, branch }) => (branch ? `${branch}/${step.id}` : step.id));
const CLEAN = 'steps:\n  - use: cut\n    with: { from: 1, to: 9 }\n  - use: ebasco\n';
const FORKED = 'steps:\n  - branches:\n      a: [{ use: cut }]\n      b: [{ use: cut }, { use: ebasco }]\n';
const stage = (more = '') =>
  `export default { kind: 'stage', name: 'mine', version: '1', summary: 'x', create: () => ({ component: (c) => c }), ${more} };`;

describe('a wrong pipeline is refused with the place, the value and what is accepted', () => {
  test.each([
    [
      'steps:\n  - use: ebasko\n',
      /p\.yaml:2:10: no stage is named "ebasko"\. Did you mean "ebasco"\? Accepted: .*cut-energy/,
    ],
    ['steps:\n  - use: ebasco\n    with: { epss: 1 }\n', /p\.yaml:3:13: unknown key "epss"\. Did you mean "eps"\?/],
    ['steps:\n  - use: ebasco\n    with:\n      eps: -1\n', /p\.yaml:4:12: eps is -1; expected a number above 0/],
    [
      'steps:\n  - use: ebasco\n    with: { t1_spacing: enrgy }\n',
      /:3:25: t1_spacing is "enrgy"\. Did you mean "energy"\?/,
    ],
    ['steps:\n  - use: cut\n    with: { from: .nan }\n', /:3:19: from is/],
    ['steps:\n  - use: cut\n    with: { from: 9, to: 1 }\n', /:2:10: cut: from \(9 s\) must be before to \(1 s\)/],
    ['stepz: []\n', /:1:1: unknown key "stepz"\. Did you mean "steps"\?/],
    ['steps: []\nwrite: [{ use: asdff }]\n', /:2:16: no writer is named "asdff"\. Did you mean "asdf"\?/],
    ['steps: []\nread: { units: furlong }\n', /:2:16: "furlong" is not a unit of acceleration/],
    ['steps:\n  - { use: cut, when: { trigger: late } }\n', /no earlier step sets the label "trigger"/],
    [
      'steps:\n  - use: late-trigger\n  - { use: cut, when: { trigger: lat } }\n',
      /never "lat"\. Did you mean "late"\?/,
    ],
    ['steps:\n  - { use: cut, id: a }\n  - { use: ebasco, id: a }\n', /the id "a" is already/],
    ['steps: []\nsteps: []\n', /:2:1: .*"steps" is a duplicate key/],
    ['steps:\n\t- use: cut\n', /:2:1: Tabs are not allowed/],
    ['steps: &a [{ branches: { x: *a } }]\n', /aliases cannot be expanded/],
    ['', /the file is empty/],
    ['extends: p.yaml\n', /"extends" forms a cycle: p\.yaml -> p\.yaml/],
    [
      'extends: ebasco\nchanges: [{ remove: spektra }]\n',
      /:2:21: no step has the id "spektra"\. Did you mean "spectra"\?/,
    ],
    ['extends: ebasco\nsteps: []\n', /either "steps", or "extends" with "changes"/],
  ])('%j', (text, message) => expect(load(text)).rejects.toThrow(message));

  test('an alias bomb', async () => {
    const levels = Array.from({ length: 12 }, (_, i) => `l${i + 1}: &l${i + 1} [${Array(9).fill(`*l${i}`).join()}]`);
    await expect(load(['l0: &l0 [x]', ...levels].join('\n'))).rejects.toThrow('aliases cannot be expanded');
  });

  test('more than 1 MiB', () =>
    expect(load(`${CLEAN}#${'x'.repeat(2 ** 20)}`)).rejects.toThrow('over the limit of 1 MiB'));

  test('every fault at once', () =>
    expect(load('steps: [{ use: a }, { use: cut, with: { to: x } }]')).rejects.toThrow(/named "a"[^]*to is "x"/));
});

describe('the hash', () => {
  test.each([
    [
      'comments, spacing and key order',
      '# mine\nname: other\nsteps:\n- with:\n    to: 9.0\n    from: 1\n  use: cut\n\n- {use: ebasco}\n',
    ],
    ['a default written out', CLEAN + '    with: { eps: 0.25 }\n'],
    ['a byte-order mark and Windows line ends', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['Latin-1', Buffer.from(`# cm/s²\n${CLEAN}`, 'latin1')],
  ])('ignores %s', async (_, text) => expect(await hashOf(text)).toBe(await hashOf(CLEAN)));

  test('changes with an option, a step, their order, a condition and how inputs are read', async () => {
    const texts = [
      CLEAN,
      CLEAN.replace('to: 9', 'to: 9.001'),
      `${CLEAN}  - use: measures\n`,
      'steps:\n  - use: ebasco\n  - use: cut\n    with: { from: 1, to: 9 }\n',
      `${CLEAN}    when: { window: given }\n`,
      `${CLEAN}read: { units: g }\n`,
    ];
    expect(new Set(await Promise.all(texts.map((text) => hashOf(text)))).size).toBe(texts.length);
  });

  test("changes with a plugin's code, and with a file that it imports", async () => {
    const text = 'plugins: [./a.mjs]\nsteps: [{ use: mine }]';
    const files = { 'a.mjs': `import './b.mjs';\n${stage()}`, 'b.mjs': '' };
    const hashes = [files, files, { ...files, 'b.mjs': '// 2' }, { ...files, 'a.mjs': stage() }].map((one) =>
      hashOf(text, one),
    );
    expect(new Set(await Promise.all(hashes)).size).toBe(3);
  });
});

describe('flags', () => {
  test('--set wins over the pipeline, and who chose each value is kept', async () => {
    const { definition } = await load(CLEAN, {}, ['cut.to=5']);
    expect(definition.steps[0]).toMatchObject({
      options: { from: 1, to: 5 },
      origins: { from: 'pipeline', to: 'flag' },
    });
    expect(definition.steps[1].origins.eps).toBe('default');
  });

  test('--set reaches a step in every branch, or in one', async () => {
    const cuts = async (set) =>
      stepsOf((await load(FORKED, {}, [set])).definition.steps)
        .slice(0, 2)
        .map(({ step }) => step.options.to);
    expect(await cuts('cut.to=5')).toEqual([5, 5]);
    expect(await cuts('b/cut.to=5')).toEqual([undefined, 5]);
  });

  test('--set takes a list with or without brackets', async () => {
    for (const list of ['0.1,1', '[0.1, 1]']) {
      expect(
        (await load('steps: [{ use: spectra }]', {}, [`spectra.periods=${list}`])).definition.steps[0].options.periods,
      ).toEqual([0.1, 1]);
    }
  });

  test.each([
    ['ebasco.eps=big', '--set ebasco.eps=big: eps is "big"; expected a number above 0'],
    ['ebasko.eps=1', 'Did you mean "ebasco"?'],
    ['eps=1', 'expected ID.OPTION=VALUE'],
  ])('--set %s', (set, message) => expect(load(CLEAN, {}, [set])).rejects.toThrow(message));

  test('--write replaces the writers, but components.csv stays', async () => {
    const { definition } = await load(`${CLEAN}write: [{ use: asdf }]`, {}, [], ['sac']);
    expect(definition.write.map(({ use }) => use)).toEqual(['sac', 'components']);
  });
});

describe('extends', () => {
  test('changes, inserts and removes steps by id, inside branches too', async () => {
    const changes = [
      { change: 'ebasco', with: { eps: 0.5 } },
      { insert: { use: 'cut-energy' }, before: 'ebasco' },
      { remove: 'a/cut' },
      { insert: { use: 'measures' } },
    ];
    const pipeline = await load(JSON.stringify({ extends: './base/b.yaml', changes }), { 'base/b.yaml': FORKED });
    expect(idsOf(pipeline)).toEqual(['b/cut', 'b/cut-energy', 'b/ebasco', 'measures']);
    expect(stepsOf(pipeline.definition.steps)[2].step.options.eps).toBe(0.5);
  });

  test('with no change, it is the same chain', async () =>
    expect(await hashOf('extends: ebasco')).toBe((await pipelineOf('ebasco')).hash));
});

describe('a faulty plugin is named', () => {
  test.each([
    [stage('').replace(/default (.*);/, 'default [$1, $1];'), 'the name of stage "mine" is already taken by a.mjs'],
    [stage('apiVersion: 2'), '"mine" is written for API version 2'],
    [stage('version: undefined'), '"mine" needs a version'],
    [stage("options: { type: 'object', properties: { a: { type: 'numbr' } } }"), '"mine" has an invalid schema'],
    ["throw new Error('no licence');", 'no licence'],
    ['export const a = 1;', 'it has no default export'],
  ])('%s', (code, message) =>
    expect(load('plugins: [./a.mjs]\nsteps: []', { 'a.mjs': code })).rejects.toThrow(
      `p.yaml:1:11: plugin ./a.mjs: ${message}`,
    ),
  );

  test("its options and needs are checked like a built-in's", async () => {
    const files = {
      'a.mjs': stage("needs: ['stashuns'], options: { type: 'object', properties: { gain: { type: 'number' } } }"),
    };
    await expect(load('plugins: [./a.mjs]\nsteps: [{ use: mine, with: { gian: 2 } }]', files)).rejects.toThrow(
      /service "stashuns"[^]*Did you mean "gain"/,
    );
  });
});
