// L'Aquila's ten recordings from files to files, against bench/python/pipeline.py, which follows version 1 of each chain.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { PERIOD_LISTS } from '../../dist/toolkit/periods.js';
import { inScratch } from '../archive.mjs';
import { copyRaw, MAIN, processMs, warmMs } from '../commands.mjs';
import { python } from '../support.mjs';

const PERIODS = { periods: PERIOD_LISTS['esm-105'], flat_periods: PERIOD_LISTS['esm-36'] };

export default () => inScratch(measure);

function measure(scratch) {
  const folder = copyRaw(join(scratch, 'raw'));

  const ours = (pipeline) => {
    const out = join(scratch, pipeline);
    const command = [MAIN, 'run', `${pipeline}@1`, folder, '--out', out, '--write', 'asdf,flatfile', '--jobs', '1'];
    return { warm: warmMs(`${pipeline}@1`, folder, out, 6), cold: processMs(command, 2, { out, oneCore: true }) };
  };

  /** After ours, whose output it must match. */
  const script = (pipeline, rotate) => {
    const out = join(scratch, `${pipeline}-${rotate}`);
    const start = performance.now();
    const warm = python('pipeline.py', { pipeline, folder, out, rotate, ...PERIODS });
    const cold = performance.now() - start;
    const { compared, differences } = python('differences.py', [join(scratch, pipeline), out]);
    assert(compared > 10_000);
    assert.deepEqual(differences.slice(0, 10), []);
    return { warm, cold };
  };

  const rows = (title, own, other, atLeast) => [
    { title: `${title}: at the pace of a long batch`, ours: own.warm, baseline: other.warm, atLeast },
    { title: `${title}: with start-up`, ours: own.cold, baseline: other.cold },
  ];
  const [ebasco, itaca] = [ours('ebasco'), ours('itaca')];
  return [
    ...rows('ebasco on ten recordings, against a script', ebasco, script('ebasco', 'outermost')),
    ...rows('itaca, against a script that rotates every sample', itaca, script('itaca', 'all'), 8),
    ...rows('itaca, against a script that rotates the outermost', itaca, script('itaca', 'outermost')),
  ];
}
