import { existsSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { UsageError } from '../../core/errors.js';
import type { Trail } from '../../core/trail/trail.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { checkedTrail } from '../../ingest/stored-trail.js';
import { TRAIL_FILE_ENDING, TrailFinder } from '../../ingest/trail-files.js';
import { readTable } from '../../toolkit/table.js';
import type { Installation } from '../installation.js';
import { openStored } from '../stored.js';
import type { Change } from './changes.js';
import { CHANGES, inOrder, isRelease, Release, releaseFolders } from './layout.js';
import { isSound, type Signature } from './signature.js';
import { trustIn } from './verify.js';

/** What a later release did to a record. */
export interface LaterChange extends Pick<Change, 'change' | 'cause' | 'superseded_by'> {
  readonly release: string;
}

/** Where a file was published, by whom, and what has become of it. */
export interface Publication {
  readonly name: string;
  readonly created: string;
  readonly doi?: string;
  /** Its path in the release. */
  readonly file: string;
  readonly signature: Signature;
  /** In the latest release at hand. `replaced` means that it has another file for the same record. It is `unknown` if a release that may have changed it could not be consulted. */
  readonly status: 'current' | 'replaced' | 'superseded' | 'withdrawn' | 'unknown';
  readonly latest: string;
  readonly later: readonly LaterChange[];
  /** Releases that could not be believed, and so were not consulted. */
  readonly faults: readonly string[];
}

/** Finds a file by its content in a release, in those beside it, or in a folder of releases. */
export async function lookUp(
  path: string,
  { release: place, signers }: { release: string; signers?: string },
  installation: Installation,
): Promise<{ trail?: Trail; release: Publication } | undefined> {
  const { releases, faults: damaged } = releasesAt(place);
  const sha256 = sha256OfFile(path);
  let found: { trail?: Trail; release: Publication } | undefined;
  for (const release of releases) {
    const twins = [...release.sums].flatMap(([file, digest]) => (digest === sha256 ? file : []));
    const file = twins.find((one) => posix.basename(one) === basename(path)) ?? twins.at(0);
    if (file === undefined) continue;
    const signature = await trustIn(release.path, signers);
    // An early release may have been signed by a key that has since been retired.
    if (found && !isSound(signature)) continue;
    const faults = [...damaged];
    const trail = await trailOf(path, release, file, installation);
    const successors = await successorsOf(release, releases, signers, faults);
    const later = successors.flatMap((one) => (trail ? changesTo(trail.recording, one) : []));
    const latest = successors.at(-1) ?? release;
    const last = later.at(-1)?.change;
    const isHeld = [...latest.sums.values()].includes(sha256);
    const status =
      last === 'withdrawn' || last === 'superseded'
        ? last
        : !isHeld
          ? 'replaced'
          : faults.length > 0
            ? 'unknown'
            : 'current';
    const { name, created, doi } = release.manifest;
    found = {
      trail,
      release: { name, created, doi, file, signature, status, latest: latest.manifest.name, later, faults },
    };
    if (isSound(signature) || release.path === place) break;
  }
  if (!found && damaged.length > 0) throw new Error(`it is in no sound release, and ${damaged[0]}`);
  return found;
}

/** The one that was named comes first, and then the others, oldest first. */
function releasesAt(place: string): { releases: Release[]; faults: string[] } {
  if (!existsSync(place)) throw new UsageError(`${place}: no such folder`);
  const named = isRelease(place) ? [new Release(place)] : [];
  const paths = releaseFolders(named.length > 0 ? dirname(resolve(place)) : place);
  if (named.length + paths.length === 0) throw new UsageError(`${place} is not a release, and holds none`);
  const faults: string[] = [];
  const others = paths.flatMap((path) => {
    try {
      return new Release(path);
    } catch (error) {
      faults.push((error as Error).message);
      return [];
    }
  });
  // Whatever else lies beside the named one may be another archive's, or a copy of it.
  const isKin = (other: Release) =>
    named.length === 0 || (other.sha256 !== named[0].sha256 && isOfSeries(other, named[0]));
  return { releases: [...named, ...inOrder(others.filter(isKin))], faults };

  function isOfSeries(a: Release, b: Release): boolean {
    const [first, last] = inOrder([a, b]);
    const before = others.find((one) => one.sha256 === last.manifest.previous?.sha256);
    const isNext = last.manifest.previous?.sha256 === first.sha256;
    if (isNext || (before && before.manifest.number < last.manifest.number && isOfSeries(first, before))) return true;
    // With a release between them gone, only their publisher and numbers can tell.
    return (
      !before &&
      last.manifest.number > first.manifest.number + 1 &&
      last.manifest.publisher?.archive === first.manifest.publisher?.archive
    );
  }
}

/** The releases that follow this one, each naming the digest of the one before, as far as their signatures hold. */
async function successorsOf(first: Release, all: readonly Release[], signers: string | undefined, faults: string[]) {
  const chain = [first];
  for (const release of inOrder(all).filter(({ manifest }) => manifest.number > first.manifest.number)) {
    const { name, previous } = release.manifest;
    const signature = await trustIn(release.path, signers);
    if (!isSound(signature)) faults.push(`the later release ${name}: ${signature.detail}`);
    else if (previous?.sha256 === chain.at(-1)?.sha256) chain.push(release);
    else faults.push(`the later release ${name} follows ${previous?.name}, of which no sound copy is at hand`);
  }
  return chain.slice(1);
}

function changesTo(record: string, release: Release): LaterChange[] {
  const { rows } = readTable(release.text(CHANGES), join(release.path, CHANGES), ['record', 'change', 'cause']);
  return rows
    .filter((row) => row.text('record') === record)
    .map((row) => ({
      release: release.manifest.name,
      change: row.text('change') as Change['change'],
      cause: row.text('cause'),
      superseded_by: row.text('superseded_by') || undefined,
    }));
}

/** From the signed files alone. A table or a page has none. */
async function trailOf(path: string, release: Release, file: string, installation: Installation) {
  if (posix.dirname(file) !== 'records') return undefined;
  if (file.endsWith(TRAIL_FILE_ENDING)) return (await openStored(release.checked(file), installation)).trail;
  if (file.endsWith(installation.volumes.ending)) return checkedTrail(await installation.volumes.readTrail(path));
  const beside = new TrailFinder().find(join(release.path, file));
  if (!beside) throw new Error(`it is ${file} of the release ${release.manifest.name}, whose trail file is missing`);
  release.checked(`records/${basename(beside.path)}`);
  return beside.trail;
}
