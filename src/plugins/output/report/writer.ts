import { defineWriter, type Writer } from '../../../core/api.js';
import { ROWS_FILE, STUDY_FILE, recordingFile } from './data.js';
import { Tally } from './overview.js';
import { dataScript, jsonArray } from './pack.js';
import { pageOf } from './page.js';
import { summaryOf, type Summary } from './summary.js';
import { viewOf } from './view.js';

export const report = defineWriter({
  name: 'report',
  version: '1',
  summary: 'report.html: the batch, and the traces, spectra and audit trail of each recording. It opens from disk.',
  illustrates: true,
  options: {
    type: 'object',
    properties: {
      points: {
        type: 'integer',
        minimum: 400,
        maximum: 1_000_000,
        default: 4000,
        description:
          'Points kept of each acceleration; half as many of a velocity, a quarter of a displacement. Thinning keeps the peaks.',
      },
    },
  },
  create: (_, { points }): Writer<Summary> => ({
    write: (outcome, store) =>
      store.write(recordingFile(outcome.input.id), dataScript([JSON.stringify(viewOf(outcome, points))])),
    summarize: summaryOf,
    async finish(batch, store) {
      const tally = new Tally();
      const counted = (summary: Summary) => (tally.add(summary), summary.row);
      await store.write(ROWS_FILE, dataScript(jsonArray(batch.summaries(), counted)));
      if (tally.hasStudy) await store.write(STUDY_FILE, dataScript(jsonArray(batch.summaries(), ({ study }) => study)));
      const bundle = await import('./bundle.generated.js');
      await store.write(
        'report.html',
        pageOf(`${batch.pipeline.name}: groundline report`, bundle, tally.overview(batch), "'self' file:"),
      );
    },
  }),
});
