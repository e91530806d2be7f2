import type { Receipt } from '../batch/receipt.js';
import { blamingDisk, tracking } from '../batch/store.js';
import { messageOf } from '../core/errors.js';
import { compareText, toJson } from '../core/json.js';
import type { Wiring } from '../core/plugins/container.js';
import { VERSION } from '../core/version.js';
import { FOLDER_VERSION, type RunFolder } from './folder.js';

const KEPT_RECEIPTS = 32;

export interface RunSummary {
  /** All but `recordings` count rows: one for each component and branch. */
  readonly counts: {
    readonly recordings: number;
    readonly ok: number;
    readonly rejected: number;
    readonly failed: number;
  };
  /** How many of the recordings the folder already held, unchanged. */
  readonly unchanged: number;
  readonly skipped: readonly { readonly file: string; readonly reason: string }[];
  readonly unreadable: readonly { readonly file: string; readonly reason: string }[];
}

/** Lets each writer describe all that the folder holds, earlier runs' recordings included. `strays` are unreadable files. */
export async function writeTables(folder: RunFolder, wiring: Wiring, strays: readonly Receipt[]): Promise<void> {
  const { definition, hash } = wiring.pipeline;
  const ids = folder.ids();
  const sortedStrays = strays.toSorted((a, b) => compareText(toJson([a.id, a.rows]), toJson([b.id, b.rows])));
  // Writers make some twenty passes in all. The first receipts are kept, so that a small batch reads each once.
  const kept = new Map<string, Receipt | undefined>();
  const receiptOf = (id: string) => {
    const receipt = kept.get(id) ?? folder.receipt(id);
    if (kept.size < KEPT_RECEIPTS) kept.set(id, receipt);
    return receipt;
  };
  const files = new Set<string>();
  const faults: string[] = [];
  for (const use of definition.write) {
    const summaries = function* () {
      for (const source of [...ids, ...sortedStrays]) {
        const summary = (typeof source === 'string' ? receiptOf(source) : source)?.summaries[use.use];
        if (summary !== undefined) yield summary;
      }
    };
    const batch = { pipeline: definition, pipeline_hash: hash, summaries };
    await tracking(wiring.service('store'), files, (store) => wiring.writer(use).finish?.(batch, store)).catch(
      (error: unknown) => {
        faults.push(`writer ${use.use}: ${messageOf(blamingDisk(error, folder.path))}`);
      },
    );
  }
  await folder.claim(wiring.pipeline, [...files].sort());
  if (faults.length > 0) throw new Error(faults.join('\n'));
}

/** The one file that differs between two runs of the same work. */
export async function writeRunFile(
  wiring: Wiring,
  started: Date,
  facts: RunSummary & Record<string, unknown>,
): Promise<void> {
  const run = {
    format: 'groundline-run',
    version: FOLDER_VERSION,
    software: { groundline: VERSION, node: process.versions.node },
    pipeline: wiring.pipeline.definition,
    pipeline_hash: wiring.pipeline.hash,
    started: started.toISOString(),
    finished: wiring.service('clock').now().toISOString(),
    ...facts,
  };
  await wiring.service('store').write('run.json', `${toJson(run, 2)}\n`);
}
