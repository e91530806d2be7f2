import { existsSync, statSync } from 'node:fs';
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
}

/** What a figure shows. */
export interface Subject {
  readonly branches: readonly Branch[];
  /** What the branches were made from, where that is known. */
  readonly input?: Recording;
}

export async function subjectOf(
  files: readonly string[],
  selection: Selection,
  reading: Pipeline,
  log: Log,
): Promise<Subject> {
  const { branch, set } = selection;
  const subject =
    !set && (await isOurVolume(files)) ? await readOutcome(files[0]) : await read(files, selection, reading);
  const names = subject.branches.map(({ name }) => name);
  if (branch !== undefined && !names.includes(branch))
    throw new UsageError(`--branch: there is no "${branch}". ${advise(branch, names)}`);
  const branches = subject.branches.filter(({ name }) => name === (branch ?? name));
  for (const { dropped } of branches)
    for (const { channel, reason } of dropped) log.warn(`${channel} is left out: ${reason}`);
  if (branches.every(({ recording }) => recording.components.length === 0))
    throw new Error(
      `${files.join(', ')}: no component is left to draw${'trail' in subject ? '; for the input, add --set read.select=unprocessed' : ''}`,
    );
  return { ...subject, branches };
}

async function isOurVolume([file, ...others]: readonly string[]): Promise<boolean> {
  if (others.length > 0 || !/\.(h5|hdf5|asdf)$/i.test(file) || !existsSync(file) || !statSync(file).isFile())
    return false;
  // If it is damaged, the reader says how.
  return (await readTrail(file).catch(() => undefined)) !== undefined;
}

async function read(files: readonly string[], selection: Selection, reading: Pipeline): Promise<Subject> {
  const { record = '' } = selection;
  const all = await readRecordings(files, reading);
  const exact = all.filter(({ recording }) => recording.id === record);
  const found =
    exact.length > 0 ? exact : all.filter(({ recording }) => recording.id.toLowerCase().includes(record.toLowerCase()));
  if (found.length === 1) return { branches: [{ name: 'main', ...found[0] }] };
  const ids = (found.length > 0 ? found : all).map(({ recording }) => recording.id);
  const fault = found.length > 0 ? `there are ${found.length} recordings` : `no id holds "${record}"`;
  throw new UsageError(
    `${fault}; choose one with --record: ${ids.slice(0, 12).join(', ')}${ids.length > 12 ? ' and others' : ''}`,
  );
}
