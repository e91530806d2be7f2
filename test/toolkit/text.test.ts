import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseTime } from '../../src/core/api.js';
import { timing } from '../../src/plugins/formats/shared/times.js';
import { directionOf, horizontal } from '../../src/toolkit/direction.js';
import { positionIn, timeIn } from '../../src/toolkit/header.js';
import { Lines } from '../../src/toolkit/lines.js';

describe('fixed-width numbers', () => {
  it('are read back whether or not their fields touch', () => {
    const values = fc.array(fc.integer({ min: -99_999, max: 999_999 }), { minLength: 1, maxLength: 10 });
    const holds = (thousandths: number[]) => {
      const line = thousandths.map((value) => (value / 1000).toFixed(3).padStart(7)).join('');
      expect([...Lines.of(`${line}\n`).numbers(7)]).toEqual(thousandths.map((value) => value / 1000));
    };
    fc.assert(fc.property(values, holds), { seed: 1 });
  });

  it("take Fortran's spellings", () => {
    expect([...Lines.of(' 1.5D+2-2.0E-1  -11026  .5 3.\n').numbers(8)]).toEqual([150, -0.2, -11026, 0.5, 3]);
  });

  it('name the line of a field that overflowed', () => {
    expect(() => Lines.of('1.0\n\n******\n').numbers()).toThrow('line 3 has "******"');
  });

  it('notice a last number that lost its exponent', () => {
    expect(() => Lines.of(`${' .1234E-03\n'.repeat(4)} .9459E-0`).samples(5)).toThrow('ends inside a number');
  });

  it('drop zeros that fill the last line, and nothing else', () => {
    expect([...Lines.of('1 2 3\n4 0 0\n').samples(4)]).toEqual([1, 2, 3, 4]);
    expect(() => Lines.of('1 2 3\n4 5 0\n').samples(4)).toThrow('holds 6 samples, but its header says 4');
  });
});

describe('directions', () => {
  it.each(Object.entries({ N28W: 332, S62W: 242, S10E: 170, N00W: 0, '360 Deg': 0, '067': 67, 'E-W': 90, W: 270 }))(
    '%s is %d°',
    (name, azimuth_deg) => expect(directionOf(name)).toMatchObject({ azimuth_deg, dip_deg: 0 }),
  );

  it('give two axes at right angles two codes', () => {
    for (let degrees = 0; degrees < 360; degrees++)
      expect(horizontal(degrees).channel).not.toBe(horizontal(degrees + 90).channel);
  });
});

describe('headers', () => {
  it.each([
    ['05/02/83, 16:42:48.2 PDT', '1983-05-02T23:42:48.2'],
    ['7/06/19, 03:16: 8.0 UTC (GPS)', '2019-07-06T03:16:08'],
    ['8/29/2018, 02:33:  .0 UTC', '2018-08-29T02:33:00'],
    ['2018/02/06-23:50:29.000 (GMT+08)', '2018-02-06T15:50:29'],
  ])('give %s in UTC', (text, utc) => expect(timeIn(text)).toBe(parseTime(utc)));

  it('give no time in a zone that is not known', () => expect(timeIn('05/02/83, 16:42:48.2 CST')).toBeUndefined());

  it('give no position for zeros', () => expect(positionIn('0.000N    0.000E')).toEqual({}));
});

describe('times', () => {
  const printed = (dt_s: number, decimals: number) =>
    Float64Array.from({ length: 4000 }, (_, i) => +(i * dt_s).toFixed(decimals));

  it('give the exact step despite rounding', () => {
    expect(timing(printed(1 / 128, 3)).dt_s).toBe(1 / 128);
    expect(timing(printed(0.032, 3)).dt_s).toBe(0.032);
    expect(timing(printed(1 / 120, 4)).dt_s).toBe(1 / 120);
  });

  it('are uneven when one row is missing', () => {
    expect(timing(printed(0.01, 2).filter((_, i) => i !== 2000)).dt_s).toBeUndefined();
  });
});
