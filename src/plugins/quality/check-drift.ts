import { attach, defineStage, Rejection } from '../../core/api.js';
import { energyIndexer, fitLine, peak, trapezoids } from '../../signal/index.js';
import { rounded, seconds } from './wording.js';

export const checkDrift = defineStage({
  name: 'check-drift',
  version: '1',
  summary: 'Checks that the displacement has come to rest, at any level, by the end of the record.',
  measures: ['drift_cm'],
  screens: true,
  doubts: { drift: 'doubtful' },
  labels: { quality: ['suspect'], check_drift: ['failed'] },
  options: {
    type: 'object',
    properties: {
      window: {
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 1,
        default: 0.25,
        description: 'The last part of the record that is judged, as a fraction; less if shaking reaches into it.',
      },
      max_drift: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 0.2,
        description: 'The most that the displacement may drift in that part, as a fraction of its peak.',
      },
      reject: { type: 'boolean', default: false, description: 'Reject a component that drifts, and not only warn.' },
    },
  },
  create: () => ({
    component(component, { options }) {
      const { acc, dt_s } = component;
      const dis = component.dis ?? trapezoids(component.vel ?? trapezoids(acc, dt_s), dt_s);
      const first = Math.max(Math.floor((1 - options.window) * acc.length), energyIndexer(acc)(0.95));
      const tail = dis.subarray(Math.min(first, acc.length - 2));
      const { intercept, slope } = fitLine(tail);
      const drift_cm = slope * (tail.length - 1);
      const measured = attach(component, { measures: { drift_cm: [drift_cm, 'cm'] } });
      const share = Math.abs(drift_cm) / peak(dis);
      // Late surface waves tilt the line too, but swing about it as much as they do.
      const swing_cm = peak(tail.map((value, i) => value - intercept - slope * i));
      if (!(share > options.max_drift && Math.abs(drift_cm) > 2 * swing_cm)) return measured;
      const reason = `drift: the displacement moves ${rounded(drift_cm)} cm in the last ${seconds((tail.length - 1) * dt_s)}, ${Math.round(100 * share)}% of its peak`;
      if (options.reject) throw new Rejection(reason);
      return attach(measured, { labels: { quality: 'suspect', check_drift: 'failed' }, warn: { drift: reason } });
    },
  }),
});
