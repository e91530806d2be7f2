import {
  attach,
  defineStage,
  G_CM_S2,
  horizontals,
  isVertical,
  type Component,
  type Recording,
} from '../../core/api.js';
import { extentOf } from './sample-faults.js';
import { rounded } from './wording.js';

/** The largest acceleration on record is about 4 g, and the quietest accelerometers resolve about this much. */
const POSSIBLE_CM_S2 = { most: 5 * G_CM_S2, least: 2e-4 };
/** Factors from the expected PGA. Sites and sources scatter by less than the first; g read as cm/s² is 981. */
const UNEXPECTED = { doubtful: 20, bad: 200 };
/** The most that one horizontal may exceed the other, and that the vertical may lie under and over them. */
const BALANCE = { horizontals: 4.5, under: 12, over: 7, broken: 20 };
/** A horizontal's usual peak over the vertical's. */
const USUAL_H_V = 1.7;
/** The mean may be this share of the peak. */
const ZERO_LEVEL = 0.05;

export const checkAmplitude = defineStage({
  name: 'check-amplitude',
  version: '1',
  summary:
    "Doubts an acceleration that no ground has, or that does not fit its earthquake or the sensor's other channels.",
  consults: ['expected_pga_cm_s2'],
  measures: ['pga_over_expected'],
  doubts: {
    'impossible-amplitude': 'bad',
    'unexpected-amplitude': 'doubtful',
    'broken-channel': 'bad',
    'unbalanced-channel': 'doubtful',
    'zero-level': 'doubtful',
  },
  options: {
    type: 'object',
    properties: {
      zero_level: {
        type: 'boolean',
        default: false,
        description: 'Also doubt a record whose mean is over 5% of its peak. For chains that remove no baseline.',
      },
    },
  },
  create: () => ({
    recording(recording, { each }) {
      const extents = new Map(recording.components.map((one) => [one, extentOf(one.acc)]));
      const peakOf = (one: Component) => {
        const { low, high, mean } = extents.get(one)!;
        return Math.max(high - mean, mean - low);
      };
      const expected = recording.measures.expected_pga_cm_s2?.value ?? NaN;
      return each(recording, (component, { options }) => {
        const [peak, { mean }] = [peakOf(component), extents.get(component)!];
        const ratio = ((isVertical(component) ? USUAL_H_V : 1) * peak) / expected;
        const factor = Math.max(ratio, 1 / ratio);
        const unexpected = `its peak, ${rounded(peak)} cm/s², is ${Math.round(factor)} times ${ratio > 1 ? 'more' : 'less'} than this magnitude and distance suggest; check the unit, the gain and the event`;
        const isImpossible = peak > POSSIBLE_CM_S2.most || (peak < POSSIBLE_CM_S2.least && isAccelerometer(component));
        const odd = imbalance(component, recording, peakOf);
        return attach(component, {
          measures: { pga_over_expected: [ratio, ''] },
          warn: {
            'impossible-amplitude': isImpossible
              ? `its peak, ${rounded(peak)} cm/s², cannot be an accelerometer's record of an earthquake; check the unit and the gain`
              : factor > UNEXPECTED.bad && unexpected,
            'unexpected-amplitude':
              !isImpossible && factor > UNEXPECTED.doubtful && factor <= UNEXPECTED.bad && unexpected,
            [odd && odd.factor > BALANCE.broken ? 'broken-channel' : 'unbalanced-channel']: odd?.text,
            'zero-level':
              options.zero_level &&
              Math.abs(mean) > ZERO_LEVEL * peak &&
              `its mean is ${rounded(mean)} cm/s², and its peak about that is ${rounded(peak)}; every measure includes the mean, so remove it first`,
          },
        });
      });
    },
  }),
});

const isAccelerometer = ({ labels, channel }: Component) =>
  labels.sensor === 'accelerometer' || (labels.sensor === undefined && /^[A-Z][NLG].$/.test(channel));

/** How far a component lies from its partners, if it is the odd one out. */
function imbalance(own: Component, recording: Recording, peakOf: (one: Component) => number) {
  const level = horizontals(recording);
  const described = (ratio: number, others: string) => {
    const factor = Math.max(ratio, 1 / ratio);
    return {
      factor,
      text: `its peak is ${Math.round(factor)} times ${ratio > 1 ? 'stronger' : 'weaker'} than ${others}; check its gain`,
    };
  };
  if (isVertical(own)) {
    const ratios = level.map((one) => peakOf(own) / peakOf(one));
    const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
    if (level.length < 2) return undefined;
    return least > BALANCE.over || most < 1 / BALANCE.under
      ? described(least > 1 ? least : most, "the horizontals'")
      : undefined;
  }
  const partner = level.length === 2 && level.includes(own) ? level.find((one) => one !== own) : undefined;
  const ratio = partner ? peakOf(own) / peakOf(partner) : 1;
  if (!partner || Math.max(ratio, 1 / ratio) <= BALANCE.horizontals) return undefined;
  // The vertical tells which of the two is wrong. Without it, the weaker is blamed.
  const vertical = recording.components.find(isVertical);
  const misfit = (one: Component) =>
    vertical ? Math.abs(Math.log(peakOf(one) / peakOf(vertical) / USUAL_H_V)) : -peakOf(one);
  return misfit(own) > misfit(partner) ? described(ratio, `${partner.channel}'s`) : undefined;
}
