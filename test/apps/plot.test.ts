import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { figureText, type Framing } from '../../src/apps/plot/figure.js';
import { subjectOf, type Selection } from '../../src/apps/plot/subject.js';
import { HOSTILE } from '../support/browser.js';
import { groundline, pipelineOf, runFiles } from '../support/engine.js';
import { data, folder } from '../support/files.js';
import { needing } from '../support/needs.js';
import { esmStation, esmText } from '../support/synthetic.js';

/** Parses the figure strictly. */
async function plotted(files: string[], flags: Selection & Framing = {}) {
  const svg = figureText(await subjectOf(files, flags, await pipelineOf(undefined, flags.set), console), flags);
  const [texts, tags] = [[] as string[], new Set<string>()];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  parser.on('opentag', ({ name }) => tags.add(name));
  parser.write(svg).close();
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  return { svg, texts, tags };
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
