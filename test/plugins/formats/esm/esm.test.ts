import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatTime } from '../../../../src/core/api.js';
import { esmWriter } from '../../../../src/plugins/formats/esm/writer.js';
import { inspectFiles, readInputs } from '../../../support/engine.js';
import { data, folder } from '../../../support/files.js';
import { needing } from '../../../support/needs.js';
import { esmText } from '../../../support/synthetic.js';
import { outcomeOf, written } from '../../../support/volumes.js';

const SAMPLES = [0.5, -1.25, 3e-7, 12];
const CLEAN = esmText(SAMPLES, { STATION_NAME: 'Città, centro', STATION_LATITUDE_DEGREE: 42.5 });
const eachLine = (change: (line: string) => string) => CLEAN.trimEnd().split('\n').map(change).join('\n');
const read = async (content: string | Uint8Array) => (await readInputs([folder({ 'a.asc': content })]))[0];

describe('an ESM file', () => {
  test.each(
    Object.entries({
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'in UTF-16': Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le'),
      'in big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'in Latin-1': Buffer.from(CLEAN, 'latin1'),
      "with DOS's line ends and Ctrl-Z": `${CLEAN.replaceAll('\n', '\r\n')}\x1a`,
      'with carriage returns alone': CLEAN.replaceAll('\n', '\r'),
      'with decimal commas and semicolons': eachLine((line) => `${line.replace(/(?<=\d)\.(?=\d)/, ',')};;`),
      'with quoted cells and trailing commas': eachLine((line) => `"${line}",,`),
      'split into cells at the colon': CLEAN.replaceAll(': ', ':\t'),
      'with a title and blank rows': `Export\n2009\n\n${CLEAN.replaceAll('\n', '\n \n')}`,
      'with keys in lower case': CLEAN.replace(/^[A-Z].*?:/gm, (key) => key.toLowerCase()),
      'with a header longer than the head': CLEAN.replace('UNITS', `USER1: ${'x'.repeat(20_000)}\nUNITS`),
    }),
  )('reads the same %s', async (_, content) => {
    const { recording } = await read(content);
    expect(recording).toMatchObject({ id: 'XX.SYN..HN.TEST', station: { name: 'Città, centro', latitude_deg: 42.5 } });
    const { acc, dt_s, start_ns } = recording.components[0];
    expect([[...acc], dt_s, start_ns]).toEqual([SAMPLES, 0.01, 1238981532n * 10n ** 9n]);
  });

  test.each([
    [CLEAN.replace('12\n', ''), 'it holds 3 samples, but its header says 4; it is truncated'],
    [`${CLEAN}7\n`, 'it holds 5 samples, but its header says 4'],
    [CLEAN.replace('-1.25', '#VALUE!'), 'line 15 is "#VALUE!"; expected one number'],
    [CLEAN.slice(0, 60), 'its header has no NDATA'],
    [CLEAN.replace('0.01', '10 ms'), 'SAMPLING_INTERVAL_S is "10 ms"'],
    [CLEAN.replace('20090406', '20091306'), 'the time of its first sample is "20091306_013212.000"'],
    [esmText(SAMPLES, { USER5: 'groundline/2 a=b' }), 'written by a later groundline'],
  ])('is refused with the cause (%#)', async (content, cause) => {
    expect((await inspectFiles([folder({ 'a.asc': content })])).unreadable[0].reason).toContain(cause);
  });

  test("in ESM 3.0's dialect has two fields on a line, and None for what is missing", async () => {
    const fields = { DATABASE_VERSION: 'HEADER_FORMAT: DYNA 1.2', 'VS30_M/S': 'None', LOCATION: 'None' };
    const { recording } = await read(esmText(SAMPLES, fields));
    expect(recording.components[0].header).toMatchObject({ DATABASE_VERSION: '', HEADER_FORMAT: 'DYNA 1.2' });
    expect(recording.station).toEqual({ network: 'XX', code: 'SYN', location: '', sensor: 'HN' });
  });
});

