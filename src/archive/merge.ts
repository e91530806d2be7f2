import { randomUUID } from 'node:crypto';
import { copyFileSync, existsSync, linkSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { recipeOf } from '../batch/key.js';
import { areWhole } from '../batch/receipt.js';
import { Staging } from '../batch/staging.js';
import { STATE_FOLDER } from '../batch/store.js';
import { UsageError } from '../core/errors.js';
import { compareText, toJson } from '../core/json.js';
import { Wiring } from '../core/plugins/container.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Plugin } from '../core/plugins/plugin.js';
import type { Log } from '../core/plugins/services.js';
import { pipelineDifferences } from './differences.js';
import { RunFolder, SHARD_FILE } from './folder.js';
import { Intake } from './intake.js';
import { revived } from './revive.js';
import type { RunSummary } from './run-file.js';
import { SHARD_VERSION, type ShardFile } from './shard-file.js';

export interface MergeOptions {
  readonly out: string;
  readonly force?: boolean;
  /** The third-party code that may be loaded. */
  readonly modules: readonly PluginModule[];
  readonly log: Log;
  readonly signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

type Part = ShardFile & { readonly folder: RunFolder };

/** Gathers the folders of all shards into what one run would have written. The shards are left as they are. */
export async function merge(
  paths: readonly string[],
  builtIns: readonly Plugin[],
  options: MergeOptions,
): Promise<RunSummary> {
  const { out, force = false, log, signal } = options;
  const parts = [...new Set(paths.flatMap((path) => shardFolders(path, out)))].map(readPart);
  checkParts(parts.sort((a, b) => a.shard.index - b.shard.index));
  const pipeline = await revived(parts[0], { builtIns, modules: options.modules }, 'tables', 'the shards');
  const [folder, run, mode] = [new RunFolder(out), randomUUID(), force ? 'force' : 'add'] as const;
  folder.check(
    pipeline,
    parts.map((part) => part.folder.path),
    mode,
  );

  return Wiring.during(pipeline, { store: folder.store, log }, async (wiring) => {
    for (const use of pipeline.definition.write) await wiring.writer(use);
    const intake = await Intake.start(folder, wiring, run);
    return intake.during(mode, async () => {
      const admitted = new Set(
        intake.admitted(parts.flatMap(({ ids }) => ids.map((id) => ({ id })))).map(({ id }) => id),
      );
      for (const part of parts) {
        intake.work.add(part.times_s.work);
        for (const id of part.ids.filter((one) => admitted.has(one))) {
          await breathe();
          signal?.throwIfAborted();
          intake.keep(id, {
            staged: await intake.phases.time('recordings', () => carry(id, part, folder, run)),
            times: {},
          });
          options.onProgress?.(intake.ids.size, admitted.size);
        }
      }
      intake.warnings.push(...parts[0].warnings);
      const unreadable = parts.flatMap(({ summary }) => summary.unreadable).sort((a, b) => compareText(a.file, b.file));
      const strays = parts.flatMap((part) => part.strays);
      return intake.finish(strays, { skipped: parts[0].summary.skipped, unreadable }, { shards: parts.length });
    });
  });
}

/** The folder itself, or those in it. */
function shardFolders(path: string, out: string): string[] {
  const isOutput = (folder: string) => existsSync(join(folder, STATE_FOLDER));
  const isTarget = (folder: string) => existsSync(out) && realpathSync(out) === realpathSync(folder);
  if (!existsSync(path) || !statSync(path).isDirectory()) throw new UsageError(`${path}: no such folder`);
  if (isOutput(path)) return [join(path, '.')];
  const inner = readdirSync(path)
    .map((name) => join(path, name))
    .filter((folder) => isOutput(folder) && !isTarget(folder));
  if (inner.length === 0) throw new UsageError(`${path} is not the --out folder of a shard, and holds none`);
  return inner;
}

function readPart(path: string): Part {
  const folder = new RunFolder(path);
  const file = folder.read<ShardFile>(SHARD_FILE);
  if (!file)
    throw new UsageError(`${path} is not a finished shard: its run is still going, was stopped, or had no --shard`);
  if (file.version > SHARD_VERSION)
    throw new UsageError(`${path} was written by a later groundline (${file.groundline}); merge with that one`);
  return { ...file, folder };
}

function checkParts(parts: readonly Part[]): void {
  const [first] = parts;
  const { count } = first.shard;
  parts.forEach((part, i) => {
    const refuse = (fault: string, other = first) => {
      throw new UsageError(`${other.folder.path} and ${part.folder.path} ${fault}`);
    };
    if (recipeOf(part.definition) !== recipeOf(first.definition))
      refuse(['ran different pipelines', ...pipelineDifferences(first.definition, part.definition)].join('\n  '));
    if (part.shard.count !== count)
      refuse(`are shards of different splits: into ${count} and into ${part.shard.count}`);
    if (part.inputs !== first.inputs)
      refuse('found different recordings or events; give every shard the same inputs and --event');
    if (part.overrides !== first.overrides) refuse('ran with different overrides; run every shard again with the same');
    if (part.shard.index === parts[i - 1]?.shard.index)
      refuse(`are both shard ${part.shard.index}/${count}`, parts[i - 1]);
  });
  const present = new Set(parts.map(({ shard }) => shard.index));
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < 20; index++)
    if (!present.has(index)) missing.push(`${index}/${count}`);
  if (missing.length > 0)
    throw new UsageError(
      `missing shards: ${missing.join(', ')}${count - parts.length > missing.length ? ', and more' : ''}`,
    );
}

/** Stages a shard's recording, unless the folder already holds it. */
async function carry(
  id: string,
  { folder: from, shard }: Part,
  to: RunFolder,
  run: string,
): Promise<string | undefined> {
  const damaged = (what: string) =>
    new Error(`${what} is missing or damaged in ${from.path}; run shard ${shard.index}/${shard.count} again`);
  const receipt = from.receipt(id);
  if (receipt?.id !== id) throw damaged(`the receipt of ${id}`);
  if (receipt.key && toJson(to.earlier(id)) === toJson(receipt) && areWhole(to.store, receipt)) return undefined;
  const staging = new Staging(to.path, run);
  const checks = Object.entries(receipt.checks ?? {});
  for (const [file] of checks) {
    const source = from.store.locate(file);
    if (!existsSync(source)) throw damaged(file);
    await staging.writeWith(file, (scratch) => linkOrCopy(source, scratch));
  }
  const sealed = staging.seal(receipt);
  for (const [file, check] of checks) if (sealed.checks?.[file] !== check) throw damaged(file);
  return staging.name;
}

/** A hard link takes no room, and is safe because a run replaces files and never edits them. */
function linkOrCopy(source: string, target: string): void {
  try {
    linkSync(source, target);
  } catch {
    copyFileSync(source, target);
  }
}
