// Downloads from a stand-in on this machine, which waits 200 ms before each reply.
import { strictEqual } from 'node:assert';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { RIDGECREST, RIDGECREST_CODES, ridgecrest, standIn } from '../../test/support/stand-in.mjs';
import { bestMs } from '../support.mjs';

const CLI = join(import.meta.dirname, '../../dist/cli/main.js');
const PYTHON = join(process.env.GROUNDLINE_PEERS ?? join(homedir(), '.cache/groundline/peers'), 'bin/python');
const [STATIONS, RUNS] = [100, Number(process.env.RUNS ?? 3)];
const env = { ...process.env, NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' };
const execute = (program, ...args) => promisify(execFile)(program, args, { env });

export default async () => {
  const scratch = mkdtempSync(join(tmpdir(), 'groundline-bench-'));
  const fresh = () => join(mkdtempSync(join(scratch, 'run-')), 'out');
  const codes = RIDGECREST_CODES();
  const stations = Array.from({ length: STATIONS }, (_, i) =>
    ridgecrest(codes[i % codes.length], { station: `S${i}` }),
  );
  const centre = await standIn({ stations, latency_ms: 200 });
  try {
    return [await againstObsPy(centre, fresh), await againstRun(centre, fresh)];
  } finally {
    await centre.close();
    rmSync(scratch, { recursive: true });
  }
};

async function againstObsPy({ url }, fresh) {
  const ours = await bestMs(async () => {
    const out = fresh();
    await execute(process.execPath, CLI, 'fetch', '--event', RIDGECREST.id, '--from', url, '--out', out);
    strictEqual(readdirSync(join(out, RIDGECREST.id)).filter((name) => name.startsWith('CI.')).length, STATIONS);
  }, RUNS);
  let baseline = Infinity;
  for (let i = 0; i < RUNS; i++) {
    const out = fresh();
    const { stdout } = await execute(PYTHON, join(import.meta.dirname, '../python/mass_download.py'), url, out);
    strictEqual(readdirSync(join(out, 'stations')).length, STATIONS);
    baseline = Math.min(baseline, Number(stdout));
  }
  return { title: `Fetching ${STATIONS} stations, against ObsPy's mass downloader`, ours, baseline, atLeast: 1 };
}

/** The clock starts when a waiting watch could first see the event. It polls every 0.1 s. */
async function againstRun(centre, fresh) {
  let [ours, out] = [Infinity, ''];
  for (let i = 0; i < RUNS; i++) {
    [out, centre.events, centre.requests] = [fresh(), [], []];
    const flags = ['--from', centre.url, '--out', out, '--since', '2019-07-01', '--poll-s', '0.1'];
    const child = spawn(process.execPath, [CLI, 'watch', 'shakemap', ...flags], { env });
    const ended = once(child, 'exit');
    while (centre.requests.length < 2 && child.exitCode === null) await sleep(20);
    centre.events = [RIDGECREST];
    const began = performance.now();
    for await (const line of createInterface(child.stderr)) if (JSON.parse(line).event === 'processed') break;
    ours = Math.min(ours, performance.now() - began);
    child.kill('SIGKILL');
    await ended;
    strictEqual(existsSync(join(out, 'shakemap', RIDGECREST.id, 'current/event.xml')), true);
  }
  const baseline = await bestMs(
    () => execute(process.execPath, CLI, 'run', 'shakemap', `${out}-raw`, '--out', fresh()),
    RUNS,
  );
  return {
    title: `From data to ShakeMap's folder by \`watch\`, against \`run\` (${STATIONS} stations)`,
    ours,
    baseline,
    atMost: 1.5,
  };
}
