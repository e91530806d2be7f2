import { attach, defineStage, horizontals, type Component } from '../../core/api.js';
import { energyIndexer, mean } from '../../signal/index.js';

export const lateTrigger = defineStage({
  name: 'late-trigger',
  version: '2',
  earlier: { '1': { defaults: { warn: false } } },
  summary: 'Labels a recording late or normal by D1/D2, its lead-in over its strong phase (Paolucci et al. 2011).',
  measures: ['d1_s', 'd2_s', 'd1_d2'],
  labels: { trigger: ['late', 'normal'] },
  doubts: { 'late-trigger': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      threshold: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 0.05,
        description: 'A recording is late if D1/D2 is below this on either horizontal.',
      },
      warn: { type: 'boolean', default: true, earlier: false, description: 'Warn of a late trigger, and so doubt it.' },
    },
  },
  create: () => ({
    recording(recording, { options, each, note }) {
      const measured = each(recording, withDurations);
      const level = horizontals(measured);
      const judged = level.length > 0 ? level : measured.components;
      const least = Math.min(...judged.map(({ measures }) => measures.d1_d2?.value ?? Infinity));
      const trigger = least < options.threshold ? 'late' : 'normal';
      note({ trigger, judged_by: judged.map(({ channel }) => channel) });
      const stated = measured.components.find(({ labels }) => (labels.header_trigger ?? trigger) !== trigger);
      const warn = {
        'late-trigger':
          options.warn &&
          trigger === 'late' &&
          `late trigger: D1/D2 is ${least.toFixed(3)}, so the start of the shaking is missing`,
        'no-horizontal':
          level.length === 0 && 'there is no horizontal component, so the trigger class is that of the vertical',
        'trigger-disagrees':
          stated &&
          `the header says that the trigger was ${stated.labels.header_trigger}, but D1/D2 (${least.toFixed(3)}) says ${trigger}; an override can set it`,
      };
      return attach(measured, { labels: { trigger }, warn });
    },
  }),
});

/** D1 runs from the first sample to 5% of the Arias intensity, and D2 from there to 95%. */
function withDurations(component: Component): Component {
  const { acc, dt_s } = component;
  const indexAt = energyIndexer(acc, mean(acc));
  const [d1, d2] = [indexAt(0.05), indexAt(0.95) - indexAt(0.05)];
  return attach(component, { measures: { d1_s: [d1 * dt_s, 's'], d2_s: [d2 * dt_s, 's'], d1_d2: [d1 / d2, ''] } });
}
