import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatTime, parseTime, parseUnit } from '../../src/core/api.js';
import { decodeText } from '../../src/core/text/decode.js';
import { readTable } from '../../src/toolkit/table.js';
import { csvLine } from '../../src/toolkit/text.js';

const read = (saved) =>
  readTable(decodeText(Buffer.from(saved)), 't.csv', ['name', 'east_cm']).rows.map((row) => [
    row.text('name'),
    row.number('east_cm'),
  ]);

describe('a table', () => {
  test.each([
    ['clean', 'name,east_cm\nCittà,-1.5\nB,\n'],
    ['with semicolons and decimal commas', 'name;east_cm\r\nCittà;-1,5\r\nB;\r\n'],
    ['under a title, with blank rows', 'Offsets, 2009\n\nName,East cm\n,\nCittà, -1.5\n\nB,NA\n'],
    ['with tabs, in UTF-16', Buffer.from('\ufeffname\teast_cm\nCittà\t-1.5\nB\t\n', 'utf16le')],
    ['in Latin-1, quoted', Buffer.from('"name","east_cm"\n"Città","-1,5"\n"B",""\n', 'latin1')],
    [
      'with a stray byte',
      Buffer.concat([Buffer.from('# é '), Buffer.of(0xff), Buffer.from('\nname,east_cm\nCittà,-1.5\nB,\n')]),
    ],
    ['aligned with spaces', '# note\nname    east_cm\nCittà   -1.5\nB       -\n'],
  ])('reads the same %s', (_, saved) =>
    expect(read(saved)).toEqual([
      ['Città', -1.5],
      ['B', undefined],
    ]),
  );

  test.each([
    ['name,east_cm\nA,"1,234"\n', /t\.csv:2: east_cm is "1,234", where "," may mark thousands/],
    ['name;east_cm\nA;1.234\nB;0,5\n', /t\.csv:2: east_cm is "1.234"/],
    ['name,east_cm\nA,1,5\n', /t\.csv:2: 3 cells under 2 columns/],
    ['title\nname,east_cm\n\nA,abc\n', /t\.csv:4: east_cm is "abc"/],
    ['name,est_cm\nA,1\n', /no column "east_cm"\. Did you mean "est_cm"/],
  ])('refuses %j', (saved, message) => expect(() => read(saved)).toThrow(message));

  test('is written with formulas as text and negative numbers as numbers', () => {
    expect(csvLine(['=A1', '-x', '@y', 'a,"b"', -1.5, undefined, NaN])).toBe(`'=A1,'-x,'@y,"a,""b""",-1.5,,\n`);
  });
});

describe('times and units', () => {
  test.each(['2009-04-06T01:32:12Z', '20090406_013212.000', '2009/04/06 01:32:12', '2009-04-06T10:32:12+09:00'])(
    '%s',
    (text) => {
      expect(parseTime(text)).toBe(1_238_981_532_000_000_000n);
    },
  );

  test.each(['2009-02-30', '06/04/2009', '2009-04-06T25:00:00'])('%s is no time', (text) =>
    expect(parseTime(text)).toBeUndefined(),
  );

  test('a time survives text to the nanosecond, before 1970 too', () => {
    fc.assert(fc.property(fc.bigInt(-(2n ** 61n), 2n ** 61n), (time_ns) => parseTime(formatTime(time_ns)) === time_ns));
  });

  test.each([
    ['g', 980.665],
    ['M/S**2', 100],
    ['cm/sec/sec', 1],
    ['m s-2', 100],
    ['cm/s²', 1],
    ['µm/s^2', 1e-4],
    ['Gal', 1],
  ])('%s', (text, factor) => {
    expect(parseUnit(text)).toEqual({ quantity: 'acceleration', factor });
  });
});
