import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { COMPONENTS, type SiteReader } from '../../archive/catalogue/tables.js';
import { FolderMutex } from '../../archive/mutex.js';
import { STATE_FOLDER } from '../../batch/store.js';
import { messageOf, UsageError } from '../../core/errors.js';
import type { Log } from '../../core/plugins/services.js';
import { fileFault } from '../../core/text/file.js';
import { VERSION } from '../../core/version.js';
import { plural } from '../../toolkit/text.js';
import type { Installation } from '../installation.js';
import { changesBetween, type Change } from './changes.js';
import { plainDoi } from './datacite.js';
import { describe } from './describe.js';
import { Draft } from './draft.js';
import {
  inOrder,
  isRelease,
  Release,
  RELEASE_VERSION,
  releaseFolders,
  SIGNATURE,
  SUMS,
  type Manifest,
} from './layout.js';
import { sign, signatureOf } from './signature.js';
import { snapshotOf } from './snapshot.js';
import { checkedSource, someOf } from './source.js';
import { survey, type Survey } from './survey.js';

export interface ReleaseOptions {
  /** It names the release's folder too. */
  readonly name: string;
  /** An OpenSSH private key, or a public one whose private half an agent holds. */
  readonly key: string;
  /** The folder of this archive's releases. */
  readonly out: string;
  /** The release's own DOI, if one has been reserved. */
  readonly doi?: string;
  readonly log?: Log;
}

export interface ReleaseSummary {
  readonly path: string;
  /** Of its SHA256SUMS, which stands for the whole. */
  readonly sha256: string;
  /** The fingerprint of the key that signed it. */
  readonly key?: string;
  readonly recordings: number;
  /** The name of the release before. */
  readonly previous?: string;
  readonly changes: readonly Change[];
  /** Of the files that it shares with the release before. */
  readonly shared_bytes: number;
  readonly warnings: readonly string[];
}

type Tools = Installation & { readonly siteOf: SiteReader };

const SILENT: Log = { info() {}, warn() {} };

