import type { RunSummary } from '../archive/run-file.js';
import { runBatch, type RunOptions } from '../archive/run.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { plural } from '../toolkit/text.js';
import { Interruption } from './interruption.js';
import { Progress } from './progress.js';
import { announce, log, status } from './terminal.js';
import { Warnings } from './warnings.js';

const DOUBTS_SHOWN = 5;

/** Runs a batch for a person: with progress, each problem as it arises, a summary and the exit code. */
export async function runAndReport(pipeline: Pipeline, inputs: readonly string[], options: RunOptions): Promise<void> {
  let progress: Progress;
  const warned = new Warnings();
  const summary = await interruptible((interruption) =>
    runBatch(pipeline, inputs, {
      ...options,
      jobs: options.jobs ?? 'auto',
      log,
      signal: interruption.signal,
      onScan: (files) => status(`reading headers: ${plural(files, 'file')}`),
      onPlan(recordings, threads, pipeline_hash) {
        announce('start', { recordings, threads, pipeline_hash });
        progress = new Progress();
        // A plugin that hung this thread would keep Ctrl-C from being heard. Left alone, it ends the process.
        if (threads > 0 || options.queue || pipeline.modules.length === 0) interruption.listen();
      },
      onProgress(done, total, { id, rows, warnings, unchanged }) {
        const problems = rows.filter((row) => row.status !== 'ok');
        const lines = problems.map((row) => `${row.status}: ${id} ${row.channel}: ${row.reason}`);
        announce(
          'recording',
          { id, unchanged, problems, warnings, ...progress.update(done, total) },
          unchanged ? [] : [...new Set(lines)],
        );
        warned.add(warnings);
      },
    }),
  );
  if (!summary) return;
  reportSummary(summary, options.out, warned.lines());
  // One shard may well hold nothing that is ok; the merge judges the whole.
  if (options.shard && summary.counts.failed === 0) process.exitCode = 0;
}

/** Undefined if the action was stopped by a signal that it listened for. */
export async function interruptible<T>(action: (interruption: Interruption) => Promise<T>): Promise<T | undefined> {
  const interruption = new Interruption();
  try {
    return await action(interruption);
  } catch (error) {
    if (error !== interruption.signal.reason) throw error;
    announce('stopped', {}, ['Stopped. Finished recordings are kept, and the same command goes on from there']);
    process.exitCode = interruption.exitCode;
    return undefined;
  } finally {
    interruption.ignore();
  }
}

/** Also sets the exit code. */
export function reportSummary(
  { counts, grades, doubts, unchanged, withheld = 0, superseded = 0, removed = 0, skipped, unreadable }: RunSummary,
  out: string,
  warnings: readonly string[] = [],
): void {
  for (const { file, reason } of unreadable) announce('unreadable', { file, reason }, [`failed: ${file}: ${reason}`]);
  const lines = [
    `${plural(counts.recordings, 'recording')}: ${plural(counts.ok, 'component')} ok, ${counts.rejected} rejected, ${counts.failed} failed. Results are in ${out}`,
  ];
  if (grades) lines.push(`Grades: ${grades.good} good, ${grades.doubtful} doubtful, ${grades.bad} bad`);
  const commonest = doubts?.slice(0, DOUBTS_SHOWN).map(({ code, count }) => `${code} (${count})`);
  if (commonest?.length) lines.push(`Commonest doubts: ${commonest.join(', ')}`);
  if (removed > 0) lines.push(`${plural(removed, 'record')} of another pipeline removed`);
  if (superseded > 0) lines.push(`${plural(superseded, 'record')} superseded: see withdrawn.csv`);
  if (withheld > 0)
    lines.push(`${plural(withheld, 'recording')} left out, as withdrawn or superseded: see withdrawn.csv`);
  if (unchanged > 0) lines.push(`${plural(unchanged, 'recording')} unchanged, and not made again`);
  lines.push(...warnings);
  if (skipped.length > 0) lines.push(`${plural(skipped.length, 'file')} not used: see run.json`);
  if (counts.recordings === 0) for (const { file, reason } of skipped.slice(0, 3)) lines.push(`  ${file}: ${reason}`);
  announce(
    'end',
    { ...counts, grades, doubts, unchanged, withheld, superseded, removed, skipped: skipped.length, out },
    lines,
  );
  process.exitCode = counts.ok + withheld + superseded > 0 && counts.failed === 0 ? 0 : 1;
}
