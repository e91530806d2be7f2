import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyOverrides, readVolume, restoreRecords, withdrawRecords } from '../../src/apps/update.js';
import { causeOfLastChange, retiredIn } from '../../src/archive/history.js';
import { verify } from '../../src/index.js';
import { readOutcome } from '../../src/plugins/formats/asdf/outcome.js';
import { contents, idOf, newOut, pipelineWith, runFile, stations } from '../batch/support.js';
import { groundline, runFiles } from '../support/engine.js';
import { folder, readCsv } from '../support/files.js';
import { firstRelease } from '../support/fixtures.js';
import { esmText, shaking } from '../support/synthetic.js';

const STEPS = [{ use: 'cut' }];
const update = readVolume;
const fileOf = (name: string, text: string) => join(folder({ [name]: text }), name);

/** A folder, and a function that runs into it and returns the recordings that were made. */
function archive(pipeline: string | object[] = STEPS, write = ['asdf'], out = newOut()) {
  const run = async (inputs: string[], options = {}) => {
    const made: string[] = [];
    const onProgress = (_done, _total, { id, unchanged }) => unchanged || made.push(id);
    await runFiles(pipeline, inputs, { write, out, onProgress, ...options });
    return made.sort();
  };
  const listed = () => [...new Set(readCsv(join(out, 'components.csv')).map(({ record }) => record))];
  const volume = (id: string) => join(out, `records/${id}.h5`);
  const faults = async (options = {}) =>
    (await verify(out, options)).verdicts.filter(({ outcome }) => outcome !== 'reproduced');
  return { out, run, listed, volume, faults };
}
const inputs = (count = 2) => folder(stations(count, ['HNE']));
const [FIRST, SECOND] = [0, 1].map(idOf);

describe('withdrawing', () => {
  test('holds when the inputs run again, verifies, and is undone to the byte', async () => {
    const [home, { out, run, listed, volume, faults }] = [inputs(), archive()];
    writeFileSync(join(home, 'empty'), '');
    await run([home]);
    const whole = contents(out);
    await withdrawRecords(out, [FIRST], { reason: '=wrong, "gain"' });
    expect([listed(), existsSync(volume(FIRST))]).toEqual([[SECOND, 'empty'], false]);
    expect(readCsv(join(out, 'withdrawn.csv'))).toMatchObject([{ record: FIRST, reason: `'=wrong, "gain"` }]);
    expect(await faults()).toEqual([]);
    expect([await run([home]), runFile(out).withheld, listed()]).toEqual([[], 1, [SECOND, 'empty']]);
    await restoreRecords(out, [FIRST]);
    expect(contents(out)).toMatchObject(whole);
    expect(existsSync(join(out, 'withdrawn.csv'))).toBe(false);
  });

  test('holds in a copy that has lost its hidden part, which an update mends', async () => {
    const [home, { out, run, listed, faults }] = [inputs(), archive()];
    await run([home]);
    await withdrawRecords(out, [FIRST], { reason: '-x' });
    rmSync(join(out, '.groundline'), { recursive: true });
    expect([await run([], { update }), await run([home])]).toEqual([[SECOND], [SECOND]]);
    expect([listed(), retiredIn(out)[0].reason, await faults()]).toEqual([[SECOND], '-x', []]);
  });

  test("is undone with the station's present values", async () => {
    const { out, run, volume, faults } = archive();
    const table = (vs30: number) => fileOf('s.csv', `network,station,vs30\nXX,S0,${vs30}`);
    await run([inputs()], { stations: table(300) });
    await withdrawRecords(out, [FIRST], { reason: 'x' });
    await run([], { update, stations: table(310) });
    await restoreRecords(out, [FIRST]);
    expect([(await readOutcome(volume(FIRST))).input.station.vs30_m_s, await faults()]).toEqual([310, []]);
  });

  test('takes an event, and refuses an unknown id or no reason', async () => {
    const { out, run, listed } = archive();
    await run([inputs()]);
    await expect(withdrawRecords(out, [FIRST, 'XX.S0..HN.TSET'], { reason: 'x' })).rejects.toThrow(`mean "${FIRST}"`);
    await expect(withdrawRecords(out, [FIRST], { reason: ' ' })).rejects.toThrow('needs a reason');
    expect(listed()).toHaveLength(2);
    expect(await withdrawRecords(out, ['TEST'], { reason: 'false trigger' })).toEqual([FIRST, SECOND]);
    expect(listed()).toEqual([]);
  });

  test('is undone under the pipeline that the folder has since gone on to', async () => {
    const [home, { out, run }, fresh] = [inputs(), archive(), archive()];
    await run([home]);
    await withdrawRecords(out, [FIRST], { reason: 'x' });
    await run([], { update, set: ['cut.from=1'] });
    await restoreRecords(out, [FIRST]);
    await fresh.run([home], { set: ['cut.from=1'] });
    expect(contents(out)).toMatchObject(contents(fresh.out));
  });
});

