import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { builtInPipelines, findPipeline } from '../../src/core/pipeline/find.js';
import { groundline } from '../support/engine.js';
import { data, folder, readCsv } from '../support/files.js';
import { needing } from '../support/needs.js';
import { esmStation, esmText } from '../support/synthetic.js';

describe('the command line', () => {
  test('every command has help', () => {
    const names = [
      ...groundline(['--help'])
        .stdout.split('Commands:')[1]
        .matchAll(/^ {2}([a-z-]+)/gm),
    ].map(([, name]) => name);
    expect(names.filter((name) => name !== 'help').sort()).toEqual(
      readdirSync(join(import.meta.dirname, '../../src/cli/commands'))
        .map((file) => file.slice(0, -3))
        .sort(),
    );
    for (const name of names.slice(0, -1))
      expect(groundline([name, '--help'])).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(`groundline ${name}`),
      });
  });

  test.each([
    [['run', 'ebasco', 'good', '--out', 'out'], 0, '3 components ok'],
    [['run', 'ebasco', 'good', 'bad', '--out', 'out'], 1, 'the file is empty'],
    [['run', 'ebasco', 'dead', '--out', 'out'], 1, 'dead channel'],
    [['run', 'ebasko', 'good', '--out', 'out'], 2, 'Did you mean "ebasco"?'],
    [['run', 'ebasco', 'nowhere', '--out', 'out'], 2, 'nowhere: no such file'],
    [['run', 'ebasco', 'good'], 2, '--out'],
    [['list', 'cut-enrgy'], 2, 'Did you mean "cut-energy"?'],
    [['new', 'plugin', 'good'], 2, 'already exists'],
  ])('%j exits %i, with a message and no stack trace', (args, status, message) => {
    const good = Object.fromEntries(Object.entries(esmStation()).map(([name, text]) => [`good/${name}`, text]));
    const result = groundline(args, folder({ ...good, bad: '', dead: esmText([0, 0, 0]) }));
    expect(result).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });

  test.each(['process.exit(0)', "setTimeout(() => { throw new Error('late'); })"])(
    'a plugin that does %s cannot pass for success',
    (fault) => {
      const stage = `export default { kind: 'stage', name: 'mine', version: '1', summary: 'x', create: () => ({ recording() { ${fault}; return new Promise(() => {}); } }) };`;
      const home = folder({
        a: esmText([1, 2]),
        'a.mjs': stage,
        'p.yaml': 'plugins: [./a.mjs]\nsteps: [{ use: mine }]',
      });
      const { status, stderr } = groundline(['run', 'p.yaml', 'a', '--out', 'out'], home);
      expect([status, stderr]).toEqual([1, expect.stringContaining('ended before its work was done')]);
      expect(stderr).not.toMatch(/^\s+at /m);
    },
  );

  test("warns of a given event that is unlike the header's", () => {
    const a = esmText([1, 2], { EVENT_DATE_YYYYMMDD: '20090406', EVENT_TIME_HHMMSS: '013200', MAGNITUDE_W: 6.1 });
    const home = folder({
      a,
      'e.yaml': 'id: after\ntime: 2009-04-06T01:32:50Z\nlatitude: 42\nlongitude: 13\ndepth_km: 9\nmagnitude: 4',
      'p.yaml': 'steps: []',
    });
    expect(groundline(['run', 'p.yaml', 'a', '--event', 'e.yaml', '--out', 'out'], home).stderr).toContain(
      'magnitude 4 against 6.1',
    );
  });

  test('inspect --json gives one object a component', () => {
    expect(
      JSON.parse(groundline(['inspect', 'a', '--json'], folder({ a: esmText([1, 2, 6], { UNITS: 'm/s^2' }) })).stdout),
    ).toMatchObject([
      {
        file: 'a',
        network: 'XX',
        station: 'SYN',
        location: '',
        channel: 'HNE',
        start: '2009-04-06T01:32:12.000Z',
        samples: 3,
        dt_s: 0.01,
        azimuth_deg: 90,
        dip_deg: 0,
        peak_cm_s2: 600,
        pga_cm_s2: 300,
      },
    ]);
  });

  test("schema includes a pipeline's own plugins", () => {
    const stage =
      "export default { kind: 'stage', name: 'mine', version: '1', summary: 'x', options: { type: 'object', properties: { gain: { type: 'number' } } }, create: () => ({}) };";
    const schema = JSON.parse(
      groundline(['schema', 'p.yaml'], folder({ 'a.mjs': stage, 'p.yaml': 'plugins: [./a.mjs]\nsteps: []' })).stdout,
    );
    const accepts = new Ajv({ strict: false, validateFormats: false }).compile(schema);
    expect(
      [{ gain: 2 }, { gain: 'x' }, { gian: 2 }].map((options) => accepts({ steps: [{ use: 'mine', with: options }] })),
    ).toEqual([true, false, false]);
    for (const name of builtInPipelines())
      expect(accepts(parse(readFileSync(findPipeline(name), 'utf8'))), name).toBe(true);
  });
});

needing('data')('groundline ebasco', () => {
  const run = (flags) => {
    const out = join(folder(), 'out');
    const volume = data('laquila-2009-aqg/IT.AQG.00.HN.IT-2009-0009.h5');
    expect(groundline(['ebasco', `--ifile=${volume}`, `--ofldr=${out}`, ...flags.split(' ')]).status).toBe(0);
    return readCsv(join(out, 'components.csv'));
  };

  test("takes the original program's flags", () => {
    const rows = run(
      '--t1 5 --t2 20 --t3 20 --eps 0.25 --mfst 1.5 --mfnd 2.0 --ca 0 --cz 0 --ta 5 --he 35 --hn 35 --hz 35 --fo 2',
    );
    const expected = readCsv(data('tables/ebasco-laquila.csv')).slice(0, 3);
    expected.forEach(({ pd_cm }, i) => expect(Number(rows[i].pd_cm)).toBeCloseTo(Number(pd_cm), 2));
    expect(run('--he=10 --hz=30').map(({ lowpass_hz }) => lowpass_hz)).toEqual(['10', '35', '30']);
  });
});
