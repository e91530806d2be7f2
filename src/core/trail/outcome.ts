import type { Branch, Recording } from '../model/recording.js';
import type { Trail } from './trail.js';

/** All that a pipeline made of one recording: what writers receive. */
export interface Outcome {
  readonly input: Recording;
  readonly branches: readonly Branch[];
  readonly trail: Trail;
}
