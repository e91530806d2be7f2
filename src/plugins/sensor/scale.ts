import { defineStage } from '../../core/api.js';
import { CARRIED, carry } from './carry.js';

export const scale = defineStage({
  name: 'scale',
  version: '1',
  summary: 'Multiplies the motion, with any permanent displacement, to mend a wrong gain or polarity.',
  keeps: CARRIED,
  options: {
    type: 'object',
    properties: {
      factor: { type: 'number', default: 1, description: 'What to multiply by. A negative one reverses the polarity.' },
    },
  },
  check: ({ factor }) => (factor === 0 ? 'factor must not be 0' : undefined),
  create: () => ({
    component(source, { options: { factor } }) {
      if (factor === 1) return source;
      const times = (samples: Float64Array) => samples.map((value) => factor * value);
      const { acc, vel, dis } = source;
      return carry({ ...source, acc: times(acc), vel: vel && times(vel), dis: dis && times(dis) }, [
        { source, weight: factor },
      ]);
    },
  }),
});
