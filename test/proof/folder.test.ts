import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { groundline } from '../support/engine.js';
import { folder } from '../support/files.js';
import { commandOf, firstRelease } from '../support/fixtures.js';
import { needing, python } from '../support/needs.js';

const NAMES = ['messy-bandpass', 'near-source', 'every-writer', 'institute'];
const LATE = 'XX.LATE..HN.FIXTURE';
const SAC = 'records/XX.SYN..HNE.D.FIXTURE.ACC.AB.SAC';

function madeNow() {
  const home = firstRelease('esd');
  for (const name of NAMES) groundline(commandOf(name), home);
  return home;
}

describe.each([
  ['2', madeNow],
  ['1', () => firstRelease(...NAMES)],
])('a folder of format %s', (format, make) => {
  let home;
  beforeAll(() => void (home = make()));

  async function tampered(name, change) {
    const out = folder();
    cpSync(join(home, 'runs', name), out, { recursive: true });
    const edit = (file, rewrite) => {
      const text = readFileSync(join(out, file), 'utf8');
      expect(rewrite(text)).not.toBe(text);
      writeFileSync(join(out, file), rewrite(text));
    };
    change({ out, edit, remove: (file) => rmSync(join(out, file), { recursive: true }) });
    const { outcome, verdicts } = await verify(out);
    return [
      outcome,
      verdicts
        .filter((one) => one.outcome !== 'reproduced')
        .map(({ path, detail }) => `${path}: ${detail}`)
        .join('\n'),
    ];
  }
  const otherNumber = (text) => text.replace(/(\d\.\d{4})\d/, (_, start) => `${start}99`);
  const withoutLate = (text) => text.replace(/^.*LATE.*\n/gm, '');

  test.each([
    ['nothing', 'messy-bandpass', () => {}, 'reproduced', /^$/],
    [
      'an invented failed row',
      'messy-bandpass',
      ({ edit }) =>
        edit(
          'components.csv',
          (text) => text + text.split('\n')[1].replace(/CNT/g, 'NEW').replace(',ok,', ',failed,') + '\n',
        ),
      'differs',
      /components.csv: line \d+ is a row that no record gives/,
    ],
    [
      'a repeated row',
      'messy-bandpass',
      ({ edit }) => edit('flatfile.csv', (text) => text.replace(/\n.*/, '$&$&')),
      'differs',
      /flatfile.csv: line 3 is a row/,
    ],
    [
      'a deleted row',
      'messy-bandpass',
      ({ edit }) => edit('components.csv', (text) => text.replace(/^.*SHORT.*\n/m, '')),
      'differs',
      /components.csv: it has \d+ rows/,
    ],
    [
      'a number, without run.json',
      'near-source',
      ({ edit, remove }) => (edit('components.csv', otherNumber), remove('run.json')),
      'differs',
      /components.csv: line 2: \w+ is/,
    ],
    [
      "a number, and its writer's version",
      'near-source',
      ({ edit }) => (
        edit('flatfile.csv', otherNumber),
        edit('run.json', (text) => text.replace(/("use": "flatfile",\s+"version": ")\d+/, (_, start) => `${start}0`))
      ),
      'differs',
      /run.json has been edited/,
    ],
    [
      "ShakeMap's XML",
      'messy-bandpass',
      ({ edit }) => edit('shakemap/FIXTURE/current/groundline_dat.xml', (text) => text.replace('value="', '$&1')),
      format === '1' ? 'missing' : 'differs',
      /groundline_dat.xml: line \d+/,
    ],
    [
      'GeoJSON',
      'near-source',
      ({ edit }) => edit('offsets.geojson', otherNumber),
      'differs',
      /offsets.geojson: its values/,
    ],
    ['a deleted export', 'every-writer', ({ remove }) => remove(SAC), 'differs', /SAC: it has been deleted/],
    [
      'an added export',
      'every-writer',
      ({ out }) => copyFileSync(join(out, SAC), join(out, 'records/more.SAC')),
      'differs',
      /more.SAC: .*added/,
    ],
    [
      'a deleted table',
      'near-source',
      ({ remove }) => remove('offsets.csv'),
      'differs',
      /offsets.csv: it has been deleted/,
    ],
    [
      'a volume deleted with its rows',
      'messy-bandpass',
      ({ edit, remove }) => (
        remove(`records/${LATE}.h5`),
        edit('components.csv', withoutLate),
        edit('flatfile.csv', withoutLate)
      ),
      'differs',
      /LATE.*h5: it has been deleted/,
    ],
    [
      'a volume deleted with its rows and its receipt',
      'messy-bandpass',
      ({ edit, remove }) => (
        remove(`records/${LATE}.h5`),
        remove(`.groundline/receipts/${LATE}.json`),
        edit('components.csv', withoutLate),
        edit('flatfile.csv', withoutLate)
      ),
      'differs',
      format === '1' ? /run.json counts \d+ components/ : /LATE.*h5: it has been deleted/,
    ],
    ['every volume deleted', 'near-source', ({ remove }) => remove('records'), 'differs', /h5: it has been deleted/],
    ['run.json deleted', 'near-source', ({ remove }) => remove('run.json'), 'missing', /no run.json/],
    [
      "a stranger's file",
      'near-source',
      ({ out }) => writeFileSync(join(out, 'best.csv'), 'a,b\n'),
      'missing',
      /best.csv: no run wrote it/,
    ],
    [
      "a review's overrides",
      'near-source',
      ({ out }) => writeFileSync(join(out, 'overrides.yaml'), 'overrides:'),
      'reproduced',
      /^$/,
    ],
    [
      "a recording's plots",
      'near-source',
      ({ out }) => appendFileSync(join(out, 'report/records/XX.SYN..HN.FIXTURE.js'), ' '),
      'differs',
      /FIXTURE.js: it has changed/,
    ],
  ])('with %s', async (_, name, change, outcome, detail) => {
    expect(await tampered(name, change)).toEqual([outcome, expect.stringMatching(detail)]);
  });

  test('says once that it needs a plugin', () => {
    const { status, stdout } = groundline(['verify', 'runs/institute'], home);
    expect([status, stdout.match(/--plugin/g).length]).toEqual([3, 1]);
  });

  needing('python')('with a warning edited in a volume', () => {
    const edited = async (from, to) => {
      const path = join(folder(), 'edited.h5');
      copyFileSync(join(home, `runs/messy-bandpass/records/${LATE}.h5`), path);
      python(
        `import h5py, numpy as np
f = h5py.File(given[0], 'r+'); name = 'AuxiliaryData/Groundline/Manifest'; text = f[name][()].tobytes().decode()
assert given[1] in text
del f[name]; f[name] = np.frombuffer(text.replace(given[1], given[2]).encode(), np.int8); f.close(); result = None`,
        [path, from, to],
      );
      return (await verify(path)).verdicts[0];
    };
    const expected = format === '1' ? { reproduced: false } : { intact: false };
    test.each([
      ['in its words', 'low rate: ', 'all is well: '],
      ['in its numbers', '25 samples/s', '39 samples/s'],
    ])('%s, it differs', async (_, from, to) =>
      expect(await edited(from, to)).toMatchObject({ outcome: 'differs', ...expected }),
    );
  });

  if (format === '1') return;

  test('is checked by sha256sum', () => {
    const checked = execFileSync('sha256sum', ['--check', 'files.sha256'], {
      cwd: join(home, 'runs/near-source'),
      encoding: 'utf8',
    });
    expect(checked).toMatch(/h5: OK[^]*report.html: OK/);
  });

  test('with an edited report, or its list edited to fit', async () => {
    expect(await tampered('near-source', ({ edit }) => edit('report.html', (text) => `${text} `))).toEqual([
      'differs',
      expect.stringContaining('report.html'),
    ]);
    const unlisted = ({ edit, remove }) => (
      remove('report.html'),
      edit('files.sha256', (text) => text.replace(/.*report.html\n/, ''))
    );
    expect(await tampered('near-source', unlisted)).toEqual([
      'differs',
      expect.stringContaining('not the list that run.json records'),
    ]);
  });

  test('with an edited trail beside its exports', async () => {
    const change = ({ edit }) =>
      edit('records/XX.SYN..HN.FIXTURE.trail.json', (text) => text.replace('"every-writer"', '"other"'));
    expect(await tampered('every-writer', change)).toEqual([
      'differs',
      expect.stringContaining('trail.json has changed'),
    ]);
  });

  test('without volumes is intact, and reproduced only from the inputs', async () => {
    for (const [out, write] of [
      ['tables', 'flatfile'],
      ['exports', 'flatfile,sac'],
    ])
      groundline([...commandOf('itaca', out), '--write', write], home);
    cpSync(join(home, 'event.yaml'), join(home, 'inputs/event.yaml'));
    const last = async (out, inputs = undefined) => (await verify(join(home, out), { inputs })).verdicts.at(-1);
    expect(await last('tables')).toMatchObject({ outcome: 'missing', detail: expect.stringContaining('no volume') });
    expect(await last('exports')).toMatchObject({ outcome: 'missing', detail: expect.stringContaining('--inputs') });
    expect(await last('exports', join(home, 'inputs'))).toMatchObject({ outcome: 'reproduced', intact: true });
    writeFileSync(
      join(home, 'tables/flatfile.csv'),
      otherNumber(readFileSync(join(home, 'tables/flatfile.csv'), 'utf8')),
    );
    expect((await verify(join(home, 'tables'))).outcome).toBe('differs');
  });
});

test('a new lock tells periods that were set from their default, and both outputs stay', () => {
  const home = firstRelease('esd');
  const set = ['--set', 'spectra.periods=esm-105'];
  const columns = (out, ...flags) => {
    groundline(['run', 'ebasco', 'inputs', '--out', out, '--write', 'flatfile', ...flags], home);
    return readFileSync(join(home, out, 'flatfile.csv'), 'utf8')
      .split('\n')[0]
      .split(';').length;
  };
  // 69 more periods, for three components and three RotD.
  expect(columns('set', ...set) - columns('default')).toBe(69 * 6);
  groundline(['lock', 'ebasco'], home);
  expect(groundline(['validate', 'ebasco', '--locked', ...set], home)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('periods: left at its default -> set'),
  });
  expect(groundline(['validate', 'ebasco', '--lockfile', 'locks/ebasco.lock.json', ...set], home).status).toBe(0);
});
