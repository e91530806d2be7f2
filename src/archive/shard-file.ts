import type { Receipt } from '../batch/receipt.js';
import type { Shard } from '../batch/shard.js';
import type { Times } from '../core/chain/stopwatch.js';
import type { PipelineDefinition } from '../core/pipeline/definition.js';
import { providerOf, type Pipeline } from '../core/pipeline/pipeline.js';
import { VERSION } from '../core/version.js';
import { SHARD_FILE, type RunFolder } from './folder.js';
import type { RunSummary } from './run-file.js';

export const SHARD_VERSION = 1;

interface ShardResults {
  readonly shard: Shard;
  readonly ids: readonly string[];
  readonly strays: readonly Receipt[];
  readonly summary: RunSummary;
  readonly warnings: readonly string[];
  readonly times_s: { readonly work: Times };
  /** Hashes of what all the shards were given. */
  readonly inputs: string;
  readonly overrides: string;
}

/** What a finished shard tells `merge`. */
export interface ShardFile extends ShardResults {
  readonly version: number;
  readonly groundline: string;
  readonly definition: PipelineDefinition;
  readonly hasOwnStore: boolean;
}

export function writeShardFile(folder: RunFolder, pipeline: Pipeline, results: ShardResults): Promise<void> {
  const file: ShardFile = {
    version: SHARD_VERSION,
    groundline: VERSION,
    definition: pipeline.definition,
    hasOwnStore: providerOf(pipeline, 'store') !== undefined,
    ...results,
  };
  return folder.store.write(SHARD_FILE, JSON.stringify(file));
}
