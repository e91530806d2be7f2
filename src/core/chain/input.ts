import type { Publisher } from '../model/publisher.js';
import type { Dropped, Recording } from '../model/recording.js';
import type { Trail, TrailInput } from '../trail/trail.js';

/** A recording as the readers gave it, before the first step. */
export interface Input {
  readonly recording: Recording;
  /** Components that could not be read. */
  readonly dropped: readonly Dropped[];
  readonly files: readonly TrailInput[];
  readonly earlier: readonly Trail[];
  readonly publisher?: Publisher;
  readonly answers?: Trail['answers'];
}
