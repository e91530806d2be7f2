import { existsSync } from 'node:fs';
import { eventTrailFile, judgeEvents } from '../batch/events.js';
import type { Receipt } from '../batch/receipt.js';
import { blamingDisk, tracking } from '../batch/store.js';
import { messageOf } from '../core/errors.js';
import { compareText, toJson } from '../core/json.js';
import type { Wiring } from '../core/plugins/container.js';
import { CHECKSUMS, writeChecksums } from './checksums.js';
import type { RunFolder } from './folder.js';

const KEPT_RECEIPTS = 32;

/**
 * Lets each writer describe all that the folder holds, earlier runs' recordings included. `strays` are unreadable files.
 * Returns the SHA-256 of the list of checksums.
 */
export async function writeTables(
  folder: RunFolder,
  wiring: Wiring,
  strays: readonly Receipt[],
): Promise<string | undefined> {
  const { definition, hash } = wiring.pipeline;
  const ids = folder.ids();
  const sortedStrays = inRowOrder(strays);
  // Writers make some twenty passes in all. The first receipts are kept, so that a small batch reads each once.
  const kept = new Map<string, Receipt | undefined>();
  const receiptOf = (id: string) => {
    const receipt = kept.get(id) ?? folder.receipt(id);
    if (kept.size < KEPT_RECEIPTS) kept.set(id, receipt);
    return receipt;
  };
  const files = new Set<string>();
  const faults: string[] = [];
  const store = await wiring.service('store');
  const judged = await judgeEvents(ids, (id) => receiptOf(id)?.summaries, wiring);
  await tracking(store, files, async (lent) => {
    for (const trail of judged.events) await lent.write(eventTrailFile(trail), `${toJson(trail, 1)}\n`);
  });
  for (const use of definition.write) {
    const summaries = function* () {
      for (const source of [...ids, ...sortedStrays]) {
        const summary = (typeof source === 'string' ? receiptOf(source) : source)?.summaries[use.use];
        if (summary !== undefined) yield summary;
      }
    };
    const batch = { pipeline: definition, pipeline_hash: hash, summaries, ...judged };
    await tracking(store, files, async (lent) => (await wiring.writer(use)).finish?.(batch, lent)).catch(
      (error: unknown) => {
        faults.push(`writer ${use.use}: ${messageOf(blamingDisk(error, folder.path))}`);
      },
    );
  }
  // A third party's store may keep the files elsewhere.
  const isListed = [...files].every((file) => existsSync(folder.store.locate(file)));
  await folder.claim(wiring.pipeline, [...files, ...(isListed ? [CHECKSUMS] : [])].sort());
  if (faults.length > 0) throw new Error(faults.join('\n'));
  return isListed ? writeChecksums(folder.store, ids, receiptOf, [...files].sort()) : undefined;
}

export function inRowOrder(strays: readonly Receipt[]): Receipt[] {
  return strays.toSorted((a, b) => compareText(toJson([a.id, a.rows]), toJson([b.id, b.rows])));
}
