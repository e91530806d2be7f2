import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTime, type Contents, type Reader, type ReaderPlugin, type Services } from '../../../src/core/api.js';
import { diskFile } from '../../../src/ingest/file.js';
import { datalessReader } from '../../../src/plugins/formats/dataless/reader.js';
import { respReader } from '../../../src/plugins/formats/resp/reader.js';
import { data, folder } from '../../support/files.js';
import { needing } from '../../support/needs.js';

function read(plugin: ReaderPlugin, content: string | Uint8Array) {
  const [reader, file] = [plugin.create({} as Services, {}) as Reader, diskFile(join(folder({ a: content }), 'a'))];
  return reader.detect(file) ? (reader.read(file) as Contents).channels : undefined;
}

needing('data')('RESP and dataless SEED', () => {
  const bytes = (name: string) => readFileSync(data('misread/responses', name));
  const resp = () => bytes('RESP.BW.FURT..EHZ').toString();

  test('give one station the same response, and the dataless its site too', () => {
    const [printed] = read(respReader, resp())!;
    const [volume] = read(datalessReader, bytes('dataless.seed.BW_FURT'))!;
    const codes = { network: 'BW', station: 'FURT', location: '', channel: 'EHZ', start_ns: parseTime('2001-01-01') };
    const response = {
      input_unit: 'M/S',
      sensitivity: 671140000,
      poles_rad_s: [
        [-4.444, 4.444],
        [-4.444, -4.444],
        [-1.083, 0],
      ],
    };
    expect([printed, volume]).toMatchObject([
      { ...codes, response },
      { ...codes, response },
    ]);
    expect(volume).toMatchObject({
      site: { latitude_deg: 48.162899, longitude_deg: 11.2752, elevation_m: 565, depth_m: 0 },
      dip_deg: -90,
      instrument: { description: 'Lennartz LE-3D/1 seismometer' },
    });
  });

  test('a volume with a data record is left to the miniSEED reader', () => {
    const full = Buffer.concat([bytes('dataless.seed.BW_FURT'), Buffer.from('000008D '.padEnd(4096))]);
    expect(read(datalessReader, full)).toBeUndefined();
  });

  test('a RESP file that is cut before its digitiser or within a filter is refused', () => {
    const [whole, lines] = [read(respReader, resp()), resp().split('\n')];
    const last = lines.findLastIndex((line) => line.startsWith('B058F05'));
    const digitiser = lines.findIndex((line) => line.includes('1.677850E+06'));
    const withinFilter = lines.findIndex((line) => line.startsWith('B061F09')) + 5;
    for (const count of [...Array.from({ length: digitiser - 3 }, (_, i) => i + 4), withinFilter])
      expect(() => read(respReader, lines.slice(0, count).join('\n')), `${count} lines`).toThrow(/truncated|declares/);
    expect(read(respReader, lines.slice(0, last + 1).join('\r\n'))).toEqual(whole);
  });

  test.each([
    ['RESP.BW.FURT..EHZ', respReader],
    ['dataless.seed.BW_FURT', datalessReader],
  ])('%s with changed bytes never crashes its reader', (name, plugin) => {
    const original = bytes(name);
    const change = fc.tuple(
      fc.nat(Math.min(original.length, 12_000) - 1),
      fc.constantFrom(...Buffer.from('09-~ \nBE\0')),
    );
    fc.assert(
      fc.property(fc.array(change, { minLength: 1, maxLength: 6 }), (changes) => {
        const damaged = Buffer.from(original);
        for (const [at, value] of changes) damaged[at] = value;
        try {
          read(plugin, damaged);
        } catch (error) {
          expect((error as Error).constructor, (error as Error).message).toBe(Error);
        }
      }),
      { numRuns: 200 },
    );
  });
});
