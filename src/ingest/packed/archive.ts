import { posix } from 'node:path';
import type { InputFile } from '../../core/plugins/reader.js';
import { memoryFile } from '../file.js';
import { extentOf } from './extent.js';
import { gunzip, isGzip } from './gzip.js';
import { checkUnpacked, leavesFolder, type Member } from './member.js';
import { isTar, TAR_BLOCK, tarMembers } from './tar.js';
import { isZip, zipMembers } from './zip.js';

/** An archive's files, by their paths inside it. Each is read only when it is asked for. */
export type Members = ReadonlyMap<string, () => InputFile>;

/** Undefined if the file is not a zip, gzip or tar archive. */
export async function openArchive(file: InputFile): Promise<Members | undefined> {
  const listed = await list(file);
  if (!listed) return undefined;
  const members = new Map<string, () => InputFile>();
  listed.forEach(({ path, size, packed, unpack }, i) => {
    if (leavesFolder(path))
      throw new Error(`it names a path outside its folder: ${JSON.stringify(path.slice(0, 200))}`);
    const name = posix.normalize(path.replaceAll('\\', '/'));
    if (name.endsWith('/')) return;
    // Two files under one path are both read, so that the engine can say whether they agree.
    members.set(members.has(name) ? `(entry ${i + 1})/${name}` : name, () => {
      checkUnpacked(size, packed);
      return memoryFile(posix.basename(name), size, unpack);
    });
  });
  return members;
}

async function list(file: InputFile): Promise<Member[] | undefined> {
  if (isZip(file.head)) return zipMembers(extentOf(file));
  if (isTar(file.head)) return tarMembers(extentOf(file));
  if (!isGzip(file.head)) return undefined;
  const content = await gunzip(extentOf(file));
  if (isTar(content.read(0, TAR_BLOCK))) return tarMembers(content);
  const [path, { size }] = [file.name.replace(/(?<=.)\.gz(ip)?$/i, ''), content];
  return [{ path, size, packed: file.size, unpack: () => content.read(0, size) }];
}
