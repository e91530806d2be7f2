import { describe, expect, it } from 'vitest';
import { parseTime, parseUnit, readYaml } from '../../../src/core/api.js';
import { EVENT_SCHEMA } from '../../../src/plugins/formats/event/schema.js';
import { placeIn } from '../../../src/plugins/formats/shared/place.js';
import { inspectFiles, readInputs } from '../../support/engine.js';
import { folder } from '../../support/files.js';
import { mseedRecord } from '../../support/seed.js';

const wave = (i: number) => Math.sin(i / 7).toFixed(4);
const table = (title: string, time: (i: number) => string, skip = -1) =>
  folder({
    'a.csv': title + Array.from({ length: 1000 }, (_, i) => (i === skip ? '' : `${time(i)},${wave(i)}\n`)).join(''),
  });
const componentIn = async (path: string, ...set: string[]) =>
  (await readInputs([path], set))[0].recording.components[0];

describe('synthetic columns', () => {
  it("reads a spreadsheet's serial dates", async () => {
    // 42673 is 30 October 2016.
    const path = table('time,acc [g]\n', (i) => (42_673.25 + (i * 0.005) / 86_400).toFixed(10));
    expect(await componentIn(path)).toMatchObject({ dt_s: 0.005, start_ns: parseTime('2016-10-30T06:00') });
  });

  it('refuses serial dates that have lost their digits', async () => {
    const { unreadable } = await inspectFiles([
      table('time,acc [g]\n', (i) => (42_673.25 + (i * 0.005) / 86_400).toFixed(6)),
    ]);
    expect(unreadable[0].reason).toContain('too few digits');
  });

  it.each([128, 200, 250, 80])('finds %i Hz in times rounded to 0.01 s', async (rate_hz) => {
    const { dt_s, acc } = await componentIn(
      table('', (i) => (i / rate_hz).toFixed(2)),
      'read.units=gal',
    );
    expect([dt_s, acc.length]).toEqual([1 / rate_hz, 1000]);
  });

  it.each([100, 128])('never takes a lost row at %i Hz for rounding', async (rate_hz) => {
    const { traces, unreadable } = await inspectFiles([table('time,acc [g]\n', (i) => (i / rate_hz).toFixed(2), 300)]);
    expect([traces.length, unreadable[0]?.reason]).toEqual([
      0,
      expect.stringContaining('rows are missing or repeated'),
    ]);
  });

  it("applies a title's scale factor, as a doubt until it is confirmed", async () => {
    const path = table('scale factor: 0.01\ntime,acc [gal]\n', (i) => String(i / 100));
    const [titled, told] = [await componentIn(path), await componentIn(path, 'columns.scale=1')];
    expect([titled.acc[5], Object.values(titled.warning_codes ?? {})]).toEqual([
      0.01 * Number(wave(5)),
      ['scale-factor'],
    ]);
    expect([told.acc[5], told.warnings]).toEqual([Number(wave(5)), []]);
  });

  it('takes a row of units with a dash in it', async () => {
    const { acc } = await componentIn(table('time,NS\n-,m/s2\n', (i) => String(i / 100)));
    expect(acc[5]).toBe(100 * Number(wave(5)));
  });

  it('takes a unit from a title in Spanish', async () => {
    const { acc } = await componentIn(
      table('# Unidades: m/seg/seg\n', (i) => String(i / 100)),
      'read.units=g',
    );
    expect(acc[5]).toBe(100 * Number(wave(5)));
  });
});

it.each([
  ['m/seg/seg', 100],
  ['cm/seg2', 1],
  ['cm/sn2', 1],
  ['metres per second squared', 100],
  ['milli-g', 0.980665],
  ["g's", 980.665],
  ['gal(cm/s/s)', 1],
  ['inches/sec/sec', 2.54],
  ['CMS/SEC/SEC', 1],
  ['m s-2', 100],
])('%s is a unit of acceleration', (text, factor) => {
  expect(parseUnit(text)).toEqual({ quantity: 'acceleration', factor: expect.closeTo(factor, 9) });
});

it.each([
  ['12th Floor: Center', { housing: 'building', floor: 12 }],
  ['Third floor, north wall', { housing: 'building', floor: 3 }],
  ['Ground Floor: Column B', { housing: 'building', floor: 0 }],
  ['Basement level 2', { housing: 'building', floor: -2 }],
  ['Roof: West', { housing: 'building' }],
  ['Downhole, 100 ft', { housing: 'borehole', depth_m: 30.48 }],
  ['Dam crest', { housing: 'structure' }],
  ['Fire station', {}],
])('places a sensor at "%s"', (text, place) => expect(placeIn(text)).toEqual(place));

it.each([
  ['a flagged leap second', 0x10, 0],
  ['an unflagged overlap on any day', 0, 100],
])('synthetic miniSEED across %s', async (_, flag, lost) => {
  const counts = (from: number) => Array.from({ length: 300 }, (_, i) => from + i);
  const [first, second] = [mseedRecord(counts(0)), mseedRecord(counts(300), { at_s: 2 })];
  first[36] = flag;
  const { acc } = await componentIn(folder({ 'a.mseed': Buffer.concat([first, second]) }));
  expect([acc.length, acc.filter(Number.isNaN).length]).toEqual([600 - lost, lost]);
});

it('names a format that is not read', async () => {
  const { skipped } = await inspectFiles([folder({ a: 'Rar!\x1a\x07\0' })]);
  expect(skipped[0].reason).toMatch(/RAR archive.*unpack/);
});

describe('YAML', () => {
  const read = (text: string) => readYaml(text, 'event.yaml', EVENT_SCHEMA).value;

  it.each(['0012345', '1e5', '0x1F', '12.50', 'true', 'NULL'])('keeps the id %s as it is written', (id) => {
    expect(read(`- id: ${id}\n  name: 1999`)).toEqual([{ id, name: '1999' }]);
  });

  it('takes a no-break space after a key', () => expect(read('magnitude:\u00a06')).toEqual({ magnitude: 6 }));

  it('takes a number in quotes, and no other text', () => {
    expect(read('{ magnitude: "6.5", depth_km: \'1e1\' }')).toEqual({ magnitude: 6.5, depth_km: 10 });
    expect(() => read('magnitude: "6,5"')).toThrow('event.yaml:1:12: magnitude is "6,5"');
  });

  it.each(['['.repeat(1e6), '- '.repeat(1e5), `[${'[],'.repeat(3e5)}]`])('refuses a flood of lists (%#)', (text) => {
    expect(() => read(text)).toThrow(/nested more than|over the limit/);
  });
});
