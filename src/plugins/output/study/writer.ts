import { defineWriter, type Batch, type Log, type PipelineDefinition } from '../../../core/api.js';
import { digestOf, periodsIn, withFindings, withoutBad, type Digest } from './digest.js';
import { filterCost, filterCostGroups } from './filter-cost.js';
import { flingFlatfile } from './fling-flatfile.js';
import { offsetBins, offsetsTable } from './offsets.js';
import { binsOf, checkBins, STUDY_NAME, STUDY_OPTIONS, type StudyOptions } from './options.js';
import { sdCorrelation } from './sd-correlation.js';
import { csv } from './tables.js';

export const study = defineWriter({
  name: STUDY_NAME,
  version: '1',
  summary: 'The tables of a near-source study: the fling flat-file, what filtering costs, offsets and residuals.',
  needs: ['log'],
  options: STUDY_OPTIONS,
  check: checkBins,
  create: ({ log }, own) => ({
    summarize: digestOf,
    async finish({ pipeline, summaries, findings }: Batch<Digest>, store) {
      const options = agreed(own, pipeline, log);
      const { reference, correlate, small } = options;
      const periods_s = periodsIn(summaries());
      const [first] = summaries();
      const names = first?.branches.map(({ name }) => name) ?? [reference];
      if (!names.includes(reference))
        log.warn(
          `study: no branch is named ${reference}, so nothing is compared with it; there are ${names.join(', ')}`,
        );
      const missing = correlate.filter((period_s) => periods_s.length > 0 && !periods_s.includes(period_s));
      if (missing.length > 0) log.warn(`study: the spectra have no SD at ${missing.join(' and ')} s to correlate`);

      function* all() {
        for (const digest of summaries()) yield withFindings(digest, findings?.(String(digest.about.record)) ?? []);
      }
      function* sound() {
        for (const digest of all()) yield withoutBad(digest);
      }
      const graded = first?.branches.some(({ cells }) => cells.grade) ? ['grade', 'doubts'] : [];
      await store.write('fling-flatfile.csv', flingFlatfile(all(), periods_s, graded));
      await store.write('filter-cost.csv', filterCost(sound(), periods_s, options));
      await store.write('offsets.csv', offsetsTable(all(), small, graded));
      // These pool all earthquakes, which no event stage sees together.
      await store.write('filter-cost-groups.csv', csv(...filterCostGroups(sound(), periods_s, options)));
      await store.write('sd-correlation.csv', csv(...sdCorrelation(sound(), correlate, small)));
      await store.write('offset-bins.csv', csv(...offsetBins(sound(), small, binsOf(options))));
    },
  }),
});

/** The options of the pipeline's event stage, where it has one, but for those that the writer was given itself. */
function agreed(own: StudyOptions, { events, write }: PipelineDefinition, log: Log): StudyOptions {
  const [stage, writer] = [events, write].map((uses) => uses?.find(({ use }) => use === STUDY_NAME));
  const options = Object.entries(own).map(([name, value]) => {
    const staged = stage?.options[name] ?? value;
    if (writer?.origins[name] === 'default') return [name, staged];
    if (String(staged) !== String(value))
      log.warn(`study: the writer's ${name} is not the event stage's, so the tables depart from the events' trails`);
    return [name, value];
  });
  return Object.fromEntries(options) as StudyOptions;
}
