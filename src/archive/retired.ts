import { readdirSync } from 'node:fs';
import type { Receipt } from '../batch/receipt.js';
import { STAGED_RECEIPT } from '../batch/staging.js';
import { STATE_FOLDER } from '../batch/store.js';
import { compareText, toJson } from '../core/json.js';
import { readTextFile } from '../core/text/file.js';
import { readTable } from '../toolkit/table.js';
import { csvLine } from '../toolkit/text.js';
import { receiptFile, type FolderState } from './state.js';

/** Why a record has left the tables. */
export interface Retirement {
  readonly record: string;
  /** `deleted`: somebody removed its volume. */
  readonly status: 'withdrawn' | 'superseded' | 'deleted';
  readonly reason: string;
  /** The record that has taken its place. */
  readonly successor?: string;
  /** The day on which it was withdrawn or superseded, in UTC. */
  readonly date?: string;
  /** The folder's, when the record left. */
  readonly pipeline_hash?: string;
}

export const RETIRED_TABLE = 'withdrawn.csv';
const COLUMNS = ['record', 'status', 'reason', 'successor', 'date'] as const;
const LEDGER = `${STATE_FOLDER}/retired.json`;
const SHELF = `${STATE_FOLDER}/retired`;

export function retiredTable(entries: readonly Retirement[]): string {
  return [COLUMNS, ...entries.map((entry) => COLUMNS.map((name) => entry[name]))].map((row) => csvLine(row)).join('');
}

/**
 * The records that have left a folder's tables. One write of the ledger decides a change. The files follow it, to a
 * shelf or back, by moves that the next command completes if this one is killed. Nothing is deleted.
 */
export class RetiredRecords {
  private ledger?: Map<string, Retirement>;

  constructor(private readonly folder: FolderState) {}

  /** In order of id. */
  all(): Retirement[] {
    return [...this.entries.values()].sort((a, b) => compareText(a.record, b.record));
  }

  /** After a kill, some of these may be on their way back. */
  shelved(): string[] {
    return this.folder.has(SHELF) ? readdirSync(this.folder.store.locate(SHELF)) : [];
  }

  get(id: string): Retirement | undefined {
    return this.entries.get(id);
  }

  receipt(id: string): Receipt | undefined {
    return this.folder.sound(`${SHELF}/${id}/${STAGED_RECEIPT}`);
  }

  /** Whether all its files are there to be brought back. */
  isComplete(id: string): boolean {
    const isThere = (file: string) => [file, `${SHELF}/${id}/${file}`].some((place) => this.folder.has(place));
    const receipt = this.receipt(id);
    return receipt !== undefined && Object.keys(receipt.checks ?? {}).every(isThere);
  }

  /** Whether the folder has gone on to another pipeline since the record left. */
  isOutdated(id: string): boolean {
    return (this.receipt(id)?.made?.pipeline ?? this.get(id)?.pipeline_hash) !== this.folder.kept()?.hash;
  }

  async change(leaving: readonly Retirement[], returning: readonly string[] = []): Promise<void> {
    if (leaving.length + returning.length === 0) return;
    const [entries, hash] = [new Map(this.entries), this.folder.kept()?.hash];
    for (const id of returning) entries.delete(id);
    for (const entry of leaving)
      entries.set(entry.record, { ...entry, pipeline_hash: this.get(entry.record)?.pipeline_hash ?? hash });
    await this.folder.commit(LEDGER, toJson([...entries.values()].sort((a, b) => compareText(a.record, b.record))));
    this.settle();
  }

  /** For a copy that has lost its hidden part, and so the ledger: its withdrawals must still hold. */
  async recover(): Promise<void> {
    if (this.folder.has(LEDGER) || !this.folder.has(RETIRED_TABLE)) return;
    const path = this.folder.store.locate(RETIRED_TABLE);
    const entries = readTable(readTextFile(path), path, COLUMNS).rows.map((row) =>
      Object.fromEntries(COLUMNS.map((name) => [name, row.text(name) || undefined])),
    );
    await this.folder.store.write(LEDGER, toJson(entries));
    this.ledger = undefined;
  }

  /** Moves the files to where the ledger has them. A receipt moves last, so this can be repeated from any point. */
  settle(): void {
    const { folder } = this;
    this.ledger = undefined;
    for (const { record, successor } of this.entries.values()) {
      if (!folder.has(receiptFile(record))) continue;
      // Some formats name their files without the event, so the successor may have taken these names.
      const taken = (successor && folder.earlier(successor)?.files) || [];
      for (const file of folder.earlier(record)?.files ?? [])
        if (!taken.includes(file)) folder.move(file, `${SHELF}/${record}/${file}`);
      folder.move(receiptFile(record), `${SHELF}/${record}/${STAGED_RECEIPT}`);
    }
    for (const id of this.shelved().filter((name) => !this.entries.has(name))) {
      // Otherwise it has been made anew.
      if (!folder.has(receiptFile(id))) {
        for (const file of this.receipt(id)?.files ?? [])
          if (!folder.has(file)) folder.move(`${SHELF}/${id}/${file}`, file);
        folder.move(`${SHELF}/${id}/${STAGED_RECEIPT}`, receiptFile(id));
      }
      folder.discard(`${SHELF}/${id}`);
    }
  }

  private get entries(): Map<string, Retirement> {
    return (this.ledger ??= new Map(this.folder.read<Retirement[]>(LEDGER)?.map((entry) => [entry.record, entry])));
  }
}
