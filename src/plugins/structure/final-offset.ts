import { attach, defineStage } from '../../core/api.js';
import { mean } from '../../signal/index.js';
import { withMotion } from '../../toolkit/index.js';

/** A drift that starts with the record, or later, grows by a tenth or more between its last two tenths. */
const MAX_GROWTH = 0.07;
const MAX_SCATTER = 0.25;

export const finalOffset = defineStage({
  name: 'final-offset',
  version: '1',
  describes: true,
  summary: 'The displacement that a record ends with, as it stands. Where that is steady, it is the offset.',
  measures: ['final_displacement_cm', 'pd_cm'],
  create: () => ({
    component(component) {
      const { dis } = withMotion(component);
      const tenth = Math.floor(dis.length / 10);
      if (tenth === 0) return component;
      const tail = dis.subarray(-tenth);
      const [level_cm, before_cm] = [mean(tail), mean(dis.subarray(-2 * tenth, -tenth))];
      const scatter_cm = Math.sqrt(mean(tail.map((value) => (value - level_cm) ** 2)));
      const isSteady =
        Math.abs(level_cm - before_cm) < MAX_GROWTH * Math.abs(level_cm) &&
        scatter_cm < MAX_SCATTER * Math.abs(level_cm);
      const isOffset = isSteady && component.history !== 'unprocessed' && !component.measures.pd_cm;
      return attach(component, {
        measures: { final_displacement_cm: [level_cm, 'cm'], ...(isOffset ? { pd_cm: [level_cm, 'cm'] } : {}) },
      });
    },
  }),
});
