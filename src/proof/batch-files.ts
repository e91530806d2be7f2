import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { forWriters, inRowOrder } from '../archive/finish.js';
import { RETIRED_TABLE, retiredTable } from '../archive/retired.js';
import { deliverStrays } from '../batch/deliver.js';
import { eventTrailFile, findingsIn, judgeEvents, memberOf, summaryKey } from '../batch/events.js';
import type { Receipt } from '../batch/receipt.js';
import { fromJson, toJson } from '../core/json.js';
import { hashOf, type PipelineDefinition, type Use } from '../core/pipeline/definition.js';
import type { EventTrail } from '../core/plugins/event-stage.js';
import type { Batch } from '../core/plugins/writer.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { Trail } from '../core/trail/trail.js';
import { rowsOf } from '../toolkit/rows.js';
import { Comparison } from './comparison.js';
import { FolderInventory } from './inventory.js';
import { RecordVerifier } from './record.js';
import { demandPlugin } from './recorded.js';
import { ACROSS_VERSIONS, isForeign } from './replay.js';
import { readVolume } from './stored.js';
import { attempt, verdictOf, type Check, type Verdict } from './verdict.js';

/** Sentences, which a replay may word otherwise. */
const WORDED = ['warnings', 'reason'];

/** Holds a folder's tables, and its other files of the whole batch, to its records, by having the writers make them again. */
export class BatchFiles {
  /** Why the records cannot vouch for them, if they cannot. */
  obstacle?: Check;
  private readonly hash: string;
  private readonly summaries = new Map<string, Receipt['summaries']>();
  private judged?: Pick<Batch<unknown>, 'events' | 'findings'>;
  private readonly faults: string[];
  private readonly writersSeen = new Set<string>();
  private readonly illustrations: string[] = [];
  private isWhole = true;
  private isReplayed = false;
  private hasEarlierWriter = false;
  private rowsOk = 0;

  constructor(
    private readonly files: FolderInventory,
    private readonly definition: PipelineDefinition,
    private readonly records: RecordVerifier,
  ) {
    const { run, claim } = files;
    this.hash = hashOf(definition);
    this.faults = [...files.faults];
    if ([run, claim].some((one) => one && one.pipeline_hash !== this.hash))
      this.faults.push("run.json has been edited: its pipeline does not have the folder's hash");
    if (run && claim?.writers && toJson(claim.writers) !== toJson(definition.write))
      this.faults.push("run.json has been edited: its writers are not the folder's");
  }

  /** Takes the recordings in order of id, with the verdicts on their files. */
  async add(
    id: string,
    trail: Trail | undefined,
    volume: string | undefined,
    verdicts: readonly Verdict[],
  ): Promise<void> {
    const receipt = this.files.receipt(id);
    // What failed whole has rows, but no numbers to reproduce.
    if (
      receipt?.rows.every(({ status }) => status !== 'ok') &&
      (!trail || receipt.rows.some(({ reason }) => reason.startsWith('writer ')))
    )
      return void this.summaries.set(id, receipt.summaries);
    const unproven = verdicts.find(({ reproduced }) => !reproduced);
    if (unproven)
      this.obstacle ??= {
        detail: unproven.outcome === 'missing' ? unproven.detail : 'its tables rest on records that differ',
      };
    const summarized = await attempt(async () => {
      if (!trail)
        return { detail: 'its tables have no volume or trail behind them; run with the asdf writer to keep them' };
      this.noteTrail(trail);
      const { installation } = this.records;
      const outcome = volume ? await readVolume(volume, installation) : (await this.records.replayed(trail)).outcome;
      this.isReplayed ||= !volume;
      this.rowsOk += rowsOf(outcome).filter(({ status }) => status === 'ok').length;
      const writers = receipt?.writers ?? [
        ...trail.pipeline.write.map(({ use }) => use),
        ...(this.definition.events ?? []).map(summaryKey),
      ];
      this.summaries.set(id, await this.summarize(outcome, writers));
      return { holds: true };
    });
    if (summarized.holds) return;
    this.isWhole = false;
    this.obstacle ??= { detail: summarized.detail };
  }

