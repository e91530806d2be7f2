import type { Recording } from '../../core/api.js';
import { chart, figure, leftOf, type Chart, type Mark } from '../../plugins/output/charts/chart.js';
import { earliestOf } from '../../plugins/output/charts/clock.js';
import { captionsOf } from '../../plugins/output/charts/display.js';
import { numbersOf } from '../../plugins/output/charts/numbers.js';
import { svgText } from '../../plugins/output/charts/svg-text.js';
import { csvLine } from '../../toolkit/text.js';

/** A figure before it is drawn: rows of charts under a heading. */
export interface Sheet {
  readonly rows: readonly (readonly Chart[])[];
  readonly heading: readonly string[];
}

const COLUMNS = 3;

/** Of rows with a chart for each channel: those beyond the third go below. */
export function wrapped(rows: Sheet['rows']): Sheet['rows'] {
  return rows[0].flatMap((_, i) => (i % COLUMNS === 0 ? rows.map((row) => row.slice(i, i + COLUMNS)) : []));
}

export const columnWidth = (columns: number): number => Math.max(310, 640 / columns);

export function headingOf(recording: Recording, input = recording): string[] {
  const captions = captionsOf(recording, earliestOf(input)).map(([name, text]) => `${name}: ${text}`);
  return [recording.id, captions.join('. ')].filter(Boolean);
}

/** Charts without a legend of their own share one at the foot. */
export function sheetSvg({ rows, heading }: Sheet): string {
  const left = Math.max(...rows.flat().map(leftOf));
  const legend = rows.flat().flatMap((spec): readonly Mark[] => (spec.legend === false ? spec.marks : []));
  return svgText(
    figure(
      rows.map((row) => row.map((spec) => chart({ ...spec, left }))),
      { heading, legend },
    ),
  );
}

export const sheetCsv = ({ rows }: Sheet): string =>
  numbersOf(rows.flat())
    .map((row) => csvLine(row))
    .join('');
