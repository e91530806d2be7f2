import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { fieldsOf, find } from '../../src/apps/find.js';
import { parseWhere, passes } from '../../src/archive/catalogue/where.js';
import { csvLine, type Cell } from '../../src/toolkit/text.js';
import { groundline, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { needing, python } from '../support/needs.js';
import { esmStation } from '../support/synthetic.js';

const table = (rows: Cell[][], separator = ',') => rows.map((row) => csvLine(row, separator)).join('');
const ODD = `=1+1 "a;b",\nsecond line'); DROP TABLE components; --`;

/** Synthetic tables. */
const archive = () =>
  folder({
    'components.csv': table([
      ['record', 'branch', 'station', 'location', 'channel', 'status', 'grade', 'doubts', 'pga_cm_s2', 'pd_cm', 'note'],
      ['A', 'main', '4615', '00', 'HNE', 'ok', 'good', '', 150, -20, ODD],
      ['A', 'main', '4615', '00', 'HNZ', 'ok', 'bad', 'clipped', 90, 1, ''],
      ['B', 'fling', 'AQV', '', 'HNE', 'ok', 'good', '', 1000, 3, 'Plain'],
      ['B', 'bandpass', 'AQV', '', 'HNE', 'ok', 'good', '', 1000, undefined, ''],
      ['C', 'main', 'GSA', '', 'HNE', 'rejected', 'bad', 'rejected', undefined, undefined, ''],
      ['0-unreadable.sac', 'main', '', '', '', 'failed', 'bad', 'failed', undefined, undefined, ''],
    ]),
    'flatfile.csv': table(
      [
        ['event_time', 'epi_dist', 'ML', 'ml', 'Ms', 'rotD50_T1_000', 'record', 'branch', 'status'],
        ['2009-04-06 01:32:40', 5, 5.9, 'x', undefined, 300, 'A', 'main', 'ok'],
        ['2023-02-06 01:17:35', 100, 7, 'y', undefined, 20, 'B', 'fling', 'ok'],
        ['2023-02-06 01:17:35', 100, 7, 'y', undefined, 21, 'B', 'bandpass', 'ok'],
        [undefined, undefined, undefined, '', undefined, undefined, 'C', 'main', 'rejected'],
      ],
      ';',
    ),
  });

const idsIn = async (out: string, ...where: string[]) =>
  (await find(out, { where })).map(({ record }) => record).join('');

describe('find', () => {
  let out: string;
  beforeAll(() => void (out = archive()));

  test.each([
    [[], 'ABC'],
    [['pga_cm_s2>100'], 'AB'],
    [['pga_cm_s2>100', 'epi_dist<30'], 'A'],
    [['pga_cm_s2>100', 'channel=hnz'], ''],
    [[' PGA_cm_s2 >= 1e3 '], 'B'],
    [['pd_cm<-10'], 'A'],
    [['pd_cm='], 'BC'],
    [['pga_cm_s2!=150'], 'AB'],
    [['grade=good'], 'B'],
    [['component.grade=good'], 'AB'],
    [['doubts!~clip'], 'BC'],
    [['location=00'], 'A'],
    [['location=0'], ''],
    [['station=4615, gsa'], 'AC'],
    [['event_time<=2009-04-06'], 'A'],
    [['event_time>2009'], 'B'],
    [['event_time=2023-02-06T01:17Z'], 'B'],
    [['rotD50_T1_000>20', 'branch=fling'], ''],
    [['rotD50_T1_000>20'], 'AB'],
    [['ML>6', 'ml=y'], 'B'],
    [['Ms>1'], ''],
    [[`note="${ODD}"`], 'A'],
    [[`note="x' OR '1'='1"`], ''],
    [['note~%'], ''],
  ])('%j finds %j', async (where, ids) => expect(await idsIn(out, ...where)).toBe(ids));

  test.each([
    ['pga>100', 'Did you mean "pga_cm_s2"?'],
    ['epi_dsit<30', 'Did you mean "epi_dist"?'],
    ['pga_cm_s2', 'is not a condition'],
    ['pga_cm_s2>1,5', 'holds numbers'],
    ['pga_cm_s2>', 'holds numbers'],
    ['pga_cm_s2>1 and epi_dist<3', 'each condition by itself'],
    ['grade>good', 'has no order'],
    ['event_time>06/04/2009', 'expected a time'],
  ])('refuses %s', (where, message) => expect(idsIn(out, where)).rejects.toThrow(message));

  test('gives a row for each component only if a column asks for it', async () => {
    expect(await find(out, { where: ['record=B'], columns: ['epi_dist'] })).toEqual([{ record: 'B', epi_dist: 100 }]);
    expect(await find(out, { where: ['record=A'], columns: ['station', 'pd_cm', 'note'] })).toEqual([
      { record: 'A', station: '4615', pd_cm: -20, note: ODD },
      { record: 'A', station: '4615', pd_cm: 1, note: null },
    ]);
  });

  test('agrees with the evaluator for plain tables', async () => {
    const columns = ['pd_cm', 'note', 'event_time'];
    const [fields, rows] = [await fieldsOf(out), await find(out, { columns })];
    const relation = fc.constantFrom('=', '!=', '<', '<=', '>', '>=');
    const conditions = fc.oneof(
      fc.tuple(fc.constant('pd_cm'), relation, fc.constantFrom('-20', '0', '1', '3.5')),
      fc.tuple(fc.constant('event_time'), relation, fc.constantFrom('2009', '2009-04-06T01:32:40', '2023-03')),
      fc.tuple(
        fc.constant('note'),
        fc.constantFrom('=', '!=', '~', '!~'),
        fc.constantFrom('', 'PLAIN', 'a', 'plain,b'),
      ),
    );
    const agrees = fc.asyncProperty(conditions, async (parts) => {
      const { field, test } = parseWhere(parts.join(''), fields);
      expect(await find(out, { where: [parts.join('')], columns })).toEqual(
        rows.filter((row) => passes(test, row[field.name])),
      );
    });
    await fc.assert(agrees, { seed: 1, numRuns: 80 });
  });

  test('keeps its catalogue, and builds it again when that is missing, damaged or old', async () => {
    const own = archive();
    const catalogue = join(own, '.groundline/catalogue.sqlite');
    await find(own);
    const { ino } = statSync(catalogue);
    // As the library leaves it when a reader is killed.
    mkdirSync(`${catalogue}.lock`);
    await find(own);
    expect(statSync(catalogue).ino).toBe(ino);
    for (const harm of [() => rmSync(catalogue), () => writeFileSync(catalogue, 'no database')]) {
      harm();
      expect(await idsIn(own, 'pga_cm_s2>100')).toBe('AB');
      expect(readFileSync(catalogue, 'latin1')).toMatch(/^SQLite format 3/);
    }
    appendFileSync(join(own, 'components.csv'), 'D,main,NEW,,HNE,ok,good,,500,,\n');
    expect(await idsIn(own, 'pga_cm_s2>100')).toBe('ABD');
    appendFileSync(join(own, 'components.csv'), 'A,main,NEW,,HNN,ok,good,,500,,\n');
    await expect(find(own)).rejects.toThrow('not in order');
  });

  test('takes more ordinates than SQLite has columns', async () => {
    const names = Array.from({ length: 2100 }, (_, i) => `U_T${i}_000`);
    const wide = folder({
      'components.csv': 'record,branch,channel\nA,main,HNE\n',
      'flatfile.csv': table(
        [
          ['record', 'branch', ...names],
          ['A', 'main', ...names.keys()],
        ],
        ';',
      ),
    });
    expect(await idsIn(wide, 'U_T1_000=1', 'U_T2099_000=2099')).toBe('A');
  });

  test('the command knows sites without a flat-file, and copies files without overwriting', async () => {
    const site = { EVENT_LATITUDE_DEGREE: 0, EVENT_LONGITUDE_DEGREE: 0, STATION_LONGITUDE_DEGREE: 0 };
    const inputs = folder({
      ...esmStation('NEAR', { ...site, STATION_LATITUDE_DEGREE: 0.1 }),
      ...esmStation('FAR', { ...site, STATION_LATITUDE_DEGREE: 1 }, 3),
    });
    const { out } = await runFiles([{ use: 'measures' }], [inputs], { write: ['asdf', 'sac'], jobs: 1 });
    const copies = join(folder(), 'copies');
    const found = groundline(['find', out, '--where', 'epi_dist<30', '--copy', copies]);
    expect(found).toMatchObject({ status: 0, stdout: 'XX.NEAR..HN.TEST\n' });
    expect(readdirSync(copies)).toEqual(readdirSync(join(out, 'records')).filter((name) => name.includes('NEAR')));
    expect(groundline(['find', out, '--where', 'epi_dist>30', '--columns', 'station,st_latitude']).stdout).toBe(
      'record,station,st_latitude\nXX.FAR..HN.TEST,FAR,1\n',
    );
    writeFileSync(join(copies, 'XX.NEAR..HN.TEST.h5'), 'mine');
    await expect(find(out, { copy: copies })).rejects.toThrow('is there already');
    expect(existsSync(join(copies, 'XX.FAR..HN.TEST.h5'))).toBe(false);
  });
});

needing('python')('the catalogue', () => {
  test("answers another program's SQL", async () => {
    const out = archive();
    await find(out);
    const sql = `SELECT components.record, location, epi_dist, rotD50_T1_000 FROM components
      JOIN recordings USING (recording_key) JOIN spectra USING (recording_key) WHERE pga_cm_s2 BETWEEN 100 AND 200`;
    const script = 'import sqlite3\nresult = sqlite3.connect(given[0]).execute(given[1]).fetchall()';
    expect(python(script, [join(out, '.groundline/catalogue.sqlite'), sql])).toEqual([['A', '00', 5, 300]]);
  });
});

test('an emptied archive matches nothing, whatever fields are named', async () => {
  const out = folder({ 'components.csv': table([['record', 'branch', 'channel', 'status']]) });
  expect(await find(out, { where: ['pga_cm_s2>1'], columns: ['magnitude'] })).toEqual([]);
});