describe('a record', () => {
  const under = (EVENT_ID: string, samples = shaking(), fields = {}) => [
    folder({ a: esmText(samples, { EVENT_ID, ...fields }) }),
  ];
  const at = (EVENT_TIME_HHMMSS: string) => ({ EVENT_DATE_YYYYMMDD: '20090406', EVENT_TIME_HHMMSS });
  const id = (event: string) => `XX.SYN..HN.${event}`;

  test('supersedes itself as it gets an event, and then its final id', async () => {
    const { out, run, listed, faults } = archive();
    await run(under(''));
    const [timed] = listed();
    await run(under('early', shaking(), at('013215')));
    await run(under('final', shaking().slice(0, -100), at('013217')));
    expect(retiredIn(out)).toMatchObject([
      { record: timed, status: 'superseded', successor: id('early') },
      { record: id('early'), status: 'superseded', successor: id('final') },
    ]);
    expect(retiredIn(out)[0].date).toMatch(/^\d{4}-/);
    await expect(withdrawRecords(out, ['early'], { reason: 'x' })).rejects.toThrow(`superseded by ${id('final')}`);
    expect(await run([...under('')])).toEqual([]);
    expect([listed(), await faults()]).toEqual([[id('final')], []]);
  });

  test("leaves an aftershock's record of the same samples alone", async () => {
    const { run, listed } = archive();
    await run(under('main', shaking(), at('013215')));
    await run(under('after', shaking(), at('013245')));
    expect(listed()).toEqual([id('after'), id('main')]);
  });

  test('stays withdrawn under a new id', async () => {
    const { out, run, listed } = archive();
    await run(under('early'));
    await withdrawRecords(out, ['early'], { reason: 'spikes' });
    await run(under('final'));
    expect([listed(), retiredIn(out)[1].reason]).toEqual([[], expect.stringContaining('spikes')]);
  });

  test('leaves the tables while its volume is gone', async () => {
    const [{ out, run, listed, volume, faults }, aside] = [archive(), join(folder(), 'aside')];
    await run([inputs()]);
    renameSync(volume(SECOND), aside);
    await run([inputs(1)]);
    expect([listed(), await faults()]).toEqual([[FIRST], []]);
    expect(runFile(out).warnings).toEqual([expect.stringContaining(`${SECOND} were deleted`)]);
    renameSync(aside, volume(SECOND));
    await run([inputs(1)]);
    expect([listed(), retiredIn(out)]).toEqual([[FIRST, SECOND], []]);
  });
});