/** Makes a signed copy of an output folder, which appears whole or not at all. */
export async function makeRelease(folder: string, options: ReleaseOptions, tools: Tools): Promise<ReleaseSummary> {
  const { name, out, log = SILENT } = options;
  checkRequest(folder, options);
  const state = join(out, STATE_FOLDER);
  const [path, scratch] = [join(out, name), join(state, 'draft')];
  const locks: FolderMutex[] = [];
  try {
    mkdirSync(state, { recursive: true });
    locks.push(await FolderMutex.take(state, log));
    try {
      locks.push(...(await lockOn(folder, log)));
      // What a killed release has left.
      rmSync(scratch, { recursive: true, force: true });
      const hold = () => locks.forEach((lock) => lock.hold());
      const summary = await compose(folder, scratch, options, tools, hold);
      hold();
      renameSync(scratch, path);
      summary.warnings.forEach((warning) => log.warn(warning));
      return { path, ...summary };
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  } catch (cause) {
    const isFull = /ENOSPC|EDQUOT|EFBIG|disk is full|disk I\/O|No space left|File too large/.test(messageOf(cause));
    if (!isFull) throw cause;
    throw new Error(`cannot write to ${out}: the disk is full, or takes no more. No release was made`, { cause });
  } finally {
    for (const lock of locks) lock.release();
    if (existsSync(state) && readdirSync(state).length === 0) rmdirSync(state);
  }
}

function checkRequest(folder: string, { name, key, out, doi }: ReleaseOptions): void {
  if (!/^[A-Za-z\d]([\w.+-]{0,98}[\w+-])?$/.test(name))
    throw new UsageError(
      `"${name}" cannot name a release; use up to 100 letters, digits, dots and hyphens, as in 2026.1`,
    );
  if (doi !== undefined && !/^10\.\d{4,}(\.\d+)*\/\S+$/.test(plainDoi(doi)))
    throw new UsageError(`"${doi}" is not a DOI; expected one such as 10.1234/archive.2026.1`);
  if (!statSync(key, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`the key ${key}: no such file. Make one with: ssh-keygen -t ed25519`);
  if (isRelease(folder)) throw new UsageError(`${folder} is a release already; give the output folder of a run`);
  if (!existsSync(join(folder, 'run.json')))
    throw new UsageError(`${folder} has no run.json: it is not an output folder, or its run has not finished`);
  if (existsSync(out) && !statSync(out).isDirectory()) throw new UsageError(`${out} is a file, not a folder`);
  if (liesInResults(realPath(out)))
    throw new UsageError(`${out} lies in an archive or a release; keep releases in a folder of their own`);
}

function liesInResults(path: string): boolean {
  const isResults = existsSync(join(path, 'run.json')) && existsSync(join(path, COMPONENTS));
  return isResults || (dirname(path) !== path && liesInResults(dirname(path)));
}

/** Of a path whose end may not exist yet. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(resolve(path))), basename(path));
}

/** Keeps runs out meanwhile. A folder that we may only read goes without: a change would still show in the digests. */
async function lockOn(folder: string, log: Log): Promise<FolderMutex[]> {
  try {
    return [await FolderMutex.take(join(folder, STATE_FOLDER), log)];
  } catch (error) {
    if (error instanceof UsageError) throw error;
    if (['ENOENT', 'EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw new Error(`${folder}: ${fileFault(error)}`, { cause: error });
  }
}

async function compose(folder: string, scratch: string, options: ReleaseOptions, tools: Tools, hold: () => void) {
  const { name, key, doi, log } = options;
  const previous = await latestIn(options);
  const { run, inventory, files, foreign } = checkedSource(folder, hold);
  const draft = new Draft(scratch, previous);
  for (const [file, sha256] of files) {
    hold();
    draft.take(file, join(folder, file), sha256);
  }
  const found = await survey(scratch, tools, hold);
  const digestsIn = (sums: ReadonlyMap<string, string>) => (file: string) => (hold(), sums.get(file));
  const changes = await changesBetween(
    previous && snapshotOf(previous.path, digestsIn(previous.sums)),
    snapshotOf(scratch, digestsIn(draft.sums)),
    tools,
  );
  const manifest: Manifest = {
    format: 'groundline-release',
    version: RELEASE_VERSION,
    name,
    number: (previous?.manifest.number ?? 0) + 1,
    created: new Date().toISOString().replace(/\.\d+/, ''),
    doi: doi && plainDoi(doi),
    previous: previous && { name: previous.manifest.name, sha256: previous.sha256, doi: previous.manifest.doi },
    publisher: found.publishers.find(Boolean),
    software: { groundline: VERSION, node: process.versions.node },
    pipeline: run.pipeline.name,
    pipeline_hash: run.pipeline_hash,
    recordings: found.files.size,
    failed: found.failed.flatMap((id) => inventory.receipt(id) ?? []),
  };
  await describe(draft, { manifest, run, found, changes }, (...place) => (hold(), tools.siteOf(...place)));
  draft.writeSums();
  await sign(scratch, key, log);
  draft.seal(SIGNATURE);
  const signature = await signatureOf(scratch);
  if (signature.status !== 'unchecked') throw new Error(`ssh-keygen's signature does not hold: ${signature.detail}`);
  return {
    sha256: draft.sums.get(SUMS) as string,
    key: signature.key,
    recordings: manifest.recordings,
    previous: manifest.previous?.name,
    changes,
    shared_bytes: draft.shared_bytes,
    warnings: warningsOn(found, foreign),
  };
}

/** The release that this one follows. Its list and tables must be sound, since the new signature rests on them. */
async function latestIn({ name, out }: ReleaseOptions): Promise<Release | undefined> {
  const taken = readdirSync(out).find((other) => other.toLowerCase() === name.toLowerCase());
  if (taken)
    throw new UsageError(`${join(out, taken)} exists already, and a release never changes; choose another name`);
  try {
    const latest = inOrder(releaseFolders(out).map((path) => new Release(path))).at(-1);
    if (!latest) return undefined;
    const { status, detail } = await signatureOf(latest.path);
    if (status !== 'unchecked') throw new Error(`${latest.path}: ${detail}`);
    for (const file of latest.sums.keys()) if (!file.includes('/') && file.endsWith('.csv')) latest.checked(file);
    return latest;
  } catch (cause) {
    if (cause instanceof UsageError) throw cause;
    throw new Error(`an earlier release is damaged, and must be restored first: ${messageOf(cause)}`, { cause });
  }
}

function warningsOn({ unreviewed, publishers, files, failed }: Survey, foreign: readonly string[]): string[] {
  const bare = [...files].filter(([id, own]) => own.length === 0 && !failed.includes(id));
  return [
    unreviewed.length > 0 &&
      `${plural(unreviewed.length, 'doubtful recording')} not reviewed by an analyst: ${someOf(unreviewed)}`,
    !publishers.some(Boolean) && 'no record names a publisher, so the DataCite metadata lack one; run with --publisher',
    publishers.length > 1 && 'the records do not all name the same publisher; the release names the most frequent',
    bare.length > 0 && `${plural(bare.length, 'recording')} with rows but no files, which nobody can verify`,
    foreign.length > 0 && `left out, since no run wrote them: ${someOf(foreign)}`,
  ].filter((warning) => warning !== false);
}
