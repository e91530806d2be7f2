import { formatTime, type Earthquake, type Outcome, type Recording } from '../../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../../signal/index.js';
import { rowsOf } from '../../../toolkit/index.js';
import type { Decision, EventRow, Result, Status, StudyRow, TableRow } from './data.js';
import { doubtsOf } from './doubts.js';
import { studyRowOf } from './study.js';

/** What the report keeps of a recording for the pages about the whole batch. */
export interface Summary {
  readonly row: TableRow;
  readonly components: readonly Result['status'][];
  /** The recorded ones. */
  readonly channels: readonly string[];
  /** It stands for a file that could not be read, not for a recording. */
  readonly isFile: boolean;
  readonly event?: EventRow;
  readonly study?: StudyRow;
  readonly overrides: readonly Decision[];
}

const rounded = (value: number) => Number(value.toPrecision(5));

export function summaryOf(outcome: Outcome): Summary {
  const { station, event, id } = outcome.branches[0].recording;
  const components = rowsOf(outcome).map(({ status }) => status);
  const doubts = doubtsOf(outcome);
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const eventRow = event && eventRowOf(event);
  return {
    row: {
      id,
      status: statusOf(outcome, components, doubts),
      doubts,
      drawn: outcome.input.components.length > 0,
      station: station.name,
      event: eventRow?.id,
      magnitude: event?.magnitude,
      repi_km: site && epicentre && rounded(distanceAndAzimuth(site, epicentre).distance_km),
      site: station.ec8_class,
      values: Object.fromEntries(outcome.branches.map(({ name, recording }) => [name, valuesOf(recording)])),
    },
    components,
    channels: outcome.input.components.map(({ channel }) => channel),
    isFile: outcome.branches[0].dropped.some(({ channel }) => channel === ''),
    event: eventRow,
    study: studyRowOf(outcome, eventRow?.id ?? ''),
    overrides: outcome.trail.overrides,
  };
}

function statusOf({ input, trail }: Outcome, components: readonly string[], doubts: readonly string[]): Status {
  const isJudged = (channel: string) =>
    trail.overrides.some((override) => override.decision && (override.channel ?? channel) === channel);
  if (components.includes('failed')) return 'failed';
  if (input.components.every(({ channel }) => isJudged(channel))) return 'reviewed';
  if (components.includes('rejected')) return 'rejected';
  return doubts.length > 0 ? 'doubtful' : 'ok';
}

function eventRowOf({ id, name, time_ns, magnitude, magnitude_type, depth_km, mechanism }: Earthquake): EventRow {
  const time = time_ns === undefined ? undefined : formatTime(time_ns);
  return { id: id ?? name ?? time ?? 'unnamed', name, time, magnitude, magnitude_type, depth_km, mechanism };
}

function valuesOf(recording: Recording): Record<string, number | string> {
  const numbers = new Map<string, number>();
  const texts = new Map<string, Set<string>>();
  for (const { measures, labels } of [recording, ...recording.components.filter(({ derived }) => !derived)]) {
    for (const [name, { value }] of Object.entries(measures))
      if (Math.abs(value) >= Math.abs(numbers.get(name) ?? 0)) numbers.set(name, value);
    for (const [name, label] of Object.entries(labels))
      texts.set(name, (texts.get(name) ?? new Set<string>()).add(label));
  }
  return Object.fromEntries([
    ...[...texts].map(([name, labels]) => [name, [...labels].join(', ')] as const),
    ...[...numbers].map(([name, value]) => [name, rounded(value)] as const),
  ]);
}
