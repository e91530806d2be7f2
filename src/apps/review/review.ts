import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { rememberedPath } from '../../archive/given.js';
import { toJson, type Log, type Outcome, type Override } from '../../core/api.js';
import { runChain } from '../../core/chain/chain.js';
import type { Input } from '../../core/chain/input.js';
import { defined } from '../../core/json.js';
import { Wiring } from '../../core/plugins/container.js';
import { sha256 } from '../../core/trail/digest.js';
import { inForce, isUndone } from '../../core/trail/override.js';
import { matchOverrides } from '../../ingest/overrides/match.js';
import { readOverrides } from '../../ingest/overrides/read.js';
import { standingOf } from '../../plugins/output/report/data.js';
import { rowWithNotes, viewWithNotes } from '../../plugins/output/report/event-notes.js';
import { summaryOf } from '../../plugins/output/report/summary.js';
import { viewOf } from '../../plugins/output/report/view.js';
import { rowsOf } from '../../toolkit/rows.js';
import { applyOverrides } from '../update.js';
import { entriesFor, type Decision, type Entry } from './edits.js';
import { knobsOf, type Knobs } from './knobs.js';
import { isYaml, OverridesFile } from './overrides-file.js';
import { progressOf } from './progress.js';
import type { Change, Opening, Progress, Shown } from './protocol.js';
import { Refusal } from './refusal.js';
import { pipelineOfRun, storedInput, storedRecordings, type Stored } from './run-folder.js';
import { settingsOf } from './settings.js';

export interface ReviewOptions {
  /** By default, the YAML file that the folder remembers, or else its own `overrides.yaml`. */
  readonly overrides?: string;
  readonly analyst?: string;
  readonly plugins: readonly string[];
  readonly log: Log;
}

const revisionOf = (history: readonly Override[]) => sha256(toJson(history));

/** A run's recordings, taken through its pipeline again under the overrides file. Only `apply` changes another file. */
export class Review {
  private readonly knobs: Knobs;
  private last?: { input: Input; outcome: Outcome; revision: string };
  private applying?: Promise<unknown>;

  private constructor(
    private readonly folder: string,
    private readonly options: ReviewOptions,
    private readonly wiring: Wiring,
    private stored: readonly Stored[],
    readonly file: OverridesFile,
  ) {
    this.knobs = knobsOf(wiring.pipeline);
  }

  static async open(folder: string, options: ReviewOptions): Promise<Review> {
    const { plugins, log } = options;
    const pipeline = await pipelineOfRun(folder, plugins);
    const stored = await storedRecordings(folder, log.warn);
    const jobs = stored.map(({ row, channels }) => ({ id: row.id, sources: channels.map((channel) => ({ channel })) }));
    const used = rememberedPath(folder, 'overrides');
    const path = options.overrides ?? (used && isYaml(used) ? used : join(folder, 'overrides.yaml'));
    const file = new OverridesFile(path, pipeline, jobs);
    // Only a new file is filled: what was deleted from one, or with it, must not come back.
    if (!existsSync(path) && resolve(path) !== resolve(used ?? '')) {
      const earlier =
        used && existsSync(used)
          ? matchOverrides(readOverrides(used, pipeline), jobs).matched
          : stored.flatMap(({ overrides }) => overrides);
      if (earlier.length > 0) file.append(earlier);
      if (earlier.length > 0) log.info(`Copied the run's ${earlier.length} overrides to ${path}`);
    }
    const review = new Review(folder, options, new Wiring(pipeline, { log }), stored, file);
    for (const notice of review.progress().notices) log.warn(notice);
    return review;
  }

  async close(): Promise<void> {
    await this.applying?.catch(() => {});
    await this.wiring.close();
  }

  opening(): Opening {
    const { cuts, tunable, labels } = this.knobs;
    const namesIn = (branch: string) => [
      ...new Set(tunable.filter((knob) => knob.branch === branch).map(({ name }) => name)),
    ];
    return {
      queue: this.stored.map(({ row }) => ({ id: row.id, standing: standingOf(row) })),
      progress: this.progress(),
      file: basename(this.file.path),
      analyst: this.options.analyst,
      canCut: cuts.length > 0,
      tunable: Object.fromEntries(tunable.map(({ branch }) => [branch, namesIn(branch)])),
      labels,
    };
  }

  progress(): Progress {
    const { overrides, warnings } = this.file.read();
    return progressOf(this.stored, overrides, warnings);
  }

  async show(id: string): Promise<Shown> {
    const history = this.historyOf(id);
    const outcome = await this.outcome(id, history);
    const { notes, channels } = this.storedAs(id);
    return {
      view: viewWithNotes(viewOf(outcome), notes),
      standing: standingOf(rowWithNotes(summaryOf(outcome).row, notes)),
      revision: revisionOf(history),
      settings: Object.fromEntries(channels.map((channel) => [channel, settingsOf(outcome, channel, this.knobs)])),
      labels: Object.assign({}, ...inForce(history).map(({ labels }) => labels)) as Record<string, string>,
      progress: this.progress(),
    };
  }

