import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { groundline } from '../support/engine.js';
import { folder, readCsv } from '../support/files.js';
import { needing } from '../support/needs.js';
import { background, contents, events, idOf, newOut, pipelineWith, runFile, start, stations } from './support.js';

const PASSWORD = 's3cret/word';

/** A Redis of the test's own, on loopback, that remembers nothing. */
async function redis(...flags: string[]) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const launch = async () => {
    const server = background(
      'redis-server',
      ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', PASSWORD, ...flags],
      { cwd: folder() },
    );
    await server.says(/Ready to accept/);
    return server;
  };
  const urlWith = (password: string) => `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  return { port, url: urlWith(PASSWORD), urlWith, launch, server: await launch() };
}

async function worker(url: string, ...flags: string[]) {
  const process = start(['worker', '--queue', url, '--jobs', '1', '--lease', '3', ...flags]);
  await process.says(/working for/);
  return process;
}

needing('redis')('a queue', () => {
  test('that may evict jobs is reported in the log, which stays JSON', async () => {
    const { url } = await redis('--maxmemory-policy', 'allkeys-lru');
    const hand = await worker(url, '--log', 'json');
    const run = start(['run', 'ebasco', folder(stations(1)), '--out', newOut(), '--queue', url, '--log', 'json']);
    await run.ended;
    await hand.kill();
    for (const text of [run.text(), hand.text()])
      expect(events(text).filter(({ message }) => /noeviction/.test(message))).toMatchObject([{ event: 'warning' }]);
  });

  test('loses and repeats no recording when a worker is killed and Redis restarts', async () => {
    const gates = folder();
    // One recording holds its worker until the test lets it go.
    const { pipeline, plugin } = pipelineWith(
      `if (code === 'S2') { log.info('holding ' + code);
         while (!fs.existsSync(${JSON.stringify(gates)} + '/' + code)) await new Promise((go) => setTimeout(go, 20)); }`,
      '[{ use: asdf }, { use: flatfile }, { use: report }]',
    );
    const [home, out, { url, server, launch }] = [folder(stations(9)), newOut(), await redis()];
    const doomed = await worker(url, '--plugin', plugin);
    const run = start(['run', pipeline, basename(home), '--out', out, '--queue', url, '--log', 'json'], {
      cwd: dirname(home),
    });
    await doomed.says(/holding S2/);
    const survivor = await worker(url, '--plugin', plugin);
    await doomed.kill();
    await survivor.says(/holding S2/);

    const newcomer = await worker(url, '--plugin', plugin);
    await server.kill();
    await run.says(/lost the queue/);
    const again = await launch();
    await newcomer.says(/holding S2/);
    writeFileSync(join(gates, 'S2'), '');
    expect(await run.ended).toBe(0);
    expect(await Promise.all([survivor.kill('SIGTERM'), newcomer.kill('SIGTERM')])).toEqual([0, 0]);
    await again.kill();

    const kept = events(run.text()).filter(({ event }) => event === 'recording');
    expect(kept.map(({ id }) => id).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8].map(idOf));
    const plain = newOut();
    groundline(['run', pipeline, home, '--out', plain]);
    expect(contents(out)).toEqual(contents(plain));
    expect(run.text() + survivor.text() + readFileSync(join(out, 'run.json'))).not.toContain('s3cret');
  });

  test('retries a recording, fails it by name in the end, and resumes', async () => {
    const tries = join(folder(), 'tries');
    const { pipeline, plugin } = pipelineWith(
      `const path = ${JSON.stringify(tries)};
      if (code === 'S0') { fs.appendFileSync(path, 'x'); if (fs.statSync(path).size <= 2) process.exit(1); }
      if (code === 'S1') process.exit(1)`,
      '[]',
    );
    const [home, out, { url, server }] = [folder(stations(3, ['HNE'])), newOut(), await redis()];
    const only = await worker(url, '--plugin', plugin);
    const args = ['run', pipeline, home, '--out', out, '--queue', url];
    expect(await start(args).ended).toBe(1);
    expect(readCsv(join(out, 'components.csv')).map(({ reason }) => reason)).toEqual([
      '',
      expect.stringContaining('crashed'),
      '',
    ]);
    await start(args.with(2, join(home, 'S0.HNE.asc'))).ended;
    expect(runFile(out).unchanged).toBe(1);
    await server.kill();
    expect(await only.kill('SIGINT')).toBe(0);
  });

  test('has a worker refuse plugins and code that are not its own', async () => {
    const [theirs, ours] = [pipelineWith(''), pipelineWith('// edited\n')];
    const [out, { url, port, server }] = [newOut(), await redis()];
    const strict = await worker(url, '--plugin', ours.plugin);
    const run = start(['run', theirs.pipeline, folder(stations(1)), '--out', out, '--queue', url]);
    await run.says(/its plugin mine.mjs differs/);
    await strict.kill('SIGTERM');
    const bare = await worker(url);
    await bare.says(/needs the plugin mine.mjs, which the worker was not given/);

    const { Queue } = await import('bullmq');
    const queue = new Queue('groundline', { connection: { host: '127.0.0.1', port, password: PASSWORD } });
    await queue.add('recording', { protocol: 1, code: 'groundline 0.0.1' });
    await queue.add('recording', { protocol: 2 });
    await queue.close();
    await bare.says(/it is for groundline 0.0.1, and the worker is groundline/);
    await bare.says(/version 2 of the protocol/);
    expect(await run.ended).toBe(2);
    expect(run.text()).toContain('error: no worker takes this run');
    expect(existsSync(join(out, 'records'))).toBe(false);
    await Promise.all([bare.kill(), server.kill()]);
  });

  test('keeps passwords out of its errors, and takes one from the environment', async () => {
    const { port, urlWith, server } = await redis();
    const wrong = groundline([
      '--debug',
      'run',
      'measure',
      folder(stations(1)),
      '--out',
      newOut(),
      '--queue',
      urlWith('hunter2'),
    ]);
    expect(wrong.stderr).toMatch(/cannot use the queue at redis:\/\/127.0.0.1:\d+: WRONGPASS/);
    const malformed = groundline(['worker', '--debug', '--queue', `redis://:hunter2/x@127.0.0.1:${port}`]);
    expect(malformed.status).toBe(2);
    expect(wrong.stderr + malformed.stderr).not.toContain('hunter2');
    const quiet = start(['worker', '--queue', `redis://127.0.0.1:${port}`], {
      env: { ...process.env, GROUNDLINE_REDIS_PASSWORD: PASSWORD },
    });
    await quiet.says(/working for/);
    await Promise.all([quiet.kill(), server.kill()]);
  });
});
