import { existsSync, readFileSync, renameSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { runBatch } from '../../src/archive/run.js';
import { Catalog } from '../../src/ingest/catalog.js';
import { matchEvent } from '../../src/ingest/events.js';
import { walk } from '../../src/ingest/walk.js';
import { pipelineOf, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { esmText } from '../support/synthetic.js';
import { contents, idOf, newOut, pipelineWith, runFile, stations } from './support.js';

const STEPS = [{ use: 'cut' }];

/** A function that runs into one folder, and returns the recordings that were made. */
function runner(pipeline: string | object[] = STEPS) {
  const out = newOut();
  const run = async (inputs: string[], options = {}) => {
    const made: string[] = [];
    const onProgress = (_done, _total, { id, unchanged }) => unchanged || made.push(id);
    await runFiles(pipeline, inputs, { write: ['asdf'], out, onProgress, ...options });
    return made.sort();
  };
  return { out, run };
}
const ALL = [0, 1, 2].map(idOf);

describe('a run into a folder that holds results', () => {
  test('redoes only the recording whose input, override or output changed', async () => {
    const files = stations(3);
    const [home, { out, run }] = [folder(files), runner()];
    expect(await run([home])).toEqual(ALL);
    const whole = contents(out);
    expect(await run([folder(files)])).toEqual([]);
    expect(runFile(out)).toMatchObject({ unchanged: 3, counts: { recordings: 3, ok: 9 } });

    const overrides = [{ record: 'S1', set: { cut: { from: 1 } } }];
    expect(await run([home], { overrides })).toEqual([idOf(1)]);
    expect(await run([home], { overrides })).toEqual([]);
    expect(await run([home])).toEqual([idOf(1)]);

    const volume = (n: number) => join(out, `records/${idOf(n)}.h5`);
    rmSync(volume(0));
    const bytes = readFileSync(volume(2));
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(volume(2), bytes);
    expect(await run([home])).toEqual([idOf(0), idOf(2)]);
    truncateSync(join(out, `.groundline/receipts/${idOf(1)}.json`));
    expect(await run([home])).toEqual([idOf(1)]);
    expect(await run([home], { redo: true })).toEqual(ALL);
    expect(contents(out)).toEqual(whole);

    writeFileSync(
      join(home, 'S2.HNZ.asc'),
      files['S2.HNZ.asc'].replace(/\d\n$/, (last) => `${(parseInt(last) + 1) % 10}\n`),
    );
    expect(await run([home])).toEqual([idOf(2)]);
  });

  test('redoes all for other writers, writer options or events, and by force drops the files no longer asked for', async () => {
    const [home, { out, run }] = [folder(stations(3)), runner()];
    await run([home]);
    expect(await run([home], { set: ['asdf.gzip=1'] })).toEqual(ALL);
    const event = join(folder({ 'e.yaml': 'id: TEST\nlatitude: 42\nlongitude: 13\nmagnitude: 6\n' }), 'e.yaml');
    await run([home]);
    expect(await run([home], { event })).toEqual(ALL);
    expect(await run([home], { event })).toEqual([]);
    writeFileSync(event, 'id: TEST\nlatitude: 42\nlongitude: 13\nmagnitude: 7\n');
    expect(await run([home], { event })).toEqual(ALL);
    expect(await run([home], { write: ['sac'], force: true })).toEqual(ALL);
    expect(Object.keys(contents(out)).filter((file) => file.endsWith('.h5'))).toEqual([]);
  });

  test('looks at each member of a zip by itself', async () => {
    const zip = (files) =>
      folder({
        'a.zip': zipSync(
          Object.fromEntries(Object.entries<string>(files).map(([name, text]) => [name, Buffer.from(text)])),
        ),
      });
    const { run } = runner();
    await run([zip(stations(2))]);
    expect(await run([zip(stations(3))])).toEqual([idOf(2)]);
  });

  test('tries a failed recording again', async () => {
    const flag = join(folder({ down: '' }), 'down');
    const { pipeline } = pipelineWith(
      `if (code === 'S1' && fs.existsSync(${JSON.stringify(flag)})) throw new Error('down')`,
    );
    const [home, { out, run }] = [folder(stations(3)), runner(pipeline)];
    await run([home]);
    expect(runFile(out).counts.failed).toBe(3);
    rmSync(flag);
    expect(await run([home])).toEqual([idOf(1)]);
    expect(runFile(out).counts.failed).toBe(0);
  });

  test('redoes a recording whose station database has a new answer', async () => {
    const answers = join(folder({ 'db.json': '{}' }), 'db.json');
    const plugin = folder({
      'db.mjs': `import { readFileSync } from 'node:fs';
        export default { kind: 'service', name: 'db', provides: 'stations', version: '1', summary: 'x',
          create: () => ({ find: ({ code }) => JSON.parse(readFileSync(${JSON.stringify(answers)}))[code] }) };`,
      'p.yaml': 'plugins: [./db.mjs]\nsteps: []',
    });
    const [home, { run }] = [folder(stations(3)), runner(join(plugin, 'p.yaml'))];
    await run([home]);
    writeFileSync(answers, '{ "S1": { "elevation_m": 400 } }');
    expect(await run([home])).toEqual([idOf(1)]);
  });

  test('completes a result that was half moved into place, even if it is not among the inputs', async () => {
    const [home, { out, run }] = [folder(stations(2)), runner()];
    await run([home]);
    const whole = contents(out);
    renameSync(folder(), join(out, '.groundline/arriving'));
    renameSync(join(out, `.groundline/receipts/${idOf(1)}.json`), join(out, '.groundline/arriving/.receipt.json'));
    expect(await run([folder(stations(1))])).toEqual([]);
    expect(contents(out)).toEqual(whole);
  });

  test('leaves no table that has gone stale, when it is stopped', async () => {
    const [home, { out, run }] = [folder(stations(3)), runner()];
    await run([home]);
    const stopper = new AbortController();
    const options = { signal: stopper.signal, onProgress: () => stopper.abort(new Error('enough')), redo: true };
    await expect(run([home], options)).rejects.toThrow('enough');
    expect(['components.csv', 'run.json'].filter((file) => existsSync(join(out, file)))).toEqual([]);
  });
});

describe('planning', () => {
  test('keeps every recording apart when their headers have to wait on disk', async () => {
    const file = (n: number) => [
      `${n}.asc`,
      esmText([n, 1, 2], { STATION_CODE: `S${n % 100}`, EVENT_ID: `E${Math.floor(n / 100)}` }),
    ];
    const home = folder(Object.fromEntries(Array.from({ length: 600 }, (_, n) => file(n))));
    const ids: string[] = [];
    const { counts } = await runBatch(await pipelineOf([]), [home], {
      out: newOut(),
      onProgress: (_, __, { id }) => ids.push(id),
    });
    expect(counts).toEqual({ recordings: 600, ok: 600, rejected: 0, failed: 0 });
    expect(ids.sort()).toEqual(
      Array.from({ length: 600 }, (_, n) => `XX.S${n % 100}..HN.E${Math.floor(n / 100)}`).sort(),
    );
  });

  test('finds each file once, through links and loops', () => {
    const home = folder({ 'a/one': '', 'b/two': '', 'b/.hidden': '' });
    symlinkSync(join(home, 'b/two'), join(home, 'a/early'));
    symlinkSync(join(home, 'a/one'), join(home, 'b/late'));
    symlinkSync(home, join(home, 'b/loop'));
    const found = [...walk([home, join(home, 'a/one'), join(home, 'b/.hidden')])];
    expect(found.map(({ address }) => address.path.slice(home.length))).toEqual(['/a/early', '/a/one', '/b/.hidden']);
  });

  test('finds by its index the event that a search of the whole list finds', () => {
    const time = fc
      .tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -700, max: 700 }))
      .map(([day, s]) => BigInt(day * 86_400 + s) * 10n ** 9n);
    const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
    const event = fc.record({ id: maybe(fc.constantFrom('a', 'b', 'c')), time_ns: maybe(time) });
    const property = fc.property(
      fc.array(event, { maxLength: 12 }),
      maybe(event),
      maybe(time),
      (list, header, start_ns) => {
        const events = list.map((one, magnitude) => ({ ...one, magnitude }));
        const query = { header, start_ns, end_ns: start_ns === undefined ? undefined : start_ns + 10n ** 11n };
        const catalog = new Catalog(events.map((value) => ({ value, address: { path: 'list', members: [] } })));
        const { event: found, warning } = catalog.match(query, []);
        // Events of one id are one earthquake, and the first describes it.
        const distinct = events.filter((one) => !one.id || events.find(({ id }) => id === one.id) === one);
        expect({ event: found, warning }).toEqual(matchEvent(distinct, query));
      },
    );
    fc.assert(property, { numRuns: 1000 });
  });
});
