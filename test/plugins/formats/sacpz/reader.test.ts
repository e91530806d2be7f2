import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Services } from '../../../../src/core/api.js';
import { diskFile } from '../../../../src/ingest/file.js';
import { sacPzReader } from '../../../../src/plugins/formats/sacpz/reader.js';
import { inspectFiles } from '../../../support/engine.js';
import { data, folder } from '../../../support/files.js';
import { needing } from '../../../support/needs.js';
import { mseedRecord } from '../../../support/seed.js';

const epochsIn = async (name: string) =>
  (await sacPzReader.create({} as Services, {}).read(diskFile(data('formats/sacpz', name)))).channels!;

needing('data')('pole-zero samples', () => {
  test.each([
    ['JRO.sacpz', 2.76807e8],
    ['NZCRLZ_HHZ10.pz', 8.3886e8],
    ['SAC_PZs_NZ_CRLZ_HHZ', 8.3886e8],
  ])("%s gives the network's stated sensitivity at 1 Hz", async (name, sensitivity) => {
    const [{ response }] = await epochsIn(name);
    expect([response!.input_unit, response!.sensitivity / sensitivity]).toEqual(['M/S', expect.closeTo(1, 4)]);
  });

  test("tells SAC's inclination from SEED's dip", async () => {
    const dips = async (name: string) =>
      (await epochsIn(name)).slice(0, 3).map((one) => `${one.channel} ${one.dip_deg}`);
    expect(await dips('JRO.sacpz')).toEqual(['BHE 0', 'BHN 0', 'BHZ -90']);
    expect(await dips('IU_ANMO_BH.sacpz')).toEqual(['BH1 0', 'BH2 0', 'BHZ -90']);
    expect(await dips('NZCRLZ_HHZ10.pz')).toEqual(['HHZ -90']);
  });

  test.each([
    ['IU_ANMO_00_BHZ.sacpz', 'CONSTANT'],
    ['NZCRLZ_HHZ10.pz', '-3.1416E+02'],
  ])('%s cut short is refused', async (name, before) => {
    const file = readFileSync(data('formats/sacpz', name), 'utf8').split(before)[0];
    expect((await inspectFiles([folder({ file })])).unreadable[0].reason).toMatch(/truncated/);
  });
});

test('a pole-zero file copied from a web page keeps its codes', async () => {
  const text = '* NETWORK : XX\n* STATION : SYN\n* CHANNEL : HNE\nZEROS 2\nPOLES 0\nCONSTANT 1000\n';
  const files = { 'a.mseed': mseedRecord([10, -50]), 'b.pz': text.replaceAll(' ', '\u00a0') };
  expect((await inspectFiles([folder(files)])).traces[0].peak_cm_s2).toBeCloseTo(5, 9);
});

describe('a pole-zero file without codes', () => {
  // 1000 counts for 1 m/s², stated for displacement.
  const peakWith = async (name: string) => {
    const files = { 'a.mseed': mseedRecord([10, -50, 20]), [name]: 'ZEROS 2\nPOLES 0\nCONSTANT 1000\n' };
    return (await inspectFiles([folder(files)])).traces[0].peak_cm_s2;
  };

  test.each([
    'a.pz',
    'a.mseed.pz',
    'SAC_PZs_XX_SYN_HNE',
    'SACPZ.XX.SYN.--.HNE',
    'SAC_PZs_XX_SYN_HNE__2019.001.00.00.00.0000_2599.365.23.59.59.99999',
  ])('belongs to the trace as %s', async (name) => expect(await peakWith(name)).toBeCloseTo(5, 9));

  test.each([
    'b.pz',
    'SAC_PZs_XX_SYN_HNN',
    'SAC_PZs_YY_SYN_HNE',
    'SAC_PZs_XX_SYN2_HNE',
    'SAC_PZs_XX_SYN_HNE_10',
    'SAC_PZs_XX_SYN_HNE__2010.001.00.00.00.0000_2019.365.23.59.59.99999',
  ])('does not as %s', async (name) => expect(await peakWith(name)).toBeNull());
});
