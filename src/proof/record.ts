import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { toJson } from '../core/json.js';
import type { PipelineDefinition, Use } from '../core/pipeline/definition.js';
import type { PluginModule } from '../core/plugins/modules.js';
import { digestsOf, sha256 } from '../core/trail/digest.js';
import type { Trail } from '../core/trail/trail.js';
import { TrailFinder } from '../ingest/trail-files.js';
import { digestDifferences } from './comparison.js';
import type { Installation } from './installation.js';
import { recordedPipeline } from './recorded.js';
import { ACROSS_VERSIONS, compareWithDigests, compareWithReplay, demandHash, replay, type Replay } from './replay.js';
import { correctionNote, Rerun } from './rerun.js';
import { checkIntact, inputOf, openStored, readVolume, type Stored } from './stored.js';
import { attempt, demandSame, Unproven, verdictOf, type Check, type Verdict } from './verdict.js';

export interface Evidence {
  /** A folder with the original inputs. */
  readonly inputs?: string;
  /** Third-party code that the user has named. */
  readonly modules: readonly PluginModule[];
}

export type Traced = Stored & { readonly trail: Trail };

/** Verifies records one after another. The files of one recording share one replay. */
export class RecordVerifier {
  private readonly finder = new TrailFinder();
  private readonly reruns = new Map<string, Promise<Rerun>>();
  private last?: { readonly key: string; readonly replay: Promise<Replay> };

  constructor(
    readonly installation: Installation,
    private readonly evidence: Evidence,
  ) {}

  /** `listed` is what its folder's list says of it. */
  async verifyFile(path: string, listed: Check = {}): Promise<{ verdict: Verdict; trail?: Trail }> {
    let stored: Stored | undefined;
    const opened = await attempt(async () => {
      stored = await openStored(path, this.installation, this.finder);
      if (stored.trail && (stored.isVolume || stored.beside)) return { holds: true };
      return {
        detail: stored.trail
          ? 'this is only a trail; name the record beside it'
          : 'it has no groundline trail, inside it or beside it',
      };
    });
    if (!opened.holds) return { verdict: verdictOf(path, opened.holds === false ? opened : listed, opened) };
    return { verdict: await this.verify(stored as Traced, listed), trail: stored?.trail };
  }

  async verify(stored: Traced, listed: Check = {}): Promise<Verdict> {
    const own = await checkIntact(stored, this.installation);
    const intact = own.holds === false || listed.holds === undefined ? own : listed;
    const reproduced = await attempt(() =>
      stored.isVolume ? this.volume(stored, intact) : this.export(stored, intact),
    );
    return verdictOf(stored.path, intact, reproduced);
  }

  rerunOf(definition: PipelineDefinition): Promise<Rerun> {
    const key = sha256(toJson(definition));
    const { inputs, modules } = this.evidence;
    const rerun =
      this.reruns.get(key) ??
      recordedPipeline(definition, this.installation.plugins, modules).then((pipeline) => new Rerun(pipeline, inputs));
    this.reruns.set(key, rerun);
    return rerun;
  }

  /** The results of a trail, run again and found the same: as `volume` holds them, if there is one. */
  replayed(trail: Trail, volume?: string): Promise<Replay> {
    const key = sha256(toJson([trail, volume]));
    if (this.last?.key !== key) this.last = { key, replay: this.replay(trail, volume) };
    return this.last.replay;
  }

  async close(): Promise<void> {
    for (const rerun of this.reruns.values())
      await rerun.then(
        (one) => one.close(),
        () => {},
      );
  }

  private async replay(trail: Trail, volume?: string): Promise<Replay> {
    demandHash(trail);
    const { wiring, originals } = await this.rerunOf(trail.pipeline);
    const stored = volume === undefined ? undefined : await readVolume(volume, this.installation);
    const { input: read, notes = [] } = (await originals?.read(trail, stored?.input)) ?? {};
    const input = stored ? inputOf(stored) : read;
    if (!input) {
      const names = trail.inputs.map(({ name }) => name).join(', ');
      throw new Unproven('missing', `this format does not hold its input; give the folder of ${names} with --inputs`);
    }
    const again = await replay(trail, input, wiring);
    const isOwn = stored && toJson(stored.trail) === toJson(trail);
    const result = isOwn ? compareWithReplay(stored, again, this.installation) : compareWithDigests(trail, again);
    if (isOwn && trail.digests) demandSame(digestDifferences(trail.digests, digestsOf(stored.input, stored.branches)));
    return { ...result, notes: [...result.notes, ...notes] };
  }

  private async volume({ path, trail }: Traced, intact: Check): Promise<Check> {
    const { volumes } = this.installation;
    const { outcome, exact, notes } = await this.replayed(trail, path);
    const precision = exact
      ? 'bit for bit'
      : `to ${ACROSS_VERSIONS}, not bit for bit: it was made with Node ${trail.software.node}, and this is ${process.versions.node}`;

    // Headers, XML and provenance repeat the results for other software, so they must be what the writer makes of them.
    const [rerun, use] = [await this.rerunOf(trail.pipeline), writerOf(trail, volumes.writer)];
    const { version, corrected } = rerun.pluginOf(use);
    const isEarlier = version !== use.version;
    if (!(isEarlier && intact.holds)) {
      const again = rerun.locate([...(await rerun.write(use, outcome))][0]);
      const difference = readFileSync(again).equals(readFileSync(path))
        ? undefined
        : await volumes.difference(again, path, isEarlier ? (corrected?.[use.version] ?? []) : undefined);
      demandSame(difference ? [difference] : []);
    }
    const detail = `${trail.steps.length} steps, ${precision}`;
    return { holds: true, detail, notes: isEarlier ? [...notes, correctionNote(use, version)] : notes };
  }

  /** A format with no room for its input: that comes from the volume beside it, or from the original files. */
  private async export({ path, trail, beside }: Traced, intact: Check): Promise<Check> {
    const volume = join(dirname(path), basename(trail.recording) + this.installation.volumes.ending);
    const { outcome, exact, notes } = await this.replayed(trail, existsSync(volume) ? volume : undefined);
    const [rerun, use] = [await this.rerunOf(trail.pipeline), writerOf(trail, beside?.writer)];
    await rerun.write(use, outcome);
    const check = rerun.compare(use, `records/${basename(path)}`, path, intact);
    if (!check.holds && !exact)
      return {
        detail: `Node ${process.versions.node} rounds differently from ${trail.software.node}, which made it; verify it with that version, or verify its volume`,
      };
    if (!check.holds) return { holds: false, detail: `writer ${use.use}: ${check.detail}` };
    const detail = `${trail.steps.length} steps${check.notes?.length ? '' : ', and the same file'}`;
    return { holds: true, detail, notes: [...notes, ...(check.notes ?? [])] };
  }
}

function writerOf({ pipeline }: Trail, name?: string): Use {
  const use = pipeline.write.find((one) => one.use === name);
  if (!use) throw new Unproven('differs', `its trail does not list its writer, ${name}`);
  return use;
}
