import { MAX_SAMPLES } from '../core/limits.js';
import type { Wiring } from '../core/plugins/container.js';
import type { ReaderPlugin } from '../core/plugins/plugin.js';
import type { Contents, InputFile } from '../core/plugins/reader.js';
import { sha256 } from '../core/trail/digest.js';
import { sha256OfFile } from './blocks.js';
import { diskFile, inCodePage } from './file.js';
import { openArchive, type Members } from './packed/archive.js';
import { TrailFinder } from './trail-files.js';

/** Where a file is: on disk, and then inside these archives. */
export interface Address {
  readonly path: string;
  readonly members: readonly string[];
  /** One of the file's `parts`. */
  readonly part?: number;
}

export interface OpenFile {
  readonly file: InputFile;
  readonly members?: Members;
  /** Both are missing if no reader knows the file. */
  readonly reader?: ReaderPlugin;
  readonly contents?: Contents;
}

const KEPT_OPEN = 12;
const HASHED_WHOLE_BYTES = 2 ** 22;

const hashes = new WeakMap<InputFile, string>();

/** A file's SHA-256. A large file is not held in memory for it: it may be a volume of many stations. */
export function hashOfFile(file: InputFile): string {
  const isLarge = file.path !== undefined && file.size > HASHED_WHOLE_BYTES;
  const hash = hashes.get(file) ?? (isLarge ? sha256OfFile(file.path) : sha256(file.bytes()));
  hashes.set(file, hash);
  return hash;
}

export const labelOf = ({ path, members }: Address): string => [path, ...members].join('/');
export const nameOf = (address: Address): string => labelOf(address).split(/[\\/]/).at(-1) ?? '';

/** Opens input files with the right reader, and keeps the last few so that neighbours in one volume share the work. */
export class Library {
  private readonly recent = new Map<string, OpenFile>();
  readonly readers: readonly ReaderPlugin[];
  readonly trails = new TrailFinder();

  constructor(private readonly wiring: Wiring) {
    const { registry } = wiring.pipeline;
    // An institution's own reader goes first, and the formats with the least to recognise them by go last.
    const rank = (plugin: ReaderPlugin) => (registry.moduleOf(plugin) ? 0 : plugin.richness === 0 ? 2 : 1);
    this.readers = registry.all('reader').sort((a, b) => rank(a) - rank(b));
  }

  async open(address: Address): Promise<OpenFile> {
    const { part, ...whole } = address;
    const key = `${part}/${labelOf(whole)}`;
    const opened =
      this.recent.get(key) ??
      (await (part === undefined ? this.read(await this.fileAt(whole)) : this.readPart(await this.open(whole), part)));
    this.recent.delete(key);
    this.recent.set(key, opened);
    for (const stale of [...this.recent.keys()].slice(0, -KEPT_OPEN)) this.recent.delete(stale);
    return opened;
  }

  private async fileAt({ path, members }: Address): Promise<InputFile> {
    if (members.length === 0) return diskFile(path);
    const archive = await this.open({ path, members: members.slice(0, -1) });
    const member = archive.members?.get(members[members.length - 1]);
    if (!member) throw new Error('the archive changed during the run');
    return member();
  }

  private async read(stored: InputFile): Promise<OpenFile> {
    if (stored.size === 0) throw new Error('the file is empty');
    const { encoding } = this.wiring.pipeline.definition.read;
    const file = encoding ? inCodePage(stored, encoding) : stored;
    const members = await openArchive(file);
    if (members) return { file, members };
    for (const reader of this.readers) {
      const made = await this.wiring.reader(reader);
      if (this.blaming(reader, () => made.detect(file)))
        return { file, reader, contents: await this.checked(reader, () => made.read(file)) };
    }
    return { file };
  }

  private async readPart({ file, reader, contents }: OpenFile, part: number): Promise<OpenFile> {
    const read = contents?.parts?.[part];
    if (!reader || !read) throw new Error('the file changed during the run');
    const own = await this.checked(reader, read);
    if (own.parts) this.blame(reader, new Error('a part of a file cannot have parts of its own'));
    return { file, reader, contents: own };
  }

  private async checked(reader: ReaderPlugin, read: () => Contents | Promise<Contents>): Promise<Contents> {
    const contents = await Promise.resolve()
      .then(read)
      .catch((error: unknown) => this.blame(reader, error));
    const excess = contents.traces?.find(({ count }) => count > MAX_SAMPLES);
    if (excess) throw new Error(`it claims ${excess.count} samples, over the limit of 20 million for a component`);
    return contents;
  }

  private blaming<T>(plugin: ReaderPlugin, action: () => T): T {
    try {
      return action();
    } catch (error) {
      return this.blame(plugin, error);
    }
  }

  private blame(plugin: ReaderPlugin, error: unknown): never {
    if (error instanceof Error && this.wiring.pipeline.registry.moduleOf(plugin))
      error.message = `reader "${plugin.name}": ${error.message}`;
    throw error;
  }
}
