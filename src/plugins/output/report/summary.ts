import { formatTime, type Earthquake, type Outcome, type Override, type Recording } from '../../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../../signal/index.js';
import { rowsOf } from '../../../toolkit/index.js';
import { clockedMeasures } from '../charts/clock.js';
import { verdictOf } from '../decisions.js';
import type { EventRow, Result, Status, StudyRow, TableRow } from './data.js';
import { judgementOf } from './doubts.js';
import { placeOf, studyRowOf } from './study.js';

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
  readonly overrides: readonly Override[];
}

const rounded = (value: number) => Number(value.toPrecision(5));

export function summaryOf(outcome: Outcome): Summary {
  const { station, event, id } = outcome.branches[0].recording;
  const components = rowsOf(outcome).map(({ status }) => status);
  const channels = outcome.input.components.map(({ channel }) => channel);
  const { grade, codes, doubts } = judgementOf(outcome);
  const verdict = verdictOf(outcome.trail.overrides, channels);
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const eventRow = event && eventRowOf(event);
  return {
    row: {
      id,
      status: statusOf(components, { grade, doubts, verdict }),
      grade,
      codes,
      verdict,
      doubts,
      drawn: outcome.input.components.length > 0,
      station: station.name,
      code: station.code,
      place: site && placeOf(site),
      event: eventRow?.id,
      magnitude: event?.magnitude,
      repi_km: site && epicentre && rounded(distanceAndAzimuth(site, epicentre).distance_km),
      site: station.ec8_class,
      values: Object.fromEntries(
        outcome.branches.map(({ name, recording }) => [name, valuesOf(recording, outcome.input)]),
      ),
    },
    components,
    channels,
    // A recording's channel may lack a code too, but its station never does.
    isFile: station.code === '' && outcome.branches[0].dropped.some(({ channel }) => channel === ''),
    event: eventRow,
    study: studyRowOf(outcome, eventRow?.id ?? ''),
    overrides: outcome.trail.overrides,
  };
}

function statusOf(
  components: readonly string[],
  { grade, doubts, verdict }: Pick<TableRow, 'grade' | 'doubts' | 'verdict'>,
): Status {
  if (components.includes('failed')) return 'failed';
  if (verdict && verdict !== 'partly judged') return 'reviewed';
  if (components.includes('rejected')) return 'rejected';
  return !grade && doubts.length > 0 ? 'doubtful' : 'ok';
}

function eventRowOf(event: Earthquake): EventRow {
  const { id, name, time_ns, magnitude, magnitude_type, depth_km, mechanism } = event;
  const [time, epicentre] = [time_ns === undefined ? undefined : formatTime(time_ns), pointOf(event)];
  const place = epicentre && placeOf(epicentre);
  return { id: id ?? name ?? time ?? 'unnamed', name, time, magnitude, magnitude_type, depth_km, mechanism, place };
}

function valuesOf(recording: Recording, input: Recording): Record<string, number | string> {
  const numbers = new Map<string, number>();
  const texts = new Map<string, Set<string>>();
  const whole = Object.fromEntries(Object.entries(recording.measures).map(([name, { value }]) => [name, value]));
  const parts = recording.components.filter(({ derived }) => !derived);
  for (const [measures, labels] of [
    [whole, recording.labels] as const,
    ...parts.map((part) => [clockedMeasures(input, part), part.labels] as const),
  ]) {
    for (const [name, value] of Object.entries(measures))
      if (Math.abs(value) >= Math.abs(numbers.get(name) ?? 0)) numbers.set(name, value);
    for (const [name, label] of Object.entries(labels))
      texts.set(name, (texts.get(name) ?? new Set<string>()).add(label));
  }
  return Object.fromEntries([
    ...[...texts].map(([name, labels]) => [name, [...labels].join(', ')] as const),
    ...[...numbers].map(([name, value]) => [name, rounded(value)] as const),
  ]);
}
