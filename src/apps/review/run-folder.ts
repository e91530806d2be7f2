import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RunFolder } from '../../archive/folder.js';
import { readRunFile } from '../../archive/run-file.js';
import { findingsIn } from '../../batch/events.js';
import type { EventTrail, Outcome, Override } from '../../core/api.js';
import type { Input } from '../../core/chain/input.js';
import { messageOf, UsageError } from '../../core/errors.js';
import { isSameCode } from '../../core/pipeline/definition.js';
import { revivePipeline } from '../../core/pipeline/load.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { modulesNamed } from '../../core/plugins/modules.js';
import { readOutcome } from '../../plugins/formats/asdf/outcome.js';
import { BUILT_INS } from '../../plugins/index.js';
import { byDoubt, type EventNote, type TableRow } from '../../plugins/output/report/data.js';
import { eventNoteOf } from '../../plugins/output/report/doubts.js';
import { rowWithNotes } from '../../plugins/output/report/event-notes.js';
import { summaryOf, type Summary } from '../../plugins/output/report/summary.js';
import { inputOf } from '../../proof/stored.js';

/** A recording as the run left it. */
export interface Stored {
  readonly row: TableRow;
  readonly channels: readonly string[];
  readonly overrides: readonly Override[];
  /** What event stages found in that run. */
  readonly notes: readonly EventNote[];
}

/** The pipeline of a run. Code of third parties is loaded only from `plugins`, and only if it is what the run used. */
export async function pipelineOfRun(folder: string, plugins: readonly string[]): Promise<Pipeline> {
  const definition = readRunFile(folder)?.pipeline;
  if (!definition) throw new UsageError(`${folder} holds no run.json; give the --out folder of a finished run`);
  const given = await modulesNamed(plugins);
  const modules = definition.modules.map((recorded) => {
    const { name } = recorded;
    const module = given.find((candidate) => isSameCode(recorded, candidate));
    if (module) return module;
    throw new UsageError(
      given.some((candidate) => candidate.name === name)
        ? `--plugin ${name} has changed since the run; run the batch again first`
        : `the run used the plugin ${name}; if you trust it, name it with --plugin`,
    );
  });
  return revivePipeline(definition, BUILT_INS, modules);
}

/** The recordings that have a volume, the doubtful ones first. */
export async function storedRecordings(folder: string, warn: (message: string) => void): Promise<Stored[]> {
  const records = join(folder, 'records');
  const ids = (existsSync(records) ? readdirSync(records) : []).flatMap((file) => /^(.*)\.h5$/.exec(file)?.[1] ?? []);
  const run = new RunFolder(folder);
  const findings = findingsIn(eventTrails(folder));
  const stored: Stored[] = [];
  for (const id of ids) {
    try {
      // The report's summary saves opening each volume.
      const summary =
        (run.receipt(id)?.summaries.report as Summary | undefined) ?? summaryOf(await volumeOf(folder, id));
      const notes = findings(id).map(eventNoteOf);
      stored.push({
        row: rowWithNotes(summary.row, notes),
        channels: summary.channels,
        overrides: summary.overrides,
        notes,
      });
    } catch (error) {
      warn(`${id} is left out: ${messageOf(error)}`);
    }
  }
  if (stored.length === 0)
    throw new UsageError(`${records} holds no volume to review; run the batch with the asdf writer`);
  return stored.sort((a, b) => byDoubt(a.row, b.row));
}

function eventTrails(folder: string): EventTrail[] {
  const events = join(folder, 'events');
  const names = existsSync(events) ? readdirSync(events).filter((name) => name.endsWith('.json')) : [];
  const trails = names.map((name) => JSON.parse(readFileSync(join(events, name), 'utf8')) as EventTrail);
  return trails.filter(({ format }) => format === 'groundline-event-trail');
}

/** A recording as the readers gave it to the run. */
export async function storedInput(folder: string, id: string): Promise<Input> {
  return inputOf(await volumeOf(folder, id));
}

async function volumeOf(folder: string, id: string): Promise<Outcome> {
  const outcome = await readOutcome(join(folder, 'records', `${id}.h5`));
  if (outcome.input.id !== id) throw new Error(`its volume holds ${outcome.input.id}`);
  return outcome;
}
