import type { Publisher } from '../model/publisher.js';
import type { Dropped } from '../model/recording.js';
import type { Station } from '../model/station.js';
import type { Origin, PipelineDefinition } from '../pipeline/definition.js';
import type { Options } from '../plugins/option-types.js';
import type { Decisions } from '../plugins/stage.js';
import type { Digests } from './digest.js';
import type { Override } from './override.js';

export const TRAIL_VERSION = 2;

export interface TrailInput {
  /** Without its folders. */
  readonly name: string;
  readonly sha256: string;
  readonly reader: string;
  readonly reader_version: string;
}

export interface TrailComponent {
  /** Only those that an override set for this component. */
  readonly options?: Options;
  readonly decided?: Decisions;
  /** Why the step passed this component by. */
  readonly skipped?: string;
  readonly status?: Dropped['status'];
  readonly reason?: string;
}

export interface TrailStep {
  readonly id: string;
  /** Empty before the pipeline forks. */
  readonly branch: string;
  readonly plugin: string;
  readonly version: string;
  readonly options: Options;
  readonly origins: Readonly<Record<string, Origin>>;
  /** Why the step did not run. */
  readonly skipped?: string;
  readonly decided?: Decisions;
  /** By service: a digest of what it answered to this step. */
  readonly answers?: Readonly<Record<string, string>>;
  readonly components: Readonly<Record<string, TrailComponent>>;
  /** Of the samples after the step. */
  readonly digest: string;
}

/** How a record was made. It holds no local path and no wall-clock time. */
export interface Trail {
  readonly format: 'groundline-trail';
  readonly version: number;
  readonly software: { readonly groundline: string; readonly node: string };
  readonly recording: string;
  readonly inputs: readonly TrailInput[];
  /** Of the samples before the first step. */
  readonly input_digest: string;
  /** By service: a digest of what it answered as the recording was read. */
  readonly answers?: Readonly<Record<string, string>>;
  readonly publisher?: Publisher;
  readonly credit?: Station['credit'];
  readonly pipeline: PipelineDefinition;
  readonly pipeline_hash: string;
  readonly overrides: readonly Override[];
  readonly steps: readonly TrailStep[];
  /** Of all that is published. Format 1 lacks them. */
  readonly digests?: Digests;
  /** Trails of inputs that this program had made. */
  readonly earlier: readonly Trail[];
}