  /** One for each file that differs, and one for the rest. */
  async verdicts(): Promise<Verdict[]> {
    const { files, definition } = this;
    const [verdicts, sound, notes] = [[] as Verdict[], [] as string[], [] as string[]];
    let intact: boolean | undefined = files.hasList || undefined;
    const makers = [
      () => this.remakeEvents(),
      async () => this.remakeRetired(),
      ...definition.write.map((use) => () => this.remake(use)),
    ];
    for (const make of makers) {
      const done = await attempt(async () => {
        for (const [file, verdict] of await make()) {
          if (verdict.outcome === 'differs') verdicts.push(verdict);
          else if (verdict.outcome === 'missing') this.obstacle ??= { detail: `${file}: ${verdict.detail}` };
          else sound.push(file);
          intact &&= verdict.intact;
          notes.push(...verdict.notes);
        }
        return { holds: true };
      });
      if (!done.holds) this.obstacle = done.holds === false ? done : (this.obstacle ?? done);
    }
    const { run } = files;
    if (run && this.isWhole && run.counts.ok > this.rowsOk)
      this.faults.push(`run.json counts ${run.counts.ok} components that are ok, but the records hold ${this.rowsOk}`);
    if (!run) this.obstacle = { detail: 'it has no run.json: its run did not finish, or that file was deleted' };
    if (verdicts.length > 0)
      this.obstacle ??= {
        holds: false,
        detail: `${verdicts.map(({ path }) => basename(path)).join(', ')} must be made again`,
      };
    const shown = sound.length > 20 ? [...sound.slice(0, 20), `${sound.length - 20} more`] : sound;
    const reproduced = this.obstacle ?? {
      holds: true,
      detail: `${shown.join(', ') || 'no table'}, from the ${this.isReplayed ? 'inputs' : 'volumes'}`,
    };
    const lists =
      this.faults.length > 0 ? { holds: false, detail: this.faults[0] } : { holds: intact, detail: reproduced.detail };
    return [
      ...verdicts,
      verdictOf(files.path, { ...lists, notes: [...notes, ...this.illustrationNotes()] }, reproduced),
    ];
  }

  /** Whether an intact file need not be made again: it only shows other files, or an earlier writer made it. */
  excuses(file: string): boolean {
    const isShown = this.illustrations.some((name) => file.startsWith(`${name}/`) || file.startsWith(`${name}.`));
    return isShown || (this.hasEarlierWriter && this.files.isListed(file));
  }

  private illustrationNotes(): string[] {
    const hasDigests = this.files.run?.checksums !== undefined;
    return this.illustrations.map((name) =>
      hasDigests
        ? `the files of the ${name} only show the results: they are checked by their digests, and not made again`
        : `the pages of the ${name} were not checked: they only show the results, and format 1 kept no digest of them`,
    );
  }

  private noteTrail({ recording, pipeline, pipeline_hash, version }: Trail): void {
    if (pipeline_hash !== this.hash) this.faults.push(`${recording} was made by another pipeline than the folder's`);
    if (version > 1 && this.files.run?.version === 1)
      this.faults.push('run.json has been edited: its format is older than its records');
    for (const { use, version } of pipeline.write) this.writersSeen.add(use).add(`${use}@${version}`);
  }

  private async summarize(outcome: Outcome, writers: readonly string[]): Promise<Record<string, unknown>> {
    const rerun = await this.records.rerunOf(this.definition);
    const summaries: Record<string, unknown> = {};
    for (const use of this.definition.write.filter((one) => writers.includes(one.use))) {
      if (!rerun.wiring.pipeline.registry.find('writer', use.use) || rerun.pluginOf(use).illustrates) continue;
      summaries[use.use] = (await rerun.wiring.writer(use)).summarize?.(outcome);
    }
    for (const use of this.definition.events?.filter((one) => writers.includes(summaryKey(one))) ?? []) {
      demandPlugin(rerun.wiring.pipeline, 'event-stage', use.use, use.version);
      summaries[summaryKey(use)] = await memberOf(outcome, use, rerun.wiring);
    }
    // Through JSON, as in a run.
    return JSON.parse(JSON.stringify(summaries)) as Record<string, unknown>;
  }

