import { defineWriter, type Batch } from '../../core/api.js';
import { csvLine } from '../../toolkit/index.js';

interface Summary {
  readonly wasAsked: boolean;
  readonly residuals: readonly { readonly group: string[]; readonly value: number }[];
}

export const intensityMisfit = defineWriter({
  name: 'intensity-misfit',
  version: '1',
  summary: 'intensity-misfit.csv: observed less instrumental intensity for each event, where a table was given.',
  needs: ['log'],
  create: ({ log }, _options, declared) => ({
    summarize: ({ branches, trail }): Summary => ({
      wasAsked: trail.steps.some((step) => declared(step).sets('intensity_residual')),
      residuals: branches.flatMap(({ name, recording: { event, labels, measures } }) => {
        const group = [event?.id ?? '', name, labels.intensity_relation, labels.intensity_scale];
        return measures.intensity_residual ? [{ group, value: measures.intensity_residual.value }] : [];
      }),
    }),
    async finish({ summaries }: Batch<Summary>, store) {
      const all = [...summaries()];
      if (!all.some(({ wasAsked }) => wasAsked)) return;
      const groups = new Map<string, { group: string[]; values: number[] }>();
      for (const { group, value } of all.flatMap(({ residuals }) => residuals)) {
        const key = JSON.stringify(group);
        if (!groups.has(key)) groups.set(key, { group, values: [] });
        groups.get(key)?.values.push(value);
      }
      if (groups.size === 0) log.warn('intensity: no row of the observed table belongs to any of these recordings');
      const lines = [...groups.values()].map(({ group, values }) => {
        const n = values.length;
        const mean = values.reduce((sum, value) => sum + value, 0) / n;
        const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (n - 1));
        const rms = Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / n);
        log.info(
          `observed less instrumental intensity (${group.filter(Boolean).join(', ')}): mean ${mean.toFixed(2)}, RMS ${rms.toFixed(2)}, n = ${n}`,
        );
        return csvLine([...group, n, mean, sd, rms]);
      });
      const header = csvLine(['event_id', 'branch', 'relation', 'scale', 'recordings', 'mean', 'sd', 'rms']);
      await store.write('intensity-misfit.csv', [header, ...lines]);
    },
  }),
});
