// Many recordings in one file: an ASDF volume, a zip or a tar. All of them are synthetic.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { diskFile } from '../../src/ingest/file.js';
import { openArchive } from '../../src/ingest/packed/archive.js';
import { writeHdf5 } from '../../src/plugins/formats/asdf/hdf5-write.js';
import { groundline, readInputs, runFiles } from '../support/engine.js';
import { folder, readCsv, ROOT } from '../support/files.js';
import { esmText } from '../support/synthetic.js';
import { contents, newOut, runFile, stations } from './support.js';

const BALLAST = 'x'.repeat(100_000);
const QUAKEML = `<quakeml><eventParameters><event publicID="smi:local/event?event_id=E1"><origin>
  <time><value>2020-01-01T00:00:01Z</value></time><latitude><value>1</value></latitude>
  <longitude><value>2</value></longitude></origin></event></eventParameters></quakeml>`;

const headerOf = (n, attributes) => ({
  path: `AuxiliaryData/Headers/XX_S${n}/raw_recording`,
  data: new Float64Array(1),
  attributes,
});

/** Station Sn peaks at n + 1, in m/s² if n is odd. Only its own provenance says so. No waveform names the event. */
async function volume(count, { ballast = '', damaged = -1 } = {}) {
  const station = (n) => [
    {
      path: `Waveforms/XX.S${n}/XX.S${n}..HNE__2020-01-01T00:00:00__2020-01-01T00:00:03__raw_recording`,
      data: Float64Array.of(0, n + 1, 0, 0),
      attributes: { starttime: 1577836800n * 10n ** 9n, sampling_rate: 1, provenance_id: `{seis_prov}wf_${n}` },
    },
    {
      path: `Provenance/p${n}`,
      data: `<document xmlns:prov="p"><entity prov:id="seis_prov:wf_${n}"><units>${n % 2 ? 'm' : 'cm'}/s^2</units>
        <label>${ballast}</label></entity>${n === damaged ? '' : '</document>'}`,
    },
    // A header states the unit, so that the provenance is read only for the other stations.
    ...(ballast && n % 2 === 0 ? [headerOf(n, { units: 'cm/s^2', user1: ballast, user2: ballast })] : []),
  ];
  const path = join(folder(), 'all.h5');
  const entries = Array.from({ length: count }, (_, n) => station(n)).flat();
  await writeHdf5(path, { file_format: 'ASDF' }, [{ path: 'QuakeML', data: QUAKEML }, ...entries]);
  return path;
}

function zip(files) {
  const members = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return join(folder({ 'all.zip': zipSync(Object.fromEntries(members), { level: 0 }) }), 'all.zip');
}

function tar(files, name = 'all.tar') {
  const path = join(folder(), name);
  execFileSync('tar', ['-caf', path, '-C', folder(files), ...Object.keys(files)]);
  return path;
}

const heavyFiles = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `${n}.asc`,
      esmText([0, 1, 0, 0], { STATION_CODE: `S${n}`, USER1: BALLAST.slice(0, 8000) }) + ' '.repeat(92_000),
    ]),
  );

