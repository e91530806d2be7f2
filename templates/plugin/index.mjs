import { attach, defineStage } from 'groundline';

export default defineStage({
  name: 'NAME',
  // Change the version whenever the results change.
  version: '1',
  summary: 'Multiplies the acceleration by a factor.',
  // The measures that it sets. With `requires`, those that it needs, so that a wrong order of steps is caught.
  measures: ['gain'],
  options: {
    type: 'object',
    properties: {
      factor: { type: 'number', exclusiveMinimum: 0, default: 1, description: 'The gain, without unit.' },
    },
  },
  create: () => ({
    // Called for each component. Its acc is a Float64Array in cm/s², sampled every dt_s seconds.
    component(component, { options, note }) {
      note({ samples: component.acc.length }); // enters the audit trail
      const acc = component.acc.map((sample) => sample * options.factor);
      return attach({ ...component, acc }, { measures: { gain: [options.factor, ''] } }); // a column of components.csv
    },
  }),
});