  private async remakeEvents(): Promise<[file: string, Verdict][]> {
    if (!this.isWhole) return [];
    const { files } = this;
    const { wiring } = await this.records.rerunOf(this.definition);
    const again = await judgeEvents([...this.summaries.keys()], (id) => this.summaries.get(id), wiring);
    const checked = again.events.map((trail) => {
      const [file, comparison] = [eventTrailFile(trail), new Comparison(this.tolerance, 'codes')];
      const intact = files.take(file);
      const stored = files.has(file) ? (fromJson(readFileSync(join(files.path, file), 'utf8')) as EventTrail) : trail;
      const [difference] = comparison.events(trail, stored);
      return {
        file,
        stored,
        verdict: verdictOf(join(files.path, file), intact, { holds: !difference, detail: difference }),
      };
    });
    // The tables hold the findings as they were worded then.
    const events = checked.map(({ stored }) => stored);
    this.judged = { events, findings: findingsIn(events) };
    return checked.map(({ file, verdict }) => [file, verdict]);
  }

  /** Without the hidden part, only its digest vouches for the list of withdrawn records. */
  private remakeRetired(): [file: string, Verdict][] {
    const { files } = this;
    const [retired, path] = [files.retired(), join(files.path, RETIRED_TABLE)];
    if (!retired?.length && !files.isListed(RETIRED_TABLE)) return [];
    const intact = files.take(RETIRED_TABLE);
    const holds = !retired || !files.has(RETIRED_TABLE) || readFileSync(path, 'utf8') === retiredTable(retired);
    const detail = holds ? undefined : 'it is not the list of what the folder has set aside';
    return [[RETIRED_TABLE, verdictOf(path, intact, { holds, detail })]];
  }

  private get tolerance(): number {
    return this.files.run && isForeign(this.files.run) ? ACROSS_VERSIONS : 0;
  }

  private async remake(listed: Use): Promise<[file: string, Verdict][]> {
    const { files, definition } = this;
    const rerun = await this.records.rerunOf(definition);
    const { illustrates, version } = rerun.pluginOf(listed);
    // The rows of records that no run has made since the writer was corrected are still its earlier version's.
    const older = [...this.writersSeen].find(
      (seen) => seen.startsWith(`${listed.use}@`) && !seen.endsWith(`@${version}`),
    );
    const use =
      older && listed.version === version ? { ...listed, version: older.slice(listed.use.length + 1) } : listed;
    const isEarlier = version !== use.version;
    this.hasEarlierWriter ||= isEarlier;
    if (isEarlier && this.writersSeen.has(use.use) && !this.writersSeen.has(`${use.use}@${use.version}`))
      this.faults.push(`run.json has been edited: no record was written by version ${use.version} of ${use.use}`);
    if (illustrates) this.illustrations.push(use.use);
    if (illustrates || !this.isWhole) return [];

    const strays = inRowOrder(await deliverStrays(files.run?.unreadable ?? [], rerun.wiring));
    const all = [
      ...this.summaries.values(),
      ...strays.map(({ summaries }) => JSON.parse(JSON.stringify(summaries)) as Receipt['summaries']),
    ];
    const summaries = all.map((one) => one[use.use]).filter((summary) => summary !== undefined);
    const made = await rerun.write(use, {
      pipeline: definition,
      pipeline_hash: this.hash,
      summaries: () => summaries,
      ...this.judged,
      ...forWriters(files.run ?? {}),
    });
    return [...made]
      .filter((file) => !isEarlier || files.left.has(file))
      .map((file) => {
        const [path, intact] = [join(files.path, file), files.take(file)];
        const ignored = this.isReplayed && intact.holds ? WORDED : [];
        const check = files.has(file)
          ? rerun.compare(use, file, path, intact, { tolerance: this.tolerance, ignored })
          : {};
        // Rows of what failed whole are known only from run.json and the receipts.
        const isBlind = check.holds === false && intact.holds && !(files.run && files.receiptIds);
        if (isBlind)
          this.obstacle ??= {
            detail: `${file} has rows that no record gives, and .groundline, which tells of failed recordings, is gone`,
          };
        return [file, verdictOf(path, intact, isBlind ? {} : check)];
      });
  }
}
