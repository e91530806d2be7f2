import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { HOSTILE, drag, eventually, startReview, usingChromium } from '../../support/browser.js';
import { groundline, runFiles } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { esmStation } from '../../support/synthetic.js';

const savedIn = (out: string) => parse(readFileSync(join(out, 'overrides.yaml'), 'utf8')).overrides;
const flag = (page: Page, title: string) => page.locator(`.mark[aria-label="${title}"] span`);
const says = (page: Page, text: string) => page.getByRole('status').filter({ hasText: text }).waitFor();

needing('data', 'chromium')('the review of a real record', () => {
  const open = usingChromium();

  test('T1 is dragged and saved; the batch then gives the PD that the page showed, and verifies', async () => {
    const input = data('laquila-2009/AQK');
    const { out, rows } = await runFiles('ebasco', [input]);
    const page = await open(await startReview(out));
    const shownPd = async () => Number((await page.locator('.pd_cm').nth(1).textContent())!.replace('−', '-'));
    const before_cm = await shownPd();
    expect(before_cm).toBeCloseTo(Number(rows[1].pd_cm), 2);

    await drag(flag(page, 'T1 of HNN'), -25);
    await says(page, 'Saved');
    const shown_cm = await shownPd();
    expect(Math.abs(shown_cm - before_cm)).toBeGreaterThan(0.5);
    await page.getByLabel('Reason').fill('T1 was in the P wave');
    await page.getByRole('button', { name: 'Accept', exact: true }).click();
    await says(page, 'accepted');

    expect(groundline(['run', 'ebasco', input, '--out', out, '--overrides', join(out, 'overrides.yaml')]).status).toBe(
      0,
    );
    const { pd_cm, t1_s, record } = readCsv(join(out, 'components.csv'))[1];
    expect(Number(Number(pd_cm).toPrecision(4))).toBe(shown_cm);
    expect(Number(t1_s)).toBeLessThan(Number(rows[1].t1_s));
    const volume = join(out, 'records', `${record}.h5`);
    expect(groundline(['verify', volume]).status).toBe(0);
    expect(groundline(['audit', volume]).stdout).toContain('T1 was in the P wave');
  });
});

needing('chromium')('the review of synthetic records', () => {
  const open = usingChromium();
  const stations = () =>
    folder({ ...esmStation('ONE', { STATION_NAME: HOSTILE, EVENT_NAME: HOSTILE }), ...esmStation('TWO') });

  test('keys reject with a reason, step and undo; text stays text; a stale tab is told so', async () => {
    const { out } = await runFiles([{ use: 'cut' }], [stations()], { write: ['asdf'] });
    const address = await startReview(out);
    const [page, stale] = [await open(address), await open(address, { allowed: /status of 409/ })];
    for (const tab of [page, stale]) await tab.getByRole('heading', { name: 'XX.ONE' }).waitFor();

    await page.keyboard.press('r');
    await page.keyboard.insertText(HOSTILE);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'XX.TWO' }).waitFor();
    const rejection = [{ record: 'XX.ONE..HN.TEST', decision: 'reject', reason: HOSTILE }];
    expect(savedIn(out)).toEqual(rejection);

    await stale.keyboard.press('a');
    await says(stale, 'changed elsewhere');
    expect(savedIn(out)).toEqual(rejection);
    for (const place of ['header dd >> nth=0', 'header dd >> nth=1', '.decided'])
      expect(await stale.locator(place).textContent()).toContain(HOSTILE);
    expect(await stale.locator('img, #made').count()).toBe(0);

    await page.keyboard.press('u');
    await says(page, 'Undone');
    expect(savedIn(out)).toEqual([{ record: 'XX.ONE..HN.TEST' }]);
    await page.keyboard.press('j');
    await page.getByRole('heading', { name: 'XX.TWO' }).waitFor();
  });

  test('the cut and a corner are dragged, and the trigger is reclassified', async () => {
    const { out } = await runFiles('itaca', [folder(esmStation())], { write: ['asdf'] });
    const page = await open(await startReview(out), { allowed: /status of 422/ });
    const value = async (label: string) => Number(await page.getByLabel(label).inputValue());
    const [end_s, corner_hz] = [await value('The cut to, in s on HNE'), await value('high-pass of HNZ, in')];

    await drag(flag(page, 'End of the cut of HNE'), -60);
    await eventually(() => value('The cut to, in s on HNZ')).toBeLessThan(end_s - 5);
    await drag(flag(page, 'The high-pass corner of HNZ'), 40);
    await eventually(() => value('high-pass of HNZ, in')).toBeGreaterThan(1.5 * corner_hz);

    await page.getByLabel('low-pass of HNZ, in').fill('80');
    await page.keyboard.press('Enter');
    await says(page, 'Nyquist');
    expect(await value('low-pass of HNZ, in')).toBeLessThan(50);

    await page.getByLabel('trigger').selectOption('late');
    await page.locator('.decided', { hasText: 'trigger late' }).waitFor();
    const decided = [
      { set: { 'cut.to': await value('The cut to, in s on HNZ') }, labels: { trigger: 'late' } },
      { channel: 'HNZ', set: { 'itaca-bandpass.highpass': await value('high-pass of HNZ, in') } },
    ];
    expect(savedIn(out)).toMatchObject(decided);
  });
});
