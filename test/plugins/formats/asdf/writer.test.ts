import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { attach, type Outcome } from '../../../../src/core/api.js';
import { describeForeign } from '../../../../src/plugins/formats/asdf/foreign.js';
import { readOutcome, readTrail } from '../../../../src/plugins/formats/asdf/outcome.js';
import { asdfWriter } from '../../../../src/plugins/formats/asdf/writer.js';
import { readInputs, runFiles } from '../../../support/engine.js';
import { data } from '../../../support/files.js';
import { needing, python } from '../../../support/needs.js';
import { component, recording, shaking } from '../../../support/synthetic.js';
import { outcomeOf, written } from '../../../support/volumes.js';

const volume = async (outcome: Outcome, gzip = 0) => (await written(asdfWriter, outcome, { gzip }))[0];
const BANDPASS = [{ use: 'cut-event' }, { use: 'pick-corners' }, { use: 'itaca-bandpass' }];
const TWO_BRANCHES = [
  { branches: { a: [{ use: 'cut', with: { from: 1 } }], 'a-b': [{ use: 'cut', with: { from: 1.5 } }] } },
  { use: 'spectra' },
];

/** All that a volume must hold and ESM's layout has no place for. */
async function awkward(): Promise<Outcome> {
  const station = { network: 'long net', code: 'Ōfunato <&> 1', location: 'roof', sensor: '', name: '</Name>\u0001' };
  const response = { input_unit: 'nm/s**2', sensitivity: -0.4, poles_rad_s: [[-1, 2] as const] };
  const undated = { start_ns: undefined, dt_s: 1 / 49, header: { z: '1', max_ns: '12', STATION_NAME: 'stale' } };
  const components = [
    component('N28W', shaking(1, 900), { ...undated, azimuth_deg: -28, dip_deg: 0, history: 'processed' }),
    component('S62W', shaking(2, 900), { ...undated, azimuth_deg: 242, dip_deg: 0, history: 'unknown' }),
    component('UP', [1, NaN, -0, Infinity], { ...undated, dip_deg: -90, uncalibrated: 'counts', response }),
  ];
  const event = { id: 'a b/é', name: 'R&D', time_ns: -1n, latitude_deg: 1, longitude_deg: 2, magnitude: 0 };
  const outcome = await outcomeOf(recording(components, { station, event }), TWO_BRANCHES);
  const [first, second] = outcome.branches;
  const curve = { role: 'baseline', times_s: Float64Array.of(0, 1), values: Float64Array.of(NaN, 3) } as const;
  const [one] = first.recording.components;
  const marked = attach(
    { ...one, curves: { b: curve, a: curve } },
    { measures: { pd_cm: [-0, 'cm'] }, warnings: ['w'] },
  );
  const derived = { ...one, channel: 'FN', derived: true, vel: one.acc, dis: one.acc.map((x) => 2 * x) };
  const changed = attach(
    { ...first.recording, components: [marked, derived] },
    { spectra: { rotd50_sa: one.spectra.sa } },
  );
  return { ...outcome, branches: [{ ...first, recording: changed }, second] };
}

describe('a volume', () => {
  test('gives back the outcome that was written', async () => {
    const outcome = await awkward();
    expect(outcome.branches[0].dropped).toHaveLength(1);
    for (const gzip of [0, 6]) expect(await readOutcome(await volume(outcome, gzip))).toEqual(outcome);
    expect(await readTrail(await volume(outcome))).toEqual(outcome.trail);
  });

  test('keeps any samples, step and start exactly', async () => {
    const base = await outcomeOf(recording());
    const start = fc.option(fc.bigInt(-(10n ** 18n), 4n * 10n ** 18n), { nil: undefined });
    const step = fc.double({ min: 1e-4, max: 10, noNaN: true });
    await fc.assert(
      fc.asyncProperty(fc.float64Array({ minLength: 2 }), step, start, async (acc, dt_s, start_ns) => {
        const input = recording([component('HNE', acc, { dt_s, start_ns })]);
        const outcome = { ...base, input, branches: [] };
        expect(await readOutcome(await volume(outcome))).toEqual(outcome);
      }),
      { numRuns: 25 },
    );
  });

  test('has the same bytes at any time, and whatever was written before', async () => {
    const outcome = await outcomeOf(recording(), TWO_BRANCHES);
    const first = readFileSync(await volume(outcome));
    await volume(await awkward(), 4);
    vi.useFakeTimers({ now: new Date('2041-01-01'), toFake: ['Date'] });
    const second = readFileSync(await volume(outcome).finally(() => vi.useRealTimers()));
    expect(second.equals(first)).toBe(true);
  });

  test('is read as an input under its original codes, with the trail on its results only', async () => {
    const outcome = await awkward();
    const path = await volume(outcome);
    const [raw] = await readInputs([path]);
    expect(raw.recording.station).toEqual(outcome.input.station);
    expect(raw.recording.components.map(({ channel }) => channel)).toEqual(['S62W', 'UP']);
    expect(raw.recording.components[1]).toEqual({ ...outcome.input.components[2], instrument: undefined });
    expect(raw.earlier).toEqual([]);

    const [unchosen] = await readInputs([path], ['read.select=processed']);
    expect(unchosen.dropped[0].reason).toContain('processed as IN and MX_A and MX_A_B');
    const [result] = await readInputs([path], ['read.select=processed', 'read.processing=MX_A_B']);
    expect(result.recording.components[0].acc).toEqual(outcome.branches[1].recording.components[0].acc);
    expect(result.earlier).toEqual([outcome.trail]);
  });

  test("links each waveform to its own branch's steps", async () => {
    const lines = await describeForeign(await volume(await outcomeOf(recording(), TWO_BRANCHES)));
    const story = lines.slice(lines.indexOf('XX.SYN..HNE (00_hne_test_acc_mx_a_b)'));
    const steps = story.filter((line) => /^ {2}\d\./.test(line));
    expect(steps[0]).toMatch(/^ {2}1\. Cut: new_start_time 2009-04-06T01:32:13\.500Z.*"from":1\.5/);
    expect(steps[1]).toMatch(/^ {2}2\. spectra/);
  });
});

