import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { sheetOf, type Request } from '../../src/apps/plot/figure.js';
import { sheetCsv, sheetSvg } from '../../src/apps/plot/sheet.js';
import { tracesSheet } from '../../src/apps/plot/traces.js';
import { HOSTILE, inEachBrowser } from '../support/browser.js';
import { groundline, pipelineOf, readInputs, runFiles } from '../support/engine.js';
import { data, folder } from '../support/files.js';
import { needing } from '../support/needs.js';
import { esmStation, esmText } from '../support/synthetic.js';

/** Parses the figure strictly. */
async function plotted(files: string[], flags: Request = {}) {
  const sheet = await sheetOf(files, flags, await pipelineOf(undefined, flags.set), console);
  const svg = sheetSvg(sheet);
  const [texts, tags] = [[] as string[], new Set<string>()];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  parser.on('opentag', ({ name }) => tags.add(name));
  parser.write(svg).close();
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  return { svg, texts, tags, sheet };
}

test('names stay text, and a raw record shows its acceleration alone', async () => {
  const { texts, tags } = await plotted([folder(esmStation('SYN', { STATION_NAME: HOSTILE, EVENT_NAME: HOSTILE }))]);
  expect(texts.join(' ').split(HOSTILE)).toHaveLength(3);
  expect([...tags].sort()).toEqual(['g', 'line', 'path', 'rect', 'svg', 'text']);
  expect(texts.filter((text) => text.includes('(cm'))).toEqual(Array(3).fill('acceleration (cm/s²)'));
});

test('a lone spike in a long record is drawn at its time and height', async () => {
  const samples = Array.from({ length: 50_001 }, (_, i) => (i === 12_500 ? 80 : 0));
  const { svg, texts } = await plotted([folder({ 'spike.asc': esmText(samples) })]);
  const [, width, height, path] = /<svg width="(\d+)" height="(\d+)"><path[^>]* d="M([^"]+)"/.exec(svg)!;
  const numbers = path.split(' ').map(Number);
  const top = numbers.indexOf(Math.min(...numbers.filter((_, i) => i % 2)), 1);
  expect(numbers[top - 1] / Number(width)).toBeCloseTo(0.25, 3);
  expect(numbers[top] / Number(height)).toBeLessThan(0.1);
  expect(texts).toContain('peak 80 cm/s²');
  expect((await plotted([folder({ 'spike.asc': esmText(samples) })], { from: 200 })).texts).toContain('peak 0 cm/s²');
});

test('a volume shows its input, its interval and the offset of components.csv', async () => {
  const { out, rows } = await runFiles('fling', [folder(esmStation())], { write: ['asdf'] });
  const volume = join(out, 'records', `${rows[0].record}.h5`);
  const { texts } = await plotted([volume], { raw: true });
  expect(texts).toEqual(expect.arrayContaining(['raw', 'corrected', '90% interval', 'displacement (cm)']));
  const offsets = texts.flatMap((text) => /^PD (\S+)/.exec(text)?.[1].replace('−', '-') ?? []).map(Number);
  expect(offsets).toEqual(rows.map(({ pd_cm }) => Number(Number(pd_cm).toPrecision(3))));
  await expect(plotted([volume], { branch: 'flung' })).rejects.toThrow('there is no "flung"');
  await expect(plotted([volume], { from: 500 })).rejects.toThrow('the record runs from');
});

