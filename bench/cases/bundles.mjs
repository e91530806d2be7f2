// Memory when all the recordings come in one file.
import { deepStrictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { inScratch, timeRun, writeArchive } from '../archive.mjs';
import { python } from '../support.mjs';

const [FEW, MANY] = [200, 2000];
const KINDS = { h5: 'stations in one ASDF volume', zip: 'recordings in one zip', 'tar.gz': 'recordings in one tar.gz' };

export default () =>
  inScratch((scratch) => {
    for (const count of [FEW, MANY]) writeArchive(join(scratch, `${count}`), count);
    const peak_mb = (ending, count) => {
      const [path, out] = [join(scratch, `all.${ending}`), join(scratch, 'out')];
      python('bundle.py', { folder: join(scratch, `${count}`), path });
      const { run, peak_mb } = timeRun('ebasco', path, out, ['--jobs', '2', '--write', 'flatfile']);
      for (const made of [path, out]) rmSync(made, { recursive: true });
      deepStrictEqual(run.counts.ok, 3 * count);
      return peak_mb;
    };
    return Object.entries(KINDS).map(([ending, kind]) => ({
      title: `Ten times the ${kind} (${MANY} against ${FEW}), memory`,
      ours: peak_mb(ending, MANY),
      baseline: peak_mb(ending, FEW),
      unit: 'MB',
      atMost: 1.3,
    }));
  });
