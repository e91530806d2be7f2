import { basename } from 'node:path';
import { toJson, type Log, type Outcome, type Override } from '../../core/api.js';
import { runChain } from '../../core/chain/chain.js';
import type { Input } from '../../core/chain/input.js';
import { Wiring } from '../../core/plugins/container.js';
import { sha256 } from '../../core/trail/digest.js';
import { summaryOf } from '../../plugins/output/report/summary.js';
import { viewOf } from '../../plugins/output/report/view.js';
import { rowsOf } from '../../toolkit/rows.js';
import { Decisions } from './decisions.js';
import { edited } from './edits.js';
import { knobsOf, type Knobs } from './knobs.js';
import { OverridesFile } from './overrides-file.js';
import type { Candidate, Change, Opening, Shown } from './protocol.js';
import { Refusal } from './refusal.js';
import { pipelineOfRun, storedInput, storedRecordings, type Stored } from './run-folder.js';

const POINTS = 4000;

export interface ReviewOptions {
  readonly overrides: string;
  readonly plugins: readonly string[];
  readonly log: Log;
}

const revisionOf = (id: string, overrides: readonly Override[]) =>
  sha256(
    new Decisions(overrides)
      .overrides(id)
      .map((override) => toJson(override))
      .sort()
      .join(),
  );

/** A run's recordings, taken through its pipeline again under the overrides file. It changes no other file. */
export class Review {
  private readonly knobs: Knobs;
  /** The overrides that each change replaced. */
  private readonly history: { id: string; overrides: readonly Override[] }[] = [];
  private last?: { input: Input; outcome: Outcome; revision: string };

  private constructor(
    private readonly folder: string,
    private readonly wiring: Wiring,
    private readonly stored: ReadonlyMap<string, Stored>,
    private readonly file: OverridesFile,
  ) {
    this.knobs = knobsOf(wiring.pipeline);
  }

  static async open(folder: string, { overrides, plugins, log }: ReviewOptions): Promise<Review> {
    const pipeline = await pipelineOfRun(folder, plugins);
    const stored = await storedRecordings(folder, log.warn);
    const jobs = stored.map(({ row, channels }) => ({ id: row.id, sources: channels.map((channel) => ({ channel })) }));
    const file = new OverridesFile(overrides, pipeline, jobs, log.warn);
    const adopted = file.adopt(stored.flatMap((recording) => recording.overrides));
    if (adopted > 0) log.info(`Copied ${adopted} of the run's overrides from its trails to ${overrides}`);
    return new Review(folder, new Wiring(pipeline, { log }), new Map(stored.map((one) => [one.row.id, one])), file);
  }

  close(): Promise<void> {
    return this.wiring.close();
  }

  opening(): Opening {
    const { cuts, tunable, labels } = this.knobs;
    const decided = this.file.read();
    const namesIn = (branch: string) => [
      ...new Set(tunable.filter((knob) => knob.branch === branch).map(({ name }) => name)),
    ];
    return {
      queue: [...this.stored].map(([id, { row }]) => ({
        id,
        status: decided.get(id)?.some(({ channel, decision }) => decision && !channel) ? 'reviewed' : row.status,
      })),
      file: basename(this.file.path),
      canCut: cuts.length > 0,
      tunable: Object.fromEntries(tunable.map(({ branch }) => [branch, namesIn(branch)])),
      labels,
    };
  }

  async show(id: string): Promise<Shown> {
    return this.shown(await this.outcome(id, this.overridesOf(id)));
  }

  /** Runs the recording with an edit and, if the engine can use it, saves it. */
  async change({ id, revision, edit, reason }: Change): Promise<Shown> {
    const current = () => {
      const overrides = this.overridesOf(id);
      if (revisionOf(id, overrides) === revision) return overrides;
      throw new Refusal(409, `the decisions on ${id} were changed elsewhere, in another tab or in the file`);
    };
    const before = await this.outcome(id, current());
    const undone = edit.kind === 'undo' ? this.history[edit.step] : undefined;
    const overrides =
      edit.kind === 'undo'
        ? undone?.id === id && undone.overrides
        : edited(before, edit, reason?.trim() || undefined, this.knobs);
    if (!overrides) throw new Refusal(400, 'there is no such change to undo');
    const after = await this.outcome(id, overrides);

    // A new cut may honestly leave a component unfit. A point or a corner that does is a slip.
    const fatal = edit.kind === 'tune' ? ['failed', 'rejected'] : edit.kind === 'cut' ? ['failed'] : [];
    const earlier = rowsOf(before);
    const harm = rowsOf(after).find(({ branch, channel, status }) => {
      const was = earlier.find((row) => row.branch === branch && row.channel === channel)?.status;
      return fatal.includes(status) && status !== was;
    });
    if (harm) throw new Refusal(422, `${harm.channel}: ${harm.reason}`);

    // Checked again, with no pause before the write: another request may have come first while the engine ran.
    const replaced = current();
    this.file.save(new Map([[id, overrides]]));
    return { ...this.shown(after), undo: this.history.push({ id, overrides: replaced }) - 1 };
  }

  private overridesOf(id: string): readonly Override[] {
    if (!this.stored.has(id)) throw new Refusal(404, `the run has no recording ${id}`);
    return this.file.read().get(id) ?? [];
  }

  private async outcome(id: string, overrides: readonly Override[]): Promise<Outcome> {
    const last = this.last?.input.recording.id === id ? this.last : undefined;
    const revision = revisionOf(id, overrides);
    if (last?.revision === revision) return last.outcome;
    const input = last?.input ?? (await storedInput(this.folder, id));
    const outcome = await runChain(input, this.wiring, overrides);
    this.last = { input, outcome, revision };
    return outcome;
  }

  private shown(outcome: Outcome): Shown {
    const { input, trail } = outcome;
    const candidates: Record<string, Record<string, Candidate[]>> = {};
    for (const { branch, id } of this.knobs.tunable.filter(({ name }) => name === 't1_s')) {
      const step = trail.steps.find(
        (step) => step.id === id && `${branch}-`.startsWith(step.branch && `${step.branch}-`),
      );
      for (const [channel, { decided }] of Object.entries(step?.components ?? {}))
        if (Array.isArray(decided?.candidates)) (candidates[branch] ??= {})[channel] = decided.candidates;
    }
    const revision = revisionOf(input.id, trail.overrides);
    return { view: viewOf(outcome, POINTS), status: summaryOf(outcome).row.status, revision, candidates };
  }
}
