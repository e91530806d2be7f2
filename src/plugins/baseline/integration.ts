import { defineStage } from '../../core/api.js';
import { integrateInFrequency, runningSum, trapezoids } from '../../signal/index.js';
import { finished } from '../../toolkit/index.js';

const RULES = { trapezoids, 'running-sum': runningSum, frequency: integrateInFrequency };

export const integrate = defineStage({
  name: 'integrate',
  version: '1',
  summary: 'Integrates from rest to velocity and displacement, and corrects nothing.',
  options: {
    type: 'object',
    properties: {
      rule: {
        enum: ['trapezoids', 'running-sum', 'frequency'],
        default: 'trapezoids',
        description: "running-sum is ESM's rule. frequency divides the spectrum by iω.",
      },
    },
  },
  create: () => ({
    component(component, { options: { rule } }) {
      const vel = RULES[rule](component.acc, component.dt_s);
      return { ...component, vel, dis: RULES[rule](vel, component.dt_s) };
    },
  }),
});

export const compatibleFinish = defineStage({
  name: 'compatible-finish',
  version: '1',
  summary: 'Integrates, detrends, tapers and differentiates, so that the acceleration integrates without drift.',
  doubts: { 'finish-change': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      fraction: {
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 0.5,
        default: 0.05,
        description:
          'The fraction of the record tapered at each end. Where there are pads, the tapers stay inside them.',
      },
      detrend: {
        enum: ['both', 'displacement'],
        default: 'both',
        description:
          'ESM detrends and tapers both velocity and displacement; the 2011 paper detrends only the displacement.',
      },
    },
  },
  create: () => ({
    component: (component, { options }) => finished(component, options.fraction, options.detrend === 'both'),
  }),
});
