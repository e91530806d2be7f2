import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { HOSTILE, eventually, inEachBrowser, labelled, numberIn } from '../../support/browser.js';
import { readInputs, runFiles } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { LAQUILA_YAML } from '../../support/ruptures.js';
import { esmStation, esmText } from '../../support/synthetic.js';

const AQV = 'IT.AQV..HN.IT-2009-0009';
const reportOf = (out: string, hash = '') => pathToFileURL(join(out, 'report.html')).href + hash;
const rawFiles = (...stations: string[]) =>
  stations.flatMap((station) =>
    readdirSync(data('laquila-2009', station)).flatMap((file) =>
      file.includes('.CV.') ? data('laquila-2009', station, file) : [],
    ),
  );

/** Both browsers look at one run. */
function shared<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T>;
  return () => (made ??= make());
}

const study = shared(() => {
  const event = join(folder({ 'event.yaml': LAQUILA_YAML }), 'event.yaml');
  return runFiles('near-source', rawFiles('AQG', 'AQK', 'AQV', 'CLN'), { event, write: ['report'] });
});

const marked = shared(async () => {
  const files = folder({
    'mine.mjs': `export default [
      { kind: 'stage', name: 'mine', version: '1', summary: 'Marks.', create: () => ({
        component: (c) => ({ ...c, measures: { wobble_cm: { value: -7.25, unit: 'cm' } }, labels: { mood: 'serene' } }) }) },
      { kind: 'event-stage', name: 'odd', version: '1', summary: 'Doubts.', doubts: { odd: 'doubtful' }, create: () => ({ summarize: () => 1,
        judge: (all, { add }) => all.filter(({ id }) => id.includes('TWO')).forEach(({ id }) => add({ record: id }, { warn: { odd: 'unlike the others' } })) }) }];`,
    'mine.yaml':
      'engine: 2\nplugins: [./mine.mjs]\nsteps: [{ use: mine }]\nevents: [{ use: odd }]\nwrite: [{ use: report }]',
  });
  const others = Array.from({ length: 55 }, (_, i) => [
    `${i}.asc`,
    esmText([0, 1, -1, 2], { STATION_CODE: `S${100 + i}`, EVENT_ID: 'TEST2' }),
  ]);
  const inputs = folder({
    ...esmStation('ONE', { STATION_NAME: HOSTILE }),
    ...esmStation('TWO'),
    ...Object.fromEntries(others),
    'broken.asc': esmText(['x'], { NDATA: 9 }),
    'notes.txt': 'Nothing to read here.',
  });
  const overrides = [{ record: 'ONE', channel: 'HNZ', decision: 'reject', reason: HOSTILE, analyst: HOSTILE } as const];
  return runFiles(join(files, 'mine.yaml'), [inputs], { overrides });
});

