import { copyFileSync, existsSync, readdirSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { isWithin, STATE_FOLDER } from '../batch/store.js';
import { UsageError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import type { Publisher } from '../core/model/publisher.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import type { Log } from '../core/plugins/services.js';
import type { Override } from '../core/trail/override.js';
import { sha256OfFile } from '../ingest/blocks.js';
import type { Library } from '../ingest/library.js';
import { readOverrides } from '../ingest/overrides/read.js';
import { readPublisher } from '../ingest/publisher.js';
import { StationList } from '../ingest/stations/list.js';
import { RunFolder } from './folder.js';

// A run that forgot one of these files would silently undo an analyst's work, so the folder remembers them.

export const KINDS = ['overrides', 'stations', 'publisher'] as const;
type Kind = (typeof KINDS)[number];
type Paths = Partial<Record<Kind, string>>;

const COPIES = `${STATE_FOLDER}/given`;
const PATHS = `${COPIES}/paths.json`;

/** Each is a path. Left out, it is the one that the folder's last run used; `false` makes the folder forget that. */
export interface GivenFiles {
  /** An analyst's choices, as YAML or CSV. */
  readonly overridesFile?: string | false;
  /** A table of stations, or StationXML. */
  readonly stations?: string | false;
  /** Who publishes the archive, as YAML. */
  readonly publisher?: string | false;
}

/** Null where the user has asked for none, and undefined where nobody has said anything. */
export interface Given {
  readonly overrides?: readonly Override[];
  readonly stations?: StationList | null;
  readonly publisher?: Publisher | null;
  /** The overrides were written for the whole folder, and not for this run's inputs. */
  readonly isStanding: boolean;
  /** Call it once the folder is the run's. */
  remember(): Promise<void>;
}

/** Where the user keeps the file that a folder's last run used. It may be gone. */
export function rememberedPath(folder: string, kind: Kind): string | undefined {
  const path = new RunFolder(folder).read<Paths>(PATHS)?.[kind];
  return path === undefined ? undefined : resolve(folder, path);
}

/** The folder's own copy of that file, as it then was. */
export function rememberedFile(folder: string, kind: Kind): string | undefined {
  const path = rememberedPath(folder, kind);
  const copy = path && join(folder, COPIES, kind, basename(path));
  return copy && existsSync(copy) ? copy : undefined;
}

export async function readGiven(
  folder: RunFolder,
  options: GivenFiles & { readonly overrides?: readonly Override[] },
  pipeline: Pipeline,
  library: Library,
  log: Log,
): Promise<Given> {
  const asked = { ...options, overrides: options.overridesFile };
  const pathOf = (kind: Kind): string | false | undefined => {
    const path = rememberedPath(folder.path, kind);
    if (asked[kind] !== undefined || path === undefined) return asked[kind];
    const file = existsSync(path) ? path : rememberedFile(folder.path, kind);
    if (!file)
      throw new UsageError(`${folder.path} was made with --${kind} ${path}, which is gone; give it, or --no-${kind}`);
    if (file === path) log.info(`Using --${kind} ${path}, as the last run did; --no-${kind} drops it`);
    else log.warn(`--${kind} ${path} is gone, so the folder's copy of it is used; --no-${kind} drops it`);
    return file;
  };
  const overrides = options.overrides ? asked.overrides : pathOf('overrides');
  const [stations, publisher] = [pathOf('stations'), pathOf('publisher')];
  const warn = (message: string) => log.warn(message);
  return {
    overrides:
      options.overrides ??
      (overrides ? readOverrides(overrides, pipeline, warn) : overrides === false ? [] : undefined),
    stations: stations === false ? null : stations ? await StationList.read(stations, library, warn) : undefined,
    publisher: publisher === false ? null : publisher ? readPublisher(publisher) : undefined,
    isStanding: !!overrides && !asked.overrides,
    remember: () => remember(folder, { overrides, stations, publisher }),
  };
}

async function remember(folder: RunFolder, used: Record<Kind, string | false | undefined>): Promise<void> {
  const [home, before] = [resolve(folder.path), folder.read<Paths>(PATHS) ?? {}];
  const paths = { ...before };
  for (const kind of KINDS) {
    const file = used[kind];
    if (file === false) delete paths[kind];
    if (!file || isWithin(join(home, COPIES), resolve(file))) continue;
    // A file inside the folder moves with it.
    paths[kind] = isWithin(home, resolve(file)) ? relative(home, file) : resolve(file);
    const copy = `${COPIES}/${kind}/${basename(file)}`;
    if (!folder.has(copy) || sha256OfFile(folder.store.locate(copy)) !== sha256OfFile(file))
      await folder.store.writeWith(copy, (scratch) => copyFileSync(file, scratch));
  }
  if (toJson(paths) !== toJson(before)) await folder.store.write(PATHS, toJson(paths));
  for (const kind of KINDS.filter((one) => folder.has(`${COPIES}/${one}`)))
    for (const name of readdirSync(join(home, COPIES, kind)))
      if (name !== basename(paths[kind] ?? '')) folder.discard(`${COPIES}/${kind}/${name}`);
}
