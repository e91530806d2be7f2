import { TERMS } from '../../plugins/shaking/equation.js';
import { siteClassOf, type StoredFit } from '../../plugins/shaking/stored-fit.js';
import { csvLine } from '../../toolkit/text.js';
import { droppedInWords, lineOf } from './fit-table.js';
import type { Fitted } from './fitted.js';

const STATISTICS = ['tau', 'phi', 'sigma', 'log_likelihood', 'r_squared', 'aic'] as const;
const COUNTS = ['events', 'rows_used', 'rows_dropped'] as const;
/** Columns that say which record a row is, in our flat-file, ESM's and most others. */
const NAMING = ['record', 'network_code', 'station_code', 'station'];

const figure = (value: number, digits = 5) => String(Number(value.toPrecision(digits)));

function termsIn(results: readonly StoredFit[]): string[] {
  const present = new Set(results.flatMap(({ coefficients }) => Object.keys(coefficients)));
  return [...new Set([...TERMS.filter((term) => present.has(term)), ...present])];
}

export function titleOf({ measure, model }: StoredFit): string {
  return model.definition.combine ? `${measure} (${model.definition.combine})` : measure;
}

/** The models of one measure, side by side. */
export function comparison(results: readonly StoredFit[]): string[][] {
  const line = (name: string, cell: (result: StoredFit) => string | false) => [
    name,
    ...results.map((result) => cell(result) || '-'),
  ];
  const lines = [
    line(titleOf(results[0]), ({ model }) => model.name),
    line('method', ({ method }) => method),
    line('reference_magnitude', ({ model }) => String(model.definition.reference_magnitude)),
    ...termsIn(results).map((term) =>
      line(
        term,
        ({ coefficients, standard_errors: errors }) =>
          term in coefficients && figure(coefficients[term]) + (term in errors ? ` ± ${figure(errors[term], 2)}` : ''),
      ),
    ),
    ...STATISTICS.map((name) => line(name, (result) => result[name] !== null && figure(result[name]))),
    ...COUNTS.map((name) => line(name, (result) => String(result[name] ?? ''))),
  ];
  return lines.filter((cells) => cells.slice(1).some((cell) => cell !== '-'));
}

/** What goes under that table: the dropped rows, and the tests. */
export function remarks(results: readonly StoredFit[]): string[] {
  return results.flatMap(({ model, rows_dropped, dropped, tests }) => [
    ...(rows_dropped > 0 ? [`${model.name} dropped ${droppedInWords(dropped)}`] : []),
    ...tests.map(
      ({ against, test, degrees_of_freedom, statistic, p_value }) =>
        `${model.name} against ${against}: ${test} (${degrees_of_freedom.join(', ')}) = ${figure(statistic, 4)}, p = ${figure(p_value, 2)}`,
    ),
  ]);
}

export function hashes(results: readonly StoredFit[]): string[] {
  const files = [results[0].table, ...results.map(({ model }) => model)];
  return [...new Set(files.map(({ file, sha256 }) => `sha256 ${sha256}  ${file}`))];
}

export function coefficientsCsv(results: readonly StoredFit[]): string {
  const terms = termsIn(results);
  const header = ['model', 'measure', 'reference_magnitude', ...terms.flatMap((term) => [term, `${term}_se`])];
  const lines = results.map((result) => [
    result.model.name,
    result.measure,
    result.model.definition.reference_magnitude,
    ...terms.flatMap((term) => [result.coefficients[term], result.standard_errors[term]]),
    ...[...STATISTICS, ...COUNTS].map((name) => result[name] ?? undefined),
    result.table.sha256,
    result.model.sha256,
  ]);
  return [[...header, ...STATISTICS, ...COUNTS, 'table_sha256', 'model_sha256'], ...lines]
    .map((cells) => csvLine(cells))
    .join('');
}

/** One line for each row of each fit. Residuals are in log10 units. */
export function residualsCsv(fits: readonly Fitted[], has: (column: string) => boolean): Buffer {
  const naming = NAMING.filter(has);
  const values = ['event', 'magnitude', 'distance_km', 'site', 'observed', 'predicted', 'total', 'between', 'within'];
  const blocks = fits.map(({ result, used, fit: { residuals, between } }) =>
    used.map(({ row, event, magnitude, distance_km, site, y }, i) =>
      csvLine([
        ...[result.model.name, result.measure, lineOf(row), ...naming.map((column) => row.text(column))],
        ...[event, magnitude, distance_km, site && siteClassOf(site), 10 ** y, 10 ** (y - residuals[i])],
        ...[residuals[i], between?.[i], residuals[i] - (between?.[i] ?? 0)],
      ]),
    ),
  );
  const header = csvLine(['model', 'measure', 'line', ...naming, ...values]);
  return Buffer.concat([[header], ...blocks].map((lines) => Buffer.from(lines.join(''))));
}
