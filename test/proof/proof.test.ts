import { appendFileSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { builtInPipelines } from '../../src/core/pipeline/find.js';
import { verify } from '../../src/index.js';
import { groundline, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { needing, python } from '../support/needs.js';
import { esmStation, esmText } from '../support/synthetic.js';

const VOLUME = 'records/XX.SYN..HN.TEST.h5';
const check = (path, inputs = undefined) =>
  verify(path, { inputs }).then(({ verdicts: [{ outcome, detail }] }) => ({ outcome, detail }));

describe('verify', () => {
  test.each(builtInPipelines())(
    'reproduces the output of %s, with a dead and an unreadable channel beside it',
    async (name) => {
      const files = {
        ...esmStation(),
        'SYN.HNZ.asc': esmText(Array(6000).fill(0), { STREAM: 'HNZ' }),
        odd: esmText([1, 2], { STREAM: 'HN1', UNITS: 'volts' }),
      };
      const { out, counts } = await runFiles(name, [folder(files)], { write: ['asdf'] });
      expect(counts.ok).toBeGreaterThan(1);
      expect(await check(join(out, VOLUME))).toEqual({
        outcome: 'reproduced',
        detail: expect.stringContaining('bit for bit'),
      });
    },
  );

  test("holds a folder's tables to its volumes", async () => {
    const { out } = await runFiles('near-source', [
      folder({ ...esmStation(), empty: '', odd: esmText([1, 2], { STATION_CODE: 'ODD', UNITS: 'volts' }) }),
    ]);
    expect(groundline(['verify', out])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/flatfile\.csv.*components\.csv, from the volumes/),
    });
    const table = join(out, 'flatfile.csv');
    writeFileSync(table, readFileSync(table, 'utf8').replace(/(;ok;.*?\.\d+)/, '$19'));
    expect(groundline(['verify', out])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('flatfile.csv: line'),
    });
  });

  test('every other format has its trail beside it, and verifies from the inputs', async () => {
    const inputs = folder(esmStation());
    const write = ['esm', 'sac', 'at2', 'xy', 'csv', 'mseed', 'gse2'];
    const { out } = await runFiles('ebasco', [inputs], { write });
    const { files } = JSON.parse(readFileSync(join(out, 'records/XX.SYN..HN.TEST.trail.json'), 'utf8'));
    const pathOf = (writer) =>
      join(
        out,
        'records',
        Object.keys(files).find((name) => files[name].writer === writer),
      );
    for (const writer of write)
      expect(await check(pathOf(writer), inputs), writer).toMatchObject({ outcome: 'reproduced' });
    expect(groundline(['audit', pathOf('sac')]).stdout).toContain('ebasco (version 2)');

    expect(await check(pathOf('sac'))).toEqual({ outcome: 'missing', detail: expect.stringContaining('--inputs') });
    appendFileSync(pathOf('esm'), '0\n');
    expect(await check(pathOf('esm'), inputs)).toMatchObject({ outcome: 'differs' });
    appendFileSync(join(inputs, 'SYN.HNE.asc'), '\n');
    expect(await check(pathOf('sac'), inputs)).toEqual({
      outcome: 'differs',
      detail: expect.stringContaining('input SYN.HNE.asc'),
    });
    rmSync(join(inputs, 'SYN.HNE.asc'));
    expect(await check(pathOf('sac'), inputs)).toEqual({
      outcome: 'missing',
      detail: expect.stringContaining('SYN.HNE.asc is not in'),
    });
  });

  test.each(['asdf', 'esm'])('processing our own %s output again keeps the earlier trail', async (format) => {
    const first = await runFiles('ebasco', [folder(esmStation())], { write: [format] });
    const { out } = await runFiles('measure', [join(first.out, 'records')], { write: ['asdf'] });
    const { earlier } = JSON.parse(groundline(['audit', '--json', join(out, VOLUME)]).stdout);
    expect(earlier.map(({ pipeline }) => pipeline.name)).toEqual(['ebasco']);
    expect(await check(join(out, VOLUME))).toMatchObject({ outcome: 'reproduced' });
  });
});

