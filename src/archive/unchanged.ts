import { resolve } from 'node:path';
import type { Receipt } from '../batch/receipt.js';
import type { Task } from '../batch/task.js';
import type { Library } from '../ingest/library.js';
import type { RunFolder } from './folder.js';
import { note, noted, stampOfFiles, stampOfInputs } from './stamps.js';
import { receiptFile } from './state.js';

const NAME = 'records';

/** Tells, without opening them, that a recording's inputs and results are as an earlier run found them. */
export class Unchanged {
  private readonly stamps: Map<string, string>;
  private hasNews = false;

  constructor(
    private readonly folder: RunFolder,
    private readonly library: Library,
  ) {
    const lines = noted(folder, NAME).toString().split('\n').filter(Boolean);
    this.stamps = new Map(lines.map((line) => line.split(' ') as [string, string]));
  }

  /** Take it before the files are read. Undefined if it could not be trusted. */
  stampOf({ job, overrides, recipe, station, publisher }: Task): string | undefined {
    const paths = job.sources.flatMap(({ address, epochs }) => [address, ...epochs.map((epoch) => epoch.address)]);
    try {
      const trails = job.sources.map(
        ({ address, history }) =>
          history === 'processed' && address.members.length === 0 && this.library.trails.find(address.path)?.trail,
      );
      const facts = [job, overrides, recipe, station, publisher, trails];
      return stampOfInputs([...new Set(paths.map(({ path }) => path))], facts, Date.now());
    } catch {
      // The recording will fail, and say why.
      return undefined;
    }
  }

  knows(id: string): boolean {
    return this.stamps.has(id);
  }

  holds(receipt: Receipt, inputs: string | undefined): boolean {
    return inputs !== undefined && this.stamps.get(receipt.id) === this.withResults(receipt, inputs);
  }

  /** What failed has no key, and is tried again. */
  add(receipt: Receipt, inputs: string | undefined): void {
    if (inputs === undefined || !receipt.key) return;
    this.stamps.set(receipt.id, this.withResults(receipt, inputs));
    this.hasNews = true;
  }

  async save(): Promise<void> {
    if (this.hasNews) await note(this.folder, NAME, [...this.stamps].map((pair) => `${pair.join(' ')}\n`).join(''));
  }

  private withResults({ id, checks = {} }: Receipt, inputs: string): string {
    const files = [receiptFile(id), ...Object.keys(checks)];
    return stampOfFiles(
      files.map((file) => resolve(this.folder.path, file)),
      inputs,
    );
  }
}