inEachBrowser(
  "L'Aquila's report, from disk",
  (open) => {
    test('the cursor reads the samples of the file, or says that it cannot; tables are on the same clock', async () => {
      const { out } = await study();
      const [{ recording }] = await readInputs(rawFiles('AQV'));
      const { acc, dt_s } = recording.components[0];
      const tab = await open(reportOf(out, `#record/${AQV}`));
      const readAt = async (fraction: number) => {
        const before = (await tab.texts('output'))[0];
        await tab.page.mouse.move(...(await tab.pointOf('.u-over', fraction)));
        await eventually(async () => (await tab.texts('output'))[0]).not.toBe(before);
        const [, time, raw] = /^(\S+) s raw (\S+)/.exec((await tab.texts('output'))[0])!;
        return {
          time_s: Number(time),
          raw: raw.split('…').map(numberIn),
          sample: acc[Math.round(Number(time) / dt_s)],
        };
      };
      const zoom = async (from_s: number, to_s: number) => {
        const [a, b] = [(await readAt(0.2)).time_s, (await readAt(0.8)).time_s];
        const [start, end] = await Promise.all(
          [from_s, to_s].map((at) => tab.pointOf('.u-over', 0.2 + (0.6 * (at - a)) / (b - a))),
        );
        await tab.drag(start, end[0] - start[0]);
      };

      await zoom(31, 37);
      for (const fraction of [0.3, 0.45, 0.6, 0.75]) {
        const { time_s, raw, sample } = await readAt(fraction);
        expect(Math.abs(time_s - 31 - 6 * fraction)).toBeLessThan(0.6);
        expect(raw).toEqual([Number(sample.toPrecision(4))]);
      }
      expect((await tab.texts('.notice')).join('')).toBe('');
      expect((await tab.texts('output'))[0]).toMatch(/ebasco .* fling .* bandpass/);

      const table = (await tab.saved('Save Acceleration of HNE as CSV')).bytes.toString();
      const raw = table
        .split('\n')
        .filter((line) => line.includes(',raw,'))
        .map((line) => line.split(',').map(Number));
      expect(raw.length).toBeGreaterThan(1100);
      for (const cells of raw) expect(cells[6]).toBeCloseTo(acc[Math.round(cells[4] / dt_s)], 3);
      expect((await tab.saved('Save Acceleration of HNE as SVG')).bytes.toString()).toMatch(/^<svg xmlns.*bandpass/);
      const { name, bytes } = await tab.saved('Save Acceleration of HNE as PNG');
      expect([name, bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)]).toEqual([
        `${AQV}-Acceleration-of-HNE.png`,
        'PNG',
        1920,
      ]);

      await tab.click('.u-over', 2);
      await zoom(55, 58);
      await tab.shows('.notice', 'Outline only');
      const {
        raw: [low, high = low],
        sample,
      } = await readAt(0.5);
      expect(Number(sample.toPrecision(3))).toBeGreaterThanOrEqual(Number(low.toPrecision(3)));
      expect(Number(sample.toPrecision(3))).toBeLessThanOrEqual(Number(high.toPrecision(3)));

      const rowOf = (title: string) => tab.texts(`.findings tr:has(th[title=${title}]) td`);
      const mark = await tab.page.$eval('.mark[title^="T1 of HNE"]', (element) => (element as HTMLElement).title);
      expect(mark).toContain(`: ${(await rowOf('t1_s'))[0]}`);
      const peak_s = dt_s * acc.reduce((at, sample, i) => (Math.abs(sample) > Math.abs(acc[at]) ? i : at), 0);
      for (const cell of (await rowOf('pga_time_s')).slice(0, 3))
        expect(Math.abs(Number(cell) - peak_s)).toBeLessThan(0.02);
    });

    test('maps keep codes off markers and count what they leave out, in a narrow window too', async () => {
      const tab = await open(reportOf((await study()).out, '#study'), 520);
      await eventually(async () => (await tab.texts('.chart')).length).toBe(8);
      for (const text of ['its top edge', 'measured offset', 'predicted offset', 'down over', 'AQV', 'AQG'])
        await tab.shows('.chart svg', text);
      const covered = () =>
        tab.page.$eval('.chart svg', (map) => {
          const markers = [...map.querySelectorAll('a')].map((link) => link.getBoundingClientRect());
          const meets = (a: DOMRect) =>
            markers.some((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
          return [...map.querySelectorAll('text')]
            .filter((text) => meets(text.getBoundingClientRect()))
            .map((text) => text.textContent);
        });
      await tab.shows('.chart .hint', '1 recording beyond the edge of the map is not drawn');
      expect([await covered(), await tab.overlaps()]).toEqual([[], []]);
      expect(
        await tab.page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
      ).toBeLessThanOrEqual(0);

      await tab.click('a[href^="#stations"]');
      await tab.shows('.chart svg', 'PGA (cm/s²) against distance');
      expect([await covered(), await tab.overlaps(), await tab.page.title()]).toEqual([
        [],
        [],
        expect.stringMatching(/^Stations/),
      ]);
      await tab.click('.chart a[href*=CLN]');
      for (const text of ['90% interval', 'near-best candidates', 'high-pass']) await tab.shows('main', text);
    });
  },
  'data',
);

inEachBrowser('a report of synthetic records', (open) => {
  test('the table keeps its filters, order and columns in the link, and grades as components.csv does', async () => {
    const { out } = await marked();
    const tab = await open(reportOf(out));
    const ids = () => tab.texts('td.record a');
    await tab.shows('[role=status]', '1 to 50 of 58');
    expect((await tab.texts('h1'))[0]).toContain('57 recordings through mine, and 1 unreadable file');
    expect(tab.requested.filter((url) => url.endsWith('.js'))).toEqual([]);

    await tab.page.select(labelled('Event'), 'TEST');
    await eventually(ids).toEqual(['XX.ONE..HN.TEST', 'XX.TWO..HN.TEST']);
    await tab.page.select(labelled('Add a column'), 'wobble_cm');
    await tab.click(labelled('Remove Site'));
    for (let i = 0; i < 2; i++) await tab.click(labelled('Sort by Record'));
    await eventually(ids).toEqual(['XX.TWO..HN.TEST', 'XX.ONE..HN.TEST']);
    expect(await tab.focused()).toBe('Sort by Record');
    await tab.page.reload();
    await eventually(ids).toEqual(['XX.TWO..HN.TEST', 'XX.ONE..HN.TEST']);
    await tab.shows('.records td', '−7.25');
    expect((await tab.texts('.records th')).join()).not.toContain('Site');

    await tab.page.select(labelled('Grade'), 'doubtful');
    const doubted = readCsv(join(out, 'components.csv')).filter(({ grade }) => grade === 'doubtful');
    await eventually(ids).toEqual([doubted[0].record]);
    await tab.click('td.record a');
    await tab.shows('h1', 'XX.TWO..HN.TEST doubtful');
    for (const text of ['unlike the others', 'moodserene']) await tab.shows('main', text);
    await tab.click('nav a');
    await eventually(() => tab.focused()).toBe('XX.TWO..HN.TEST');
  });

  test('it lists what is missing, gives a failure a page, and keeps text as text', async () => {
    const { out } = await marked();
    const tab = await open(reportOf(out));
    await tab.shows('summary', '55 recordings with fewer than three components');
    await tab.click('summary');
    await tab.shows('.lacks', 'notes.txt');
    await tab.click('td.record a');
    await tab.shows('main', 'No sample of it could be read');
    await tab.type('j');
    for (const place of ['header dd', '.doubts', '.decided']) await tab.shows(place, HOSTILE);
    expect(await tab.texts('img, #made')).toEqual([]);

    rmSync(join(out, 'report/records/XX.S100..HN.TEST2.js'), { force: true });
    await tab.page.evaluate(() => void (location.hash = '#record/XX.S100..HN.TEST2'));
    await tab.shows('.fault', 'Keep the folder "report" beside this page');
  });
});
