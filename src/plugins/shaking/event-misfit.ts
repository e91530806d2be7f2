import { defineEventStage, type EventFinding } from '../../core/api.js';
import { misfitsOf, residualsOf } from './misfit.js';

export const eventMisfit = defineEventStage({
  name: 'intensity-misfit',
  version: '1',
  summary: 'The mean, deviation and RMS of observed less instrumental intensity, where a table was given.',
  create: () => ({
    summarize(outcome) {
      const residuals = residualsOf(outcome);
      return residuals.length > 0 ? residuals : undefined;
    },
    judge(members, { earlier, note }) {
      const bad = earlier.filter(({ grade }) => grade === 'bad');
      const isOf = (found: EventFinding, id: string, [, name]: string[]) =>
        found.record === id && (found.branch ?? name) === name;
      const sound = members.flatMap(({ id, summary }) =>
        summary.filter(({ group }) => !bad.some((found) => isOf(found, id, group))),
      );
      note({ intensity_misfits: misfitsOf(sound) });
    },
  }),
});
