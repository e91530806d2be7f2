// What the report adds to a run, how a large one opens, and how soon the review redraws.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { launch } from 'puppeteer-core';
import { Review } from '../../dist/apps/review/review.js';
import { serve } from '../../dist/apps/review/server.js';
import { RunFolder } from '../../dist/archive/folder.js';
import { runBatch } from '../../dist/archive/run.js';
import { FolderStore } from '../../dist/batch/store.js';
import { loadPipeline } from '../../dist/core/pipeline/load.js';
import { BUILT_INS } from '../../dist/plugins/index.js';
import { report } from '../../dist/plugins/output/report/writer.js';
import { bestMs, data } from '../support.mjs';

const RUNS = 7;
const RECORD = 'IT.AQV..HN.IT-2009-0009';
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export default async function measure() {
  const scratch = mkdtempSync(join(tmpdir(), 'groundline-bench-'));
  const browser = await launch({ executablePath: '/usr/bin/chromium', args: ['--no-sandbox'] });
  try {
    const out = join(scratch, 'out');
    return [await cost(out), await opening(browser, out, scratch), await redraw(browser, out)];
  } finally {
    await browser.close();
    rmSync(scratch, { recursive: true });
  }
}

/** Only the raw files are given, so that reading others cannot hide the report's share. */
async function cost(out) {
  const files = readdirSync(data('laquila-2009'), { recursive: true }).filter((file) => file.includes('ACC.CV'));
  const inputs = files.map((file) => data('laquila-2009', file));
  const best = [Infinity, Infinity];
  for (let run = 0; run < RUNS; run++) {
    for (const [i, more] of [[], ['report']].entries()) {
      const pipeline = await loadPipeline('ebasco', BUILT_INS, { write: ['asdf', 'flatfile', ...more] });
      rmSync(out, { recursive: true, force: true });
      best[i] = Math.min(best[i], await bestMs(() => runBatch(pipeline, inputs, { out }), 1));
    }
  }
  return {
    title: "ebasco on L'Aquila, with the report against without",
    ours: best[1],
    baseline: best[0],
    atMost: 1.25,
  };
}

/** The large report lists the same ten recordings again and again, under other ids. */
async function opening(browser, out, scratch) {
  const folder = new RunFolder(out);
  const real = folder.ids().map((id) => folder.receipt(id).summaries.report);
  const summaries = () =>
    Array.from({ length: 5000 }, (_, i) => ({
      ...real[i % 10],
      row: { ...real[i % 10].row, id: `XX.S${i}..HN.COPY` },
    }));
  const large = join(scratch, 'large');
  await report
    .create({}, {})
    .finish({ pipeline: { name: 'ebasco' }, pipeline_hash: '', summaries }, new FolderStore(large));

  const page = await browser.newPage();
  const times = [[], []];
  for (let run = 0; run < RUNS; run++) {
    for (const [i, path] of [out, large].entries()) {
      await page.goto(pathToFileURL(join(path, 'report.html')).href);
      if ((await page.$$eval('.records tbody tr', (rows) => rows.length)) < 10)
        throw new Error('the report shows no table');
      times[i].push(await page.evaluate('performance.getEntriesByType("navigation")[0].loadEventEnd'));
    }
  }
  return {
    title: 'Opening a report of 5,000 recordings against one of ten',
    ours: median(times[1]),
    baseline: median(times[0]),
    atMost: 1.5,
  };
}

/** From a new T1, through the engine and the saving, to the frame that shows it. */
async function redraw(browser, out) {
  const log = { info() {}, warn() {} };
  const server = await serve(await Review.open(out, { overrides: join(out, 'overrides.yaml'), plugins: [], log }), 0);
  try {
    const page = await browser.newPage();
    await page.setViewport({ width: 1366, height: 768 });
    await page.goto(`${server.address}#${RECORD}`);
    const times = [];
    for (let run = 0; run < 2 * RUNS; run++) {
      await sleep(500);
      times.push(
        await (await page.waitForSelector('[aria-label="T1 of HNE, in s"]')).evaluate(timeChange, 20 + run / 4),
      );
    }
    return { title: "The review's redraw of AQV against its limit", ours: median(times), baseline: 200, atMost: 1 };
  } finally {
    server.close();
  }
}

/** Runs in the page. */
async function timeChange(input, t1_s) {
  const { document, KeyboardEvent, MutationObserver, requestAnimationFrame } = globalThis;
  const start = performance.now();
  input.value = t1_s;
  input.dispatchEvent(new Event('input'));
  input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
  await new Promise((resolve) =>
    new MutationObserver(resolve).observe(document.querySelector('article'), { childList: true }),
  );
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  if (!document.querySelector('.decided').textContent.includes(`T1 at ${t1_s} s`)) throw new Error('T1 was not saved');
  return performance.now() - start;
}
