import { defineStage, Rejection } from '../../core/api.js';
import * as signal from '../../signal/index.js';
import { firstArrival } from '../../toolkit/index.js';
import { fitPolynomial } from './polynomial.js';
import { sampleAt } from './velocity-baseline.js';

const { fitLine, mean, minus } = signal;

export const removeMean = defineStage({
  name: 'remove-mean',
  version: '1',
  summary: 'Subtracts the mean of the acceleration.',
  create: () => ({
    component(component, { note }) {
      const mean_cm_s2 = mean(component.acc);
      note({ mean_cm_s2 });
      return { ...component, acc: minus(component.acc, mean_cm_s2) };
    },
  }),
});

export const removePreEventMean = defineStage({
  name: 'remove-pre-event-mean',
  version: '1',
  summary: 'Subtracts the mean of the acceleration before the first arrival.',
  options: {
    type: 'object',
    properties: {
      pre_event_s: {
        type: 'number',
        exclusiveMinimum: 0,
        description:
          'The end of the pre-event part, in s from the start of the cut. Unset, it is 90% of the time to the first arrival.',
      },
    },
  },
  create: () => ({
    component(component, { options: { pre_event_s }, note }) {
      // A picker finds an emergent arrival late.
      const count =
        pre_event_s === undefined
          ? Math.floor(0.9 * (firstArrival(component) ?? 0))
          : sampleAt(component, pre_event_s, 'pre_event_s') + 1;
      if (count === 0) throw new Rejection('there is no noise window before the first arrival; give pre_event_s');
      const mean_cm_s2 = mean(component.acc.subarray(0, count));
      note({ mean_cm_s2, samples: count });
      return { ...component, acc: minus(component.acc, mean_cm_s2) };
    },
  }),
});

export const removeLine = defineStage({
  name: 'remove-line',
  version: '1',
  summary: 'Subtracts the least-squares line from the acceleration.',
  create: () => ({
    component(component, { note }) {
      const { intercept, slope } = fitLine(component.acc);
      note({ intercept_cm_s2: intercept, slope_cm_s3: slope / component.dt_s });
      return { ...component, acc: signal.removeLine(component.acc) };
    },
  }),
});

export const removePolynomial = defineStage({
  name: 'remove-polynomial',
  version: '1',
  summary: 'Subtracts the least-squares polynomial from the acceleration.',
  options: {
    type: 'object',
    properties: { degree: { type: 'integer', minimum: 0, maximum: 20, default: 2, description: 'Its highest power.' } },
  },
  create: () => ({
    component(component, { options: { degree } }) {
      const { acc } = component;
      if (acc.length <= degree + 1) throw new Rejection(`${acc.length} samples are too few for degree ${degree}`);
      const { values } = fitPolynomial(acc, degree);
      return { ...component, acc: acc.map((sample, i) => sample - values[i]) };
    },
  }),
});
