import { messageOf } from '../../core/errors.js';
import { VERSION } from '../../core/version.js';
import { FIT_FORMAT, sameName, type StoredFit } from '../../plugins/shaking/stored-fit.js';
import { plural } from '../../toolkit/text.js';
import type { Fitted } from './fitted.js';
import { amplitudeColumns, type HashedTable, type NamedModel } from './inputs.js';
import { nestedTests } from './nested.js';
import { fitEquation } from './regression/fit.js';
import { isUsed, readRows, type Unused, type Used } from './rows.js';
import { termsOf } from './terms.js';

interface Task {
  readonly model: NamedModel;
  readonly measure: string;
}

/**
 * Fits every measure of every model. The models of one measure are rivals: they are fitted to the rows that all of them
 * can use, since likelihoods of different rows do not compare. A fit that fails leaves a fault, and the others go on.
 */
export function fitTable(table: HashedTable, models: readonly NamedModel[]): { rivals: Fitted[][]; faults: string[] } {
  const contests = new Map<string, Task[]>();
  for (const model of models) {
    for (const measure of [model.definition.measure].flat()) {
      const key = [model.definition.combine, ...amplitudeColumns(model.definition, measure)].join().toLowerCase();
      contests.set(key, [...(contests.get(key) ?? []), { model, measure }]);
    }
  }
  const faults: string[] = [];
  const each = <T extends Task, R>(tasks: readonly T[], action: (task: T) => R): R[] =>
    tasks.flatMap((task) => {
      try {
        return [action(task)];
      } catch (error) {
        faults.push(`${task.measure} by ${task.model.name}: ${messageOf(error)}`);
        return [];
      }
    });

  const rivals = [...contests.values()].map((tasks) => {
    const read = each(tasks, (task) => ({ ...task, fates: readRows(table, task.model.definition, task.measure) }));
    const shared = (fate: Used | Unused, i: number) => {
      const refuser = isUsed(fate) && read.find(({ fates }) => !isUsed(fates[i]));
      return refuser ? { cause: `not used by ${refuser.model.name}, which it is compared with`, warns: true } : fate;
    };
    const fitted = each(read, (task) => fitRows(table, task, task.fates.map(shared)));
    return fitted.map((one) => ({ ...one, result: { ...one.result, tests: nestedTests(one, fitted) } }));
  });
  return { rivals: rivals.filter(({ length }) => length > 0), faults };
}

function fitRows(table: HashedTable, { model, measure }: Task, fates: readonly (Used | Unused)[]): Fitted {
  const used = fates.filter(isUsed);
  const { dropped, warnings } = tally(table, fates);
  const explained = (action: () => Pick<Fitted, 'terms' | 'fit'>) => {
    try {
      return action();
    } catch (cause) {
      const lost = used.length < fates.length ? ` (dropped: ${droppedInWords(dropped)})` : '';
      throw new Error(messageOf(cause) + lost, { cause });
    }
  };
  const { terms, fit } = explained(() => {
    if (used.length === 0) throw new Error('no row is left to fit');
    checkBranches(table, used);
    checkChannels(table, used);
    const terms = termsOf(model.definition, used);
    return { terms, fit: fitEquation(used, terms) };
  });
  const rangeOf = (key: 'magnitude' | 'distance_km') =>
    [Math.min, Math.max].map((pick) => used.reduce((end, one) => pick(end, one[key]), used[0][key]));
  const result: StoredFit = {
    ...FIT_FORMAT,
    measure,
    method: fit.between ? 'maximum-likelihood' : 'least-squares',
    coefficients: fit.coefficients,
    standard_errors: fit.standardErrors,
    tau: fit.tau ?? null,
    phi: fit.phi,
    sigma: Math.hypot(fit.tau ?? 0, fit.phi),
    log_likelihood: fit.logLikelihood,
    r_squared: fit.rSquared,
    aic: 2 * (fit.parameters - fit.logLikelihood),
    parameters: fit.parameters,
    events: fit.events ?? null,
    rows_used: used.length,
    rows_dropped: fates.length - used.length,
    dropped,
    ranges: { magnitude: rangeOf('magnitude'), distance_km: rangeOf('distance_km') },
    tests: [],
    warnings: [...warnings, ...twoMagnitudes(used), ...fit.doubts],
    table: table.source,
    model,
    software: { groundline: VERSION },
  };
  return { result, used, terms, fit };
}

export function droppedInWords(dropped: StoredFit['dropped']): string {
  return Object.entries(dropped)
    .map(([cause, count]) => `${count} ${/^not /.test(cause) ? '' : 'with '}${cause}`)
    .join('; ');
}

function tally(table: HashedTable, fates: readonly (Used | Unused)[]) {
  const dropped: Record<string, number> = {};
  const firstRows = new Map<string, string>();
  fates.forEach((fate, i) => {
    if (isUsed(fate)) return;
    dropped[fate.cause] = (dropped[fate.cause] ?? 0) + 1;
    if (fate.warns && !firstRows.has(fate.cause)) firstRows.set(fate.cause, lineOf(table.rows[i]));
  });
  const warnings = [...firstRows].map(
    ([cause, line]) => `dropped ${plural(dropped[cause], 'row')}, the first at line ${line}: ${cause}`,
  );
  return { dropped, warnings };
}

export const lineOf = ({ where }: Used['row']): string => where.slice(where.lastIndexOf(':') + 1);

/** Our flat-file has a row for each branch. Taken together, they would count each recording several times. */
function checkBranches(table: HashedTable, used: readonly Used[]): void {
  if (!table.has('record') || !table.has('branch')) return;
  const branches = [...new Set(used.map(({ row }) => row.text('branch')))];
  if (branches.length > 1 && new Set(used.map(({ row }) => row.text('record'))).size < used.length)
    throw new Error(
      `the table holds recordings once for each of the branches ${branches.join(', ')}; choose one, as with "select: {branch: ${branches[0]}}"`,
    );
}

/** The components of one recording share its source, path and site: they are not independent data. */
function checkChannels(table: HashedTable, used: readonly Used[]): void {
  if (!table.has('record') || !table.has('channel')) return;
  const firsts = new Map<string, string>();
  for (const { row } of used) {
    const [record, channel] = [row.text('record'), row.text('channel')];
    const first = firsts.get(record) ?? channel;
    if (record !== '' && !sameName(first, channel))
      throw new Error(
        `the table holds ${record} once for each channel, such as ${first} and ${channel}, and these are not independent; choose one, as with "select: {channel: ${first}}", or fit flatfile.csv, where "combine" joins the horizontals`,
      );
    firsts.set(record, first);
  }
}

function twoMagnitudes(used: readonly Used[]): string[] {
  const magnitudes = new Map(used.map(({ event, magnitude }) => [event, magnitude]));
  const odd = used.find(({ event, magnitude }) => event !== undefined && magnitudes.get(event) !== magnitude);
  return odd ? [`the event ${odd.event} has two magnitudes, ${odd.magnitude} and ${magnitudes.get(odd.event)}`] : [];
}
