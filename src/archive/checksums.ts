import { posix } from 'node:path';
import { FolderStore } from '../batch/store.js';
import { sha256OfFile } from '../ingest/blocks.js';

/** The SHA-256 of every result in an output folder, as `sha256sum --check` reads them. */
export const CHECKSUMS = 'files.sha256';

/** From digests by path. */
export function checksumLines(digests: Readonly<Record<string, string>>): string {
  const line = ([path, sha256]: [string, string]) => {
    const plain = posix.normalize(path);
    const escaped = plain.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
    return `${escaped === plain ? '' : '\\'}${sha256}  ${escaped}\n`;
  };
  return Object.entries(digests).map(line).join('');
}

/** Returns the SHA-256 of the list itself. */
export async function writeChecksums(
  store: FolderStore,
  recordLines: Iterable<string>,
  batchFiles: readonly string[],
): Promise<string> {
  const lines = function* () {
    yield* recordLines;
    for (const path of batchFiles) yield checksumLines({ [path]: sha256OfFile(store.locate(path)) });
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
