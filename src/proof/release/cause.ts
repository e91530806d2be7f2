import { join } from 'node:path';
import type { Cells, RecordRows } from '../../archive/catalogue/tables.js';
import { changes, paired, pipelineDifferences } from '../../archive/differences.js';
import { toJson } from '../../core/json.js';
import type { Recording } from '../../core/model/recording.js';
import { formatTime } from '../../core/model/time.js';
import { digestSamples } from '../../core/trail/digest.js';
import type { Outcome } from '../../core/trail/outcome.js';
import type { Trail } from '../../core/trail/trail.js';
import { isExcerpt } from '../../ingest/excerpt.js';
import { TRAIL_FILE_ENDING } from '../../ingest/trail-files.js';
import { rowsOf } from '../../toolkit/rows.js';
import type { Installation } from '../installation.js';
import { describeOverride } from '../override-words.js';
import { openStored } from '../stored.js';

const MOST_NAMED = 4;

/** All that is known of one recording at one time. */
export interface Version {
  readonly rows: RecordRows;
  /** Their digests, by path. */
  readonly files: Cells;
  readonly trail?: Trail;
  readonly input?: Recording;
  /** Stands for the samples of all its results. */
  readonly samples?: string;
}

export async function versionIn(
  folder: string,
  content: Pick<Version, 'rows' | 'files'>,
  installation: Installation,
): Promise<Version> {
  const [volume, trailFile] = [installation.volumes.ending, TRAIL_FILE_ENDING].map((ending) =>
    Object.keys(content.files).find((file) => file.endsWith(ending)),
  );
  if (volume) return { ...versionOf(await installation.volumes.readOutcome(join(folder, volume))), ...content };
  const trail = trailFile ? (await openStored(join(folder, trailFile), installation)).trail : undefined;
  const digests = trail?.digests && Object.values(trail.digests.branches).map(({ samples }) => samples);
  return { ...content, trail, samples: digests?.sort().join() };
}

export function versionOf(outcome: Outcome): Version {
  const { input, trail, branches } = outcome;
  const components = rowsOf(outcome).map(({ branch, channel, status, grade, component }) => ({
    ...Object.fromEntries(Object.entries(component?.measures ?? {}).map(([name, { value }]) => [name, String(value)])),
    branch,
    channel,
    status,
    grade,
  }));
  const digests = branches.map(({ recording }) => digestSamples(recording));
  return { rows: { id: input.id, components, branches: [] }, files: {}, trail, input, samples: digests.sort().join() };
}

/** Why a recording changed, in words: what went into it, or failing that, what came out. */
export function causeOf(a: Version, b: Version): string {
  const metadata = a.input && b.input ? metadataCauses(a.input, b.input) : [];
  const sources = [
    ...(metadata.length > 0 ? metadata : paired('its entry in the', entriesOf(a), entriesOf(b), differ)),
    ...(a.trail && b.trail ? trailCauses(a.trail, b.trail) : []),
  ];
  const tables = [
    ...tableCauses(a.rows.branches, b.rows.branches),
    ...tableCauses(a.rows.components, b.rows.components),
  ];
  const causes = sources.length > 0 ? sources : tables.length > 0 ? tables : paired('file', mapOf(a), mapOf(b), differ);
  const more = causes.length > MOST_NAMED ? [`and ${causes.length - MOST_NAMED} more`] : [];
  return [...causes.slice(0, MOST_NAMED), ...more].join('; ') || 'its rows in the tables differ';
}

const mapOf = ({ files }: Version) => new Map(Object.entries(files));
const entriesOf = ({ trail }: Version) =>
  new Map(trail?.inputs.filter(isExcerpt).map(({ name, sha256 }) => [name, sha256]));
const differ = (where: string, a?: string, b?: string) => (a === b ? [] : [`${where} changed`]);

function metadataCauses(a: Recording, b: Recording): string[] {
  const event = ({ event: { time_ns, ...rest } = {} }: Recording) => ({
    ...rest,
    time: time_ns === undefined ? undefined : formatTime(time_ns),
  });
  const axes = ({ components }: Recording) =>
    new Map(components.map(({ channel, azimuth_deg, dip_deg }) => [channel, { azimuth_deg, dip_deg }]));
  return [
    ...changes('station', a.station, b.station),
    ...changes('event', event(a), event(b)),
    ...paired('channel', axes(a), axes(b), changes),
  ];
}

function trailCauses(a: Trail, b: Trail): string[] {
  const only = (own: Trail, other: Trail) =>
    own.overrides.filter((override) => !other.overrides.some((one) => toJson(one) === toJson(override)));
  const files = ({ inputs }: Trail) => inputs.filter((input) => !isExcerpt(input));
  const inputs = (trail: Trail) => new Map(files(trail).map(({ name, sha256 }) => [name, sha256]));
  const readers = (trail: Trail) => Object.fromEntries(files(trail).map((one) => [one.reader, one.reader_version]));
  const title = ({ pipeline }: Trail) => [pipeline.name, pipeline.version ?? []].flat().join(' ');
  return [
    ...only(b, a).map((override) => `override of ${describeOverride(override)}`),
    ...only(a, b).map((override) => `no longer overridden: ${describeOverride(override)}`),
    ...(title(a) === title(b) ? [] : [`pipeline: ${title(a)} -> ${title(b)}`]),
    ...pipelineDifferences(a.pipeline, b.pipeline).map((line) => `pipeline: ${line.replace(/^branch main, /, '')}`),
    ...paired('input', inputs(a), inputs(b), differ),
    ...changes('reader', readers(a), readers(b)),
    ...changes('publisher', a.publisher, b.publisher),
    ...changes('software', a.software, b.software),
  ];
}

function tableCauses(before: readonly Cells[], after: readonly Cells[]): string[] {
  const keyed = (rows: readonly Cells[]) =>
    new Map(rows.map((row) => [[row.branch, row.channel ?? []].flat().join(' '), row]));
  return paired('row', keyed(before), keyed(after), changes);
}
