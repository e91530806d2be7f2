// Seven pairs for Eurocode 8 (type 1, ground B, 0.25 g) from each real pool; then ESM's pool repeated, from file to set.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync, appendFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { choose } from '../../dist/apps/select/choose.js';
import { readFlatfile } from '../../dist/apps/select/flatfile.js';
import { Layout } from '../../dist/apps/select/layout.js';
import { poolOf } from '../../dist/apps/select/pool.js';
import { selectSet } from '../../dist/apps/select/select.js';
import { settingsOf } from '../../dist/apps/select/settings.js';
import { readTarget } from '../../dist/apps/select/target.js';
import { bestMs, data, python } from '../support.mjs';

async function searchRow(name, path) {
  const [target, file] = [readTarget(path), readFlatfile(data('engineering', name))];
  const settings = settingsOf({ include: ['buildings', 'late'] }, target);
  const layout = new Layout(file, target, settings);
  const { records } = poolOf(file, layout, settings, 0.05, () => true);
  const search = () => choose(records, layout, target, settings);
  assert(search()[0].complies);
  const ratios = records.map(({ values }) => [...values.subarray(0, layout.shaped)]);
  const numpy = python('selection.py', { ratios, count: 7, max_scale: 5, runs: 3 });
  const title = `The search for a set in ${name}, against 101 starts in NumPy`;
  return { title, ours: await bestMs(search, 3), baseline: numpy.ms, atLeast: 1 };
}

/** Synthetic: each copy of the pool gets stations of its own. */
async function repeated(copies, folder, target) {
  const [header, ...rows] = readFileSync(data('engineering', 'pool.csv'), 'utf8').trimEnd().split('\n');
  const [path, at] = [join(folder, 'pool.csv'), header.split(';').indexOf('station_code')];
  writeFileSync(path, `${header}\n`);
  for (let copy = 0; copy < copies; copy++) {
    const renamed = (cells) => cells.with(at, `${cells[at]}${copy}`).join(';');
    appendFileSync(path, rows.map((row) => `${renamed(row.split(';'))}\n`).join(''));
  }
  return { ms: await bestMs(() => selectSet(path, { target }), 1), mb: process.resourceUsage().maxRSS / 1024 };
}

export default async function measure() {
  const folder = mkdtempSync(join(tmpdir(), 'groundline-bench-'));
  try {
    const target = join(folder, 'target.yaml');
    writeFileSync(target, '{ code: EC8, type: 1, ground: B, ag_g: 0.25 }');
    const searches = [await searchRow('pool.csv', target), await searchRow('pool-nz.csv', target)];
    const [small, large] = [await repeated(6, folder, target), await repeated(63, folder, target)];
    const title = 'A pool of 101,241 rows against one of 9,642';
    return [
      ...searches,
      { title: `${title}, time`, ours: large.ms, baseline: small.ms, atMost: 11 },
      { title: `${title}, memory`, ours: large.mb, baseline: small.mb, unit: 'MB', atMost: 11 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
