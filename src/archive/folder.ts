import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { recipeOf } from '../batch/key.js';
import { checkOf, type Receipt } from '../batch/receipt.js';
import { STAGED_RECEIPT } from '../batch/staging.js';
import { blamingDisk, FolderStore, isWithin, SCRATCH, scratchOf, STATE_FOLDER } from '../batch/store.js';
import { UsageError } from '../core/errors.js';
import { compareText, toJson } from '../core/json.js';
import type { Kept, PipelineDefinition, Use } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { Log } from '../core/plugins/services.js';
import { fileFault } from '../core/text/file.js';
import { sha256 } from '../core/trail/digest.js';
import { sha256OfFile } from '../ingest/blocks.js';
import { FolderMutex } from './mutex.js';
import { FOLDER_VERSION, type RunFile } from './run-file.js';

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
}

export const CLAIM = `${STATE_FOLDER}/folder.json`;
const RECEIPTS = `${STATE_FOLDER}/receipts`;
/** The staged result that is being moved into place. */
const ARRIVING = `${STATE_FOLDER}/arriving`;
/** Written last, so that it marks a shard as finished. */
export const SHARD_FILE = `${STATE_FOLDER}/shard.json`;

/** An output folder. It belongs to one pipeline, and keeps a receipt for each recording in it. */
export class RunFolder {
  readonly store: FolderStore;
  private lock?: FolderMutex;
  private isChanged = false;

  constructor(readonly path: string) {
    this.store = new FolderStore(path);
  }

  /** Throws unless the folder can take this pipeline's results without harm to inputs or, unless forced, to earlier results. */
  check(pipeline: Pipeline, inputs: readonly string[], force: boolean): void {
    if (!existsSync(this.path)) return;
    const inner = inputs.find((input) => existsSync(input) && isWithin(realpathSync(this.path), realpathSync(input)));
    if (inner !== undefined)
      throw new UsageError(
        `the input ${inner} lies in the output folder ${this.path}; choose another --out, so that no input can be overwritten`,
      );
    const claim = this.anyClaim();
    if (claim && claim.version > FOLDER_VERSION)
      throw new UsageError(`${this.path} was written by a later groundline (folder format ${claim.version})`);
    if (claim && claim.pipeline_hash !== pipeline.hash && !force) {
      throw new UsageError(
        `${this.path} holds results of a different pipeline (${claim.pipeline}, hash ${claim.pipeline_hash.slice(0, 12)}; this one is ${pipeline.hash.slice(0, 12)}). Choose another --out, or replace them with --force`,
      );
    }
  }

  /** Holds the folder for this pipeline during `action`, first mending whatever a killed run has left. */
  async use<T>(
    pipeline: Pipeline,
    { run, force, log }: { run: string; force: boolean; log: Log },
    action: () => Promise<T>,
  ): Promise<T> {
    try {
      mkdirSync(join(this.path, RECEIPTS), { recursive: true });
      this.lock = await FolderMutex.take(join(this.path, STATE_FOLDER), log);
    } catch (error) {
      if (error instanceof UsageError || blamingDisk(error, this.path) !== error) throw blamingDisk(error, this.path);
      throw new UsageError(`--out ${this.path}: ${fileFault(error)}`);
    }
    try {
      this.check(pipeline, [], force);
      this.discard(SCRATCH);
      this.unpack();
      mkdirSync(scratchOf(this.path, run), { recursive: true });
      this.remove([SHARD_FILE]);
      await this.claim(pipeline);
      return await action();
    } catch (error) {
      throw blamingDisk(error, this.path);
    } finally {
      try {
        // Once the lock is lost, the scratch is another run's.
        this.lock.hold();
        this.discard(SCRATCH);
      } finally {
        this.lock.release();
        this.lock = undefined;
      }
    }
  }

  /** Makes the folder this pipeline's. The results of any other are removed, so that none can pass for this one's. */
  async claim(pipeline: Pipeline, files?: readonly string[]): Promise<void> {
    const earlier = this.read<Claim>(CLAIM);
    const isOwn = earlier?.pipeline_hash === pipeline.hash;
    if (!isOwn) {
      this.markChanged();
      for (const id of this.ids()) this.forget(id);
    }
    const recipes = !isOwn ? undefined : earlier.version === 1 ? await this.migrate() : earlier.recipes;
    const kept = files ?? (isOwn ? earlier.files : []);
    this.remove((earlier?.files ?? []).filter((file) => !kept.includes(file)));
    const claim: Claim = {
      version: FOLDER_VERSION,
      pipeline: pipeline.definition.name,
      pipeline_hash: pipeline.hash,
      writers: pipeline.definition.write,
      definition: pipeline.definition,
      recipes,
      files: kept,
    };
    await this.store.write(CLAIM, toJson(claim));
  }

  /** The writers of this pipeline's earlier runs here. */
  writers(pipeline: Pipeline): readonly Use[] {
    const claim = this.read<Claim>(CLAIM);
    return (claim?.pipeline_hash === pipeline.hash && claim.writers) || [];
  }

