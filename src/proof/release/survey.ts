import { join } from 'node:path';
import { stringify } from 'yaml';
import { filesOfRecord } from '../../archive/catalogue/record-files.js';
import { recordRows, type Cells } from '../../archive/catalogue/tables.js';
import { toJson } from '../../core/json.js';
import type { Publisher } from '../../core/model/publisher.js';
import { inForce, type Override } from '../../core/trail/override.js';
import { isExcerpt } from '../../ingest/excerpt.js';
import { TRAIL_FILE_ENDING } from '../../ingest/trail-files.js';
import type { Installation } from '../installation.js';
import { openStored } from '../stored.js';
import type { Credits } from './datacite.js';

/** What the records' trails and rows say, taken together. */
export interface Survey {
  /** By recording. */
  readonly files: ReadonlyMap<string, readonly string[]>;
  /** Recordings with no component that came through. */
  readonly failed: readonly string[];
  /** Recordings with a doubtful component that no analyst has accepted or rejected. */
  readonly unreviewed: readonly string[];
  /** The most frequent first. A record without one counts as `undefined`. */
  readonly publishers: readonly (Publisher | undefined)[];
  readonly credits: Credits;
  readonly overrides: readonly Override[];
  /** The version of each reader that was used. */
  readonly readers: Readonly<Record<string, string>>;
}

/** `onRecord` is called before each one. */
export async function survey(folder: string, installation: Installation, onRecord: () => void): Promise<Survey> {
  const [files, publishers] = [new Map<string, string[]>(), new Map<string, number>()];
  const [failed, unreviewed, overrides] = [[] as string[], [] as string[], [] as Override[]];
  const credits = { centres: new Set<string>(), citations: new Set<string>(), licences: new Set<string>() };
  const readers: Record<string, string> = {};
  for (const { id, components } of recordRows(folder)) {
    onRecord();
    const own = filesOfRecord(folder, id);
    files.set(id, own);
    const source = own.find((file) => file.endsWith(TRAIL_FILE_ENDING)) ?? own.at(0);
    const trail = source ? (await openStored(join(folder, source), installation)).trail : undefined;
    if (components.every(({ status }) => status !== 'ok')) failed.push(id);
    if (components.some((row) => awaitsReview(row, trail?.overrides ?? []))) unreviewed.push(id);
    if (!trail) continue;
    const { publisher = null, credit } = trail;
    publishers.set(toJson(publisher), (publishers.get(toJson(publisher)) ?? 0) + 1);
    if (credit?.centre) credits.centres.add(credit.centre);
    for (const { citation, licence } of [publisher ?? {}, credit ?? {}] as Partial<Publisher>[]) {
      if (citation) credits.citations.add(citation);
      if (licence) credits.licences.add(licence);
    }
    overrides.push(...trail.overrides);
    for (const input of trail.inputs) if (!isExcerpt(input)) readers[input.reader] = input.reader_version;
  }
  return {
    files,
    failed,
    unreviewed,
    publishers: [...publishers]
      .sort((a, b) => b[1] - a[1])
      .map(([json]) => (JSON.parse(json) as Publisher) ?? undefined),
    credits: { centres: [...credits.centres], citations: [...credits.citations], licences: [...credits.licences] },
    overrides,
    readers,
  };
}

function awaitsReview({ status, grade, channel }: Cells, history: readonly Override[]): boolean {
  const isDecided = inForce(history).some((one) => one.decision && (one.channel ?? channel) === channel);
  return status === 'ok' && grade === 'doubtful' && !isDecided;
}

/** The overrides that made the records, as `run --overrides` reads them. */
export function overridesFile(overrides: readonly Override[]): string {
  const written = overrides.map(({ record, channel, set, ...rest }) => {
    const options = Object.entries(set ?? {}).flatMap(([step, values]) =>
      Object.entries(values).map(([name, value]) => [`${step}.${name}`, value] as const),
    );
    return { record, channel, set: options.length > 0 ? Object.fromEntries(options) : undefined, ...rest };
  });
  return stringify({ version: 2, overrides: written }, { lineWidth: 0, aliasDuplicateObjects: false });
}
