import { existsSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { merge } from '../../src/archive/merge.js';
import { findModule } from '../../src/core/plugins/modules.js';
import { BUILT_INS } from '../../src/plugins/index.js';
import { runFiles } from '../support/engine.js';
import { folder, readCsv } from '../support/files.js';
import { newOut, pipelineWith, stations } from './support.js';

const log = { info() {}, warn() {} };
const merging = (shards: string[], options = {}) =>
  merge(shards, BUILT_INS, { out: newOut(), modules: [], log, ...options });

describe('merge', () => {
  let home: string, first: string, second: string;
  const shard = async (
    index: number,
    count = 2,
    { inputs = [home], pipeline = [{ use: 'cut' }] as string | object[], ...options } = {},
  ) => (await runFiles(pipeline, inputs, { write: ['sac'], shard: { index, count }, ...options })).out;
  beforeAll(async () => {
    home = folder(stations(6, ['HNE']));
    [first, second] = [await shard(1), await shard(2)];
  });

  test('refuses shards that do not make one whole run, and writes nothing', async () => {
    const out = newOut();
    const refuses = (other: string[], fault: string | RegExp) =>
      expect(merging([first, ...other], { out })).rejects.toThrow(fault);
    await refuses([], 'missing shards: 2/2');
    await refuses([await shard(1), second], 'are both shard 1/2');
    await refuses([await shard(2, 3)], 'different splits');
    await refuses([await shard(2, 2, { set: ['cut.from=1'] })], /different pipelines\n.*from: .* -> 1/);
    await refuses([await shard(2, 2, { write: ['esm'] })], 'different pipelines');
    await refuses([await shard(2, 2, { inputs: [folder(stations(5, ['HNE']))] })], 'found different recordings');
    await refuses([await shard(2, 2, { overrides: [{ record: 'S1', decision: 'reject' }] })], 'different overrides');
    const event = `${folder({ 'e.yaml': 'id: TEST\ntime: 2009-04-06T01:32:20Z\nlatitude: 1\nlongitude: 2\ndepth_km: 5\nmagnitude: 6' })}/e.yaml`;
    await refuses([await shard(2, 2, { event })], 'or events');
    await refuses([folder()], 'not the --out folder of a shard');

    const stopped = await shard(2);
    await expect(
      shard(2, 2, { out: stopped, signal: undefined, onProgress: () => expect.unreachable() }),
    ).rejects.toThrow();
    await refuses([stopped], 'not a finished shard');
    expect(existsSync(out)).toBe(false);
  });

  test('notices a file that was damaged on the way', async () => {
    const damaged = await shard(2);
    const file = join(damaged, 'records', readdirSync(join(damaged, 'records'))[0]);
    truncateSync(file, 100);
    await expect(merging([first, damaged])).rejects.toThrow('run shard 2/2 again');
    rmSync(file);
    await expect(merging([first, damaged])).rejects.toThrow('run shard 2/2 again');
  });

  test('takes empty shards, and leaves out what a folder keeps from an earlier split', async () => {
    const used = await shard(1, 1, { inputs: [folder(stations(9, ['HNE']))] });
    const shards = [await shard(1, 8, { out: used })];
    for (let index = 2; index <= 8; index++) shards.push(await shard(index, 8));
    const out = newOut();
    await merging(shards, { out });
    expect(
      readCsv(join(out, 'components.csv'))
        .map(({ station }) => station)
        .join(),
    ).toBe('S0,S1,S2,S3,S4,S5');
  });

  test("needs a third party's writer by name, but not its stage", async () => {
    expect((await merging([await shard(1, 1, { pipeline: pipelineWith('').pipeline })])).counts.ok).toBe(6);
    const plugin = folder({
      'w.mjs': `export default { kind: 'writer', name: 'mine', version: '1', summary: 'x', create: () => ({
        summarize: ({ input }) => input.station.code, finish: (batch, store) => store.write('all.csv', 'code\\n' + [...batch.summaries()].join('\\n')) }) };`,
      'p.yaml': 'plugins: [./w.mjs]\nsteps: []',
    });
    const options = { pipeline: join(plugin, 'p.yaml'), write: ['mine'] };
    const [shards, out] = [[await shard(1, 2, options), await shard(2, 2, options)], newOut()];
    await expect(merging(shards)).rejects.toThrow('--plugin');
    await merging(shards, { out, modules: [await findModule('./w.mjs', plugin)] });
    expect(readCsv(join(out, 'all.csv'))).toHaveLength(6);
  });
});