/** What is still in use, after collecting garbage, as the last recording ends. */
function liveMb(path) {
  const script = `import { loadPipeline, runOnFiles } from ${JSON.stringify(join(ROOT, 'dist/index.js'))};
    const [pipeline, input, out] = process.argv.slice(1);
    const onProgress = (done, total) => {
      if (done < total) return;
      gc(), gc();
      const { heapUsed, external } = process.memoryUsage();
      console.log(JSON.stringify([total, (heapUsed + external) / 2 ** 20]));
    };
    await runOnFiles(await loadPipeline(pipeline), [input], { out, onProgress });`;
  const pipeline = join(folder({ 'p.yaml': 'steps: []\nwrite: []' }), 'p.yaml');
  const args = ['--expose-gc', '--input-type=module', '-e', script, pipeline, path, newOut()];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

test.each([
  ['an ASDF volume', (count) => volume(count, { ballast: BALLAST })],
  ['a zip', (count) => zip(heavyFiles(count))],
  ['a tar', (count) => tar(heavyFiles(count))],
  ['a gzipped tar', (count) => tar(heavyFiles(count), 'all.tar.gz')],
])('30 MB more in %s are not held in memory', async (_, make) => {
  const [[few, few_mb], [many, many_mb]] = [liveMb(await make(100)), liveMb(await make(400))];
  expect([few, many]).toEqual([100, 400]);
  expect(many_mb - few_mb).toBeLessThan(6);
});

describe('a volume of many stations', () => {
  const peaksOf = (inputs) =>
    Object.fromEntries(inputs.map(({ recording }) => [recording.id, recording.components[0]?.acc[1]]));
  const expected = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`XX.S${n}..HN.E1`, (n + 1) * (n % 2 ? 100 : 1)]));

  test('gives each its own samples and unit, and the event', async () => {
    expect(peaksOf(await readInputs([await volume(30)]))).toEqual(expected(30));
  });

  test('loses only the station whose provenance is damaged', async () => {
    const inputs = await readInputs([await volume(5, { damaged: 2 })]);
    const [lost] = inputs.filter(({ dropped }) => dropped.length > 0);
    expect(lost.recording.station.code).toBe('S2');
    expect(Object.entries(peaksOf(inputs.filter((input) => input !== lost)))).toEqual(
      Object.entries(expected(5)).filter(([id]) => !id.includes('S2')),
    );
  });

  test('ends the same whether or not threads share out its stations, and resumes', async () => {
    const [path, out] = [await volume(90), newOut()];
    const alone = await runFiles([], [path], { write: ['sac'] });
    const shared = () => runFiles([], [path], { write: ['sac'], jobs: 2, out });
    expect((await shared()).counts).toEqual({ recordings: 90, ok: 90, rejected: 0, failed: 0 });
    expect(contents(out)).toEqual(contents(alone.out));
    expect((await shared()).unchanged).toBe(90);
  });
});

describe('an archive of many files', () => {
  test('gives the results of its folder, with its headers shared among threads', () => {
    const files = stations(30);
    const results = [folder(files), zip(files), tar(files, 'all.tar.gz')].map((input) => {
      const out = newOut();
      groundline(['run', 'itaca', input, '--out', out, '--jobs', '2', '--write', 'sac']);
      expect(runFile(out).counts.recordings).toBe(30);
      return contents(out);
    });
    expect(results.slice(1)).toEqual([results[0], results[0]]);
  });

  test('is listed whole when its directory takes several reads', async () => {
    const names = Array.from({ length: 9000 }, (_, n) => `${'d'.repeat(150)}/${n}`);
    const members = await openArchive(diskFile(zip(Object.fromEntries(names.map((name) => [name, name.slice(-9)])))));
    expect([...members.keys()]).toEqual(names);
    expect(members.get(names[8999])().text()).toBe('dddd/8999');
  });

  test('is read past padding after its gzip data', async () => {
    const packed = gzipSync(readFileSync(tar({ a: 'text' })));
    const path = join(folder({ padded: Buffer.concat([packed, Buffer.alloc(2 ** 21)]) }), 'padded');
    expect((await openArchive(diskFile(path))).get('a')().text()).toBe('text');
  });

  test('is not read at its old places once it has been replaced', async () => {
    const path = tar({ a: '1.0', b: '2.0' });
    const members = await openArchive(diskFile(path));
    writeFileSync(path, readFileSync(tar({ b: '2.0', a: '1.0' })));
    expect(() => members.get('a')().text()).toThrow('the archive changed during the run');
  });
});

test("a third party's reader may give parts, and a part that fails takes no other", () => {
  const home = folder({
    'reader.mjs': `const trace = (n) => ({ network: 'XX', station: 'S' + n, location: '', channel: 'HNE', dt_s: 1, count: 2,
        unit: 'cm/s^2', history: 'unprocessed', samples: () => Float64Array.of(0, n + 1) });
      export default { kind: 'reader', name: 'many', version: '1', summary: 'x', create: () => ({
        detect: (file) => file.headText() === 'many',
        read: () => ({ parts: Array.from({ length: 80 }, (_, n) => () => {
          if (n === 7) throw new Error('station 7 is torn');
          if (n === 50) process.exit(3);
          return { traces: [trace(n)] };
        }) }) }) };`,
    'p.yaml': 'plugins: [./reader.mjs]\nsteps: []\nwrite: []',
    data: 'many',
  });
  const out = newOut();
  groundline(['run', join(home, 'p.yaml'), join(home, 'data'), '--out', out, '--jobs', '2']);
  const failed = readCsv(join(out, 'components.csv')).filter(({ status }) => status !== 'ok');
  expect(runFile(out).counts.ok).toBe(78);
  expect(failed.map(({ reason }) => reason).sort()).toEqual([
    expect.stringContaining('data: its worker crashed'),
    'data: reader "many": station 7 is torn',
  ]);
});