describe('a change touches only what depends on it', () => {
  const table = (vs30: number | string, name = 's.csv') =>
    fileOf(name, `network,station,vs30,elevation\nXX,S0,${vs30},\nXX,S1,800,12\n`);

  test("one station's entry, also without the inputs", async () => {
    const [home, { out, run, volume, faults }, fresh] = [inputs(), archive(), archive()];
    await run([home], { stations: table(300) });
    expect(await run([home], { stations: table(310, 'renamed.csv') })).toEqual([FIRST]);
    expect(causeOfLastChange(out, FIRST)).toBe("its station's metadata changed");
    const { input, trail } = await readOutcome(volume(FIRST));
    expect([input.station.vs30_m_s, JSON.stringify(trail.inputs).includes('S1')]).toEqual([310, false]);
    expect([await run([home]), await faults({ inputs: home })]).toEqual([[], []]);
    expect(await run([], { update, stations: table('') })).toEqual([FIRST]);
    await fresh.run([home], { stations: table('') });
    expect(contents(out)).toEqual(contents(fresh.out));
    expect(await run([home], { stations: false })).toEqual([FIRST, SECOND]);
  });

  test("one row of a station service's table", async () => {
    const home = folder({
      'db.mjs': `export default { kind: 'service', name: 'db', provides: 'stations', version: '1', summary: 'x',
        options: { type: 'object', properties: { table: { type: 'string', format: 'file' } } },
        create: (_, { table }) => { const sites = JSON.parse(table.text); return { find: ({ code }) => sites[code] }; } };`,
      'db.json': '{ "S0": { "vs30_m_s": 300 }, "S1": { "vs30_m_s": 800 } }',
      'p.yaml': 'engine: 2\nplugins: [./db.mjs]\nservices: { db: { table: ./db.json } }\nsteps: []',
    });
    const [files, { run, volume, faults }] = [inputs(), archive(join(home, 'p.yaml'))];
    await run([files], { jobs: 2 });
    writeFileSync(join(home, 'db.json'), '{ "S0": { "vs30_m_s": 310 }, "S1": { "vs30_m_s": 800 } }');
    expect(await run([files])).toEqual([FIRST]);
    expect((await readOutcome(volume(FIRST))).input.station.vs30_m_s).toBe(310);
    expect(await faults({ inputs: files, plugins: [join(home, 'db.mjs')] })).toEqual([]);
  });

  test("one station of a network's StationXML among the inputs", async () => {
    const station = (code: string, elevation_m: number) =>
      `<Station code="${code}"><Elevation>${elevation_m}</Elevation><Channel code="HNE" locationCode=""/></Station>`;
    const [home, { run, faults }] = [inputs(), archive()];
    const describe = (elevation_m: number) =>
      writeFileSync(
        join(home, 'network.xml'),
        `<FDSNStationXML><Network code="XX">${station('S0', elevation_m)}${station('S1', 5)}</Network></FDSNStationXML>`,
      );
    describe(1);
    await run([home]);
    describe(2);
    expect([await run([home]), await faults({ inputs: home })]).toEqual([[FIRST], []]);
  });

  test('the final id of an event, also without the inputs', async () => {
    const [home, { out, run, listed, faults }] = [folder({ a: esmText(shaking(), { EVENT_ID: '' }) }), archive()];
    const event = fileOf('e.yaml', '{ id: final, time: "2009-04-06T01:32:15Z", latitude: 42, longitude: 13 }');
    await run([home]);
    await run([], { update, event });
    expect([listed(), retiredIn(out).length]).toEqual([['XX.SYN..HN.final'], 1]);
    expect(await faults({ inputs: home })).toEqual([]);
  });

  test('one event of a list', async () => {
    const [home, { run, faults }] = [inputs(1), archive(STEPS, ['sac'])];
    const list = (more: string) =>
      fileOf('e.yaml', `- { id: TEST, latitude: 42, longitude: 13, magnitude: 6 }\n${more}`);
    await run([home], { event: list('') });
    expect(await run([home], { event: list('- { id: X, latitude: 1, longitude: 1, magnitude: 4 }') })).toEqual([]);
    expect(await faults({ inputs: home })).toEqual([]);
  });

  test('the overrides and the publisher, which the folder remembers', async () => {
    const [home, { out, run, volume }] = [inputs(), archive()];
    const publisher = fileOf('p.yaml', 'institution: Synthetic\nlicense: CC0\ndoi: https://doi.org/10.1234/a\n');
    await run([home], { publisher });
    const overrides = fileOf('o.csv', 'record,cut.from\nS1,2\n');
    expect(await applyOverrides(out, overrides)).toMatchObject({ counts: { recordings: 2 }, unchanged: 1 });
    rmSync(overrides);
    expect([await run([home]), await run([inputs(1)]), runFile(out).warnings]).toEqual([[], [], []]);
    expect((await readOutcome(volume(SECOND))).trail).toMatchObject({
      overrides: [{ set: { cut: { from: 2 } } }],
      publisher: { institution: 'Synthetic', licence: 'CC0', doi: '10.1234/a' },
    });
    expect([await run([home], { overridesFile: false }), await run([home])]).toEqual([[SECOND], []]);
  });
});

