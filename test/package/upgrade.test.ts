import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { groundline } from '../support/engine.js';
import { ROOT, folder, readCsv } from '../support/files.js';
import { commandOf, firstRelease } from '../support/fixtures.js';

// A later release, made by patching a copy of this one, meets what this one and the first have stored.
const LATER_PLUGINS = `
import { BUILT_INS as PRESENT } from './present.js';

const next = ({ version }) => String(Number(version) + 1);
const withOption = (plugin, name, schema) => ({ ...plugin.options, properties: { ...plugin.options.properties, [name]: schema } });
const after = (plugin, change) => () => {
  const stage = plugin.create({});
  const component = (one, context) => change(stage.component ? stage.component(one, context) : one, context.options);
  return { ...stage, component };
};
const scaled = (one, gain) => (gain === 1 ? one : { ...one, acc: one.acc.map((sample) => sample * gain) });
const reword = (text) => text.replace('the low-pass corner was lowered', 'we have moved the upper corner');
const reworded = (plugin) => ({
  ...plugin,
  create: after(plugin, (one) => ({
    ...one,
    warnings: one.warnings.map(reword),
    warning_codes: Object.fromEntries(Object.entries(one.warning_codes ?? {}).map(([text, code]) => [reword(text), code])),
  })),
});

// Versions that were the present code with other defaults are now the frozen code with those.
const withDefaults = (p, version, defaults) => Object.entries(defaults).reduce(
  (one, [name, value]) => ({ ...one, options: withOption(one, name, { ...one.options.properties[name], default: value }) }),
  { ...p, version, earlier: undefined },
);
const frozen = (p) => Object.fromEntries(Object.entries({ ...p.earlier, [p.version]: { defaults: {} } }).map(
  ([version, was]) => [version, was.defaults ? async () => withDefaults(p, version, was.defaults) : was],
));

const PATCHES = {
  // Corrected, with the earlier code frozen.
  'stage late-trigger': (p) => ({ ...p, version: next(p), create: after(p, (one) => scaled(one, 1.01)), earlier: frozen(p) }),
  // Corrected, with the earlier behaviour behind an option.
  'stage cut-event': (p) => ({
    ...p,
    version: next(p),
    options: withOption(p, 'gain', { type: 'number', default: 1.02, earlier: 1 }),
    create: after(p, (one, { gain }) => scaled(one, gain)),
    earlier: { ...Object.fromEntries(Object.keys(p.earlier ?? {}).map((v) => [v, p.earlier[v].defaults ? { defaults: { ...p.earlier[v].defaults, gain: 1 } } : p.earlier[v]])), [p.version]: { defaults: { gain: 1 } } },
  }),
  'stage cut-energy': (p) => ({ ...p, options: withOption(p, 'gain', { type: 'number', default: 1, earlier: 1 }), create: after(p, (one, { gain }) => scaled(one, gain)) }),
  'stage ebasco': reworded,
  'reader knet': (p) => ({ ...p, version: next(p) }),
  'writer flatfile': (p) => ({ ...p, version: next(p) }),
};
const siteGain = { kind: 'stage', name: 'site-gain', version: '1', summary: 'Later.', create: () => ({ component: (one) => scaled(one, 3) }) };
export const BUILT_INS = [...PRESENT.map((p) => PATCHES[p.kind + ' ' + p.name]?.(p) ?? p), siteGain];
`;

let release;
const later = (args, cwd) =>
  spawnSync(process.execPath, [join(release, 'dist/cli/main.js'), ...args], { cwd, encoding: 'utf8' });
const json = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const pga = (...path) => readCsv(join(...path, 'components.csv')).map(({ pga_cm_s2 }) => pga_cm_s2);
const PLUGIN = ['--plugin', './plugin/index.mjs'];

beforeAll(() => {
  release = folder();
  const node = (...args) => execFileSync(process.execPath, args, { cwd: release });
  for (const name of ['src', 'dist', 'scripts', 'pipelines', 'package.json', 'tsconfig.json'])
    cpSync(join(ROOT, name), join(release, name), { recursive: true, preserveTimestamps: true });
  symlinkSync(join(ROOT, 'node_modules'), join(release, 'node_modules'), 'junction');
  node('scripts/freeze.mjs', 'itaca');
  const itaca = join(release, 'pipelines/itaca.yaml');
  writeFileSync(itaca, readFileSync(itaca, 'utf8').replace('  - use: measures', '  - use: site-gain\n$&'));
  renameSync(join(release, 'src/plugins/index.ts'), join(release, 'src/plugins/present.ts'));
  writeFileSync(join(release, 'src/plugins/index.ts'), LATER_PLUGINS);
  node('scripts/build.mjs', '--quick');
});

const NAMES = ['itaca', 'ebasco', 'institute'];
function storedNow() {
  const home = firstRelease('esd');
  for (const name of NAMES) {
    expect(groundline(commandOf(name), home).status).toBe(0);
    groundline(['lock', commandOf(name)[1], '--out', `locks/${name}.lock.json`], home);
  }
  return home;
}