  /** The hash of the folder's pipeline, and as much of its definition as is left. */
  kept(): { hash: string; definition: Kept } | undefined {
    const claim = this.anyClaim();
    return claim && { hash: claim.pipeline_hash, definition: claim.definition ?? this.runFile()?.pipeline ?? {} };
  }

  /** What stands for this definition in the keys of the folder's receipts. */
  recipeOf(definition: PipelineDefinition): string {
    const recipe = recipeOf(definition);
    return this.read<Claim>(CLAIM)?.recipes?.[recipe] ?? recipe;
  }

  /** Puts staged files and their receipt in the place of the recording's earlier ones. A kill cannot leave it half done. */
  accept(run: string, staged: string): Receipt {
    this.lock?.hold();
    this.markChanged();
    const scratch = scratchOf(this.path, run);
    renameSync(join(scratch, staged), join(this.path, ARRIVING));
    const receipt = this.unpack();
    if (!receipt) throw new Error(`a result in ${scratch} was lost before it could be kept`);
    return receipt;
  }

  ids(): string[] {
    return readdirSync(join(this.path, RECEIPTS))
      .map((file) => file.replace(/\.json$/, ''))
      .sort(compareText);
  }

  receipt(id: string): Receipt | undefined {
    this.lock?.hold();
    return this.read(`${RECEIPTS}/${id}.json`);
  }

  /** Like `receipt`, but a damaged one counts as none. */
  earlier(id: string): Receipt | undefined {
    return this.soundReceipt(`${RECEIPTS}/${id}.json`);
  }

  /** Can be repeated from any point, since the receipt moves last. */
  private unpack(): Receipt | undefined {
    const receipt = this.soundReceipt(`${ARRIVING}/${STAGED_RECEIPT}`);
    const move = (from: string, to: string) => {
      const [source, target] = [this.store.locate(`${ARRIVING}/${from}`), this.store.locate(to)];
      mkdirSync(dirname(target), { recursive: true });
      if (existsSync(source)) renameSync(source, target);
    };
    if (receipt) {
      const earlier = this.earlier(receipt.id);
      this.remove((earlier?.files ?? []).filter((file) => !receipt.files.includes(file)));
      for (const file of Object.keys(receipt.checks ?? {})) move(file, file);
      move(STAGED_RECEIPT, `${RECEIPTS}/${receipt.id}.json`);
    }
    this.discard(ARRIVING);
    return receipt;
  }

  /** Tables that no longer describe the records would mislead, if this run did not live to replace them. */
  private markChanged(): void {
    const claim = this.isChanged ? undefined : this.read<Claim>(CLAIM);
    if (claim) this.remove(['run.json', ...claim.files]);
    this.isChanged = true;
  }

  private forget(id: string): void {
    this.lock?.hold();
    const file = `${RECEIPTS}/${id}.json`;
    this.remove([...(this.soundReceipt(file)?.files ?? []), file]);
  }

  /** A power cut can leave a file empty. Its recording is then made again. */
  private soundReceipt(file: string): Receipt | undefined {
    try {
      return this.read(file);
    } catch {
      return undefined;
    }
  }

  /** From format 1, without touching a record: receipts gain their digests, and keep their keys. It can be repeated. */
  private async migrate(): Promise<Claim['recipes']> {
    for (const id of this.ids()) {
      this.lock?.hold();
      const receipt = this.earlier(id);
      if (!receipt || receipt.digests) continue;
      // A file that has changed since keeps its place in the list, with a digest that nothing has.
      const digests = Object.entries(receipt.checks ?? {}).map(([file, check]) => {
        const path = this.store.locate(file);
        return [file, checkOf(path) === check ? sha256OfFile(path) : '0'.repeat(64)];
      });
      await this.store.write(
        `${RECEIPTS}/${id}.json`,
        JSON.stringify({ ...receipt, digests: Object.fromEntries(digests) }),
      );
    }
    const { pipeline, software } = this.runFile() ?? {};
    return pipeline && { [recipeOf(pipeline)]: sha256(toJson([software?.groundline, pipeline])) };
  }

  /** A copied folder may have lost its hidden part. */
  private anyClaim(): Claim | undefined {
    const claim = this.read<Claim>(CLAIM);
    const { version = 1, pipeline, pipeline_hash } = (claim ? undefined : this.runFile()) ?? {};
    return pipeline_hash ? { version, pipeline: pipeline?.name ?? '', pipeline_hash, files: [] } : claim;
  }

  private runFile(): Partial<RunFile> | undefined {
    return this.read('run.json');
  }

  read<T>(file: string): T | undefined {
    const path = join(this.path, file);
    try {
      return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as T) : undefined;
    } catch (error) {
      throw new UsageError(`${path} is damaged (${fileFault(error)}); remove it, or choose another --out`);
    }
  }

  private discard(folder: string): void {
    // A worker on another machine may still be writing there.
    rmSync(join(this.path, folder), { recursive: true, force: true, maxRetries: 5 });
  }

  private remove(files: readonly string[]): void {
    for (const file of files) rmSync(this.store.locate(file), { force: true });
  }
}
