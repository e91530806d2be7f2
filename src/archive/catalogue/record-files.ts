import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  chmodSync,
  statSync,
} from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { isWithin } from '../../batch/store.js';
import { UsageError } from '../../core/errors.js';
import { fileFault } from '../../core/text/file.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { parseTrailFile, TRAIL_FILE_ENDING } from '../../ingest/trail-files.js';

export const VOLUME_ENDING = '.h5';

/** A recording's volume, its trail file and the exports which that lists, as paths in the folder. */
export function filesOfRecord(folder: string, id: string): string[] {
  const [volume, trail] = [VOLUME_ENDING, TRAIL_FILE_ENDING].map((ending) => `records/${basename(id)}${ending}`);
  const own = [volume, trail].filter((file) => existsSync(join(folder, file)));
  if (!own.includes(trail)) return own;
  const { files } = parseTrailFile(readFileSync(join(folder, trail), 'utf8'), trail);
  return [...own, ...Object.keys(files).map((name) => `records/${basename(name)}`)];
}

/** Copies the files of these recordings into one folder, and returns how many they are. It overwrites nothing. */
export function copyRecords(folder: string, ids: Iterable<string>, to: string): number {
  if (isWithin(realpathSync(folder), existsSync(to) ? realpathSync(to) : resolve(to)))
    throw new UsageError(`${to} lies in ${folder}; copy to a folder outside it`);
  const pairs = [...ids]
    .flatMap((id) => filesOfRecord(folder, id))
    .map((file) => [join(folder, file), join(to, basename(file))]);
  const clash = pairs.find(([from, target]) => existsSync(target) && sha256OfFile(target) !== sha256OfFile(from));
  if (clash) throw new UsageError(`${clash[1]} is there already, with other contents; copy to another folder`);
  for (const [from, target] of pairs.filter(([, target]) => !existsSync(target))) {
    const part = `${target}.${process.pid}.part`;
    try {
      mkdirSync(to, { recursive: true });
      copyFileSync(from, part, constants.COPYFILE_FICLONE);
      // A release's files are read-only.
      chmodSync(part, statSync(part).mode | 0o200);
      renameSync(part, target);
    } catch (cause) {
      if (existsSync(part)) rmSync(part);
      throw new Error(`cannot copy ${from} to ${to}: ${fileFault(cause)}`, { cause });
    }
  }
  return pairs.length;
}
