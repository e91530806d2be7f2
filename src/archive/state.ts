import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { recipeOf } from '../batch/key.js';
import type { Receipt } from '../batch/receipt.js';
import { FolderStore, STATE_FOLDER } from '../batch/store.js';
import { UsageError } from '../core/errors.js';
import { compareText, toJson } from '../core/json.js';
import type { Kept, PipelineDefinition, Use } from '../core/pipeline/definition.js';
import { fileFault } from '../core/text/file.js';
import type { FolderMutex } from './mutex.js';
import type { RunFile } from './run-file.js';

export interface Claim {
  readonly version: number;
  readonly pipeline: string;
  readonly pipeline_hash: string;
  readonly writers?: readonly Use[];
  /** Format 1 has it only in `run.json`. */
  readonly definition?: PipelineDefinition;
  /** The names that the receipts of format 1 have for a recipe. */
  readonly recipes?: Readonly<Record<string, string>>;
  /** The files that describe the whole batch. */
  readonly files: readonly string[];
  readonly hasOwnStore?: boolean;
  /** Some records are still those of an earlier pipeline. */
  readonly updating?: boolean;
  /** It had lost its hidden part, and so may hold files of ours that no list names. */
  readonly adopted?: boolean;
}

export const CLAIM = `${STATE_FOLDER}/folder.json`;
export const RECEIPTS = `${STATE_FOLDER}/receipts`;
/** Where `run.json` waits while the folder changes. */
const LAST_RUN = `${STATE_FOLDER}/last-run.json`;
const CATALOGUE = `${STATE_FOLDER}/catalogue.sqlite`;

export const receiptFile = (id: string): string => `${RECEIPTS}/${id}.json`;

/** What an output folder says of itself, and the single steps by which that changes. */
export class FolderState {
  readonly store: FolderStore;
  protected lock?: FolderMutex;
  private isChanged = false;

  constructor(readonly path: string) {
    this.store = new FolderStore(path);
  }

  /** The hash of the folder's pipeline, and as much of its definition as is left. */
  kept(): { hash: string; definition: Kept } | undefined {
    const claim = this.anyClaim();
    return claim && { hash: claim.pipeline_hash, definition: claim.definition ?? this.lastRun()?.pipeline ?? {} };
  }

  /** The folder's pipeline. Throws unless it has one, and its receipts. */
  own(): { definition: PipelineDefinition; hasOwnStore?: boolean } {
    const claim = this.read<Claim>(CLAIM);
    const definition = claim?.definition ?? this.lastRun()?.pipeline;
    if (claim && definition) return { definition, hasOwnStore: claim.hasOwnStore };
    throw new UsageError(
      this.anyClaim()
        ? `${this.path} has lost a part of ${STATE_FOLDER} or its run.json; mend it with "groundline run PIPELINE --update"`
        : `${this.path} is not the --out folder of a run`,
    );
  }

  /** Undefined too if `run.json` is another program's. */
  lastRun(): Partial<RunFile> | undefined {
    const run = this.sound<Partial<RunFile>>(this.has('run.json') ? 'run.json' : LAST_RUN);
    return run?.format === 'groundline-run' ? run : undefined;
  }

  /** The writers of the earlier runs here. */
  writers(): readonly Use[] {
    return this.read<Claim>(CLAIM)?.writers ?? this.lastRun()?.pipeline?.write ?? [];
  }

  tables(): readonly string[] {
    return this.read<Claim>(CLAIM)?.files ?? [];
  }

  /** What stands for this definition in the keys of the folder's receipts. */
  recipeOf(definition: PipelineDefinition): string {
    const recipe = recipeOf(definition);
    return this.read<Claim>(CLAIM)?.recipes?.[recipe] ?? recipe;
  }

  get isUpdating(): boolean {
    return this.read<Claim>(CLAIM)?.updating ?? false;
  }

  get isAdopted(): boolean {
    const claim = this.read<Claim>(CLAIM);
    return claim ? !!claim.adopted : this.anyClaim() !== undefined;
  }

  async setUpdating(isUpdating: boolean): Promise<void> {
    if (isUpdating !== this.isUpdating)
      await this.commit(CLAIM, toJson({ ...this.read<Claim>(CLAIM), updating: isUpdating || undefined }));
  }

  ids(): string[] {
    return (this.has(RECEIPTS) ? readdirSync(join(this.path, RECEIPTS)) : [])
      .map((file) => file.replace(/\.json$/, ''))
      .sort(compareText);
  }

  receipt(id: string): Receipt | undefined {
    this.lock?.hold();
    return this.read(receiptFile(id));
  }

  /** Like `receipt`, but a damaged one counts as none. */
  earlier(id: string): Receipt | undefined {
    this.lock?.hold();
    return this.sound(receiptFile(id));
  }

  /** Writes a file that changes what the folder holds. If the disk has no room for it, nothing has changed. */
  commit(file: string, content: string): Promise<void> {
    this.lock?.hold();
    return this.store.writeWith(file, (scratch) => {
      writeFileSync(scratch, content, { flush: true });
      this.markChanged();
    });
  }

  /** Call it once `run.json` is written. */
  conclude(): void {
    this.remove([LAST_RUN]);
  }

  has(file: string): boolean {
    return existsSync(join(this.path, file));
  }

  read<T>(file: string): T | undefined {
    const path = join(this.path, file);
    try {
      return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as T) : undefined;
    } catch (error) {
      throw new UsageError(`${path} is damaged (${fileFault(error)}); remove it, or choose another --out`);
    }
  }

  /** A power cut can leave a file empty. Its recording is then made again. */
  sound<T = Receipt>(file: string): T | undefined {
    try {
      return this.read(file);
    } catch {
      return undefined;
    }
  }

  /** Does nothing if the file is not there, so that a series of moves can be repeated. */
  move(from: string, to: string): void {
    const [source, target] = [this.store.locate(from), this.store.locate(to)];
    if (!existsSync(source)) return;
    mkdirSync(dirname(target), { recursive: true });
    renameSync(source, target);
  }

  discard(folder: string): void {
    // A worker on another machine may still be writing there.
    rmSync(join(this.path, folder), { recursive: true, force: true, maxRetries: 5 });
  }

  protected remove(files: readonly string[]): void {
    for (const file of files) rmSync(this.store.locate(file), { force: true });
  }

  /** Tables that no longer describe the records would mislead, if this run did not live to replace them. */
  protected markChanged(): void {
    const claim = this.isChanged ? undefined : this.read<Claim>(CLAIM);
    if (claim) {
      this.move('run.json', LAST_RUN);
      this.remove([CATALOGUE, ...claim.files]);
    }
    this.isChanged = true;
  }

  /** A copied folder may have lost its hidden part. */
  protected anyClaim(): Claim | undefined {
    const claim = this.read<Claim>(CLAIM);
    const { version = 1, pipeline, pipeline_hash } = (claim ? undefined : this.lastRun()) ?? {};
    return pipeline_hash ? { version, pipeline: pipeline?.name ?? '', pipeline_hash, files: [] } : claim;
  }
}
