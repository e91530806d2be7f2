import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { FolderStore, tracking } from '../batch/store.js';
import type { Use } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import type { WriterPlugin } from '../core/plugins/plugin.js';
import type { Batch } from '../core/plugins/writer.js';
import type { Outcome } from '../core/trail/outcome.js';
import { Originals } from './originals.js';
import { demandPlugin } from './recorded.js';
import { fileDifference, type Leeway } from './tables.js';
import type { Check } from './verdict.js';

/** A recorded pipeline at work again: its plugins, started once, and a scratch folder for what its writers make. */
export class Rerun {
  readonly wiring: Wiring;
  readonly originals?: Originals;
  private readonly scratch = new FolderStore(mkdtempSync(join(tmpdir(), 'groundline-verify-')));
  private last?: { of: object; use: string; paths: Set<string> };

  constructor(pipeline: Pipeline, inputs?: string) {
    this.wiring = new Wiring(pipeline, { store: this.scratch });
    this.originals = inputs === undefined ? undefined : new Originals(inputs, this.wiring);
  }

  /** The present version of a recorded writer. Throws if there is none. */
  pluginOf({ use, version }: Use): WriterPlugin {
    return demandPlugin(this.wiring.pipeline, 'writer', use, version);
  }

  /** The paths that a writer makes of a recording, or of a batch. They last until the next call. */
  async write(use: Use, of: Outcome | Batch<unknown>): Promise<ReadonlySet<string>> {
    if (this.last?.of === of && this.last.use === use.use) return this.last.paths;
    for (const path of this.last?.paths ?? []) rmSync(this.locate(path), { force: true });
    this.last = undefined;
    this.pluginOf(use);
    const [writer, paths] = [await this.wiring.writer(use), new Set<string>()];
    await tracking(this.scratch, paths, (store) =>
      'trail' in of ? writer.write?.(of, store) : writer.finish?.(of, store),
    );
    this.last = { of, use: use.use, paths: new Set([...paths].map((path) => posix.normalize(path))) };
    return this.last.paths;
  }

  locate(path: string): string {
    return this.scratch.locate(path);
  }

  /**
   * Holds `found` to the file `name` of the last `write`. What an earlier version of the writer made need only be
   * intact; where no digest can tell that, it must hold what is written now, save for what has been corrected.
   */
  compare(use: Use, name: string, found: string, intact: Check, leeway: Partial<Leeway> = {}): Check {
    const { version, corrected } = this.pluginOf(use);
    const isEarlier = version !== use.version;
    const ignored = [...(leeway.ignored ?? []), ...((isEarlier && corrected?.[use.version]) || [])];
    const difference = this.last?.paths.has(name)
      ? fileDifference(name, readFileSync(this.locate(name)), readFileSync(found), {
          tolerance: 0,
          ...leeway,
          ignored,
          isEarlier,
        })
      : ignored.includes(posix.basename(name))
        ? undefined
        : `the writer ${use.use} does not make it`;
    if (difference && !(isEarlier && intact.holds)) {
      const isUntold = ignored.includes(posix.basename(name));
      const why = `; the writer ${use.use} has been corrected since, and no digest tells whether that is the cause`;
      return isUntold ? { detail: difference + why } : { holds: false, detail: difference };
    }
    return { holds: true, notes: isEarlier ? [correctionNote(use, version)] : [] };
  }

  async close(): Promise<void> {
    await this.wiring.close();
    rmSync(this.scratch.folder, { recursive: true, force: true });
  }
}

export function correctionNote({ use, version }: Use, newest: string): string {
  return `version ${version} of the writer ${use} made some files, and it is now ${newest}: their results are reproduced, not their layout`;
}