  /** Runs the recording with an edit and, if the engine can use it, adds it to the history. */
  async change({ id, revision, edit, ...signed }: Change): Promise<Shown> {
    const [reason, analyst] = [signed.reason, signed.analyst ?? this.options.analyst].map(
      (text) => text?.trim() || undefined,
    );
    if (edit.kind === 'undo') return this.undo(analyst);
    const current = () => {
      const history = this.historyOf(id);
      if (revisionOf(history) === revision) return history;
      throw new Refusal(409, `the decisions on ${id} were changed elsewhere, in another tab or in the file`);
    };
    const history = current();
    if (!reason && (edit.kind === 'explain' || (edit.kind === 'judge' && edit.decision === 'reject')))
      throw new Refusal(400, `${edit.kind === 'judge' ? 'a rejection' : 'this'} needs a reason`);
    if (edit.kind === 'explain') this.file.explain(id, edit.time, reason!);
    else {
      const entries = await this.tried(id, history, edit, (entry) => ({ reason, ...entry, analyst }));
      // Checked again, with no pause before the write: another request may have come first while the engine ran.
      current();
      if (entries.length > 0) this.file.append(entries);
    }
    return this.show(id);
  }

  /** Remakes the folder's results with the file's decisions. */
  async apply(): Promise<Progress> {
    const { plugins, log } = this.options;
    if (this.applying) throw new Refusal(409, 'the decisions are being applied already');
    if (!existsSync(this.file.path)) this.file.append([]);
    try {
      await (this.applying = applyOverrides(this.folder, this.file.path, { plugins, log }));
      this.stored = await storedRecordings(this.folder, log.warn);
    } finally {
      this.applying = undefined;
    }
    return this.progress();
  }

  /** The entries of an edit, once the engine has shown that it can use them. */
  private async tried(
    id: string,
    history: readonly Override[],
    edit: Decision,
    sign: (entry: Entry) => Entry,
  ): Promise<Override[]> {
    const isMeasured = edit.kind === 'cut' || edit.kind === 'tune';
    // No step runs on what an analyst has rejected, so a slip there shows only once the rejection is lifted.
    const lifted = inForce(history).flatMap(({ channel, decision }): Override[] =>
      isMeasured && decision === 'reject' ? [{ record: id, channel, decision: 'accept' }] : [],
    );
    const before = await this.outcome(id, [...history, ...lifted]);
    const time = this.now();
    const entries = entriesFor(edit, history, before, this.knobs).map(
      (entry) => defined({ record: id, ...sign(entry), time }) as Override,
    );
    const last = history.at(-1);
    const isRepeat =
      last &&
      entries.length === 1 &&
      !entries[0].reason &&
      toJson({ ...last, reason: undefined, time }) === toJson(entries[0]);
    if (isRepeat) return [];
    if (!isMeasured) return entries;

    // A new cut may honestly leave a component unfit. A point or a corner that does is a slip.
    const fatal = edit.kind === 'tune' ? ['failed', 'rejected'] : ['failed'];
    const earlier = rowsOf(before);
    const harm = rowsOf(await this.outcome(id, [...history, ...lifted, ...entries])).find(
      ({ branch, channel, status, reason }) => {
        const was = earlier.find((row) => row.branch === branch && row.channel === channel);
        return fatal.includes(status) && status !== was?.status && reason !== was?.reason;
      },
    );
    if (harm) throw new Refusal(422, `${harm.channel}: ${harm.reason}`);
    return entries;
  }

  private async undo(analyst?: string): Promise<Shown> {
    const { overrides } = this.file.read();
    const stands = (entry: Override) => entry.undo === undefined && !isUndone(entry, this.historyOf(entry.record));
    const own = overrides.findLast((entry) => entry.time && (entry.analyst ?? analyst) === analyst && stands(entry));
    if (!own) throw new Refusal(400, 'there is no decision of yours to undo');
    const { record, time: undo } = own;
    if (this.historyOf(record).findLast(stands) !== own)
      throw new Refusal(409, `someone has decided on ${record} since your last decision, so that cannot be undone`);
    this.file.append([defined({ record, undo, analyst, time: this.now() }) as Override]);
    return this.show(record);
  }

  /** A decision is known by its time, so no two get the same. */
  private now(): string {
    const taken = new Set(this.file.read().overrides.map(({ time }) => time));
    for (let ms = Date.now(); ; ms++) if (!taken.has(new Date(ms).toISOString())) return new Date(ms).toISOString();
  }

  private storedAs(id: string): Stored {
    const stored = this.stored.find(({ row }) => row.id === id);
    if (!stored) throw new Refusal(404, `the run has no recording ${id}`);
    return stored;
  }

  private historyOf(id: string): readonly Override[] {
    this.storedAs(id);
    return this.file.read().overrides.filter(({ record }) => record === id);
  }

  private async outcome(id: string, history: readonly Override[]): Promise<Outcome> {
    const last = this.last?.input.recording.id === id ? this.last : undefined;
    const revision = revisionOf(history);
    if (last?.revision === revision) return last.outcome;
    const input = last?.input ?? (await storedInput(this.folder, id));
    const outcome = await runChain(input, this.wiring, history);
    this.last = { input, outcome, revision };
    return outcome;
  }
}
