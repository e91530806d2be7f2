import { existsSync, readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterEach, expect, test, vi } from 'vitest';
import { contents, idOf, newOut, runFile, stations } from '../batch/support.js';
import { runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';

afterEach(() => void vi.useRealTimers());

test('a later run opens only what has changed, even under its old size and date', async () => {
  const { 'S2.HNE.asc': packed, ...files } = stations(3, ['HNE']);
  const home = folder({ ...files, 'a.zip': zipSync({ a: Buffer.from(packed) }), empty: '', notes: 'hello' });
  // So that the files are old enough to be trusted.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 600_000 });
  const run = async (out: string) => {
    const made: string[] = [];
    await runFiles([], [home], {
      out,
      write: ['asdf'],
      onProgress: (_, __, one) => one.unchanged || made.push(one.id),
    });
    return made.sort();
  };
  const [out, fresh] = [newOut(), newOut()];
  await run(out);
  const [{ ino }, { skipped, unreadable }] = [statSync(join(out, 'components.csv')), runFile(out)];
  expect([await run(out), statSync(join(out, 'components.csv')).ino]).toEqual([[], ino]);
  expect(runFile(out)).toMatchObject({ skipped, unreadable, counts: { ok: 3, failed: 1 } });
  expect(runFile(out).times_s.work).toEqual({});

  const disguised = (path: string, change: (text: string) => string) => {
    const { atime, mtime } = statSync(path);
    writeFileSync(path, change(readFileSync(path, 'latin1')), 'latin1');
    utimesSync(path, atime, mtime);
  };
  disguised(join(out, 'components.csv'), (text) => text.toUpperCase());
  expect([await run(out), readFileSync(join(out, 'components.csv'), 'utf8').slice(0, 6)]).toEqual([[], 'record']);
  disguised(join(home, 'S0.HNE.asc'), (text) => text.replace(/\d\n$/, (last) => `${(parseInt(last) + 1) % 10}\n`));
  disguised(join(out, `records/${idOf(2)}.h5`), (text) => `${text.slice(0, -1)}~`);
  expect(await run(out)).toEqual([idOf(0), idOf(2)]);
  expect(existsSync(join(out, '.groundline/cache/headers'))).toBe(true);
  truncateSync(join(out, '.groundline/cache/headers'), 100);
  expect(await run(out)).toEqual([]);
  await run(fresh);
  expect(contents(out)).toEqual(contents(fresh));
});