test('the spectra of a steady sine peak at its period, with the gain of a resonator', async () => {
  const sine = Array.from({ length: 6000 }, (_, i) => 10 * Math.sin(2 * Math.PI * i * 0.01));
  const input = [folder({ 'sine.asc': esmText(sine) })];
  const peakOf = async (kind: Request['kind']) => {
    const lines = sheetCsv((await plotted(input, { kind })).sheet)
      .split('\n')
      .slice(1, -1);
    const points = lines
      .map((line) => /,([^,]+),("[^"]+"|[^,]+),([^,]+),$/.exec(line)!)
      .map(([, x, , y]) => [Number(x), Number(y)]);
    return points.reduce((best, point) => (point[1] > best[1] ? point : best));
  };
  const [period_s, sa] = await peakOf('spectra');
  expect([period_s, Math.round(sa)]).toEqual([1, Math.round(10 * Math.hypot(1, 1 / (2 * 0.05)))]);
  expect((await peakOf('fourier'))[0]).toBeCloseTo(1, 1);
});

test('a GNSS series is drawn along each component, from its own zero', async () => {
  const files = folder({ 'gnss.csv': 'time,east_m,north_m,up_m\n-1,5,7,9\n0,5,7,9\n30,5.2,6.9,9' });
  const { sheet } = await plotted([folder(esmStation())], { kind: 'gnss', gnss: join(files, 'gnss.csv') });
  const ends = sheet.rows[0].map(({ marks }) => Array.from(marks.find(({ label }) => label === 'GNSS')!.y!).at(-1));
  expect(ends).toEqual([20, -10, 0].map((cm) => expect.closeTo(cm, 6)));
  await expect(plotted([folder(esmStation())], { kind: 'gnss' })).rejects.toThrow('give one with --gnss');
});

test('the stations of an output folder are drawn by distance, on a map, and with their offsets', async () => {
  const at = (code: string, north_deg: number) =>
    esmStation(code, {
      EVENT_LATITUDE_DEGREE: 0,
      EVENT_LONGITUDE_DEGREE: 0,
      STATION_LATITUDE_DEGREE: north_deg,
      STATION_LONGITUDE_DEGREE: 0,
    });
  const steps = [{ use: 'distances' }, { use: 'ebasco' }, { use: 'offset-vector' }];
  const { out } = await runFiles(steps, [folder({ ...at('FAR', 0.5), ...at('NEAR', 0.1) })], { write: ['asdf'] });
  const { sheet } = await plotted([out], { kind: 'section' });
  expect(sheet.rows.map(([{ title }]) => title)).toEqual(['NEAR, 11.1 km', expect.stringMatching(/^FAR, 55\./)]);
  const map = await plotted([out], { kind: 'map' });
  expect(map.texts).toEqual(expect.arrayContaining(['NEAR', '1 recording beyond the edge of the map is not drawn.']));
  expect((await plotted([out], { kind: 'map', allStations: true })).texts).toContain('FAR');
  expect((await plotted([out], { kind: 'offsets' })).texts).toContain('Vertical offset against distance');
  await expect(plotted([out], { kind: 'map', raw: true })).rejects.toThrow('--raw is for');
});

test('of several recordings, one must be chosen', async () => {
  const both = folder({ ...esmStation('ONE'), ...esmStation('TWO') });
  await expect(plotted([both])).rejects.toThrow('--record: XX.ONE..HN.TEST, XX.TWO..HN.TEST');
  expect((await plotted([both], { record: 'two' })).texts[0]).toBe('XX.TWO..HN.TEST');
});

test('the command writes PNG, and refuses other endings', () => {
  const place = folder(esmStation());
  expect(groundline(['plot', place, '--out', 'a.png'], place).status).toBe(0);
  expect(readFileSync(join(place, 'a.png')).toString('latin1', 1, 4)).toBe('PNG');
  expect(groundline(['plot', place, '--out', 'a.pdf'], place)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('.svg or .png'),
  });
  expect(existsSync(join(place, 'a.pdf'))).toBe(false);
});

let samples: Promise<string> | undefined;

async function pageOfSamples(): Promise<string> {
  const inputs = (await readInputs([data('formats')], [])).filter(({ recording }) => recording.components.length > 0);
  const figures = inputs.map((input) => sheetSvg(tracesSheet({ branches: [{ name: 'main', ...input }] }, {})));
  expect(figures.length).toBeGreaterThan(50);
  return join(folder({ 'all.html': `<!doctype html><meta charset="utf-8">${figures.join('')}` }), 'all.html');
}

inEachBrowser(
  'the figure of every sample of a format',
  (open) =>
    test('has no text that touches another', async () => {
      const tab = await open(pathToFileURL(await (samples ??= pageOfSamples())).href);
      expect(await tab.overlaps()).toEqual([]);
    }),
  'data',
);

needing('data')("an agency's processed record", () => {
  test('shows the peaks of its header', async () => {
    const file = data('near-fault/elcentro4-230.AT2');
    const header = readFileSync(file, 'utf8').split('\n').slice(0, 4).join(' ');
    const stated = ['PGV', 'PGD'].map((name) =>
      Number(new RegExp(`${name}=\\s*([\\d.]+)`).exec(header)![1]).toPrecision(3),
    );
    expect((await plotted([file])).texts).toEqual(
      expect.arrayContaining([`peak ${stated[0]} cm/s`, `peak ${stated[1]} cm`]),
    );
  });
});
