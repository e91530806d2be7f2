import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { Review } from '../../../src/apps/review/review.js';
import { serve } from '../../../src/apps/review/server.js';
import {
  HOSTILE,
  eventually,
  inEachBrowser,
  labelled,
  numberIn,
  startReview,
  type Tab,
} from '../../support/browser.js';
import { runFiles } from '../../support/engine.js';
import { folder, readCsv } from '../../support/files.js';
import { esmStation } from '../../support/synthetic.js';

const [ONE, TWO] = ['XX.ONE..HN.TEST', 'XX.TWO..HN.TEST'];
const [START, END] = ['start', 'end'].map((end) => `The cut's ${end} on HNE, in s`);
const [HIGH, LOW] = ['high', 'low'].map((pass) => `${pass}-pass of HNE, in Hz`);
const FILTERED = [
  { use: 'cut' },
  { use: 'late-trigger' },
  { use: 'itaca-bandpass', with: { highpass: 0.1, lowpass: 20 } },
];
const says = (tab: Tab, text: string) => tab.shows('[role=status]', text);
const idle = (tab: Tab) => eventually(() => tab.texts('main[aria-busy=false] h1')).toHaveLength(1);
let [filtered, corrected] = ['', ''];

beforeAll(async () => {
  const two = folder({ ...esmStation('ONE', { STATION_NAME: HOSTILE }), ...esmStation('TWO') });
  filtered = (await runFiles(FILTERED, [two], { write: ['asdf'] })).out;
  corrected = (await runFiles([{ use: 'cut' }, { use: 'ebasco' }], [folder(esmStation('ONE'))], { write: ['asdf'] }))
    .out;
});

inEachBrowser('the review of synthetic records', (open) => {
  async function reviewing(text?: string) {
    const file = join(folder(), 'overrides.yaml');
    if (text) writeFileSync(file, text);
    const review = await Review.open(filtered, {
      overrides: file,
      analyst: 'Ada',
      plugins: [],
      log: { info() {}, warn() {} },
    });
    const server = await serve(review, 0);
    onTestFinished(() => server.close());
    const tab = await open(`${server.address}#${ONE}`);
    await idle(tab);
    const saved = () => (existsSync(file) ? parse(readFileSync(file, 'utf8')).overrides : []);
    return { tab, file, saved };
  }

  test('what is typed is saved with its own reason, or refused in sight', async () => {
    const { tab, saved } = await reviewing();
    await tab.fill('Reason', 'Aftershock in the coda');
    await tab.fill(START, '2\t50\n');
    await eventually(saved).toMatchObject([
      { set: { 'cut.from': 2, 'cut.to': 50 }, reason: 'Aftershock in the coda', analyst: 'Ada' },
    ]);
    await idle(tab);
    expect(await tab.focused()).toBe(END);

    // The second corner is typed while the first is being saved.
    await tab.fill(HIGH, '0,2\t25\n');
    await eventually(() => saved().slice(1)).toMatchObject([
      { set: { 'itaca-bandpass.highpass': 0.2 } },
      { set: { 'itaca-bandpass.lowpass': 25 } },
    ]);
    expect(saved()[1].reason).toBeUndefined();
    await idle(tab);

    for (const [label, typed, refusal, old] of [
      [HIGH, 'abc', 'not a number', '0.2'],
      [LOW, '150', 'Nyquist', '25'],
    ]) {
      await tab.fill(label, typed);
      await tab.click('button.accept');
      await says(tab, refusal);
      await idle(tab);
      expect([await tab.value(label), await tab.focused(), saved().length]).toEqual([old, 'Accept', 3]);
    }

    await tab.fill('Reason for no. 2', 'Noise\n');
    await eventually(() => saved()[1].reason).toBe('Noise');
    await tab.fill('Analyst', 'Bo\nr');
    await says(tab, 'Type why');
    await tab.type(`${HOSTILE}\n`);
    await tab.shows('h1', TWO);
    expect(saved().slice(3)).toMatchObject([{ record: ONE, decision: 'reject', reason: HOSTILE, analyst: 'Bo' }]);
    await tab.type('k');
    await tab.shows('.decided', HOSTILE);
    expect(await tab.texts('img, #made')).toEqual([]);
  });

  test('one intent is one decision, and the queue tells the true state after a reload', async () => {
    const { tab, saved, file } = await reviewing('overrides:\n  - { record: TOW, decision: accept }\n');
    await tab.shows('.notices', 'the override for TOW matches nothing');
    await tab.page.focus(labelled('trigger'));
    await tab.page.keyboard.press('ArrowDown');
    await tab.click('h1');
    expect(await tab.value('trigger')).toBe('');

    await tab.page.keyboard.down('a');
    await tab.shows('h1', TWO);
    for (let i = 0; i < 3; i++) await tab.page.keyboard.down('a');
    await tab.page.keyboard.up('a');
    await idle(tab);
    expect(saved().slice(1)).toMatchObject([{ record: ONE, decision: 'accept' }]);

    await tab.click(labelled('accept HNE'));
    await tab.click(labelled('accept HNN'));
    await tab.click(labelled('reject HNZ'));
    await tab.type('Spikes\n');
    await eventually(() => saved().length).toBe(5);
    await tab.page.reload();
    await tab.shows('.count', '2 of 2 done: 1 accepted, 1 partly rejected');
    await tab.shows('.end', 'Every recording has a verdict');
    await idle(tab);

    const text = readFileSync(file, 'utf8');
    writeFileSync(file, `${text}  - [`);
    await tab.type('u');
    await says(tab, 'Not saved');
    writeFileSync(file, text);
    await tab.type('u');
    await tab.shows('.count', '1 of 2 done');
    await tab.shows('.picker', `${TWO} (partly judged)`);

    await tab.page.focus(labelled('trigger'));
    await tab.page.keyboard.press('End');
    await tab.type('\n');
    await eventually(() => saved().at(-1).labels).toHaveProperty('trigger');
  });

  test('T1 is typed and dragged on the axis, and Apply gives the PD that the page showed', async () => {
    const out = join(folder(), 'out');
    cpSync(corrected, out, { recursive: true });
    const tab = await open(await startReview(out, '--analyst', 'Ada'));
    await idle(tab);
    await tab.fill(START, '2\n');
    await tab.fill('T1 of HNE, in s', '8\n');
    await tab.shows('.decided', 'T1 at 8 s');
    await idle(tab);
    await tab.drag(await tab.pointOf(`${labelled('T1 of HNE')} span`), -12);
    await eventually(async () => Number(await tab.value('T1 of HNE, in s'))).toBeLessThan(7);
    const [t1_s, pd_cm] = [await tab.value('T1 of HNE, in s'), (await tab.texts('.pd_cm'))[0]].map(numberIn);

    await tab.click('nav .row:last-child > button:last-child');
    await says(tab, 'Applied');
    const [row] = readCsv(join(out, 'components.csv'));
    expect([row.analyst, row.cut_start_s, Number(Number(row.pd_cm).toPrecision(4))]).toEqual(['Ada', '2', pd_cm]);
    expect(Number(row.t1_s) + 2).toBeCloseTo(t1_s, 6);
    await tab.shows('nav', 'Nothing to apply');
  });
});
