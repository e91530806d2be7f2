import type { Input } from '../core/chain/input.js';
import type { Times } from '../core/chain/stopwatch.js';
import type { Publisher } from '../core/model/publisher.js';
import type { PipelineDefinition } from '../core/pipeline/definition.js';
import type { PluginModule } from '../core/plugins/modules.js';
import type { Override } from '../core/trail/override.js';
import type { Job } from '../ingest/plan.js';
import type { StationEntry } from '../ingest/stations/entry.js';
import type { Receipt } from './receipt.js';

/** What every worker of a run is told. Plain data. */
export interface Setup {
  /** Unique to this run. */
  readonly run: string;
  readonly out: string;
  readonly definition: PipelineDefinition;
  readonly modules: readonly PluginModule[];
  readonly timeout_s?: number;
}

/** One recording to make. Plain data. */
export interface Task {
  readonly job: Job;
  /** Its input as a volume stores it, in the place of the job's sources. */
  readonly stored?: Input;
  readonly overrides: readonly Override[];
  readonly station?: StationEntry;
  readonly publisher?: Publisher;
  /** Stands for the pipeline and its writers in the recording's key. */
  readonly recipe: string;
  /** The folder's earlier result, which stays if it has this task's key and its files are whole. */
  readonly held?: Pick<Receipt, 'key' | 'checks' | 'made' | 'cause'>;
}

export interface TaskResult {
  /** The name of its staging folder. Missing if the earlier result stays. */
  readonly staged?: string;
  readonly times: Times;
}

/** Where tasks run: in this thread, in a pool of threads, or on a queue's workers. */
export interface Executor {
  /** How many tasks it takes at once. */
  readonly capacity: number;
  process(task: Task): Promise<TaskResult>;
  close(): Promise<void>;
}
