import { defineStage } from '../../core/api.js';
import { padded, unpadded } from '../../toolkit/index.js';

export const pad = defineStage({
  name: 'pad',
  version: '1',
  summary: 'Adds zeros at the ends, and moves the start time back to match.',
  options: {
    type: 'object',
    properties: {
      before_s: { type: 'number', minimum: 0, default: 30, description: 'Zeros before the record, in s.' },
      after_s: { type: 'number', minimum: 0, default: 30, description: 'Zeros after the record, in s.' },
    },
  },
  create: () => ({
    component: (component, { options: { before_s, after_s } }) =>
      padded(component, Math.round(before_s / component.dt_s), Math.round(after_s / component.dt_s)),
  }),
});

export const unpad = defineStage({
  name: 'unpad',
  version: '1',
  summary: 'Removes the pads that earlier steps added. After a filter, follow it with compatible-finish.',
  create: () => ({ component: (component) => (component.pads ? unpadded(component) : component) }),
});
