import { posix } from 'node:path';
import { runChain } from '../core/chain/chain.js';
import type { Input } from '../core/chain/input.js';
import { Stopwatch } from '../core/chain/stopwatch.js';
import { messageOf } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { NO_FINDINGS } from '../core/model/components.js';
import type { Dropped, Recording } from '../core/model/recording.js';
import type { Wiring } from '../core/plugins/container.js';
import type { Store } from '../core/plugins/services.js';
import { sha256 } from '../core/trail/digest.js';
import type { Outcome } from '../core/trail/outcome.js';
import { TRAIL_VERSION } from '../core/trail/trail.js';
import { plainLocation } from '../ingest/identity.js';
import { nameOf } from '../ingest/library.js';
import type { Job } from '../ingest/plan.js';
import { published } from '../ingest/stations/service-tables.js';
import { TRAIL_FILE_ENDING, type TrailFile } from '../ingest/trail-files.js';
import { rowsOf } from '../toolkit/rows.js';
import { memberOf, summaryKey } from './events.js';
import type { Receipt } from './receipt.js';
import { hashing, tracking } from './store.js';

const RECORDS = 'records';

export type Lacking = Pick<Job, 'id' | 'sources' | 'event'>;

/** A recording of which nothing but its headers could be had, or a file that has no `sources` either. */
export function failedInput({ id, sources, event }: Lacking, reason: string): Input {
  const { network = '', station: code = '', location = '', sensor = '' } = sources.at(0) ?? {};
  const station = { network, code, location: plainLocation(location), sensor };
  const channels = sources.length > 0 ? [...new Set(sources.map(({ channel }) => channel))] : [''];
  return {
    recording: { ...NO_FINDINGS, id, station, event, components: [] },
    dropped: channels.map((channel) => ({ channel, status: 'failed', reason })),
    files: [],
    earlier: [],
  };
}

/** The receipt of a file, or a recording, of which nothing could be had. */
export async function deliverFailure(job: Lacking, reason: string, wiring: Wiring): Promise<Receipt> {
  return deliver(await runChain(failedInput(job, reason), wiring), wiring);
}

/** The receipts of unreadable files, which get rows but are no recordings. */
export async function deliverStrays(
  files: readonly { file: string; reason: string }[],
  wiring: Wiring,
): Promise<Receipt[]> {
  const strays: Receipt[] = [];
  for (const { file, reason } of files) {
    const id = nameOf({ path: file, members: [] });
    strays.push(await deliverFailure({ id, sources: [] }, `${id}: ${reason}`, wiring));
  }
  return strays;
}

/** Hands a recording's results to the writers. */
export async function deliver(processed: Outcome, wiring: Wiring, watch = new Stopwatch()): Promise<Receipt> {
  const pipeline = published(processed.trail.pipeline);
  let outcome: Outcome = { ...processed, trail: { ...processed.trail, pipeline } };
  const files = new Set<string>();
  const summaries: Record<string, unknown> = {};
  const { write, events = [] } = wiring.pipeline.definition;
  const fail = (name: string, error: unknown) => (outcome = allFailed(outcome, `writer ${name}: ${messageOf(error)}`));

  if (processed.input.components.length > 0) await writeFiles(outcome, wiring, watch, files, fail);
  // A summary that throws fails the recording, and the other summaries must then say so.
  for (let settled: Outcome | undefined; settled !== outcome;) {
    settled = outcome;
    for (const use of write) {
      try {
        summaries[use.use] = await watch.time(`write ${use.use}`, async () =>
          (await wiring.writer(use)).summarize?.(outcome),
        );
      } catch (error) {
        if (outcome.branches.some(({ recording }) => recording.components.length > 0)) fail(use.use, error);
      }
    }
    for (const use of events) {
      try {
        summaries[summaryKey(use)] = await watch.time(summaryKey(use), () => memberOf(outcome, use, wiring));
      } catch (error) {
        if (outcome.branches.some(({ recording }) => recording.components.length > 0))
          fail(`of the ${summaryKey(use)}`, error);
      }
    }
  }
  const findings = outcome.branches.flatMap(({ recording }) => [recording, ...recording.components]);
  return {
    id: outcome.input.id,
    rows: rowsOf(outcome).map(({ branch, channel, status, reason, grade, doubts }) => ({
      branch,
      channel,
      status,
      reason,
      grade,
      doubts,
    })),
    warnings: [...new Set(findings.flatMap(({ warnings }) => warnings))],
    files: [...files].sort(),
    input_digest: outcome.input.components.length > 0 ? outcome.trail.input_digest : undefined,
    ...whereAndWhen(outcome.input),
    writers: [...write.map(({ use }) => use), ...events.map(summaryKey)],
    summaries,
  };
}

function whereAndWhen({ station, event, components }: Recording): Pick<Receipt, 'station' | 'when'> {
  const { network, code, location, sensor } = station;
  const inMs = (time_ns?: bigint) => (time_ns === undefined ? undefined : Number(time_ns / 1_000_000n));
  const [first, start_ms] = [components[0], inMs(components[0]?.start_ns)];
  const when =
    start_ms === undefined
      ? undefined
      : {
          start_ms,
          end_ms: start_ms + Math.round(1000 * first.acc.length * first.dt_s),
          origin_ms: inMs(event?.time_ns),
        };
  return { station: { network, code, location, sensor }, when };
}

async function writeFiles(
  outcome: Outcome,
  wiring: Wiring,
  watch: Stopwatch,
  paths: Set<string>,
  fail: (writer: string, error: unknown) => void,
): Promise<void> {
  const { definition, registry } = wiring.pipeline;
  const attempt = (name: string, store: Store, action: (store: Store) => void | Promise<void>) =>
    watch.time(`write ${name}`, () => tracking(store, paths, action)).catch((error: unknown) => fail(name, error));
  const store = await wiring.service('store');
  const files: Record<string, { writer: string; sha256: string }> = {};
  for (const use of definition.write) {
    const list = (path: string, hash: string) => {
      if (posix.dirname(path) === RECORDS) files[posix.basename(path)] = { writer: use.use, sha256: hash };
    };
    const { holdsTrail } = registry.get('writer', use.use);
    await attempt(use.use, holdsTrail ? store : hashing(store, list), async (lent) =>
      (await wiring.writer(use)).write?.(outcome, lent),
    );
  }
  if (Object.keys(files).length === 0) return;
  const { trail } = outcome;
  const beside: TrailFile = {
    format: 'groundline-trail-file',
    version: TRAIL_VERSION,
    files,
    trail,
    trail_sha256: sha256(toJson(trail)),
  };
  await attempt('trail', store, (lent) =>
    lent.write(`${RECORDS}/${outcome.input.id}${TRAIL_FILE_ENDING}`, `${toJson(beside, 1)}\n`),
  );
}

function allFailed(outcome: Outcome, reason: string): Outcome {
  const branches = outcome.branches.map(({ name, recording, dropped }) => ({
    name,
    recording: { ...recording, components: [] },
    dropped: [
      ...dropped,
      ...recording.components.map(({ channel }): Dropped => ({ channel, status: 'failed', reason })),
    ],
  }));
  return { ...outcome, branches };
}
