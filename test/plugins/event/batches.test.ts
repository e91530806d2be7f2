import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { background, newOut, start } from '../../batch/support.js';
import { groundline } from '../../support/engine.js';
import { folder, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { network, pipelineFile, SOUND } from './support.js';

const ODD = [
  { code: 'HI', km: 28, gain: 30 },
  { code: 'S1', km: 12, gain: 0.5, fields: { LOCATION: '10' } },
];
const FIRST = network(SOUND.slice(0, 4));
const LATER = { ...network([...SOUND, ...ODD]), ...network([{ ...SOUND[0], gain: 0.1 }], 'OTHER') };

const felt = join(folder({ 'felt.csv': 'station,intensity\nS0,7\nS2,5\n' }), 'felt.csv');
const pipeline = pipelineFile({
  steps: [
    {
      branches: {
        bandpass: [{ use: 'butterworth', with: { highpass: 0.3 } }],
        wide: [{ use: 'butterworth', with: { highpass: 0.05 } }],
      },
    },
    { use: 'measures', with: { intensities: false, fourier: false } },
    { use: 'spectra', with: { periods: [1, 10, 30], rotd: false } },
    { use: 'intensity', with: { observed: felt } },
  ],
  events: ['amplitude-outliers', 'colocated-sensors', 'intensity-misfit', 'study'].map((use) => ({ use })),
  write: ['asdf', 'flatfile', 'intensity-misfit', 'study'].map((use) => ({ use })),
});

function run(home: string, out: string, ...flags: string[]) {
  const { status, stderr } = groundline(['run', pipeline, home, '--out', out, '--jobs', '1', ...flags]);
  expect(status, stderr).toBe(0);
  return out;
}

/** The tables and the events' trails. */
function judged(out: string) {
  const names = readdirSync(out, { recursive: true }) as string[];
  const wanted = names.filter((name) => /^(events\/.*|[^/]*\.csv)$/.test(name)).sort();
  return Object.fromEntries(wanted.map((name) => [name, readFileSync(join(out, name), 'utf8')]));
}

let home: string, plain: string;
beforeAll(() => {
  home = folder(LATER);
  plain = run(home, newOut());
}, 120_000);

test('the findings reach the tables, and each earthquake has a trail', () => {
  const doubts = (name: string, separator?: string) => [
    ...new Set(
      readCsv(join(plain, name), separator).flatMap((row) => (row.doubts ? `${row.record} ${row.doubts}` : [])),
    ),
  ];
  const expected = [
    'HI..HN.TEST amplitude-outlier',
    'S1..HN.TEST colocated-disagree',
    'S1.10.HN.TEST colocated-disagree',
  ];
  for (const found of [doubts('components.csv'), doubts('flatfile.csv', ';'), doubts('fling-flatfile.csv')])
    expect(found).toEqual(expected.map((text) => `XX.${text}`));
  expect(readdirSync(join(plain, 'events'))).toEqual(['OTHER.json', 'TEST.json']);

  const [, , misfit, study] = JSON.parse(judged(plain)['events/TEST.json']).steps;
  const rows = readCsv(join(plain, 'components.csv')).filter(({ event_id }) => event_id === 'TEST');
  const residuals = rows.filter((row) => row.branch === 'wide' && row.channel === 'HNE' && row.intensity_residual);
  const [a, b] = residuals.map((row) => +row.intensity_residual);
  expect(misfit.decided.intensity_misfits[1]).toMatchObject({ recordings: 2, mean: expect.closeTo((a + b) / 2, 8) });
  const [filtered, , , whole] = rows;
  expect(+whole.pga_ratio).toBeCloseTo(+whole.pga_cm_s2 / +filtered.pga_cm_s2, 8);
  expect(study.decided.filter_cost[0]).toMatchObject({ direction: 'horizontal', quantity: 'pga_ratio', count: 16 });
});

test('merged shards give the same', { timeout: 120_000 }, () => {
  const [shards, out] = [['1/2', '2/2'].map((shard) => run(home, newOut(), '--shard', shard)), newOut()];
  expect(groundline(['merge', ...shards, '--out', out]).status).toBe(0);
  expect(judged(out)).toEqual(judged(plain));
});

test('a resumed folder with more stations gives the same, and leaves its volumes alone', { timeout: 120_000 }, () => {
  const growing = folder(FIRST);
  const out = run(growing, newOut());
  const volume = () => readFileSync(join(out, 'records/XX.S1..HN.TEST.h5'));
  const before = volume();
  for (const [name, text] of Object.entries(LATER)) if (!(name in FIRST)) writeFileSync(join(growing, name), text);
  expect(judged(run(growing, out))).toEqual(judged(plain));
  expect(volume().equals(before)).toBe(true);
});

needing('redis')('a queue', () =>
  test('gives the same', { timeout: 120_000 }, async () => {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    const server = background('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], {
      cwd: folder(),
    });
    await server.says(/Ready to accept/);
    const [url, out] = [`redis://127.0.0.1:${port}`, newOut()];
    const worker = start(['worker', '--queue', url, '--jobs', '1']);
    const queued = start(['run', pipeline, home, '--out', out, '--queue', url]);
    expect(await queued.ended, queued.text()).toBe(0);
    await Promise.all([worker.kill(), server.kill()]);
    expect(judged(out)).toEqual(judged(plain));
  }),
);

test('verify makes the findings again, and sees one that was edited', { timeout: 120_000 }, () => {
  const sound = groundline(['verify', plain]);
  expect(sound.status, sound.stdout + sound.stderr).toBe(0);
  const trail = join(plain, 'events/TEST.json');
  writeFileSync(trail, readFileSync(trail, 'utf8').replace('"doubtful"', '"good"'));
  expect(groundline(['verify', plain])).toMatchObject({ status: 1, stdout: expect.stringContaining('TEST.json') });
});
