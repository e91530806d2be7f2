import { appendFileSync, existsSync, mkdirSync, readFileSync, realpathSync, renameSync } from 'node:fs';
import { join, posix } from 'node:path';
import { recipeOf } from '../batch/key.js';
import { checkOf, type Receipt } from '../batch/receipt.js';
import { STAGED_RECEIPT } from '../batch/staging.js';
import { blamingDisk, isWithin, SCRATCH, scratchOf, STATE_FOLDER } from '../batch/store.js';
import { UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { providerOf, type Pipeline } from '../core/pipeline/pipeline.js';
import type { Log, Store } from '../core/plugins/services.js';
import { fileFault } from '../core/text/file.js';
import { sha256 } from '../core/trail/digest.js';
import { sha256OfFile } from '../ingest/blocks.js';
import { plural } from '../toolkit/text.js';
import { filesInTheWay, notOurs } from './foreign.js';
import { FolderMutex } from './mutex.js';
import { RetiredRecords } from './retired.js';
import { FOLDER_VERSION } from './run-file.js';
import { CLAIM, FolderState, receiptFile, RECEIPTS, type Claim } from './state.js';

export { CLAIM, type Claim };

/**
 * What a command does with the results of another pipeline: `add` refuses them, `force` removes them, and `update`
 * makes them again. `amend` refuses them too, but makes no record, and so may interrupt an update.
 */
export type Mode = 'add' | 'force' | 'update' | 'amend';

/** The staged result that is being moved into place. */
const ARRIVING = `${STATE_FOLDER}/arriving`;
/** The tables that a run has begun, and not yet claimed. */
const BEGUN = `${STATE_FOLDER}/begun`;
/** Written last, so that it marks a shard as finished. */
export const SHARD_FILE = `${STATE_FOLDER}/shard.json`;

/** An output folder. It belongs to one pipeline, and keeps a receipt for each recording in it. */
export class RunFolder extends FolderState {
  readonly retired = new RetiredRecords(this);
  /** How many records of another pipeline it has removed. */
  removed = 0;

  /** Throws unless the folder can take this pipeline's results without harm to inputs or, unless forced, to earlier results. */
  check(pipeline: Pipeline, inputs: readonly string[], mode: Mode): void {
    if (this.has('release.json') && this.has('SHA256SUMS'))
      throw new UsageError(
        `${this.path} is a release, which never changes; work in the archive, and make a new release`,
      );
    if (!existsSync(this.path)) return;
    const inner = inputs.find((input) => existsSync(input) && isWithin(realpathSync(this.path), realpathSync(input)));
    if (inner !== undefined)
      throw new UsageError(
        `the input ${inner} lies in the output folder ${this.path}; choose another --out, so that no input can be overwritten`,
      );
    const claim = this.anyClaim();
    if (claim && claim.version > FOLDER_VERSION)
      throw new UsageError(`${this.path} was written by a later groundline (folder format ${claim.version})`);
    const foreign = claim ? [] : filesInTheWay(this.path, pipeline.definition);
    if (foreign.length > 0) throw notOurs(this.path, foreign);
    if (!claim || mode === 'force' || mode === 'update') return;
    if (claim.updating && mode === 'add')
      throw new UsageError(`${this.path} is part way through an update; finish it with --update`);
    if (claim.pipeline_hash !== pipeline.hash)
      throw new UsageError(
        `${this.path} holds results of a different pipeline (${claim.pipeline}, hash ${claim.pipeline_hash.slice(0, 12)}; this one is ${pipeline.hash.slice(0, 12)}). Choose another --out, make them again with --update, or remove its ${plural(this.ids().length, 'record')} with --force`,
      );
  }

  /** Holds the folder for this pipeline during `action`, first mending whatever a killed run has left. */
  async use<T>(
    pipeline: Pipeline,
    { run, mode, log }: { run: string; mode: Mode; log: Log },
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
      this.check(pipeline, [], mode);
      this.discard(SCRATCH);
      this.unpack();
      this.retired.settle();
      mkdirSync(scratchOf(this.path, run), { recursive: true });
      this.remove([SHARD_FILE]);
      await this.take(pipeline, mode, log);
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

  /** Makes the folder this pipeline's. No result of another may pass for this one's. */
  private async take(pipeline: Pipeline, mode: Mode, log: Log): Promise<void> {
    const [earlier, any] = [this.read<Claim>(CLAIM), this.anyClaim()];
    const isOwn = earlier?.pipeline_hash === pipeline.hash && !(earlier.updating && mode === 'force');
    const isUpdate = !isOwn && mode === 'update' && any !== undefined;
    const recipes = earlier?.version === 1 && (isOwn || isUpdate) ? await this.migrate() : earlier?.recipes;
    if (!isOwn && !isUpdate) {
      const ids = this.ids();
      if (ids.length > 0)
        log.warn(`--force removes ${plural(ids.length, 'record')} of ${earlier?.pipeline} from ${this.path}`);
      if (earlier) this.markChanged();
      for (const id of ids) this.forget(id);
      this.removed = ids.length;
    }
    if (any && !earlier) await this.retired.recover();
    const claim: Claim = {
      version: FOLDER_VERSION,
      pipeline: pipeline.definition.name,
      pipeline_hash: pipeline.hash,
      writers: pipeline.definition.write,
      definition: pipeline.definition,
      recipes: isOwn ? recipes : undefined,
      files: earlier?.files ?? [],
      hasOwnStore: providerOf(pipeline, 'store') ? true : mode === 'amend' ? earlier?.hasOwnStore : undefined,
      updating: isOwn ? earlier.updating : isUpdate || undefined,
      adopted: earlier ? earlier.adopted : any && true,
    };
    await (isOwn ? this.store.write(CLAIM, toJson(claim)) : this.commit(CLAIM, toJson(claim)));
  }

  /** Notes the tables that a run has written, and removes any others of ours. */
  async claim(files: readonly string[]): Promise<void> {
    const kept = new Set(files.map((file) => posix.normalize(file)));
    this.remove([...this.tables(), ...this.begun()].filter((file) => !kept.has(posix.normalize(file))));
    await this.store.write(CLAIM, toJson({ ...this.read<Claim>(CLAIM), files }));
    this.remove([BEGUN]);
  }

  /** A store for tables, which refuses to overwrite a file that no run wrote. */
  guarding(store: Store): Store {
    const [ours, { isAdopted }] = [
      new Set([...this.tables(), ...this.begun()].map((file) => posix.normalize(file))),
      this,
    ];
    const admit = (path: string) => {
      const file = posix.normalize(path);
      if (ours.has(file)) return;
      if (!isAdopted && existsSync(this.store.locate(file))) throw notOurs(this.path, [file]);
      appendFileSync(join(this.path, BEGUN), `\0${file}\0`);
      ours.add(file);
    };
    return {
      write: async (path, content) => (admit(path), store.write(path, content)),
      writeWith: async (path, make) => (admit(path), store.writeWith(path, make)),
    };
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

  /** The receipt of a result that has not been accepted yet. */
  staged(run: string, name: string): Receipt | undefined {
    return this.read(`${SCRATCH}/${run}/${name}/${STAGED_RECEIPT}`);
  }

  /** Can be repeated from any point, since the receipt moves last. */
  private unpack(): Receipt | undefined {
    const receipt = this.sound(`${ARRIVING}/${STAGED_RECEIPT}`);
    const move = (from: string, to: string) => this.move(`${ARRIVING}/${from}`, to);
    if (receipt) {
      const earlier = this.earlier(receipt.id);
      this.remove((earlier?.files ?? []).filter((file) => !receipt.files.includes(file)));
      for (const file of Object.keys(receipt.checks ?? {})) move(file, file);
      move(STAGED_RECEIPT, receiptFile(receipt.id));
    }
    this.discard(ARRIVING);
    return receipt;
  }

  private forget(id: string): void {
    this.lock?.hold();
    const file = receiptFile(id);
    this.remove([...(this.sound(file)?.files ?? []), file]);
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
      await this.store.write(receiptFile(id), JSON.stringify({ ...receipt, digests: Object.fromEntries(digests) }));
    }
    const { pipeline, software } = this.lastRun() ?? {};
    return pipeline && { [recipeOf(pipeline)]: sha256(toJson([software?.groundline, pipeline])) };
  }

  private begun(): string[] {
    return this.has(BEGUN) ? readFileSync(join(this.path, BEGUN), 'utf8').split('\0').slice(0, -1).filter(Boolean) : [];
  }
}
