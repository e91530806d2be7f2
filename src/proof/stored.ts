import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Input } from '../core/chain/input.js';
import { reshared } from '../core/chain/settle.js';
import { UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import type { Component } from '../core/model/recording.js';
import { sha256 } from '../core/trail/digest.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { Trail } from '../core/trail/trail.js';
import { sha256OfFile } from '../ingest/blocks.js';
import { diskFile } from '../ingest/file.js';
import { checkedTrail } from '../ingest/stored-trail.js';
import { parseTrailFile, TRAIL_FILE_ENDING, TrailFinder, type TrailFile } from '../ingest/trail-files.js';
import type { Installation } from './installation.js';
import { attempt, demandSame, type Check } from './verdict.js';

/** A file, and its trail if groundline wrote it. */
export interface Stored {
  readonly path: string;
  readonly isVolume: boolean;
  readonly trail?: Trail;
  /** For a file whose trail lies beside it. */
  readonly beside?: {
    readonly file: TrailFile & { readonly path: string };
    readonly writer: string;
    readonly sha256: string;
  };
}

export async function openStored(path: string, { volumes }: Installation, finder = new TrailFinder()): Promise<Stored> {
  if (!existsSync(path)) throw new UsageError(`${path}: no such file or folder`);
  if (!statSync(path).isFile()) throw new UsageError(`${path} is not a file`);
  const name = basename(path);
  if (name.endsWith(TRAIL_FILE_ENDING))
    return { path, isVolume: false, trail: parseTrailFile(readFileSync(path, 'utf8'), name).trail };
  const isVolume = volumes.detect(diskFile(path).head);
  const trail = isVolume ? await volumes.readTrail(path) : undefined;
  if (trail) return { path, isVolume, trail: checkedTrail(trail) };
  // An export for another program may be HDF5 too.
  const file = finder.find(path);
  return file?.files[name] ? exported(path, file) : { path, isVolume };
}

export function exported(path: string, file: TrailFile & { readonly path: string }): Stored & { trail: Trail } {
  return { path, isVolume: false, trail: file.trail, beside: { file, ...file.files[basename(path)] } };
}

/** Whether a file is what was written, by the digests in it or beside it. */
export function checkIntact({ path, trail, beside }: Stored, { volumes }: Installation): Promise<Check> {
  return attempt(async () => {
    if (beside) {
      if (sha256OfFile(path) !== beside.sha256) demandSame(['the file has changed since its trail was written']);
      if (trail?.digests && sha256(toJson(trail)) !== beside.file.trail_sha256)
        demandSame([`its trail in ${basename(beside.file.path)} has changed`]);
      return { holds: true };
    }
    const damage = await volumes.damageTo(path);
    demandSame(damage ?? []);
    return { holds: damage && true };
  });
}

/** Writers tell that no step changed a trace by its being the input's own array, as it was when they first ran. */
export async function readVolume(path: string, { volumes }: Installation): Promise<Outcome> {
  const outcome = await volumes.readOutcome(path);
  const share = (component: Component) =>
    reshared(
      component,
      outcome.input.components.find(({ channel }) => channel === component.channel),
    );
  const branches = outcome.branches.map((branch) => ({
    ...branch,
    recording: { ...branch.recording, components: branch.recording.components.map(share) },
  }));
  return { ...outcome, branches };
}

/** A volume's recording as the readers gave it. Components that could not be read left no input, only their reasons. */
export function inputOf({ input, branches, trail }: Outcome): Input {
  const wasRead = (channel: string) => input.components.some((component) => component.channel === channel);
  const leftInAStep = (channel: string) => trail.steps.some(({ components }) => components[channel]?.status);
  const dropped = (branches[0]?.dropped ?? []).filter(({ channel }) => !wasRead(channel) && !leftInAStep(channel));
  return {
    recording: input,
    dropped,
    files: trail.inputs,
    earlier: trail.earlier,
    answers: trail.answers,
    publisher: trail.publisher,
  };
}
