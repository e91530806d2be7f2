// The oscillators of inelastic.csv on AQV east, without hardening. OpenSees may be as far from that table as we are at worst.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { BilinearBank } from '../../dist/plugins/structure/bilinear.js';
import { bestMs, data, readInputs } from '../support.mjs';

export default async function measure() {
  const [{ recording }] = await readInputs([data('laquila-2009', 'AQV')], { select: 'processed' });
  const { acc, dt_s } = recording.components.find(({ channel }) => channel === 'HNE');
  const oscillators = parse(readFileSync(data('engineering', 'inelastic.csv')), { columns: true, cast: true })
    .filter(({ station, hardening }) => station === 'AQV' && hardening === 0)
    .map((row) => ({
      period_s: row.period_s,
      yield_cm: row.yield_disp_cm,
      peak_cm: row.peak_disp_cm,
      last_cm: row.last_disp_cm,
    }));
  const ours = () => new BilinearBank(acc, dt_s, 0.05, 0).respond(oscillators);
  const errors = ours().flatMap((found, i) =>
    ['peak_cm', 'last_cm'].map((name) => Math.abs(found[name] - oscillators[i][name]) / oscillators[i].peak_cm),
  );
  const tolerance = Math.max(...errors);
  const theirs = execFileSync(
    join(homedir(), '.cache/groundline/opensees/bin/python'),
    [join(import.meta.dirname, '../python/inelastic.py')],
    { input: JSON.stringify({ acc: [...acc], dt_s, hardening: 0, oscillators, tolerance }), stdio: 'pipe' },
  );
  const title = `${oscillators.length} bilinear oscillators within ${(100 * tolerance).toFixed(2)}%, against OpenSees`;
  return [{ title, ours: await bestMs(ours, 20), baseline: JSON.parse(theirs).ms, atLeast: 100 }];
}
