// The engine as a plugin sees it. Built-ins import nothing else of the core, and `groundline` exports all of this.

export { Rejection } from './errors.js';
export { fromJson, toJson, type Json } from './json.js';
export { MAX_SAMPLES } from './limits.js';
export { attach, horizontals, isVertical, warningCodes, type Attachment } from './model/components.js';
export type { Earthquake, RuptureSegment } from './model/earthquake.js';
export type {
  Branch,
  Component,
  Curve,
  Dropped,
  Findings,
  Grade,
  History,
  Measure,
  Recording,
  Spectrum,
} from './model/recording.js';
export type * from './model/station.js';
export { GRADES, worstGrade } from './model/grade.js';
export type { Publisher } from './model/publisher.js';
export type { EventContext, EventFinding, EventMember, EventStage, EventTrail } from './plugins/event-stage.js';
export type * from './plugins/source.js';
export { addSeconds, formatTime, parseTime, utcToNs } from './model/time.js';
export { G_CM_S2, parseUnit, type Quantity } from './model/units.js';
export type { ModuleRecord, PipelineDefinition } from './pipeline/definition.js';
export {
  defineEventStage,
  defineReader,
  defineService,
  defineSource,
  defineStage,
  defineWriter,
  type EarlierStage,
  type EventStagePlugin,
  type Plugin,
  type ReaderPlugin,
  type ServicePlugin,
  type SourcePlugin,
  type StagePlugin,
  type WriterPlugin,
} from './plugins/plugin.js';
export type { OptionFile, Options } from './plugins/option-types.js';
export type { Contents, InputFile, Reader, Trace } from './plugins/reader.js';
export type { Clock, EventCatalog, EventQuery, Log, Services, StationCatalog, Store } from './plugins/services.js';
export type { ComponentContext, Declared, RecordingContext, Stage } from './plugins/stage.js';
export type { Batch, Writer } from './plugins/writer.js';
export { readYaml } from './text/yaml.js';
export type { Outcome } from './trail/outcome.js';
export { inForce, type Override } from './trail/override.js';
export type { Trail, TrailStep } from './trail/trail.js';
export { VERSION } from './version.js';