needing('python')('a volume edited with h5py', () => {
  let original;
  beforeAll(
    async () =>
      void (original = join((await runFiles('ebasco', [folder(esmStation())], { write: ['asdf'] })).out, VOLUME)),
  );

  function edited(script) {
    const path = join(folder(), 'edited.h5');
    copyFileSync(original, path);
    python(
      `import h5py, numpy as np
f = h5py.File(given, 'r+'); names = []; f.visit(names.append)
find = lambda start, end: f[next(n for n in names if n.startswith(start) and n.endswith(end))]
def nudge(d, at): d[at] = np.nextafter(d[at], 9e9)
def retell(change):
    name = next(n for n in names if n.lower().endswith('trail')); trail = json.loads(f[name][()].tobytes()); change(trail)
    del f[name]; f[name] = np.frombuffer(json.dumps(trail).encode(), np.int8)
${script}
f.close(); result = None`,
      path,
    );
    return path;
  }
  const step = (id) => `next(s for s in t['steps'] if s['id'] == '${id}')`;

  test.each([
    [
      'the last bit of one sample',
      "nudge(find('Waveforms', 'hnn_test_dis_ab'), 900)",
      /HNN, dis: 1 of \d+ values differ, first at index 900/,
    ],
    [
      'one spectral value',
      "nudge(find('AuxiliaryData/Spectra', 'hnz_test_sa_ab'), (1, 40))",
      /HNZ, spectrum sa: 1 of 105/,
    ],
    ['the stored input', "nudge(find('Waveforms', 'hne_test_acc_cv'), 0)", /^input: /],
    ['a start time', "find('Waveforms', 'hne_test_acc_ab').attrs['starttime'] += 1", /HNE: start|digest/],
    ["a step's recorded option", `retell(lambda t: ${step('ebasco')}['options'].update(eps=0.3))`, /^step ebasco: eps/],
    [
      "the pipeline's option",
      "retell(lambda t: next(s for s in t['pipeline']['steps'] if s['id'] == 'ebasco')['options'].update(eps=0.3))",
      /^step ebasco: .*hash/,
    ],
    [
      'a recorded decision',
      `retell(lambda t: ${step('ebasco')}['components']['HNE']['decided'].update(t1_s=1))`,
      /^step ebasco, HNE: t1_s/,
    ],
    ['a step left out of the trail', `retell(lambda t: t['steps'].remove(${step('cut-energy')}))`, /^step cut-energy/],
    [
      'a header that other software reads',
      "find('AuxiliaryData/Headers', 'hne_test_acc_ab').attrs['pga_cm_s_2'] = '1'",
      /Headers.*pga_cm_s_2/,
    ],
    ['a trail that is no longer one', "retell(lambda t: t.pop('steps'))", /trail is damaged/],
  ])('is caught: %s', async (_, script, detail) => {
    expect(await check(edited(script))).toEqual({ outcome: 'differs', detail: expect.stringMatching(detail) });
  });

  test('exits 0, 1 or 3', () => {
    expect(groundline(['verify', edited('pass')]).status).toBe(0);
    expect(groundline(['verify', edited("nudge(find('Waveforms', 'hnn_test_dis_ab'), 900)")]).status).toBe(1);
    expect(groundline(['verify', join(folder({ a: esmText([1, 2]) }), 'a')]).status).toBe(3);
  });
});

