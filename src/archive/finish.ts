import { readFileSync } from 'node:fs';
import { eventTrailFile, findingsIn, judgeEvents } from '../batch/events.js';
import type { Receipt } from '../batch/receipt.js';
import { blamingDisk, tracking } from '../batch/store.js';
import { messageOf, UsageError } from '../core/errors.js';
import { compareText, fromJson, toJson } from '../core/json.js';
import type { Wiring } from '../core/plugins/container.js';
import type { EventTrail } from '../core/plugins/event-stage.js';
import type { Store } from '../core/plugins/services.js';
import { sha256OfFile } from '../ingest/blocks.js';
import { nameOf } from '../ingest/library.js';
import { published } from '../ingest/stations/service-tables.js';
import { CHECKSUMS, checksumLines, writeChecksums } from './checksums.js';
import { Columns } from './columns.js';
import type { RunFolder } from './folder.js';
import { RETIRED_TABLE, retiredTable } from './retired.js';
import type { RunSummary } from './run-file.js';
import { isNoted, note, stampOfFiles } from './stamps.js';

type FileLists = Pick<RunSummary, 'skipped' | 'unreadable'>;

interface Tables {
  /** The SHA-256 of the list of checksums. */
  readonly checksums?: string;
  readonly findings: ReturnType<typeof findingsIn>;
}

/** Lets each writer describe all that the folder holds, earlier runs' recordings included. `strays` are unreadable files. */
export async function writeTables(
  folder: RunFolder,
  wiring: Wiring,
  strays: readonly Receipt[],
  lists: FileLists,
): Promise<Tables> {
  const ids = folder.ids();
  const stamp = () =>
    stampOfFiles(
      folder.tables().map((file) => folder.store.locate(file)),
      [wiring.pipeline.definition, ids, strays, forWriters(lists)],
    );
  // Any change to a record removes the tables.
  if (folder.tables().includes(CHECKSUMS) && isNoted(folder, 'tables', stamp()))
    return { checksums: sha256OfFile(folder.store.locate(CHECKSUMS)), findings: storedFindings(folder) };
  const columns = new Columns();
  try {
    const tables = await remake(folder, wiring, ids, columns, inRowOrder(strays), lists);
    await note(folder, 'tables', stamp());
    return tables;
  } finally {
    columns.close();
  }
}

async function remake(
  folder: RunFolder,
  wiring: Wiring,
  ids: readonly string[],
  columns: Columns,
  strays: readonly Receipt[],
  lists: FileLists,
): Promise<Tables> {
  const definition = published(wiring.pipeline.definition);
  // Writers make some twenty passes in all, each over its own summaries.
  for (const id of ids) {
    const { summaries, digests = {} } = folder.receipt(id) ?? {};
    columns.add({ ...summaries, [CHECKSUMS]: checksumLines(digests) });
  }
  const [files, faults] = [new Set<string>(), [] as string[]];
  const store = folder.guarding(await wiring.service('store'));
  const judged = await judgeEvents(ids, (id) => folder.receipt(id)?.summaries, wiring);
  const retired = folder.retired.all();
  await tracking(store, files, async (lent) => {
    for (const trail of judged.events) await lent.write(eventTrailFile(trail), `${toJson(trail, 1)}\n`);
    if (retired.length > 0) await lent.write(RETIRED_TABLE, retiredTable(retired));
  });
  let refusal: unknown;
  for (const use of definition.write) {
    const summaries = function* () {
      yield* columns.values(use.use);
      for (const stray of strays) if (stray.summaries[use.use] !== undefined) yield stray.summaries[use.use];
    };
    const batch = {
      pipeline: definition,
      pipeline_hash: wiring.pipeline.hash,
      summaries,
      ...judged,
      ...forWriters(lists),
    };
    const finish = async (lent: Store) => (await wiring.writer(use)).finish?.(batch, lent);
    await tracking(store, files, finish).catch((error: unknown) => {
      if (error instanceof UsageError) refusal ??= error;
      faults.push(`writer ${use.use}: ${messageOf(blamingDisk(error, folder.path))}`);
    });
  }
  // A third party's store may keep the files elsewhere.
  const isListed = [...files].every((file) => folder.has(file));
  await folder.claim([...files, ...(isListed ? [CHECKSUMS] : [])].sort());
  if (faults.length > 0) throw new (refusal ? UsageError : Error)(faults.join('\n'));
  const lines = columns.values(CHECKSUMS) as Iterable<string>;
  const checksums = isListed ? await writeChecksums(folder.store, lines, [...files].sort()) : undefined;
  return { checksums, findings: judged.findings };
}

function storedFindings(folder: RunFolder): Tables['findings'] {
  const files = folder.tables().filter((file) => /^events\/[^/]*\.json$/.test(file));
  const trails = files.map((file) => fromJson(readFileSync(folder.store.locate(file), 'utf8')) as EventTrail);
  return findingsIn(trails.filter(({ format }) => format === 'groundline-event-trail'));
}

/** Without their folders, since results hold no local path. */
export function forWriters({ skipped = [], unreadable = [] }: Partial<FileLists>): FileLists {
  const named = (list: FileLists['skipped']) =>
    list
      .map(({ file, reason }) => ({ file: nameOf({ path: file, members: [] }), reason }))
      .sort((a, b) => compareText(a.file, b.file) || compareText(a.reason, b.reason));
  return { skipped: named(skipped), unreadable: named(unreadable) };
}

export function inRowOrder(strays: readonly Receipt[]): Receipt[] {
  return strays.toSorted((a, b) => compareText(toJson([a.id, a.rows]), toJson([b.id, b.rows])));
}
