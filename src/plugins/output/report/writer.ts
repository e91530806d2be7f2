import { defineWriter, type Writer } from '../../../core/api.js';
import { LACKS_FILE, NOTES_FILE, ROWS_FILE, STUDY_FILE, recordingFile, type Lacks } from './data.js';
import { eventNoteOf } from './doubts.js';
import { rowWithNotes } from './event-notes.js';
import { Tally } from './overview.js';
import { dataScript, jsonArray } from './pack.js';
import { pageOf } from './page.js';
import { summaryOf, type Summary } from './summary.js';
import { viewOf } from './view.js';

export const report = defineWriter({
  name: 'report',
  version: '2',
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
          'Outside the strong shaking, which is kept whole, an acceleration is thinned as if to this many points; a velocity to half, a displacement to a quarter. Thinning keeps the peaks.',
      },
    },
  },
  create: (_, { points }): Writer<Summary> => ({
    write: (outcome, store) =>
      store.write(recordingFile(outcome.input.id), dataScript([JSON.stringify(viewOf(outcome, points))])),
    summarize: summaryOf,
    async finish(batch, store) {
      const tally = new Tally();
      const notesOf = ({ row }: Summary) => (batch.findings?.(row.id) ?? []).map(eventNoteOf);
      const counted = (summary: Summary) => {
        const notes = notesOf(summary);
        const row = rowWithNotes(summary.row, notes);
        tally.add({ ...summary, row });
        tally.hasNotes ||= notes.length > 0;
        return row;
      };
      await store.write(ROWS_FILE, dataScript(jsonArray(batch.summaries(), counted)));
      if (tally.hasStudy) await store.write(STUDY_FILE, dataScript(jsonArray(batch.summaries(), ({ study }) => study)));
      const noted = (summary: Summary) => [summary.row.id, notesOf(summary)];
      if (tally.hasNotes) await store.write(NOTES_FILE, dataScript(jsonArray(batch.summaries(), noted)));
      const { skipped: unused = [] } = batch;
      const lacks: Lacks = { unused, incomplete: tally.incomplete };
      if (unused.length + lacks.incomplete.length > 0)
        await store.write(LACKS_FILE, dataScript([JSON.stringify(lacks)]));
      const bundle = await import('./bundle.generated.js');
      await store.write(
        'report.html',
        pageOf(
          `${batch.pipeline.name}: groundline report`,
          bundle,
          tally.overview(batch, unused.length),
          "'self' file:",
        ),
      );
    },
  }),
});
