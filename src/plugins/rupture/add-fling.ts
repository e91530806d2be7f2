import { attach, defineStage, isVertical, Rejection, type Component, type Recording } from '../../core/api.js';
import { RADIANS } from '../../signal/index.js';
import { withMotion } from '../../toolkit/index.js';
import { along, strikeAt } from './directions.js';
import { flingMotion, type FlingPulse } from './fling-pulse.js';

type Direction = 'each' | 'up' | 'FN' | 'FP' | number;

const PULSE = {
  offset: { type: 'number', description: 'The permanent displacement, in cm, with its sign.' },
  period: { type: 'number', exclusiveMinimum: 0, description: 'Tf, the duration of the pulse, in s.' },
  onset: { type: 'number', exclusiveMinimum: 0, description: "In s from the cut record's first sample." },
  direction: {
    anyOf: [{ enum: ['each', 'up', 'FN', 'FP'] }, { type: 'number', minimum: 0, maximum: 360 }],
    default: 'each',
    description:
      'Where the offset points: up, FN, FP or an azimuth in degrees. With each, every component gets all of it.',
  },
} as const;

const LEAST_SAMPLES = 4;
const LABELS = { sine_pulse: ['added', 'removed'] };

export const addFling = defineStage({
  name: 'add-fling',
  version: '1',
  doubts: { 'double-fling': 'doubtful' },
  summary: 'Adds a fling of a given size and period, as the sine pulse of Kamai et al. (2014).',
  measures: ['pd_cm', 'fling_cm', 'tf_s', 'fling_onset_s'],
  labels: LABELS,
  options: { type: 'object', required: ['offset', 'period', 'onset'], properties: PULSE },
  create: () => ({
    component(component, { options: { offset, period, onset, direction }, recording, note }) {
      const offset_cm = offset * shareOf(direction, component, recording);
      if (offset_cm === 0) return component;
      const pulse = { offset_cm, period_s: period, onset_s: onset };
      note(pulse);
      const holdsOne = component.method === 'B' || component.method === 'F';
      return attach(superpose(component, pulse), {
        measures: { fling_cm: [offset_cm, 'cm'], tf_s: [period, 's'], fling_onset_s: [onset, 's'] },
        labels: { sine_pulse: 'added' },
        warn: { 'double-fling': holdsOne && 'a fling was added to a record that has kept its own' },
      });
    },
  }),
});

export const removeFling = defineStage({
  name: 'remove-fling',
  version: '1',
  summary: 'Takes a sine pulse out: the one given, or else the one that add-fling added or fit-fling found.',
  measures: ['pd_cm'],
  requires: ({ offset }) => (offset === undefined ? ['fling_cm'] : []),
  labels: LABELS,
  options: {
    type: 'object',
    properties: {
      ...PULSE,
      min_period: {
        type: 'number',
        minimum: 0,
        default: 0,
        earlier: 0,
        description:
          'A shorter pulse is stretched to this about its middle, in s, so that taking it out adds no spike.',
      },
    },
  },
  check: ({ offset, period, onset }) =>
    new Set([offset, period, onset].map((value) => value === undefined)).size === 1
      ? undefined
      : 'give all of offset, period and onset, or none of them',
  create: () => ({
    component(component, { options: { offset, period, onset, direction, min_period }, recording, note }) {
      const { fling_cm, tf_s, fling_onset_s } = component.measures;
      const offset_cm = offset === undefined ? fling_cm?.value : offset * shareOf(direction, component, recording);
      if (offset_cm === undefined)
        return attach(component, { warn: { 'no-fling': 'no fling was removed: none was given, added or fitted' } });
      if (offset_cm === 0) return component;
      const pulse = { offset_cm, period_s: period ?? tf_s.value, onset_s: onset ?? fling_onset_s.value };
      if (pulse.period_s < min_period) {
        pulse.onset_s = Math.max(component.dt_s, pulse.onset_s - (min_period - pulse.period_s) / 2);
        pulse.period_s = min_period;
      }
      note(pulse);
      return attach(superpose(component, { ...pulse, offset_cm: -offset_cm }), { labels: { sine_pulse: 'removed' } });
    },
  }),
});

function shareOf(direction: Direction, component: Component, recording: Recording): number {
  if (direction === 'each') return 1;
  if (direction === 'up') return isVertical(component) ? (along(component, { up: 1 }) ?? 0) : 0;
  const strike_deg = strikeAt(recording) ?? NaN;
  const angle = (direction === 'FP' ? strike_deg : direction === 'FN' ? strike_deg + 90 : direction) * RADIANS;
  if (Number.isNaN(angle))
    throw new Rejection(`the direction ${direction} needs the rupture (--event); or give an azimuth instead`);
  const share = along(component, { east: Math.sin(angle), north: Math.cos(angle), up: 0 });
  if (share === undefined) throw new Rejection("the component's azimuth is not known; use the direction each");
  return Math.abs(share) < 1e-9 ? 0 : share;
}

/** Drops what was known of the old offset and its fit, which no longer describes the record. */
function superpose(component: Component, pulse: FlingPulse): Component {
  const { acc, vel, dis, dt_s, measures, labels } = withMotion(component);
  const [until_s, end_s] = [pulse.onset_s + pulse.period_s, (acc.length - 1) * dt_s];
  const tidy = (time_s: number) => Number(time_s.toPrecision(6));
  if (until_s > end_s - dt_s / 2)
    throw new Rejection(`the fling lasts until ${tidy(until_s)} s, but the record ends at ${tidy(end_s)} s`);
  if (tidy(pulse.period_s) < tidy(LEAST_SAMPLES * dt_s))
    throw new Rejection(`a period of ${pulse.period_s} s is under ${LEAST_SAMPLES} samples of ${dt_s} s`);
  const fling = flingMotion(pulse, acc.length, dt_s);
  const current = <T>(findings: Readonly<Record<string, T>>) =>
    Object.fromEntries(Object.entries(findings).filter(([name]) => !/^(fling_|tf_s$|pd_(low|high)_cm$)/.test(name)));
  const changed = {
    ...component,
    acc: acc.map((value, i) => value + fling.acc[i]),
    vel: vel.map((value, i) => value + fling.vel[i]),
    dis: dis.map((value, i) => value + fling.dis[i]),
    measures: current(measures),
    labels: current(labels),
  };
  return attach(changed, { measures: { pd_cm: [(measures.pd_cm?.value ?? 0) + pulse.offset_cm, 'cm'] } });
}
