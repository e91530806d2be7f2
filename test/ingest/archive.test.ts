import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { CLI, inspectFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { needing, python } from '../support/needs.js';
import { esmText } from '../support/synthetic.js';

const record = Buffer.from(esmText([1, -7, 3]));

async function outcomeOf(file: Uint8Array, name = 'archive') {
  const { traces, unreadable } = await inspectFiles([folder({ [name]: file })]);
  return [...traces.map(({ peak_cm_s2 }) => peak_cm_s2), ...unreadable.map(({ reason }) => reason)];
}

/** A zip of two files, with one 32-bit field of the first one's directory entry changed. */
function patchedZip(field: number, value: number) {
  const zip = Buffer.from(zipSync({ 'a.asc': record, 'b.asc': record }));
  zip.writeUInt32LE(value, zip.indexOf('PK\x01\x02') + field);
  return zip;
}

describe('gzip', () => {
  test('is read, in several members too, and inside a zip', async () => {
    const halves = Buffer.concat([gzipSync(record.subarray(0, 99)), gzipSync(record.subarray(99))]);
    for (const file of [gzipSync(record), halves, zipSync({ 'a/b.gz': gzipSync(record) })])
      expect(await outcomeOf(file)).toEqual([7]);
  });

  test('is refused when truncated or when its checksum fails', async () => {
    const packed = gzipSync(record);
    expect(await outcomeOf(packed.subarray(0, -20))).toEqual(['the gzip file is truncated']);
    packed[packed.length - 6] ^= 1;
    expect(await outcomeOf(packed)).toEqual(['the gzip file fails its checksum']);
  });

  test('that unpacks to 3 GiB is refused under a cap on memory, whatever its trailer says', () => {
    const path = folder({ 'big.gz': Buffer.concat(Array(384).fill(gzipSync(Buffer.alloc(2 ** 23)))) });
    const capped = ['-c', 'ulimit -d 400000; exec "$@"', 'sh', process.execPath, CLI, 'inspect', path];
    const { status, stderr } = spawnSync('sh', capped, { encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/big\.gz: it unpacks to .* over the limit/)]);
  });
});

describe('zip', () => {
  test.each([
    ['a wrong CRC', 16, 1, /CRC checksum/],
    ['a size that is too small', 24, 10, /more than the 10 bytes/],
    ['a size that is too large', 24, 9999, /archive says 9999/],
    ['a size over the limit', 24, 2 ** 31, /over the limit: 2 GiB/],
    ['a size that its packed length cannot be', 24, 2 ** 30, /over the limit/],
    ['a place past the end', 42, 1e6, /past its own end/],
    ['a password', 8, 1, /encrypted/],
  ])('loses only the file that has %s', async (_, field, value, reason) => {
    expect(await outcomeOf(patchedZip(field, value))).toEqual([7, expect.stringMatching(reason)]);
  });

  test.each(['../a.asc', 'a/../../a.asc', '/a.asc', '..\\a.asc', 'C:\\a.asc'])(
    'is refused if it names %s',
    async (name) => {
      expect(await outcomeOf(zipSync({ [name]: record }))).toEqual([expect.stringMatching(/outside its folder/)]);
    },
  );

  test('is refused when truncated', async () => {
    expect(await outcomeOf(zipSync({ a: record }).subarray(0, -30))).toEqual([expect.stringMatching(/truncated/)]);
  });
});

needing('python')("archives from Python's library", () => {
  function made(script: string) {
    const path = join(folder(), 'made');
    python(
      `import io, tarfile, zipfile
path, text = given['path'], given['text'].encode()
def tar(mode, form, *names, link=None):
    with tarfile.open(path, mode, format=form) as out:
        for name in names:
            info = tarfile.TarInfo(name)
            if link: info.type, info.linkname = tarfile.SYMTYPE, link
            else: info.size = len(text)
            out.addfile(info, io.BytesIO(text))
${script}
result = None`,
      { path, text: record.toString() },
    );
    return readFileSync(path);
  }

  test.each(['USTAR', 'GNU', 'PAX'])('a %s tar keeps its long names, plain or gzipped', async (form) => {
    const name = `${'d'.repeat(90)}/${'é'.repeat(30)}.asc`;
    const tar = made(`tar('w', tarfile.${form}_FORMAT, '${name}', './b.asc')`);
    for (const file of [tar, gzipSync(tar)]) {
      const { traces } = await inspectFiles([folder({ archive: file })]);
      expect(traces.map((trace) => trace.file.split('/archive/')[1])).toEqual(['b.asc', name]);
    }
  });

  test('a tar is refused when damaged, or when it leads outside its folder', async () => {
    const tar = made("tar('w', tarfile.GNU_FORMAT, 'a', 'b')");
    const refused: [Uint8Array, RegExp][] = [
      [tar.subarray(0, 600), /truncated/],
      [tar.subarray(0, 1024), /truncated/],
      [Buffer.from(tar).fill('c', 1024, 1025), /byte 1024 fails its checksum/],
      [made("tar('w:gz', tarfile.GNU_FORMAT, '../a')"), /outside its folder/],
      [made("tar('w', tarfile.GNU_FORMAT, 'a', link='../b')"), /links to a path outside/],
    ];
    for (const [file, reason] of refused) expect(await outcomeOf(file)).toEqual([expect.stringMatching(reason)]);
  });

  test('ZIP64 is read, and two files under one name both are', async () => {
    const zip = made(`import warnings; warnings.simplefilter('ignore')
zipfile.ZIP64_LIMIT = 10
with zipfile.ZipFile(path, 'w', zipfile.ZIP_DEFLATED) as out:
    for _ in range(2): out.writestr('a.asc', text)`);
    expect(await outcomeOf(zip)).toEqual([7, 7]);
  });
});
