import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { parseChecksums } from '../../archive/checksums.js';
import type { Receipt } from '../../batch/receipt.js';
import { isWithin } from '../../batch/store.js';
import { UsageError } from '../../core/errors.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { FolderVerifier } from '../folder.js';
import { FolderInventory } from '../inventory.js';
import type { RecordVerifier } from '../record.js';
import { verdictOf, type Verdict } from '../verdict.js';
import { MANIFEST, OWN_FILES, Release, SIGNATURE, SUMS, type Manifest } from './layout.js';
import { isSound, signatureOf, type Signature } from './signature.js';

/** What file managers leave wherever they look. */
const LITTER = /^(\.DS_Store|\._.*|Thumbs\.db|desktop\.ini)$/;

/** The signature of a release, held to a list of signers that did not come with it. */
export function trustIn(folder: string, signers?: string): Promise<Signature> {
  const places = signers !== undefined && existsSync(signers) ? [dirname(signers), signers] : [];
  if (places.some((place) => isWithin(realpathSync(folder), realpathSync(place))))
    throw new UsageError(
      `${signers} came with the release, so it proves nothing; get the publisher's key from a source that you trust`,
    );
  return signatureOf(folder, signers);
}

/** Checks the signature and every file. If they hold, it runs the chains again, as for any output folder. */
export async function* releaseVerdicts(
  folder: string,
  records: RecordVerifier,
  signers?: string,
): AsyncGenerator<Verdict> {
  const fault = (file: string, detail: string) => verdictOf(join(folder, file), { holds: false, detail }, {});
  if (!existsSync(join(folder, SUMS)))
    return yield fault(SUMS, 'the list of files is missing, so nothing can be checked');
  const { status, detail } = await trustIn(folder, signers);
  const faults = [...(isSound({ status }) ? [] : [[SIGNATURE, detail]]), ...fileFaults(folder)];
  if (faults.length > 0) return yield* faults.map(([file, why]) => fault(file, why));

  const { manifest, sums } = new Release(folder);
  const { previous } = manifest;
  const before = previous && join(dirname(resolve(folder)), previous.name, SUMS);
  if (before && existsSync(before) && sha256OfFile(before) !== previous.sha256)
    yield fault(MANIFEST, `the release ${previous.name} beside it is not the one that it names as the release before`);
  const notes =
    before && !existsSync(before)
      ? [`the release before it, ${previous.name}, is not beside it, so the link between them was not checked`]
      : [];
  yield verdictOf(
    join(folder, SIGNATURE),
    { holds: true, notes },
    { holds: status === 'trusted' || undefined, detail: `release ${manifest.name}, of ${sums.size} files, ${detail}` },
  );
  // Files of format 1 have no digests of their own, but the signed list has vouched for them.
  for await (const verdict of new FolderVerifier(folder, records, new ReleaseInventory(folder, manifest)).verdicts())
    yield { ...verdict, intact: verdict.intact ?? true };
}

function* fileFaults(folder: string): Generator<[file: string, why: string]> {
  const listed = parseChecksums(readFileSync(join(folder, SUMS), 'utf8'));
  const present = new Set(allFiles(folder));
  for (const [file, sha256] of listed) {
    const path = join(folder, file);
    if (!present.delete(file) || !existsSync(path)) yield [file, `missing: ${SUMS} lists it, but it is not there`];
    else if (sha256OfFile(path) !== sha256) yield [file, 'changed: its SHA-256 is not the one that was signed'];
  }
  for (const file of present) if (file !== SUMS && file !== SIGNATURE) yield [file, `added: ${SUMS} does not list it`];
}

/** Hidden ones too. */
function allFiles(folder: string, within = ''): string[] {
  return readdirSync(join(folder, within), { withFileTypes: true }).flatMap((entry) => {
    const file = posix.join(within, entry.name);
    return entry.isDirectory() ? allFiles(folder, file) : LITTER.test(entry.name) ? [] : file;
  });
}

/** A release has no hidden part, which web servers would not give out. Its manifest holds what a replay needs of that. */
class ReleaseInventory extends FolderInventory {
  override readonly receiptIds: readonly string[];
  private readonly failed: ReadonlyMap<string, Receipt>;

  constructor(path: string, { failed }: Manifest) {
    super(path);
    this.failed = new Map(failed.map((receipt) => [receipt.id, receipt]));
    this.receiptIds = [...this.failed.keys()];
    for (const file of OWN_FILES) this.left.delete(file);
  }

  override receipt(id: string): Receipt | undefined {
    return this.failed.get(id);
  }
}
