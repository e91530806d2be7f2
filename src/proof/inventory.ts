import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { CHECKSUMS, parseChecksums } from '../archive/checksums.js';
import { CLAIM, RunFolder, type Claim } from '../archive/folder.js';
import { KINDS, rememberedPath } from '../archive/given.js';
import type { Retirement } from '../archive/retired.js';
import { readRunFile, type RunFile } from '../archive/run-file.js';
import { checkOf, type Receipt } from '../batch/receipt.js';
import { messageOf } from '../core/errors.js';
import { sha256OfFile } from '../ingest/blocks.js';
import type { Check } from './verdict.js';

const ENGINE_FILES = ['run.json', CHECKSUMS];

/** The files of an output folder, and what the folder's own lists say that they should be. */
export class FolderInventory {
  readonly run?: RunFile;
  readonly claim?: Claim;
  /** What is wrong with the lists themselves. */
  readonly faults: string[] = [];
  /** Those not yet accounted for, by their paths in the folder. */
  readonly left: Set<string>;
  /** Undefined if the folder has lost its hidden part. */
  readonly receiptIds?: readonly string[];
  private readonly folder: RunFolder;
  private readonly present: ReadonlySet<string>;
  /** A SHA-256; in format 1, a size and a CRC-32, or nothing but the name. */
  private readonly listed?: Map<string, string>;

  constructor(readonly path: string) {
    this.folder = new RunFolder(path);
    this.present = new Set(filesIn(path).filter((file) => !ENGINE_FILES.includes(file)));
    this.run = this.sound(() => readRunFile(path));
    this.claim = this.sound(() => this.folder.read<Claim>(CLAIM));
    this.receiptIds = this.claim && this.sound(() => this.folder.ids());
    this.listed = this.checksums() ?? this.firstFormatList();
    this.left = new Set([...this.present, ...(this.listed?.keys() ?? [])].sort());
  }

  get hasList(): boolean {
    return this.listed !== undefined;
  }

  receipt(id: string): Receipt | undefined {
    return this.receiptIds && this.folder.earlier(id);
  }

  /** Undefined if the folder has lost its hidden part. */
  retired(): readonly Retirement[] | undefined {
    return this.claim && this.sound(() => this.folder.retired.all());
  }

  /** Whether it is the user's file of overrides, stations or publisher. */
  isGiven(file: string): boolean {
    return KINDS.some((kind) => this.sound(() => rememberedPath(this.path, kind)) === resolve(this.path, file));
  }

  has(file: string): boolean {
    return this.present.has(file);
  }

  isListed(file: string): boolean {
    return this.listed?.has(file) ?? false;
  }

  /** Whether a file is as the lists have it. It then counts as accounted for. */
  take(file: string): Check {
    this.left.delete(file);
    const [digest, path] = [this.listed?.get(file), join(this.path, file)];
    if (!this.has(file)) return { holds: false, detail: 'it has been deleted' };
    if (this.listed && digest === undefined)
      return { holds: false, detail: 'the folder does not list it: it was added' };
    if (!digest) return {};
    const holds = digest === (digest.includes(':') ? checkOf(path) : sha256OfFile(path));
    return { holds, detail: holds ? undefined : 'it has changed since it was written' };
  }

  private checksums(): Map<string, string> | undefined {
    const [path, stated] = [join(this.path, CHECKSUMS), this.run?.checksums];
    if (!existsSync(path)) {
      if (this.run && this.run.version > 1) this.faults.push(`${CHECKSUMS} has been deleted`);
      return undefined;
    }
    if (this.run && sha256OfFile(path) !== stated)
      this.faults.push(`${CHECKSUMS} is not the list that run.json records`);
    return parseChecksums(readFileSync(path, 'utf8'));
  }

  private firstFormatList(): Map<string, string> | undefined {
    if (!this.claim || !this.receiptIds) return undefined;
    const checks = this.receiptIds.flatMap((id) => Object.entries(this.receipt(id)?.checks ?? {}));
    const named = (this.claim.files ?? []).filter((file) => file !== CHECKSUMS).map((file) => [file, ''] as const);
    return new Map([...checks, ...named].map(([file, check]) => [posix.normalize(file), check]));
  }

  private sound<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (messageOf(error).includes('later groundline')) throw error;
      this.faults.push(messageOf(error));
      return undefined;
    }
  }
}

/** Hidden files are the engine's, or a file manager's. */
export function filesIn(folder: string, within = ''): string[] {
  return readdirSync(join(folder, within), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) => {
      const file = posix.join(within, entry.name);
      return entry.isDirectory() ? filesIn(folder, file) : file;
    });
}
