import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseChecksums } from '../../archive/checksums.js';
import { CATALOGUE } from '../../archive/catalogue/catalogue.js';
import type { Receipt } from '../../batch/receipt.js';
import { messageOf, UsageError } from '../../core/errors.js';
import type { Publisher } from '../../core/model/publisher.js';
import { sha256 } from '../../core/trail/digest.js';
import type { Trail } from '../../core/trail/trail.js';
import { sha256OfFile } from '../../ingest/blocks.js';

export const RELEASE_VERSION = 1;

export const SUMS = 'SHA256SUMS';
export const SIGNATURE = `${SUMS}.sig`;
export const MANIFEST = 'release.json';
export const CHANGES = 'CHANGES.csv';
export const DATACITE = 'datacite.xml';
export const INDEX = 'index.html';
export const LOCK = 'pipeline.lock.json';
export const OVERRIDES = 'overrides.yaml';

/** What a release adds to the files of its archive. */
export const OWN_FILES = [SUMS, SIGNATURE, MANIFEST, CHANGES, DATACITE, INDEX, LOCK, OVERRIDES, CATALOGUE];

/** `release.json`. */
export interface Manifest {
  readonly format: 'groundline-release';
  readonly version: number;
  readonly name: string;
  /** 1 for the first release of its series. */
  readonly number: number;
  /** UTC, by the clock of whoever made it. */
  readonly created: string;
  readonly doi?: string;
  /** `sha256` is that of its SHA256SUMS. */
  readonly previous?: { readonly name: string; readonly sha256: string; readonly doi?: string };
  readonly publisher?: Publisher;
  readonly software: Trail['software'];
  readonly pipeline: string;
  readonly pipeline_hash: string;
  readonly recordings: number;
  /** The receipts of recordings that failed whole: they have rows, but no volume that could make them again. */
  readonly failed: readonly Receipt[];
}

/** Any one mark will do, so that deleting a file cannot make a release pass for a plain output folder. */
export function isRelease(folder: string): boolean {
  const has = (file: string) => existsSync(join(folder, file));
  return has(MANIFEST) || has(SIGNATURE) || (has(DATACITE) && has(CHANGES));
}

/** A release on disk. Nothing in it is trusted until its signature has been checked. */
export class Release {
  /** Of its SHA256SUMS, which stands for the whole. */
  readonly sha256: string;
  readonly manifest: Manifest;
  private readonly list: string;
  private parsed?: Map<string, string>;

  constructor(readonly path: string) {
    if (!existsSync(join(path, SUMS))) throw new Error(`${join(path, SUMS)} is missing`);
    this.list = readFileSync(join(path, SUMS), 'utf8');
    this.sha256 = sha256(this.list);
    try {
      this.manifest = JSON.parse(this.text(MANIFEST)) as Manifest;
    } catch (cause) {
      throw new Error(`the release ${path} is damaged: ${messageOf(cause)}`, { cause });
    }
    if (this.manifest.version > RELEASE_VERSION)
      throw new UsageError(`${path} was made by a later groundline (release format ${this.manifest.version})`);
  }

  /** By path. */
  get sums(): Map<string, string> {
    return (this.parsed ??= parseChecksums(this.list));
  }

  /** The place of a file on disk. Throws unless it is as the list has it. */
  checked(file: string): string {
    const path = join(this.path, file);
    if (!existsSync(path)) throw new Error(`${path} is missing`);
    if (!this.list.includes(`${sha256OfFile(path)}  ${file}\n`))
      throw new Error(`${path} has changed since its release`);
    return path;
  }

  text(file: string): string {
    return readFileSync(this.checked(file), 'utf8');
  }
}

/** The folders in this one that are releases. */
export function releaseFolders(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => join(folder, name))
    .filter(isRelease)
    .sort();
}

export const inOrder = (releases: readonly Release[]): Release[] =>
  releases.toSorted((a, b) => a.manifest.number - b.manifest.number);
