import type { Row } from '../toolkit/rows.js';

/** What is kept of a recording once its files are written: plain JSON, without samples. */
export interface Receipt {
  readonly id: string;
  readonly rows: readonly Omit<Row, 'component'>[];
  readonly warnings: readonly string[];
  readonly files: readonly string[];
  /** Of the input's samples, if it had any. */
  readonly input_digest?: string;
  readonly writers: readonly string[];
  /** By writer. */
  readonly summaries: Readonly<Record<string, unknown>>;
  /** Of all that went into the recording. Missing if any of it failed, so that it is tried again. */
  readonly key?: string;
  /** The size and CRC-32 of each file that lies in the folder. */
  readonly checks?: Readonly<Record<string, string>>;
}
