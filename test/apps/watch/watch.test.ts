import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { WatchOptions } from '../../../src/apps/watch/options.js';
import { watch } from '../../../src/apps/watch/watch.js';
import { parseTime } from '../../../src/core/api.js';
import { centreWith, start } from '../../support/centres.js';
import { CLI, pipelineOf } from '../../support/engine.js';
import { folder, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';
import { RIDGECREST, ridgecrest } from '../../support/stand-in.mjs';

const STEPS = [{ use: 'remove-response' }, { use: 'distances' }];
const HOUR_MS = 3_600_000;
const NOTE = "fs.appendFileSync(process.argv[1], process.env.GROUNDLINE_CHANGE + ' ' + process.argv[2] + '\\n')";

/** An archive, and a watch that makes one round each time it is called. */
async function watching(url: string, settings: Partial<WatchOptions> = {}) {
  const base = folder({ calls: '' });
  const [out, calls, warnings] = [join(base, 'archive'), join(base, 'calls'), [] as string[]];
  const pipeline = await pipelineOf(STEPS, [], ['flatfile']);
  const options = {
    ...{ from: [url], out, once: true, jobs: 1, retries: 0, since_ns: parseTime('2019-07-01') },
    command: [process.execPath, '-e', NOTE, calls],
    log: { info() {}, warn: (text: string) => warnings.push(text) },
    ...settings,
  };
  return {
    out,
    warnings,
    round: (more = {}) => watch(pipeline, { ...options, ...more }),
    calls: () => readFileSync(calls, 'utf8').split('\n').slice(0, -1),
    records: () => [...new Set(readCsv(join(out, 'components.csv')).map(({ record }) => record))],
    status: () => JSON.parse(readFileSync(join(out, '.groundline/status.json'), 'utf8')),
  };
}

function setClock(time: string | number) {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(time), shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

needing('data')('watch', () => {
  test('follows an event through late data, a revision and its deletion', async () => {
    const centre = await centreWith(['CCC'], { events: [RIDGECREST, { ...RIDGECREST, id: 'small', magnitude: 3.9 }] });
    const { round, records, calls, status, out } = await watching(centre.url);
    const early = Date.parse(RIDGECREST.time) + 60_000;
    centre.stations[0].records = centre.stations[0].records.filter(({ start }) => start < early);
    const listed = centre.events.splice(0);
    await round();
    centre.events = listed;
    expect(await round()).toBe(true);
    await round();
    expect([records(), calls()]).toEqual([['CI.CCC..HN.ci38457511'], ['updated ci38457511']]);

    centre.stations = [ridgecrest('CCC')];
    await round();
    expect(calls()).toHaveLength(2);
    centre.stations.push(ridgecrest('MPM'));
    await round();
    expect(records()).toEqual(['CI.CCC..HN.ci38457511', 'CI.MPM..HN.ci38457511']);

    centre.events = [{ ...RIDGECREST, latitude: 35.9, time: '2019-07-06T03:19:54Z' }];
    await round();
    expect(readCsv(join(out, 'flatfile.csv'), ';').map((row) => row.ev_latitude)).toEqual(['35.9', '35.9']);

    centre.events = [{ ...RIDGECREST, deleted: true }];
    await round();
    await round();
    expect([records(), calls().slice(3)]).toEqual([[], ['updated ci38457511', 'withdrawn ci38457511']]);
    expect(status()).toMatchObject({ ok: true, events: [{ id: 'ci38457511', state: 'withdrawn' }] });
  });

  test('a deleted duplicate gives the earthquake its records back', async () => {
    const real = { ...RIDGECREST, id: 'real' };
    const dup = { ...RIDGECREST, id: 'dup', magnitude: 5, time: new Date(Date.parse(real.time) + 2000).toISOString() };
    const centre = await centreWith(['MPM'], { events: [real] });
    const { round, records, calls, out } = await watching(centre.url);
    await round();
    centre.events = [real, dup];
    await round();
    expect(records()).toEqual(['CI.MPM..HN.dup']);
    centre.events = [real, { ...dup, deleted: true }];
    expect(await round()).toBe(true);
    expect([records(), calls().slice(2)]).toEqual([['CI.MPM..HN.real'], ['withdrawn dup', 'updated real']]);
    centre.events[0] = { ...real, latitude: 35.9 };
    await round();
    expect(readCsv(join(out, 'flatfile.csv'), ';').map((row) => row.ev_latitude)).toEqual(['35.9']);
  });

  test('a superseded event is not said to keep its records, and can be deleted', async () => {
    const centre = await centreWith(['MPM']);
    const { round, records, warnings } = await watching(centre.url);
    await round();
    centre.events = [{ ...RIDGECREST, id: 'new' }];
    await round();
    expect(warnings.find((text) => text.includes('vanished'))).toContain('superseded 1 of its 1 records');
    centre.events.push({ ...RIDGECREST, deleted: true });
    expect([await round(), records()]).toEqual([true, ['CI.MPM..HN.new']]);
  });

  test('an event that merely vanishes keeps its records, with one warning', async () => {
    const centre = await centreWith(['MPM']);
    const { round, records, warnings, status } = await watching(centre.url);
    await round();
    centre.events = [];
    await round();
    await round();
    expect([records().length, status().events[0].state]).toEqual([1, 'vanished']);
    expect(warnings.filter((text) => text.includes('vanished'))).toHaveLength(1);
  });

  test("ComCat's new id for an event does not double it, and its 409 withdraws it", async () => {
    setClock('2019-07-06T03:30Z');
    const centre = await centreWith(['MPM'], { events: [{ ...RIDGECREST, id: 'us1' }] });
    const { round, records } = await watching(centre.url, { catalog: `comcat=${centre.url}` });
    await round();
    centre.events = [{ ...RIDGECREST, id: 'ci2', aliases: ['us1'] }];
    await round();
    expect(records()).toEqual(['CI.MPM..HN.us1']);
    centre.events[0].deleted = true;
    await round();
    expect(records()).toEqual([]);
  });

  test('two events that the catalogue merges leave one record', async () => {
    setClock('2019-07-06T03:30Z');
    const centre = await centreWith(['MPM'], { events: [{ ...RIDGECREST, id: 'us1' }] });
    const { round, records } = await watching(centre.url, { catalog: `comcat=${centre.url}` });
    await round();
    centre.events.push({ ...RIDGECREST, id: 'ci2' });
    await round();
    centre.events = [{ ...RIDGECREST, id: 'us1', aliases: ['ci2'] }];
    await round();
    expect(records()).toEqual(['CI.MPM..HN.ci2']);
  });

  test("makes up for a day's outage, and then forgets the event without doing it again", async () => {
    const origin_ms = Date.parse(RIDGECREST.time);
    const centre = await centreWith(['MPM'], { events: [] });
    const { round, records, calls, status } = await watching(centre.url, { since_ns: undefined, follow_days: 0.1 });
    const roundAt = (hours: number) => (setClock(origin_ms + hours * HOUR_MS), round());
    await roundAt(-1);
    Object.assign(centre, { events: [RIDGECREST], intercept: () => ({ status: 503 }) });
    expect(await roundAt(12)).toBe(false);
    expect(status()).toMatchObject({ ok: false, problem: expect.stringContaining('503') });
    centre.intercept = undefined;
    for (const hours of [24, 27, 28, 29]) expect(await roundAt(hours)).toBe(true);
    expect([records().length, calls().length, status().events]).toEqual([1, 1, []]);
  });

  test('an earthquake from before the watch began, or outside its region, is left alone', async () => {
    setClock('2019-07-06T04:00Z');
    const others = [
      { id: 'old', time: '2019-07-06T02:50:00Z' },
      { id: 'far', latitude: 45 },
    ];
    const centre = await centreWith([], {
      events: [RIDGECREST, ...others.map((other) => ({ ...RIDGECREST, ...other }))],
    });
    const region = { south_deg: 30, north_deg: 40, west_deg: -120, east_deg: -110 };
    const { round, status, calls } = await watching(centre.url, { since_ns: undefined, region });
    await round();
    expect([status().events, calls()]).toMatchObject([[{ id: 'ci38457511', state: 'waiting' }], []]);
  });

  test('a command that fails is run again, and no shell sees its arguments', async () => {
    const centre = await centreWith(['MPM']);
    const { round, warnings, out } = await watching(centre.url);
    expect(await round({ command: [process.execPath, '-e', 'console.error("no map"); process.exit(3)'] })).toBe(false);
    expect(warnings.at(-1)).toContain('ended with 3: no map');
    expect(await round({ command: [process.execPath, '-e', NOTE, `${out}.txt`, '$HOME; {id}'] })).toBe(true);
    expect(readFileSync(`${out}.txt`, 'utf8')).toBe('updated $HOME; ci38457511\n');
  });

  test('the command survives kill -9 while it fetches and while it processes, and logs JSON', async () => {
    const centre = await centreWith(['MPM', 'CCC']);
    const base = folder({
      'p.yaml': JSON.stringify({
        plugins: ['./trap.mjs'],
        steps: [...STEPS, { use: 'trap' }],
        write: [{ use: 'flatfile' }],
      }),
      'trap.mjs': `import { existsSync } from 'node:fs';
        export default { kind: 'stage', name: 'trap', version: '1', summary: 'Dies when told to.', create: () => ({
          recording: (one) => (one.id.includes('MPM') && existsSync('die') && process.kill(process.pid, 'SIGKILL'), one) }) };`,
    });
    const flags = ['--from', centre.url, '--out', 'out', '--since', '2019-07-01', '--poll-s', '0.2', '--jobs', '1'];
    const begin = () =>
      start(process.execPath, [CLI, 'watch', 'p.yaml', ...flags, '--', process.execPath, '-e', NOTE, 'calls'], {
        cwd: base,
      });

    const first = begin();
    centre.intercept = ({ path }) => void (path.includes('dataselect') && first.child.kill('SIGKILL'));
    expect((await first.ended).status).toBeNull();
    centre.intercept = undefined;
    writeFileSync(join(base, 'die'), '');
    expect(await begin().ended).toMatchObject({ status: null, stderr: expect.stringContaining('"fetched"') });
    expect(existsSync(join(base, 'calls'))).toBe(false);

    rmSync(join(base, 'die'));
    const last = begin();
    await vi.waitFor(() => expect(last.output.stderr).toMatch(/"command"[^]*"fetched"/), { timeout: 120_000 });
    last.child.kill('SIGTERM');
    const { status, stderr } = await last.ended;
    const events = stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).event);
    expect([status, events[0], events.at(-1)]).toEqual([143, 'start', 'stopped']);
    expect(readFileSync(join(base, 'calls'), 'utf8')).toBe('updated ci38457511\n');
    expect(readCsv(join(base, 'out/components.csv')).map(({ status }) => status)).toEqual(Array(6).fill('ok'));
  });
});
