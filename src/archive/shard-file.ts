import { isProvided } from '../batch/processor.js';
import type { Receipt } from '../batch/receipt.js';
import type { Shard } from '../batch/shard.js';
import type { Times } from '../core/chain/stopwatch.js';
import { toJson } from '../core/json.js';
import type { PipelineDefinition } from '../core/pipeline/definition.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { sha256 } from '../core/trail/digest.js';
import type { Override } from '../core/trail/trail.js';
import { VERSION } from '../core/version.js';
import type { RunSummary } from './finish.js';
import { SHARD_FILE, type RunFolder } from './folder.js';

export const SHARD_VERSION = 1;

interface ShardResults {
  readonly shard: Shard;
  readonly ids: readonly string[];
  readonly strays: readonly Receipt[];
  readonly summary: RunSummary;
  readonly warnings: readonly string[];
  readonly times_s: { readonly work: Times };
}

/** What a finished shard tells `merge`. */
export interface ShardFile extends ShardResults {
  readonly version: number;
  readonly groundline: string;
  readonly definition: PipelineDefinition;
  readonly hasOwnStore: boolean;
  /** Hashes of what all the shards were given. */
  readonly inputs: string;
  readonly overrides: string;
}

/** `whole` names the recordings, unreadable files and given events of all shards. */
export function writeShardFile(
  folder: RunFolder,
  pipeline: Pipeline,
  results: ShardResults,
  whole: unknown,
  overrides: readonly Override[],
): Promise<void> {
  const file: ShardFile = {
    version: SHARD_VERSION,
    groundline: VERSION,
    definition: pipeline.definition,
    hasOwnStore: isProvided(pipeline, 'store'),
    inputs: sha256(toJson(whole)),
    overrides: sha256(toJson(overrides)),
    ...results,
  };
  return folder.store.write(SHARD_FILE, JSON.stringify(file));
}
