import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { sha256 } from '../../dist/core/trail/digest.js';
import { diskFile } from '../../dist/ingest/file.js';
import { esmReader } from '../../dist/plugins/formats/esm/reader.js';
import { bestMs, data, python } from '../support.mjs';

/** From the path to the samples. Ours also detects the format and reads the header, which loadtxt skips. */
export default async function () {
  const folder = data('laquila-2009/AQK');
  const paths = readdirSync(folder).flatMap((name) => (/\.(ACC|VEL|DIS)\./.test(name) ? `${folder}/${name}` : []));
  const reader = esmReader.create({}, {});
  const load = () => paths.map(diskFile).map((file) => reader.detect(file) && reader.read(file).traces[0].samples());
  const ours = await bestMs(load);
  const { ms, digests } = python('parse.py', paths);
  assert.deepEqual(load().map(sha256), digests);
  return [
    {
      title: `Reading AQK's ${paths.length} ESM ASCII series, against NumPy's loadtxt`,
      ours,
      baseline: ms,
      atLeast: 2,
    },
  ];
}
