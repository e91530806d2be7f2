import { defineStage, Rejection, type StagePlugin } from '../../core/api.js';
import { energyIndexer, mean } from '../../signal/index.js';
import {
  checkOrder,
  sampleAt,
  timeOption,
  withOffset,
  withoutPolynomial,
  withoutSegments,
} from './velocity-baseline.js';

/** Version 1 left `pd_cm` standing whatever later steps did to the samples. */
const describing = (first: StagePlugin): StagePlugin => ({
  ...first,
  version: '2',
  earlier: { '1': () => first },
  describes: true,
  linear: ['pd_cm'],
});

export const baselineHudson = defineStage({
  name: 'baseline-hudson',
  version: '1',
  summary: 'Subtracts the parabola that leaves the least mean square velocity (Hudson et al. 1969).',
  create: () => ({ component: (component) => withoutPolynomial(component, 3) }),
});

export const baselineGraizer = describing(
  defineStage({
    name: 'baseline-graizer',
    version: '1',
    summary: 'Subtracts a polynomial fitted to the velocity before and after the shaking (Graizer 1979).',
    measures: ['t1_s', 't2_s', 'pd_cm'],
    options: {
      type: 'object',
      properties: {
        degree: { type: 'integer', minimum: 1, maximum: 10, default: 3, description: 'Of the polynomial in velocity.' },
        t1_s: timeOption('The start of the shaking (unset, 0.1% of the energy)'),
        t2_s: timeOption('The end of the shaking (unset, 99% of the energy)'),
      },
    },
    check: checkOrder,
    create: () => ({
      component(component, { options: { degree, t1_s, t2_s }, note }) {
        const indexAt = energyIndexer(component.acc, mean(component.acc));
        const first = t1_s === undefined ? indexAt(0.001) : sampleAt(component, t1_s, 't1_s');
        const last = t2_s === undefined ? indexAt(0.99) : sampleAt(component, t2_s, 't2_s');
        if (last <= first)
          throw new Rejection(`the shaking would start at sample ${first} and end at ${last}; give both t1_s and t2_s`);
        note({ t1_sample: first, t2_sample: last });
        return withOffset(withoutPolynomial(component, degree, [first, last]), first, last);
      },
    }),
  }),
);

export const baselineIwan = describing(
  defineStage({
    name: 'baseline-iwan',
    version: '1',
    summary: 'Subtracts three levels: before, during and after the strong motion (Iwan et al. 1985).',
    measures: ['t1_s', 't2_s', 'pd_cm'],
    options: {
      type: 'object',
      properties: {
        threshold_cm_s2: {
          type: 'number',
          exclusiveMinimum: 0,
          default: 50,
          description: 'The strong motion runs from the first to the last sample this far from the mean, in cm/s².',
        },
      },
    },
    create: () => ({
      component(component, { options: { threshold_cm_s2 }, note }) {
        const level = mean(component.acc);
        const isStrong = (sample: number) => Math.abs(sample - level) > threshold_cm_s2;
        const [first, last] = [component.acc.findIndex(isStrong), component.acc.findLastIndex(isStrong)];
        if (last <= first)
          throw new Rejection(
            `under two samples exceed ${threshold_cm_s2} cm/s²; lower threshold_cm_s2, or use baseline-segments`,
          );
        const { result, levels_cm_s2 } = withoutSegments(component, first, last);
        note({ t1_sample: first, t2_sample: last, levels_cm_s2 });
        return result;
      },
    }),
  }),
);

export const baselineSegments = describing(
  defineStage({
    name: 'baseline-segments',
    version: '1',
    summary: 'Subtracts three joined lines from the velocity, with breaks at given times.',
    measures: ['t1_s', 't2_s', 'pd_cm'],
    options: {
      type: 'object',
      properties: { t1_s: timeOption('The first break'), t2_s: timeOption('The second break') },
    },
    check: checkOrder,
    create: () => ({
      component(component, { options: { t1_s, t2_s }, note }) {
        // Not required by the schema, since the times may come from overrides alone.
        if (t1_s === undefined || t2_s === undefined)
          throw new Rejection('give both t1_s and t2_s, with --set or --overrides');
        const { result, levels_cm_s2 } = withoutSegments(
          component,
          sampleAt(component, t1_s, 't1_s'),
          sampleAt(component, t2_s, 't2_s'),
        );
        note({ levels_cm_s2 });
        return { ...result, manual: true };
      },
    }),
  }),
);
