import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { describeForeign } from '../../../../src/plugins/formats/asdf/foreign.js';
import { readTrail } from '../../../../src/plugins/formats/asdf/outcome.js';
import { inspectFiles, readInputs } from '../../../support/engine.js';
import { data, folder } from '../../../support/files.js';
import { needing, python } from '../../../support/needs.js';
import { largestDifference } from '../../../support/volumes.js';

const AQG = data('laquila-2009-aqg/IT.AQG.00.HN.IT-2009-0009.h5');
const WORKSPACE = data('formats/asdf/gmprocess_ci38038071_workspace.h5');

/** A copy of a volume, after a script has had it as `f`. */
function edited(source: string, script: string) {
  const path = join(folder(), 'edited.h5');
  python(
    `import h5py, numpy as np
open(given[1], 'wb').write(open(given[0], 'rb').read())
with h5py.File(given[1], 'r+') as f:
${script.replace(/^/gm, '    ')}
result = 0`,
    [source, path],
  );
  return path;
}

needing('data')("other programs' volumes", () => {
  test("ESM's layout gives the processed motion of ESM's ASCII", async () => {
    const [[{ recording }], [{ recording: ascii }]] = [
      await readInputs([AQG], ['read.select=processed', 'read.processing=MP']),
      await readInputs([data('laquila-2009/AQG')], ['read.select=processed']),
    ];
    expect(recording.event).toEqual(ascii.event);
    expect(recording.station).toEqual(ascii.station);
    for (const motion of ['acc', 'vel', 'dis'] as const)
      expect(largestDifference(recording.components[0][motion]!, ascii.components[0][motion]!)).toBeLessThan(2e-5);
  });

  test("gmprocess's counts come with their response, and its floats in the unit of their provenance", async () => {
    const raw = await readInputs([WORKSPACE]);
    expect(raw.map(({ recording }) => [recording.id, recording.components[0].uncalibrated])).toEqual([
      ['AZ.HSSP..HN.ci38038071', 'counts'],
      ['CE.23178.10.HN.ci38038071', 'counts'],
      ['CE.23837..HN.ci38038071', undefined],
    ]);
    expect(raw[0].recording.event).toMatchObject({ magnitude: 4.38, depth_km: 5.46 });
    expect(raw[2].recording.components.map(({ dip_deg }) => dip_deg ?? 0)).toEqual([0, 0, -90]);
    // Counts over the sensitivity come near the peaks that gmprocess found after filtering.
    const { traces } = await inspectFiles([WORKSPACE]);
    for (let i = 0; i < 18; i += 2)
      expect(Math.abs(traces[i].pga_cm_s2! / traces[i + 1].pga_cm_s2! - 1)).toBeLessThan(0.03);
  });

  test('a volume reads the same inside a zip, and under a name that is not ASCII', async () => {
    const zip = zipSync({ 'a/x.h5': readFileSync(AQG), 'b/y.h5': readFileSync(WORKSPACE) }, { level: 0 });
    const renamed = join(folder(), 'l’aquila è.dat');
    copyFileSync(AQG, renamed);
    const recordings = async (inputs: string[]) =>
      (await readInputs(inputs)).map(({ recording }) => recording.components[2].acc.join());
    expect(await recordings([folder({ 'both.zip': zip })])).toEqual(await recordings([renamed, WORKSPACE]));
  });

  test('their processing is told, and they have no trail', async () => {
    expect(await readTrail(AQG)).toBeUndefined();
    expect(await describeForeign(AQG)).toEqual(
      expect.arrayContaining(['  processing: manual (Paolucci et al., 2011)', '  high-pass corner (Hz): 0.100']),
    );
    expect((await describeForeign(WORKSPACE)).join('\n')).toMatch(
      /software: gmprocess 1\.1\.8[^]*7\. Highpass Filter: corner_frequency 0\.391147401167, filter_order 5/,
    );
  });

  test('a blank sector among the text attributes is an error, not a hang', async () => {
    const bytes = readFileSync(AQG);
    const heap = bytes.indexOf('GCOL');
    const { unreadable } = await inspectFiles([folder({ 'bad.h5': bytes.fill(0, heap + 512, heap + 1024) })]);
    expect(unreadable[0].reason).toContain('damaged global heap');
  });

  test('damaged volumes leak no descriptor, and do not wear the library out', async () => {
    const bytes = readFileSync(AQG).subarray(0, 4096);
    // The superblock now ends within the file, so only the library can find the fault.
    bytes.writeBigUInt64LE(4096n, 40);
    const path = join(folder({ 'bad.h5': bytes.fill(0xff, 96) }), 'bad.h5');
    const open = () => readdirSync('/dev/fd').length;
    await readTrail(AQG);
    const before = open();
    for (let i = 0; i < 2500; i++) await expect(readTrail(path)).rejects.toThrow(/corrupt/);
    expect(open()).toBeLessThanOrEqual(before);
    expect((await readInputs([AQG]))[0].recording.components).toHaveLength(3);
  });
});

