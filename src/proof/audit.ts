import { statSync } from 'node:fs';
import { messageOf, UsageError } from '../core/errors.js';
import { loadPipeline } from '../core/pipeline/load.js';
import { Wiring } from '../core/plugins/container.js';
import type { Trail } from '../core/trail/trail.js';
import { Library } from '../ingest/library.js';
import type { Installation } from './installation.js';
import { lookUp, type Publication } from './release/lookup.js';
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
  /** The pipeline, its hash, the publisher and so on, as the header of a lone export holds them. Unproven too. */
  readonly header?: Header;
  /** Null if the file was looked for in a release, and is not there. */
  readonly release?: Publication | null;
}

export type Header = Readonly<Partial<Record<string, string>>>;

export interface AuditOptions {
  /** A release, or a folder of releases, in which to find the file by its content. */
  readonly release?: string;
  /** A file of the keys to trust, as OpenSSH's allowed signers. */
  readonly signers?: string;
}

type Tools = Installation & { headerOf?(path: string): Header | undefined };

export async function auditFile(path: string, tools: Tools, { release, signers }: AuditOptions = {}): Promise<Audit> {
  if (signers !== undefined && release === undefined)
    throw new UsageError('only releases are signed, so --signers needs --release');
  try {
    if (release === undefined || !statSync(path, { throwIfNoEntry: false })?.isFile()) return await alone(path, tools);
    const found = await lookUp(path, { release, signers }, tools);
    if (found) return { ...found, intact: true };
    // That it is not in the release must be told even of a file too damaged to read.
    return { ...(await alone(path, tools).catch((error: unknown) => ({ claims: [messageOf(error)] }))), release: null };
  } catch (error) {
    throw error instanceof UsageError ? error : new Error(`${path}: ${messageOf(error)}`, { cause: error });
  }
}

async function alone(path: string, tools: Tools): Promise<Audit> {
  const stored = await openStored(path, tools);
  if (stored.trail) {
    const { holds, detail } = stored.isVolume || stored.beside ? await checkIntact(stored, tools) : ({} as Check);
    return { trail: stored.trail, intact: holds, damage: detail };
  }
  const header = tools.headerOf?.(path);
  if (!header || Object.keys(header).length === 0) return { claims: await claimsOf(stored, tools) };
  // A spectrum or a displacement has our header, though no reader takes it for a record.
  return { header, claims: await claimsOf(stored, tools).catch(() => []) };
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
