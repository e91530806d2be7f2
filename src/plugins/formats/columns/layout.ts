import { parseUnit } from '../../../core/api.js';
import { headingOf, isHeading, namesIn, type Heading } from './headings.js';
import type { Cells, Table } from './table.js';

export type Column = Heading & Cells;

export interface Layout {
  readonly time?: Column;
  readonly motions: readonly Column[];
}

const ADVICE = 'if it is one, name its columns, as in --set columns.layout=time,acc';

/** Which columns are what, or why the table is no accelerogram. */
export function layoutOf(
  table: Table,
  fileName: string,
  given?: readonly string[],
  titleUnit?: string,
): Layout | { skipped: string } {
  const { columns: all } = table;
  if (given && given.length !== all.length)
    throw new Error(`it has ${all.length} columns, but columns.layout names ${given.length}`);
  const titled = [table.width, all.length].map((count) => namesIn(table.titles, table.separator, count)).find(Boolean);
  // A title of as many words as there are columns is not a header; cells between separators are.
  const isHeader = titled?.some(isHeading) || (all.length > 1 && !table.separator.test(' '));
  const names = given ?? (isHeader ? titled : undefined);
  const columns = all.map((cells, i): Column => {
    const heading = names ? headingOf(names[i]) : { role: 'values' as const };
    return { ...heading, unit: heading.unit ?? (given && titled ? headingOf(titled[i]).unit : undefined), ...cells };
  });
  const having = (...roles: Heading['role'][]) =>
    columns.filter(({ role, values }) => roles.includes(role) && values.length > 0);
  if (having('spectrum').length > 0) return { skipped: 'a table of spectra' };

  const [first] = columns;
  const isAbscissa =
    columns.length > 1 && first.role === 'values' && (rises(first.values) || /^t$/i.test(names?.[0].trim() ?? ''));
  const time = having('time')[0] ?? (isAbscissa ? first : undefined);
  // In `t a v d`, V is no vertical.
  const isAlone = having('acceleration').some(({ direction }) => !direction) && having('acceleration').length === 1;
  const motions = (isAlone ? having('acceleration') : having('acceleration', 'values')).filter((one) => one !== time);
  if (motions.length === 0 || (!time && !given && having('other').length > 0))
    return { skipped: `a table with no series of accelerations; ${ADVICE}` };
  if (motions.length > 3)
    return {
      skipped: `a table of ${motions.length} columns of values; choose three with columns.layout, or set columns.wrapped if one series runs along the rows`,
    };
  const doubt = given ? undefined : doubtAbout(motions, time, table.titles.length > 0, fileName, titleUnit);
  if (doubt) return { skipped: `${doubt}, so it was not taken for an accelerogram; ${ADVICE}` };
  const fault = [time, ...motions].find((column) => column?.fault)?.fault;
  if (fault) throw new Error(fault);
  if (!names && motions.some((motion, i) => i > 0 && isIntegral(motion.values, motions[i - 1].values)))
    throw new Error(
      'one of its unnamed columns is the integral of another; name them, as in --set columns.layout=time,acc,vel,dis',
    );
  return { time, motions };
}

function doubtAbout(motions: Column[], time: Column | undefined, isTitled: boolean, fileName: string, unit = '') {
  if (motions.every(({ role }) => role === 'acceleration')) return undefined;
  const quantity = parseUnit(unit)?.quantity;
  if (quantity) return quantity === 'acceleration' ? undefined : `its title gives a unit of ${quantity}`;
  if (/(?<![a-z])(vel(ocity)?|dis(p|pl|placement)?)(?![a-z])/i.test(fileName))
    return 'its name speaks of velocity or displacement';
  const isPositive = motions.every(({ values }) => !values.some((value) => value < 0) && values.some(Boolean));
  const isPlainList = !time && !isTitled && motions.length === 1 && !rises(motions[0].values);
  return isPositive && !isPlainList && !motions.every(({ direction }) => direction)
    ? 'its values are never negative, like a spectrum'
    : undefined;
}

/** Nearly always, so that one damaged time does not turn the times into a component. */
function rises(values: Float64Array): boolean {
  const share = (sign: number) =>
    values.reduce((count, value, i) => count + Number(i > 0 && sign * (value - values[i - 1]) > 0), 0) /
    (values.length - 1);
  // Times that are printed more coarsely than their step repeat themselves.
  return values.length < 2 || share(1) >= 0.9 || (share(1) >= 0.1 && share(-1) === 0);
}

function isIntegral(integral: Float64Array, values: Float64Array): boolean {
  let [product, stepSquares, meanSquares] = [0, 0, 0];
  for (let i = 1; i < Math.min(integral.length, values.length); i++) {
    const [step, mean] = [integral[i] - integral[i - 1], values[i] + values[i - 1]];
    product += step * mean;
    stepSquares += step ** 2;
    meanSquares += mean ** 2;
  }
  return product > 0.9 * Math.sqrt(stepSquares * meanSquares);
}
