import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Branch, Recording } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import type { Log } from '../../core/plugins/services.js';
import { advise } from '../../core/text/suggest.js';
import { readRecordings } from '../../ingest/read.js';
import { readOutcome, readTrail } from '../../plugins/formats/asdf/outcome.js';

export interface Selection {
  /** Set if the user chose which traces to read, even from a volume of ours. */
  readonly set?: readonly string[];
  readonly record?: string;
  readonly branch?: string;
  /** A file of events. */
  readonly event?: string;
}

/** A recording that a figure shows. */
export interface Subject {
  readonly branches: readonly Branch[];
  /** What the branches were made from, where that is known. */
  readonly input?: Recording;
}

interface Found {
  readonly id: string;
  load(): Promise<Subject>;
}

/** The one recording that the files hold, or that is chosen. */
export async function subjectOf(
  files: readonly string[],
  selection: Selection,
  reading: Pipeline,
  log: Log,
): Promise<Subject> {
  const found = await chosen(files, selection, reading);
  if (found.length > 1)
    throw new UsageError(`there are ${found.length} recordings; choose one with --record: ${listed(found)}`);
  const subject = narrowed(await found[0].load(), selection, log.warn);
  if (!isDrawable(subject))
    throw new Error(
      `${files.join(', ')}: no component is left to draw${subject.input ? '; for the input, add --set read.select=unprocessed' : ''}`,
    );
  return subject;
}

/** All the recordings that are chosen, which must be of one event. */
export async function subjectsOf(
  files: readonly string[],
  selection: Selection,
  reading: Pipeline,
  log: Log,
): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const { id, load } of await chosen(files, selection, reading))
    subjects.push(narrowed(await load(), selection, (text) => log.warn(`${id} ${text}`)));
  const events = new Set(
    subjects.flatMap(({ branches: [{ recording }] }) => recording.event?.id ?? recording.event?.time_ns ?? []),
  );
  if (events.size > 1)
    throw new UsageError(`the recordings are of ${events.size} events; choose one with --record and a part of its id`);
  return subjects.filter(isDrawable);
}

const isDrawable = ({ branches }: Subject) => branches.some(({ recording }) => recording.components.length > 0);
const listed = (found: readonly Found[]) =>
  found
    .slice(0, 12)
    .map(({ id }) => id)
    .join(', ') + (found.length > 12 ? ' and others' : '');

function narrowed(subject: Subject, { branch }: Selection, warn: (text: string) => void): Subject {
  const names = subject.branches.map(({ name }) => name);
  if (branch !== undefined && !names.includes(branch))
    throw new UsageError(`--branch: there is no "${branch}". ${advise(branch, names)}`);
  const branches = subject.branches.filter(({ name }) => name === (branch ?? name));
  for (const { dropped } of branches)
    for (const { channel, reason } of dropped) warn(`${channel} is left out: ${reason}`);
  return { input: subject.input, branches };
}

async function chosen(
  files: readonly string[],
  { set, record = '', event }: Selection,
  reading: Pipeline,
): Promise<Found[]> {
  const all =
    (set ? undefined : await ourVolumes(files)) ??
    (await readRecordings(files, reading, { event })).map(({ recording, dropped }) => ({
      id: recording.id,
      load: async () => ({ branches: [{ name: 'main', recording, dropped }] }),
    }));
  const exact = all.filter(({ id }) => id === record);
  const found = exact.length > 0 ? exact : all.filter(({ id }) => id.toLowerCase().includes(record.toLowerCase()));
  if (found.length === 0) throw new UsageError(`no id holds "${record}"; choose one with --record: ${listed(all)}`);
  return found;
}

/** Undefined unless each is a volume of ours, or an output folder that has some. */
async function ourVolumes(files: readonly string[]): Promise<Found[] | undefined> {
  const found: Found[] = [];
  const add = (id: string, path: string) => found.push({ id, load: () => readOutcome(path) });
  for (const file of files) {
    const records = join(file, 'records');
    if (existsSync(join(file, 'run.json')) && existsSync(records)) {
      for (const name of readdirSync(records).filter((name) => name.endsWith('.h5')))
        add(basename(name, '.h5'), join(records, name));
      continue;
    }
    const isVolume = /\.(h5|hdf5|asdf)$/i.test(file) && existsSync(file) && statSync(file).isFile();
    // If it is damaged, the reader says how.
    const trail = isVolume ? await readTrail(file).catch(() => undefined) : undefined;
    if (!trail) return undefined;
    add(trail.recording, file);
  }
  return found.length > 0 ? found : undefined;
}