describe('an update', () => {
  const set = ['cut.from=1'];

  test('that was stopped goes on, and ends as a run on the inputs would', async () => {
    const [home, { out, run, faults }, fresh] = [inputs(3), archive(), archive()];
    await run([home]);
    const stopper = new AbortController();
    const stopping = { signal: stopper.signal, onProgress: () => stopper.abort(new Error('enough')) };
    await expect(run([], { update, set, ...stopping })).rejects.toThrow('enough');
    await expect(run([home], { set })).rejects.toThrow('finish it with --update');
    expect(await run([], { update, set })).toEqual([SECOND, idOf(2)]);
    await fresh.run([home], { set });
    expect(contents(out)).toEqual(contents(fresh.out));
    expect([await run([home], { set }), await faults()]).toEqual([[], []]);
  });

  test('keeps a volume whose worker is lost', async () => {
    const { pipeline } = pipelineWith(`if (!isMainThread && code === 'S1') process.exit(1)`);
    const { run, volume } = archive(pipeline);
    await run([inputs()]);
    const before = readFileSync(volume(SECOND));
    await expect(run([], { update, set: ['mine.gain=2'], jobs: 2 })).rejects.toThrow(`${SECOND} (its worker crashed`);
    expect(readFileSync(volume(SECOND)).equals(before)).toBe(true);
  });

  test.each([
    ['has no volumes', ['flatfile'], set, /no volume with the input of 2 records/],
    ['was read otherwise', ['asdf'], ['read.units=g'], /read otherwise \(read: units/],
  ])('is refused, and changes nothing, where the folder %s', async (_, write, set, message) => {
    const { out, run } = archive(STEPS, write);
    await run([inputs()]);
    const before = contents(out);
    await expect(run([], { update, set })).rejects.toThrow(message);
    expect(contents(out)).toEqual(before);
  });

  test('takes a folder of 40073b6, with a record withdrawn, to the newest pipeline', async () => {
    const out = join(firstRelease('itaca'), 'runs/itaca');
    const { run, listed, faults } = archive('itaca', ['asdf'], out);
    const [ids, { pipeline_hash }] = [listed(), runFile(out)];
    await withdrawRecords(out, [ids[0]], { reason: 'x' });
    expect(await faults()).toEqual([]);
    await restoreRecords(out, [ids[0]]);
    expect(await faults()).toEqual([]);
    expect(await run([], { update })).toEqual(ids);
    expect([runFile(out).pipeline_hash === pipeline_hash, await faults()]).toEqual([false, []]);
  });

  test("keeps the folder's writers", async () => {
    const { out, run } = archive('ebasco', ['asdf']);
    await run([inputs(1)]);
    const { stderr } = groundline(['run', 'ebasco', '--update', '--out', out]);
    expect([stderr, existsSync(join(out, 'flatfile.csv'))]).toEqual([
      expect.stringContaining('1 recording unchanged'),
      false,
    ]);
  });

  test('by force says how many records go', async () => {
    const [{ out, run }, said] = [archive(STEPS, []), [] as string[]];
    await run([inputs()]);
    await expect(run([inputs(1)], { set })).rejects.toThrow('remove its 2 records with --force');
    await run([inputs(1)], { set, force: true, log: { info() {}, warn: (text) => said.push(text) } });
    expect([said, runFile(out).removed]).toEqual([[expect.stringContaining('removes 2 records')], 2]);
  });
});

describe("a user's own files", () => {
  test('are named, and not overwritten even by force', async () => {
    const out = folder({ 'flatfile.csv': 'a', 'components.csv': 'b', 'report.html': 'c', 'run.json': 'd', notes: 'e' });
    await expect(archive(STEPS, ['flatfile', 'report'], out).run([inputs(1)], { force: true })).rejects.toThrow(
      'holds components.csv, flatfile.csv, report.html, run.json, which',
    );
    expect(readdirSync(out)).toHaveLength(5);
  });

  test('are safe in a folder of ours too', async () => {
    const { out, run } = archive(STEPS, []);
    await run([inputs(1)]);
    writeFileSync(join(out, 'flatfile.csv'), 'mine');
    await expect(run([inputs(1)], { write: ['flatfile'] })).rejects.toThrow('holds flatfile.csv, which');
    expect(readFileSync(join(out, 'flatfile.csv'), 'utf8')).toBe('mine');
  });
});
