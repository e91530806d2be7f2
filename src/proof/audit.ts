import { messageOf, UsageError } from '../core/errors.js';
import { loadPipeline } from '../core/pipeline/load.js';
import { Wiring } from '../core/plugins/container.js';
import type { Trail } from '../core/trail/trail.js';
import { Library } from '../ingest/library.js';
import type { Installation } from './installation.js';
import { checkIntact, openStored, type Stored } from './stored.js';
import type { Check } from './verdict.js';

const ABOUT_PROCESSING = /process|filter|baseline|cut_freq|trigger|correct|pass|data_type/i;

/** How a record was made. */
export interface Audit {
  /** Missing for another program's file. */
  readonly trail?: Trail;
  /** Whether the file is what the trail's run wrote. Undefined where no digest can tell. */
  readonly intact?: boolean;
  /** What has changed, if it is not. */
  readonly damage?: string;
  /** What a file without a trail says of its own processing. None of it is proven. */
  readonly claims?: readonly string[];
}

export async function auditFile(path: string, installation: Installation): Promise<Audit> {
  try {
    const stored = await openStored(path, installation);
    if (!stored.trail) return { claims: await claimsOf(stored, installation) };
    const { holds, detail } =
      stored.isVolume || stored.beside ? await checkIntact(stored, installation) : ({} as Check);
    return { trail: stored.trail, intact: holds, damage: detail };
  } catch (error) {
    throw error instanceof UsageError ? error : new Error(`${path}: ${messageOf(error)}`, { cause: error });
  }
}

/** What another agency's file says of its processing. */
async function claimsOf({ path, isVolume }: Stored, { plugins, volumes }: Installation): Promise<string[]> {
  if (isVolume) return volumes.claims(path);
  const { reader, contents } = await new Library(new Wiring(await loadPipeline(undefined, plugins))).open({
    path,
    members: [],
  });
  const traces = [...(contents?.traces ?? [])];
  for (const read of contents?.parts ?? []) traces.push(...((await read()).traces ?? []));
  if (traces.length === 0)
    throw new Error(
      `it holds no record: ${contents?.skipped ?? (reader ? 'only metadata' : 'not in any known format')}`,
    );
  return traces.flatMap(({ network, station, location, channel, history, processing, header = {} }) => [
    `${[network, station, location, channel].join('.')}: ${history === 'unknown' ? 'its history is not stated' : history}${processing ? ` (${processing})` : ''}`,
    ...Object.entries(header).flatMap(([key, value]) =>
      value && ABOUT_PROCESSING.test(key) ? `  ${key}: ${value}` : [],
    ),
  ]);
}