needing('data')("ESM's own files", () => {
  test.each([
    ['esm/older/19971014_152309ITDPC_NCR__WEX.DAT', 'IT.NCR..HN.19971014_152309', 'unprocessed', undefined, -134.7],
    [
      'esm/older/IT.ARL..HGE.D.20140120.071240.X.ACC.ASC',
      'IT.ARL..HG.IT-2014-0003',
      'unprocessed',
      '2014-01-20T07:12:30.000Z',
      -1.137432,
    ],
    [
      'afad/dyna/19991112165722_1401_mp_RawAcc_E.asc',
      'TK.1401..HN.997',
      'processed',
      '1999-11-12T16:57:22.000Z',
      805.878,
    ],
  ])('%s has the codes, time and peak of its header', async (file, id, history, start, peak) => {
    const [{ recording }] = await readInputs([data('formats', file)], ['read.select=any']);
    const [{ acc, start_ns, ...one }] = recording.components;
    expect([recording.id, one.history, start_ns && formatTime(start_ns)]).toEqual([id, history, start]);
    expect(Math.max(...acc.map(Math.abs))).toBeCloseTo(Math.abs(peak), 3);
  });

  const headerOf = (path: string) =>
    Object.fromEntries(
      readFileSync(path, 'utf8')
        .split('\n', 64)
        .map((line) => line.split(/: ?(.*)/, 2)),
    );

  test('are matched in name and keys by ours, whose values describe the output', async () => {
    const AQG = data('laquila-2009/AQG');
    const [{ recording }] = await readInputs([join(AQG, 'IT.AQG..HNE.D.IT-2009-0009.ACC.CV.ASC')]);
    const filter = { use: 'itaca-bandpass', with: { highpass: 0.2, lowpass: 30 } };
    const paths = await written(
      esmWriter,
      await outcomeOf(recording, [{ use: 'cut', with: { from: 10, to: 90 } }, filter, { use: 'spectra' }]),
    );
    expect(paths).toHaveLength(5);
    for (const path of paths)
      expect(Object.keys(headerOf(path))).toEqual(Object.keys(headerOf(join(AQG, basename(path)))));

    const samples = readFileSync(paths[0], 'utf8').trimEnd().split('\n').slice(64).map(Number);
    const header = headerOf(paths[0]);
    expect(header).toMatchObject({
      DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: '20090406_013222.000',
      NDATA: String(samples.length),
      BASELINE_CORRECTION: 'BASELINE REMOVED',
      FILTER_TYPE: 'BUTTERWORTH',
      LOW_CUT_FREQUENCY_HZ: '0.2',
      HIGH_CUT_FREQUENCY_HZ: '30',
      PROCESSING: 'manual (band-pass)',
      DATA_TIMESTAMP_YYYYMMDD_HHMMSS: '20090406_013222.000',
      DATA_LICENSE: expect.stringContaining('CC-BY'),
      EPICENTRAL_DISTANCE_KM: '5.0',
    });
    expect(Number(header['PGA_CM/S^2'])).toBeCloseTo(Math.min(...samples), 5);
    expect(samples[Math.round(header.TIME_PGA_S / 0.005)]).toBe(Math.min(...samples));
  });

  test("lend a new output neither their filter nor another event's distance", async () => {
    const file = data('laquila-2009/AQG/IT.AQG..HNE.D.IT-2009-0009.ACC.MP.ASC');
    const [{ recording }] = await readInputs([file], ['read.select=processed']);
    const moved = { ...recording, event: { ...recording.event, latitude_deg: 43, name: 'two\nNDATA: 1' } };
    const [path] = await written(esmWriter, await outcomeOf(moved, [{ use: 'ebasco' }]));
    expect(headerOf(path)).toMatchObject({
      EVENT_NAME: 'two NDATA: 1',
      LOW_CUT_FREQUENCY_HZ: '',
      EPICENTRAL_DISTANCE_KM: '69.8',
      HYPOCENTER_REFERENCE: '',
    });
  });
});