describe.each([
  ['this release', storedNow],
  ['40073b6', () => firstRelease(...NAMES)],
])('a later release, with what %s stored', (_, store) => {
  let home;
  beforeAll(() => void (home = store()));

  test('gives other numbers when asked for the newest', () => {
    expect(later(commandOf('itaca', 'newest'), home).status).toBe(0);
    const [was, is] = [pga(home, 'runs/itaca'), pga(home, 'newest')];
    expect(is[0] / was[0]).toBeCloseTo(3 * 1.01 * 1.02, 1);
  });

  test('reproduces a record by the earlier versions of corrected stages, and says that newer ones exist', () => {
    const { status, stdout, stderr } = later(['verify', 'runs/itaca'], home);
    expect([status, stdout]).toEqual([0, expect.stringContaining('bit for bit')]);
    for (const name of ['late-trigger', 'cut-event'])
      expect(stderr).toMatch(new RegExp(`${name} is used; a newer one exists`));
  });

  test('reproduces a record whose warning has been reworded', () => {
    const { status, stderr } = later(['verify', 'runs/ebasco'], home);
    expect([status, stderr]).toEqual([0, expect.stringContaining('worded otherwise')]);
  });

  test('changes no hash for an option with a neutral default', () => {
    const hashBy = (run, ...set) => /hash +(\w+)/.exec(run(['validate', 'ebasco', ...set], home).stdout)[1];
    expect(hashBy(later)).toBe(hashBy(groundline));
    expect(hashBy(later, '--set', 'cut-energy.gain=2')).not.toBe(hashBy(groundline));
  });

  test.each(NAMES)('runs what the lock of %s names, past a corrected reader and writer', (name) => {
    const { status, stderr } = later(
      [...commandOf(name, `locked/${name}`), '--lockfile', `locks/${name}.lock.json`],
      home,
    );
    expect([status, stderr]).toEqual([0, expect.stringContaining('the writer flatfile (')]);
    expect(pga(home, 'locked', name)).toEqual(pga(home, 'runs', name));
    expect(json(home, 'locked', name, 'run.json').pipeline_hash).toBe(
      json(home, 'runs', name, 'run.json').pipeline_hash,
    );
  });

  test("lets a third party's stage keep its name, and the built-in pipeline its own", () => {
    expect(later(['verify', 'runs/institute', ...PLUGIN], home).status).toBe(0);
    expect(later(['verify', 'runs/institute'], home)).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('--plugin'),
    });
    expect(later(commandOf('institute', 'both'), home).status).toBe(0);
    expect(json(home, 'both/run.json').pipeline.steps.map(({ use }) => use)).toEqual(
      expect.arrayContaining(['site-gain', 'groundline/site-gain']),
    );
    expect(pga(home, 'both')[0] / pga(home, 'runs/institute')[0]).toBeCloseTo(3 * 1.01 * 1.02, 1);
    expect(later(['verify', 'both', ...PLUGIN], home).status).toBe(0);
  });

  test.each(['itaca', 'institute'])("goes on with the versions of %s's folder, until it is forced", (name) => {
    cpSync(join(home, 'runs', name), join(home, 'on', name), { recursive: true });
    const { status, stderr } = later(commandOf(name, `on/${name}`), home);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/pipeline itaca is used; a newer one exists[^]*--update/),
    ]);
    expect(pga(home, 'on', name)).toEqual(pga(home, 'runs', name));
    expect(later(['verify', `on/${name}`, ...PLUGIN], home).status).toBe(0);
    expect(later([...commandOf(name, `on/${name}`), '--force'], home).status).toBe(0);
    expect(pga(home, 'on', name)).not.toEqual(pga(home, 'runs', name));
  });
});

test('an upgrade that corrects none of its writers leaves the bytes of a folder alone', () => {
  const home = firstRelease('esd');
  const command = ['run', 'itaca', 'inputs', '--out', 'out', '--write', 'asdf,sac'];
  const bytes = () =>
    readdirSync(join(home, 'out/records')).map((name) => readFileSync(join(home, 'out/records', name), 'latin1'));
  groundline(command, home);
  const before = bytes();
  expect(later(command, home).stderr).toContain('1 recording unchanged');
  expect(bytes()).toEqual(before);
});

test('NAME@VERSION gives an earlier pipeline or stage', () => {
  const hashOf = (run, name) => /hash +(\w+)/.exec(run(['validate', name]).stdout)[1];
  const version = parseInt(/^version: (.*)/m.exec(readFileSync(join(ROOT, 'pipelines/itaca.yaml'), 'utf8'))[1]);
  expect(hashOf(later, `itaca@${version}`)).toBe(hashOf(groundline, 'itaca'));
  expect(hashOf(later, 'itaca')).not.toBe(hashOf(groundline, 'itaca'));
  expect(later(['validate', 'itaca@99']).stderr).toContain('has no version 99');
  const file = join(folder({ 'p.yaml': 'steps: [{ use: cut-event@99 }]' }), 'p.yaml');
  expect(later(['validate', file]).stderr).toMatch(/cut-event has no version 99; this groundline has 1, 2/);
});
