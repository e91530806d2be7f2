import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { launch, type Browser, type Page } from 'puppeteer-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { CLI } from './engine.js';
import { needing } from './needs.js';

/** Markup that would show if it ran, behind a formula. */
export const HOSTILE = '=1+1</script></title><img src=x onerror="document.title=1"><b id=made>&amp;.';

const BROWSERS = {
  chromium: { executablePath: '/usr/bin/chromium', args: ['--no-sandbox'] },
  firefox: { browser: 'firefox', executablePath: '/usr/bin/firefox-esr' },
} satisfies Record<string, Parameters<typeof launch>[0]>;
/** A quick typist's time between keys, and how long a finger holds a button down. */
const [KEY_MS, CLICK_MS] = [40, 80];

export const eventually = <T>(value: () => T | Promise<T>) => expect.poll(value, { timeout: 60_000 });
export const labelled = (name: string) => `[aria-label=${JSON.stringify(name)}]`;
export const numberIn = (text: string) => parseFloat(text.replace('−', '-'));

/** A page, used as a person uses it. */
export class Tab {
  readonly requested: string[] = [];

  constructor(readonly page: Page) {}

  texts(selector: string): Promise<string[]> {
    return this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent!));
  }

  /** Waits until some element holds this text. */
  async shows(selector: string, text: string): Promise<void> {
    await eventually(async () => (await this.texts(selector)).join('\n')).toContain(text);
  }

  value(label: string): Promise<string> {
    return this.page.$eval(labelled(label), (input) => (input as HTMLInputElement).value);
  }

  focused(): Promise<string | null> {
    return this.page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent);
  }

  /** Brings an element into sight, and gives the point at this fraction of its width. */
  async pointOf(selector: string, fraction = 0.5): Promise<[x: number, y: number]> {
    await eventually(async () => (await this.texts(selector)).length).toBeGreaterThan(0);
    const { x, y, width, height } = await this.page.$eval(selector, (element) => {
      const { top, bottom } = element.getBoundingClientRect();
      if (!element.closest('nav') && (top < 110 || bottom > innerHeight)) element.scrollIntoView({ block: 'center' });
      return element.getBoundingClientRect().toJSON() as DOMRect;
    });
    return [Math.round(x + fraction * width), Math.round(y + height / 2)];
  }

  async click(selector: string, count = 1): Promise<void> {
    await this.page.mouse.click(...(await this.pointOf(selector)), { delay: CLICK_MS, count });
  }

  /** Types at the focus. `\t` is Tab, and `\n` Enter. */
  async type(text: string): Promise<void> {
    for (const part of text.split(/([\t\n])/).filter(Boolean)) {
      if (/[\t\n]/.test(part)) await this.page.keyboard.press(part === '\t' ? 'Tab' : 'Enter', { delay: KEY_MS });
      else await this.page.keyboard.type(part, { delay: part.length < 30 ? KEY_MS : 0 });
    }
  }

  /** Types over what a field holds. */
  async fill(label: string, text: string): Promise<void> {
    await this.click(labelled(label));
    await this.page.$eval(labelled(label), (input) => (input as HTMLInputElement).select());
    await this.type(text);
  }

  async drag([x, y]: readonly number[], by_px: number): Promise<void> {
    const { mouse } = this.page;
    await mouse.move(x, y);
    await mouse.down();
    await mouse.move(Math.round(x + by_px), y, { steps: 3 });
    await mouse.up();
  }

  /** Clicks a button that saves a file, and gives that file's name and bytes in place of the download. */
  async saved(label: string): Promise<{ name: string; bytes: Buffer }> {
    await this.page.evaluate(() => {
      let blob: Blob;
      URL.createObjectURL = (made) => ((blob = made as Blob), '');
      const saved = new Promise((resolve) => {
        HTMLAnchorElement.prototype.click = async function () {
          resolve({ name: this.download, bytes: [...new Uint8Array(await blob.arrayBuffer())] });
        };
      });
      Object.assign(window, { saved });
    });
    await this.click(labelled(label));
    const { name, bytes } = (await this.page.evaluate('saved')) as { name: string; bytes: number[] };
    return { name, bytes: Buffer.from(bytes) };
  }

  /** The pairs of texts that overlap in any SVG chart. */
  overlaps(): Promise<string[]> {
    return this.page.$$eval('svg[viewBox]', (charts) =>
      charts.flatMap((chart) => {
        // Firefox pads getBoundingClientRect, so the box comes from the text itself.
        const texts = [...chart.querySelectorAll('text')].map((text) => {
          const { x, y, width, height } = text.getBBox();
          const [a, b] = [new DOMPoint(x, y), new DOMPoint(x + width, y + height)].map((corner) =>
            corner.matrixTransform(text.getScreenCTM()!),
          );
          return [text.textContent, new DOMRect(a.x, a.y, b.x - a.x, b.y - a.y)] as const;
        });
        // A box is a little taller than its letters.
        const meet = (a: DOMRect, b: DOMRect) =>
          a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
        return texts.flatMap(([text, box], i) =>
          texts.slice(0, i).flatMap(([other, its]) => (meet(box, its) ? `${other} | ${text}` : [])),
        );
      }),
    );
  }
}

type Open = (address: string, width?: number) => Promise<Tab>;

/** Runs a suite in Chromium and then in Firefox. Each page fails its test on an error or on a request to elsewhere. */
export function inEachBrowser(title: string, body: (open: Open) => void, ...needs: Parameters<typeof needing>): void {
  for (const name of ['chromium', 'firefox'] as const) {
    needing(name, ...needs)(`${title}, in ${name}`, () => {
      let browser: Browser;
      beforeAll(async () => void (browser = await launch({ ...BROWSERS[name], timeout: 120_000 })));
      afterAll(() => browser.close());
      body(async (address, width = 1366) => {
        const page = await browser.newPage();
        await page.setViewport({ width, height: 900 });
        const [tab, faults] = [new Tab(page), [] as string[]];
        const home = address.startsWith('file:') ? 'file:' : new URL(address).origin;
        page.setDefaultTimeout(90_000);
        page.on('pageerror', (error) => faults.push(String(error)));
        page.on('request', (request) => request.url().startsWith('data:') || tab.requested.push(request.url()));
        onTestFinished(async () => {
          await page.close();
          expect(faults).toEqual([]);
          expect(tab.requested.filter((url) => !url.startsWith(home))).toEqual([]);
        });
        await page.goto(address);
        return tab;
      });
    });
  }
}

/** Runs the built `groundline review` for one test, and gives the address that it prints. */
export async function startReview(...args: string[]): Promise<string> {
  const child = spawn(process.execPath, [CLI, 'review', ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill());
  const [first] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  expect(String(first)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}\n$/);
  return String(first).trim();
}
