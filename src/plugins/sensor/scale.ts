import { defineStage } from '../../core/api.js';
import { CARRIED, carry } from './carry.js';

export const scale = defineStage({
  name: 'scale',
  version: '1',
  summary:
    'Multiplies the motion, with any permanent displacement, to mend a gain or a polarity, or to match a target.',
  keeps: CARRIED,
  options: {
    type: 'object',
    properties: {
      factor: { type: 'number', default: 1, description: 'What to multiply by. A negative one reverses the polarity.' },
      factors: {
        type: 'object',
        additionalProperties: { type: 'number', exclusiveMinimum: 0 },
        description: 'By id: the factors of single recordings, in place of factor.',
      },
    },
  },
  check: ({ factor }) => (factor === 0 ? 'factor must not be 0' : undefined),
  create: () => ({
    component(source, { options, recording, note }) {
      const listed = Object.entries(options.factors ?? {}).find(([id]) => id === recording.id);
      const factor = Number(listed?.[1] ?? options.factor);
      if (listed) note({ factor });
      if (factor === 1) return source;
      const times = (samples: Float64Array) => samples.map((value) => factor * value);
      const { acc, vel, dis } = source;
      return carry({ ...source, acc: times(acc), vel: vel && times(vel), dis: dis && times(dis) }, [
        { source, weight: factor },
      ]);
    },
  }),
});
