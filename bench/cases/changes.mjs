// Cost follows the change, and not the archive. The targets are for 10,000 recordings: set RECORDINGS=10000, with 13 GB of disk.
import { deepStrictEqual } from 'node:assert';
import { inScratch, timeChanges } from '../archive.mjs';

const COUNT = Number(process.env.RECORDINGS ?? 2000);

export default () =>
  inScratch((folder) => {
    const { first, again, more } = timeChanges(folder, COUNT, 'ebasco', ['--jobs', '2']);
    deepStrictEqual([again.run.unchanged, more.run.unchanged, more.run.counts.recordings], [COUNT, COUNT, COUNT + 10]);
    return Object.entries({ 'The same run again': again, 'Ten recordings more': more }).map(([title, { cpu_ms }]) => ({
      title: `${title}, against the first run of ${COUNT}, processor time`,
      ours: cpu_ms,
      baseline: first.cpu_ms,
      atMost: 0.03,
    }));
  });
