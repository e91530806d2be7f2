import { defineWriter, type Batch } from '../../core/api.js';
import { csvLine } from '../../toolkit/index.js';
import { misfitsOf, residualsOf, type Misfit, type Residual } from './misfit.js';

interface Summary {
  /** Missing in what was stored before there were event stages. */
  readonly record?: string;
  readonly wasAsked: boolean;
  readonly residuals: readonly Residual[];
}

export const intensityMisfit = defineWriter({
  name: 'intensity-misfit',
  version: '1',
  summary: 'intensity-misfit.csv: observed less instrumental intensity for each event, where a table was given.',
  needs: ['log'],
  create: ({ log }, _options, declared) => ({
    summarize: (outcome): Summary => ({
      record: outcome.input.id,
      wasAsked: outcome.trail.steps.some((step) => declared(step).sets('intensity_residual')),
      residuals: residualsOf(outcome),
    }),
    async finish({ summaries, events = [] }: Batch<Summary>, store) {
      const all = [...summaries()];
      if (!all.some(({ wasAsked }) => wasAsked)) return;
      const steps = events.flatMap((event) => event.steps).filter(({ decided }) => decided?.intensity_misfits);
      const judged = new Set(steps.flatMap(({ members }) => Object.keys(members)));
      const misfits = [
        ...steps.flatMap(({ decided }) => decided?.intensity_misfits as Misfit[]),
        // Of a pipeline without the event stage, and of recordings without an earthquake.
        ...misfitsOf(all.flatMap(({ record = '', residuals }) => (judged.has(record) ? [] : residuals))),
      ];
      if (misfits.length === 0) log.warn('intensity: no row of the observed table belongs to any of these recordings');
      const lines = misfits.map(({ group, recordings, mean, sd, rms }) => {
        log.info(
          `observed less instrumental intensity (${group.filter(Boolean).join(', ')}): mean ${mean.toFixed(2)}, RMS ${rms.toFixed(2)}, n = ${recordings}`,
        );
        return csvLine([...group, recordings, mean, sd, rms]);
      });
      const header = csvLine(['event_id', 'branch', 'relation', 'scale', 'recordings', 'mean', 'sd', 'rms']);
      await store.write('intensity-misfit.csv', [header, ...lines]);
    },
  }),
});
