import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { STATE_FOLDER } from '../batch/store.js';
import { UsageError } from '../core/errors.js';
import { modulesNamed } from '../core/plugins/modules.js';
import { parseTrailFile, TRAIL_FILE_ENDING } from '../ingest/trail-files.js';
import { FolderVerifier } from './folder.js';
import type { Installation } from './installation.js';
import { filesIn } from './inventory.js';
import { RecordVerifier } from './record.js';
import { isRelease, releaseFolders } from './release/layout.js';
import { releaseVerdicts } from './release/verify.js';
import { attempt, demandSame, verdictOf, type Verdict } from './verdict.js';

export interface VerifyOptions {
  /** A folder with the original input files. A volume does not need them. */
  readonly inputs?: string;
  /** Third-party code to trust, as paths or package names. Nothing else is ever loaded. */
  readonly plugins?: readonly string[];
  /** A file of the keys to trust, as OpenSSH's allowed signers. With it, only a release that one of them signed passes. */
  readonly signers?: string;
  /** Called with each verdict, as soon as it is known. */
  onVerdict?(verdict: Verdict): void;
}

export interface Verification {
  /** The worst of the verdicts. */
  readonly outcome: Verdict['outcome'];
  readonly verdicts: readonly Verdict[];
}

/** Checks that records, output folders or releases are intact, and runs their chains again. */
export async function verifyPaths(
  paths: readonly string[],
  installation: Installation,
  options: VerifyOptions = {},
): Promise<Verification> {
  if (paths.length === 0) throw new UsageError('name a record or an output folder to verify');
  const records = new RecordVerifier(installation, {
    inputs: options.inputs,
    modules: await modulesNamed(options.plugins),
  });
  const verdicts: Verdict[] = [];
  try {
    for (const path of paths) {
      for await (const verdict of verdictsOn(path, records, options.signers)) {
        verdicts.push(verdict);
        options.onVerdict?.(verdict);
      }
    }
  } finally {
    await records.close();
  }
  const worst = (['differs', 'missing'] as const).find((outcome) => verdicts.some((one) => one.outcome === outcome));
  return { outcome: worst ?? 'reproduced', verdicts };
}

async function* verdictsOn(path: string, records: RecordVerifier, signers?: string): AsyncGenerator<Verdict> {
  const alone = async (file: string) => (await records.verifyFile(file)).verdict;
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const releases = !isFolder
    ? []
    : isRelease(path)
      ? [path]
      : existsSync(join(path, 'run.json'))
        ? []
        : releaseFolders(path);
  for (const release of releases) yield* releaseVerdicts(release, records, signers);
  if (releases.length > 0) return;
  if (signers !== undefined && existsSync(path)) {
    const detail = 'it is no release, so it has no signature; "audit --release" finds a lone file in one';
    return yield verdictOf(path, {}, { holds: false, detail });
  }
  if (!isFolder) return yield alone(path);
  const files = filesIn(path);
  if (files.length === 0) throw new UsageError(`${path} holds no records`);
  const hasRecords = files.some((file) => file.startsWith('records/'));
  const isOutput =
    ['run.json', 'components.csv', STATE_FOLDER].some((name) => existsSync(join(path, name))) ||
    (hasRecords && files.some((file) => !file.startsWith('records/')));
  if (isOutput) return yield* new FolderVerifier(path, records).verdicts();

  // Records that were taken out of their folder.
  const present = new Set(files);
  for (const file of files.sort()) {
    if (!file.endsWith(TRAIL_FILE_ENDING)) {
      yield alone(join(path, file));
      continue;
    }
    const check = await attempt(() => {
      const names = Object.keys(parseTrailFile(readFileSync(join(path, file), 'utf8'), file).files);
      demandSame(
        names
          .filter((name) => !present.has(posix.join(posix.dirname(file), name)))
          .map((name) => `${name}, which it lists, has been deleted`),
      );
      return { holds: true };
    });
    if (!check.holds) yield verdictOf(join(path, file), check, {});
  }
}
