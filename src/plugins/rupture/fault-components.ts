import { attach, defineStage, type Component } from '../../core/api.js';
import { OFFSET_LABELS, offsetLabel, rotatablePair, withMotion, type Moving } from '../../toolkit/index.js';
import { strikeAt, weightsFor } from './directions.js';

const TURNS_DEG = { FN: 90, FP: 0 };
/** A mix of two components has these only where both agree on them. */
const SHARED_MEASURES = ['highpass_hz', 'lowpass_hz', 'filter_order'];

export const faultComponents = defineStage({
  name: 'fault-components',
  version: '1',
  summary: 'Adds fault-parallel motion (FP, along the strike) and fault-normal motion (FN, towards the dip).',
  measures: ['pd_cm', 'pd_low_cm', 'pd_high_cm', ...SHARED_MEASURES, 'usable_*_period_s'],
  consults: ['pd_cm'],
  labels: { offset: OFFSET_LABELS },
  describes: true,
  linear: ['pd_*'],
  options: {
    type: 'object',
    properties: {
      strike: {
        type: 'number',
        minimum: 0,
        maximum: 360,
        description: "In degrees from north. Default: that of the rupture's nearest segment.",
      },
    },
  },
  create: () => ({
    recording(recording, { options, note }) {
      const strike_deg = options.strike ?? strikeAt(recording);
      if (strike_deg === undefined) {
        note({ left_out: 'the strike is not known' });
        return recording;
      }
      const { pair } = rotatablePair(recording, withMotion);
      const derived = Object.entries(TURNS_DEG).flatMap(([channel, turn_deg]) => {
        const azimuth_deg = (strike_deg + turn_deg) % 360;
        const weights = pair && weightsFor(...pair, azimuth_deg);
        return weights ? [{ ...mix(pair, weights), channel, azimuth_deg }] : [];
      });
      if (derived.length === 0)
        return attach(recording, {
          warn: {
            'no-fault-components':
              'no FN and FP: they need two perpendicular horizontals of known azimuth that cover the same time',
          },
        });
      note({ strike_deg });
      const others = recording.components.filter(({ channel }) => !Object.hasOwn(TURNS_DEG, channel));
      return { ...recording, components: [...others, ...derived] };
    },
  }),
});

function mix([first, second]: readonly [Moving, Moving], [a, b]: readonly [number, number]): Component {
  const sum = (x: Float64Array, y: Float64Array) => {
    const mixed = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) mixed[i] = a * x[i] + b * y[i];
    return mixed;
  };
  const mixed: Component = {
    ...first,
    acc: sum(first.acc, second.acc),
    vel: sum(first.vel, second.vel),
    dis: sum(first.dis, second.dis),
    dip_deg: 0,
    derived: true,
    manual: first.manual || second.manual,
    header: {},
    curves: undefined,
    spectra: {},
    labels: Object.fromEntries(Object.entries(first.labels).filter(([name, label]) => second.labels[name] === label)),
    measures: {},
    warnings: [first, second].flatMap(({ channel, warnings }) => warnings.map((text) => `${channel}: ${text}`)),
  };
  const shared = Object.entries(first.measures)
    .filter(([name, { value }]) => SHARED_MEASURES.includes(name) && second.measures[name]?.value === value)
    .map(([name, { value, unit }]) => [name, [value, unit]] as const);
  const pd_cm = a * first.measures.pd_cm?.value + b * second.measures.pd_cm?.value;
  // The two errors are correlated, by an error of azimuth if by nothing else, so the ends are added at their worst.
  const ends = [endsOf(first, a), endsOf(second, b)];
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...ends[0]) + pick(...ends[1]));
  const isJudged = first.labels.offset !== undefined || second.labels.offset !== undefined;
  const limits = (name: string) => [first, second].map(({ measures }) => measures[name]?.value ?? NaN);
  return attach(mixed, {
    measures: {
      usable_min_period_s: [Math.max(...limits('usable_min_period_s')), 's'],
      usable_max_period_s: [Math.min(...limits('usable_max_period_s')), 's'],
      ...Object.fromEntries(shared),
      pd_cm: [pd_cm, 'cm'],
      pd_low_cm: [low, 'cm'],
      pd_high_cm: [high, 'cm'],
    },
    labels:
      isJudged && Number.isNaN(pd_cm)
        ? { offset: 'unavailable' }
        : Number.isNaN(low)
          ? {}
          : { offset: offsetLabel(low, high) },
  });
}

const endsOf = ({ measures }: Component, weight: number) =>
  [measures.pd_low_cm, measures.pd_high_cm].map((end) => weight * end?.value);
