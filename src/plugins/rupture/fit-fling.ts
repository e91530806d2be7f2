import { attach, defineStage, type Curve } from '../../core/api.js';
import { energyIndexer } from '../../signal/index.js';
import { SMALL_OFFSET_OPTION, withMotion } from '../../toolkit/index.js';
import { fitFlingPulse, flingDisplacement, type FlingPulse } from './fling-pulse.js';

const CURVE_POINTS = 33;
/** The ground cannot have made much of its offset before this share of the shaking's energy has come. */
const FIRST_ENERGY = 0.001;
const MOST_BEFORE_SHAKING = 0.2;

export const fitFling = defineStage({
  name: 'fit-fling',
  version: '1',
  summary: "The fling's onset and period, by fitting the sine pulse of Kamai et al. (2014) to the displacement.",
  requires: ['pd_cm'],
  measures: ['fling_cm', 'tf_s', 'fling_onset_s', 'fling_misfit'],
  describes: true,
  labels: { fling_fit: ['good', 'poor'] },
  options: {
    type: 'object',
    properties: {
      small: SMALL_OFFSET_OPTION,
      max_misfit: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 0.5,
        description:
          'A fit is labelled poor if it anywhere misses the record by more than this fraction of the offset.',
      },
    },
  },
  create: () => ({
    component(component, { options, note }) {
      const pd_cm = component.measures.pd_cm?.value;
      if (pd_cm === undefined) return component;
      const isSmall = Math.abs(pd_cm) <= options.small;
      const fit = isSmall ? undefined : fitFlingPulse(withMotion(component).dis, component.dt_s, pd_cm);
      if (!fit) {
        note({ left_out: isSmall ? 'the offset is small' : 'the displacement does not rise to the offset' });
        return component;
      }
      const shaking_s = energyIndexer(component.acc)(FIRST_ENERGY) * component.dt_s;
      const isDrift = flingDisplacement(fit, shaking_s) / pd_cm > MOST_BEFORE_SHAKING;
      if (isDrift) note({ poor: 'the displacement builds up before the shaking, as a drift does' });
      const fling = curveOf(fit, (component.acc.length - 1) * component.dt_s);
      return attach(
        { ...component, curves: { ...component.curves, fling } },
        {
          measures: {
            fling_cm: [pd_cm, 'cm'],
            tf_s: [fit.period_s, 's'],
            fling_onset_s: [fit.onset_s, 's'],
            fling_misfit: [fit.misfit, ''],
          },
          labels: { fling_fit: fit.misfit <= options.max_misfit && !isDrift ? 'good' : 'poor' },
        },
      );
    },
  }),
});

function curveOf(pulse: FlingPulse, end_s: number): Curve {
  const ramp = Array.from(
    { length: CURVE_POINTS },
    (_, i) => pulse.onset_s + (i * pulse.period_s) / (CURVE_POINTS - 1),
  );
  const times_s = Float64Array.from([0, ...ramp, end_s]);
  return { role: 'reference', times_s, values: times_s.map((time_s) => flingDisplacement(pulse, time_s)) };
}
