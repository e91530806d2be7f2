import { crc32 } from 'node:zlib';
import type { Station } from '../core/model/station.js';
import { blocksOf } from '../ingest/blocks.js';
import type { Row } from '../toolkit/rows.js';
import { FolderStore } from './store.js';

/** A digest of each thing that a record depends on. `recipe` is the pipeline with its writers. */
export type Ingredients = Readonly<
  Record<'pipeline' | 'recipe' | 'files' | 'event' | 'station' | 'overrides' | 'publisher', string>
>;

/** What is kept of a recording once its files are written: plain JSON, without samples. */
export interface Receipt {
  readonly id: string;
  readonly rows: readonly Omit<Row, 'component'>[];
  readonly warnings: readonly string[];
  readonly files: readonly string[];
  /** Of the input's samples, if it had any. */
  readonly input_digest?: string;
  readonly station?: Pick<Station, 'network' | 'code' | 'location' | 'sensor'>;
  /** The span of the input, and its earthquake's origin time. */
  readonly when?: { readonly start_ms: number; readonly end_ms: number; readonly origin_ms?: number };
  readonly writers: readonly string[];
  /** By writer. A writer's `finish` must take those of its earlier versions too. */
  readonly summaries: Readonly<Record<string, unknown>>;
  /** Of all that went into the recording. Missing if any of it failed, so that it is tried again. */
  readonly key?: string;
  /** The parts of the key. Format 1 lacks them. */
  readonly made?: Ingredients;
  /** Why it was last made again, in words. */
  readonly cause?: string;
  /** The size and CRC-32 of each file that lies in the folder. */
  readonly checks?: Readonly<Record<string, string>>;
  /** The SHA-256 of each. Format 1 lacks them. */
  readonly digests?: Readonly<Record<string, string>>;
}

/** The file that holds a record's input. */
export const volumeOf = (id: string): string => `records/${id}.h5`;

/** Enough to notice a file that was cut short or changed by accident. Undefined if it cannot be read. */
export function checkOf(path: string): string | undefined {
  let [size, crc] = [0, 0];
  try {
    for (const block of blocksOf(path)) [size, crc] = [size + block.length, crc32(block, crc)];
  } catch {
    return undefined;
  }
  return `${size}:${crc.toString(16)}`;
}

export function areWhole(folder: FolderStore, { checks = {} }: Pick<Receipt, 'checks'>): boolean {
  return Object.entries(checks).every(([file, check]) => checkOf(folder.locate(file)) === check);
}