needing('data', 'python')('variants of a volume', () => {
  test('two events at two stations, without Headers or Spectra, are four recordings', async () => {
    const path = edited(
      AQG,
      `del f['AuxiliaryData']
for name, d in list(f['Waveforms/IT.AQG'].items()):
    for station, event in [('AQG', 'IT-2009-0010'), ('TWO', 'IT-2009-0009'), ('TWO', 'IT-2009-0010')]:
        if name.endswith('cv'):
            path = f'Waveforms/IT.AQG/{name}'.replace('AQG', station).replace('0009_', event[-4:] + '_')
            f[path] = d[:500].astype('>f8')
            f[path].attrs.update({**d.attrs, 'event_id': np.string_('smi:x/query?event_id=' + event)})`,
    );
    const inputs = await readInputs([path]);
    expect(inputs.map(({ recording }) => `${recording.id} ${recording.components[0].acc[0].toFixed(6)}`)).toEqual(
      ['AQG..HN.IT-2009-0009', 'AQG..HN.IT-2009-0010', 'TWO..HN.IT-2009-0009', 'TWO..HN.IT-2009-0010'].map(
        (id) => `IT.${id} 0.105343`,
      ),
    );
    expect(inputs[0].recording).toMatchObject({ station: { elevation_m: 721 }, event: { magnitude: 6.1 } });
  });

  test('header attributes may be numbers, and their unit is heeded', async () => {
    const path = edited(
      AQG,
      `for d in f['AuxiliaryData/Headers/IT_AQG'].values():
    d.attrs.update(vs30_m_s=np.float32(696), event_time_hhmmss=13240, event_date_yyyymmdd=20090406, units=np.string_('m/s^2'))`,
    );
    const [{ recording }] = await readInputs([path]);
    expect([recording.station.vs30_m_s, recording.event?.time_ns]).toEqual([696, 1238981560n * 10n ** 9n]);
    expect(recording.components[0].acc[0]).toBeCloseTo(10.5343, 5);
  });

  test('processed floats without provenance are not taken for counts', async () => {
    const [{ dropped }] = await readInputs([edited(WORKSPACE, "del f['Provenance']")], ['read.select=processed']);
    expect(dropped.map(({ reason }) => reason)).toEqual(Array(3).fill(expect.stringContaining('unit is unknown')));
  });

  test.each([
    "dtype='f4', shuffle=True, fletcher32=True",
    "dtype='>f8', chunks=(999,)",
    "dtype='i4', chunks=(64,), fletcher32=True",
  ])('LZF with %s gives the samples that h5py stored', async (options) => {
    const stored = (filter: string) =>
      edited(
        AQG,
        `w = f['Waveforms/IT.AQG']; name = next(name for name in w if name.endswith('cv')); old = w.pop(name)
values = np.round(old[()]); values[:999] = np.random.default_rng(1).uniform(-2e9, 2e9, 999)
w.create_dataset(name, data=values, ${options}, compression='${filter}').attrs.update(old.attrs)`,
      );
    const [[lzf], [gzip]] = [await readInputs([stored('lzf')]), await readInputs([stored('gzip')])];
    expect(lzf.dropped).toEqual([]);
    expect(lzf.recording.components[0].acc).toEqual(gzip.recording.components[0].acc);
  });

  test('a damaged LZF chunk is refused', async () => {
    const path = edited(
      AQG,
      `w = f['Waveforms/IT.AQG']; name = next(name for name in w if name.endswith('cv')); old = w.pop(name)
d = w.create_dataset(name, data=np.round(old[()]), compression='lzf', fletcher32=True); d.attrs.update(old.attrs)
mask, chunk = d.id.read_direct_chunk((0,)); d.id.write_direct_chunk((0,), chunk[:2] + bytes([chunk[2] ^ 1]) + chunk[3:], mask)`,
    );
    expect((await inspectFiles([path])).unreadable[0]?.reason).toContain('is corrupt');
  });

  test('a link into another file is not followed', async () => {
    const path = edited(AQG, `del f['Waveforms']\nf['Waveforms'] = h5py.ExternalLink(given[0], '/Waveforms')`);
    expect((await inspectFiles([path])).unreadable[0]?.reason).toContain('in another file');
  });

  test.each([["shape=(10**9,), chunks=(1000,), data=None, dtype='f4'", /1000000000 samples, over the limit/]])(
    'a waveform with %s is refused by name',
    async (options, message) => {
      const path = edited(
        AQG,
        `w = f['Waveforms/IT.AQG']; name = next(name for name in w if name.endswith('cv')); old = w.pop(name)
w.create_dataset(name, **{'data': np.round(old[()]), **dict(${options})}).attrs.update(old.attrs)`,
      );
      expect((await inspectFiles([path])).unreadable.map(({ reason }) => reason)).toEqual([
        expect.stringMatching(message),
      ]);
    },
  );
});