describe("a third party's stage", () => {
  const code = (body) => `import { writeFileSync } from 'node:fs';
writeFileSync('loaded', '');
export default { kind: 'stage', name: 'gain', version: '1', summary: 'x', create: () => ({ component: (c) => ({ ...c, acc: c.acc.map((a) => ${body}) }) }) };`;
  function made(body = 'a * 2', node = []) {
    const home = folder({
      ...esmStation(),
      'gain.mjs': code(body),
      'p.yaml': 'plugins: [./gain.mjs]\nsteps: [{ use: gain }, { use: measures }]\nwrite: [{ use: asdf }]',
    });
    expect(groundline(['run', 'p.yaml', ...Object.keys(esmStation()), '--out', 'out'], home, node).status).toBe(0);
    rmSync(join(home, 'loaded'));
    return { home, run: (...args) => groundline(args, home), wasLoaded: () => existsSync(join(home, 'loaded')) };
  }

  test('is never loaded because a volume names it', () => {
    const { run, wasLoaded } = made();
    const volume = join('out', VOLUME);
    expect(run('verify', volume)).toMatchObject({ status: 3, stdout: expect.stringMatching(/--plugin: gain\.mjs/) });
    expect(run('audit', volume).stdout).toMatch(/gain\.mjs, sha256 [0-9a-f]{64}/);
    for (const args of [
      ['inspect', volume],
      ['diff', volume, volume],
      ['run', 'measure', volume, '--out', 'again'],
    ])
      expect(run(...args).status).toBe(0);
    expect(wasLoaded()).toBe(false);
    expect(run('verify', volume, '--plugin', './gain.mjs').status).toBe(0);
  });

  test('is caught when its code has changed, by verify and by the lock, before it runs', () => {
    const { home, run, wasLoaded } = made();
    run('lock', 'p.yaml');
    expect(run('validate', 'p.yaml', '--locked').status).toBe(0);
    rmSync(join(home, 'loaded'));
    writeFileSync(join(home, 'gain.mjs'), code('a * 3'));
    expect(run('verify', 'out', '--plugin', './gain.mjs')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('plugin gain.mjs: its code'),
    });
    expect(run('run', 'p.yaml', '.', '--out', 'locked', '--locked')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/gain\.mjs: it has drifted/),
    });
    expect(wasLoaded()).toBe(false);
  });

  // The other Node is this one, under another number and with a sine that is off by `error`.
  const otherNode = (error, version = '18.0.0') => [
    '--import',
    `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' }); const sin = Math.sin; Math.sin = (x) => sin(x) * (1 + ${error});`,
  ];
  test.each([
    ['last bits, from another Node', otherNode(3e-16), 0, 'not bit for bit: it was made with Node 18.0.0'],
    ['more than last bits, from another Node', otherNode(1e-5), 1, 'DIFFERS'],
    ['last bits, from this Node', otherNode(3e-16, process.versions.node), 1, 'step gain: the samples after it differ'],
  ])('differing by %s', (_, node, status, text) => {
    expect(made('a * Math.sin(1)', node).run('verify', 'out', '--plugin', './gain.mjs')).toMatchObject({
      status,
      stdout: expect.stringContaining(text),
    });
  });
});

describe('lock, diff and audit', () => {
  test('run --locked says what drifted, and writes nothing', () => {
    const home = folder({ 'p.yaml': 'extends: ebasco', ...esmStation() });
    expect(groundline(['run', 'p.yaml', '.', '--out', 'out', '--locked'], home).stderr).toContain(
      'no lock file p.lock.json',
    );
    groundline(['lock', 'p.yaml'], home);
    writeFileSync(
      join(home, 'p.yaml'),
      'extends: ebasco\nchanges: [{ change: ebasco, with: { eps: 0.3 } }, { remove: spectra }]',
    );
    const { status, stderr } = groundline(['run', 'p.yaml', '.', '--out', 'out', '--locked'], home);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/step ebasco: eps: 0\.25 -> 0\.3\n {2}step spectra: removed/),
    ]);
    expect(readdirSync(home)).not.toContain('out');
  });

  test('diff names the option and the results that differ, and audit who chose it', async () => {
    const inputs = [folder(esmStation())];
    const overrides = [{ record: 'XX.SYN..HN.TEST', channel: 'HNE', set: { ebasco: { t1_s: 4 } }, reason: 'P wave' }];
    const [a, same, b] = [
      await runFiles('ebasco', inputs),
      await runFiles('ebasco', inputs),
      await runFiles('ebasco', inputs, { set: ['ebasco.he=20'], overrides }),
    ];
    expect(groundline(['diff', a.out, same.out])).toMatchObject({ status: 0, stdout: 'No differences.\n' });
    for (const part of ['', VOLUME]) {
      const { status, stdout } = groundline(['diff', '--json', join(a.out, part), join(b.out, part)]);
      const { pipeline, results } = JSON.parse(stdout);
      expect([status, pipeline]).toEqual([1, ['step ebasco: he: 35 -> 20']]);
      expect(results.join('\n')).toMatch(/HNE: pd_cm/);
      expect(results.join('\n')).not.toMatch(/HNZ: pd_cm/);
    }
    const story = groundline(['audit', join(b.out, VOLUME)]).stdout;
    for (const line of [
      'he = 20 (flag)',
      'HNE: t1_s = 4 (override: P wave)',
      'rotd = false (pipeline)',
      'by default: alternatives = true, eps = 0.25',
    ])
      expect(story).toContain(line);
  });

  test("audit calls another agency's header unproven", () => {
    const { stdout } = groundline([
      'audit',
      join(folder({ a: esmText([1, 2], { PROCESSING: 'manual', LOW_CUT_FREQUENCY_HZ: 0.1 }) }), 'a'),
    ]);
    expect(stdout).toMatch(/unproven[^]*LOW_CUT_FREQUENCY_HZ: 0\.1/);
  });
});
