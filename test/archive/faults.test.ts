import { spawnSync } from 'node:child_process';
import fs, { cpSync, readdirSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { readVolume, restoreRecords, withdrawRecords } from '../../src/apps/update.js';
import { contents, idOf, newOut, pipelineWith, start, stations } from '../batch/support.js';
import { CLI, groundline, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';

const STEPS = join(folder({ 'p.yaml': 'steps: [{ use: cut }]' }), 'p.yaml');
const write = ['asdf'];

const withdraw = (out: string) => withdrawRecords(out, [idOf(0)], { reason: 'x' });
const COMMANDS = {
  'an update': { act: (out) => runFiles(STEPS, [], { out, write, set: ['cut.from=1'], update: readVolume }) },
  'a withdrawal': { act: withdraw },
  'its undoing': { before: withdraw, act: (out) => restoreRecords(out, [idOf(0)]) },
};

function copyOf(out: string): string {
  const copy = newOut();
  cpSync(out, copy, { recursive: true });
  // Its owner would be dead.
  for (const name of readdirSync(join(copy, '.groundline')))
    if (name.startsWith('lock+')) rmSync(join(copy, '.groundline', name));
  return copy;
}

/** Calls `before` ahead of each call that the engine makes of this function. */
async function watching(name: 'renameSync' | 'writeFileSync', before: () => void, action: () => Promise<unknown>) {
  const real = fs[name] as (...args: unknown[]) => void;
  const spy = vi.spyOn(fs, name).mockImplementation((...args) => (before(), real(...args)));
  syncBuiltinESMExports();
  try {
    await action();
  } finally {
    spy.mockRestore();
    syncBuiltinESMExports();
  }
}

describe.each(Object.entries<{ act; before? }>(COMMANDS))(
  '%s loses nothing, and can be repeated',
  (_, { act, before }) => {
    async function prepared() {
      const { out } = await runFiles(STEPS, [folder(stations(2, ['HNE']))], { write });
      await before?.(out);
      return out;
    }

    test('from the state before each move of a file, as a kill leaves it', async () => {
      const [out, states] = [await prepared(), [] as string[]];
      await watching(
        'renameSync',
        () => states.push(copyOf(out)),
        () => act(out),
      );
      expect(states.length).toBeGreaterThan(7);
      for (const state of states) {
        await act(state);
        expect(contents(state)).toEqual(contents(out));
      }
    });

    test('after the disk has filled at any write', async () => {
      const start = await prepared();
      const whole = copyOf(start);
      let writes = 0;
      await watching(
        'writeFileSync',
        () => writes++,
        () => act(whole),
      );
      expect(writes).toBeGreaterThan(7);
      for (let room = 0; room < writes; room += 2) {
        const out = copyOf(start);
        let left = room;
        const fill = () => {
          if (left-- <= 0) throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
        };
        await expect(watching('writeFileSync', fill, () => act(out))).rejects.toThrow('the disk is full');
        await act(out);
        expect(contents(out)).toEqual(contents(whole));
      }
    });
  },
);

test('the command goes on with an update after a limit on the size of files, and after kill -9', async () => {
  const { pipeline } = pipelineWith(
    `if (code === 'S1' && process.env.HOLD) { log.info('holding'); await new Promise((go) => setTimeout(go, 1e5)); }`,
  );
  const home = folder(stations(2, ['HNE']));
  const [{ out }, fresh] = [
    await runFiles(pipeline, [home]),
    await runFiles(pipeline, [home], { set: ['mine.gain=2'] }),
  ];
  const command = ['run', pipeline, '--update', '--out', out, '--set', 'mine.gain=2'];
  const limited = spawnSync('sh', ['-c', 'ulimit -f 30; exec "$@"', 'sh', process.execPath, CLI, ...command]);
  expect([limited.status, `${limited.stderr}`]).toEqual([1, expect.stringContaining('size limit')]);
  const doomed = start(command, { env: { ...process.env, HOLD: '1' } });
  await doomed.says(/holding/);
  await doomed.kill();
  expect(groundline(command)).toMatchObject({ status: 0, stderr: expect.stringContaining('1 recording unchanged') });
  expect(contents(out)).toEqual(contents(fresh.out));
});
