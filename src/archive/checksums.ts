import { posix } from 'node:path';
import type { Receipt } from '../batch/receipt.js';
import { FolderStore } from '../batch/store.js';
import { sha256OfFile } from '../ingest/blocks.js';

/** The SHA-256 of every result in an output folder, as `sha256sum --check` reads them. */
export const CHECKSUMS = 'files.sha256';

/** Returns the SHA-256 of the list itself. */
export async function writeChecksums(
  store: FolderStore,
  ids: readonly string[],
  receiptOf: (id: string) => Receipt | undefined,
  batchFiles: readonly string[],
): Promise<string> {
  const line = (path: string, sha256: string) => {
    const plain = posix.normalize(path);
    const escaped = plain.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
    return `${escaped === plain ? '' : '\\'}${sha256}  ${escaped}\n`;
  };
  const lines = function* () {
    for (const id of ids)
      yield Object.entries(receiptOf(id)?.digests ?? {})
        .map(([path, sha256]) => line(path, sha256))
        .join('');
    for (const path of batchFiles) yield line(path, sha256OfFile(store.locate(path)));
  };
  await store.write(CHECKSUMS, lines());
  return sha256OfFile(store.locate(CHECKSUMS));
}

/** By path. */
export function parseChecksums(text: string): Map<string, string> {
  const entries = [...text.matchAll(/^(\\?)([0-9a-f]{64}) {2}(.*)$/gm)].map(([, isEscaped, sha256, path]) => {
    return [isEscaped ? path.replace(/\\(.)/g, (_, mark) => (mark === 'n' ? '\n' : mark)) : path, sha256] as const;
  });
  return new Map(entries);
}