needing('python')('a volume that h5py has changed', () => {
  const edited = async (script: string) => {
    const outcome = await outcomeOf(recording(), [{ use: 'spectra' }]);
    const path = await volume(outcome);
    python(
      `import h5py, numpy as np
with h5py.File(given, 'r+') as f:
    def find(group, end): return next(d for name, d in f[group].items() if 'hne' in name and name.endswith(end))
    def wave(end): return find('Waveforms/XX.SYN', end)
    def bump(name):
        path = 'AuxiliaryData/Groundline/' + name
        stored = {**json.loads(f[path][()].tobytes()), 'version': 3}
        del f[path]
        f[path] = np.frombuffer(json.dumps(stored).encode(), 'i1')
    ${script}
result = 0`,
      path,
    );
    return path;
  };

  test('shows each change, since it holds no second copy', async () => {
    const { input, branches } = await readOutcome(
      await edited(`wave('acc_cv')[7] = 123; wave('acc_cv').attrs['sampling_rate'] = 50.0
    wave('dis_ax')[9] = 5; wave('vel_ax').attrs['starttime'] = np.int64(42)
    sa = find('AuxiliaryData/Spectra/XX_SYN', '_sa_ax'); sa[1, 3] = 77; sa.attrs['damping'] = 10`),
    );
    const [[given], [made]] = [input.components, branches[0].recording.components];
    expect([given.acc[7], given.dt_s, made.dis?.[9], made.start_ns]).toEqual([123, 0.02, 5, 42n]);
    expect([made.spectra.sa.values[3], made.spectra.sa.damping]).toEqual([77, 0.1]);
  });

  test.each([
    ["bump('Manifest')", /later groundline \(volume format 3/],
    ["bump('Trail')", /later groundline \(trail format 3/],
    ["del f[wave('acc_ax').name]", /lacks .*00_hne_test_acc_ax/],
  ])('is refused after %s', async (script, message) => {
    await expect(readOutcome(await edited(script))).rejects.toThrow(message);
  });
});

needing('data', 'python')('other software', () => {
  const faults = (...paths: string[]) =>
    python(
      `sys.dont_write_bytecode = True; sys.path.insert(0, given['here']); import validate
result = [validate.faults(path, given['schemas']) for path in given['paths']]`,
      { here: import.meta.dirname, schemas: data('formats/asdf'), paths },
    );

  test('finds the structure, QuakeML, StationXML and SEIS-PROV valid', async () => {
    const steps = [
      { branches: { fling: [{ use: 'cut-energy' }, { use: 'ebasco' }], band: BANDPASS } },
      { use: 'spectra' },
    ];
    const { out } = await runFiles(steps, [data('laquila-2009/AQG')], { write: ['asdf'] });
    const real = join(out, 'records/IT.AQG..HN.IT-2009-0009.h5');
    const bare = await outcomeOf(recording(undefined, { event: undefined }));
    expect(faults(real, await volume(await awkward(), 4), await volume(bare))).toEqual([[], [], []]);

    const seen = python(
      `import h5py
f = h5py.File(given); w = f['Waveforms/IT.AQG']
raw = w['IT.AQG..HNE__2009-04-06T01:32:12__2009-04-06T01:37:18__00_hne_it_2009_0009_acc_cv']
sa = f['AuxiliaryData/Spectra/IT_AQG/00_hne_it_2009_0009_sa_ab']
header = f['AuxiliaryData/Headers/IT_AQG/00_hne_it_2009_0009_dis_ab'].attrs
result = dict(kinds=sorted({name[-6:] for name in w if '__' in name}), first=raw[:2], start=str(raw.attrs['starttime']),
  rate=raw.attrs['sampling_rate'], event=raw.attrs['event_id'].decode(), shape=sa.shape, damping=sa.attrs['damping'],
  header=[header[key] for key in ['units', 'stream', 'vs30_m_s']])`,
      real,
    );
    expect(seen).toEqual({
      kinds: ['acc_ab', 'acc_ap', 'acc_cv', 'dis_ab', 'dis_ap', 'vel_ab', 'vel_ap'],
      first: [0.105343, 0.102537],
      start: '1238981532000000000',
      rate: 200,
      event: expect.stringMatching(/event_id=IT-2009-0009$/),
      shape: [2, 105],
      damping: 5,
      header: ['cm', 'HNE', '696'],
    });
  });

  test("is strict enough to fault gmprocess's workspace", () => {
    const [found] = faults(data('formats/asdf/gmprocess_ci38038071_workspace.h5'));
    expect(found.join('\n')).toMatch(/CE\.23837\.--\.HN1.* not match[^]*bad id[^]*has no provenance/);
  });
});
