import { UsageError } from '../core/errors.js';
import { sha256 } from '../core/trail/digest.js';

export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function checkShard({ index, count }: Shard): void {
  if (!(Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 1 && index <= count))
    throw new UsageError(`--shard is ${index}/${count}; expected I/N, with I from 1 to N`);
}

/** By a hash of its id, so that a recording stays in its shard as the archive grows. */
export function isInShard(id: string, shard: Shard | undefined): boolean {
  return !shard || parseInt(sha256(id).slice(0, 12), 16) % shard.count === shard.index - 1;
}
