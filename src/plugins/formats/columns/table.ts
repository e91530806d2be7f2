import { MAX_SAMPLES, parseTime, type InputFile } from '../../../core/api.js';
import { endsInsideNumber, isBlank, toNumber } from '../../../toolkit/index.js';
import { cellsOf, findBody, isComment, isRow, type Decimal } from './body.js';

export interface Cells {
  /** An empty cell is NaN, and a column ends at its last cell that is not empty. */
  readonly values: Float64Array;
  /** Where the column holds dates, the first of them. Its values are then seconds from that. */
  readonly start_ns?: bigint;
  /** The first cell that could not be read. It matters only if the column is used. */
  readonly fault?: string;
}

/** Numbers below lines of text. */
export interface Table {
  readonly titles: readonly string[];
  readonly separator: RegExp;
  readonly columns: readonly Cells[];
  /** Cells in a row, with the empty ones at its end. */
  readonly width: number;
  /** The first line with another number of cells. Such rows are not in `columns`. */
  readonly raggedAt?: number;
  readonly warnings: readonly string[];
  /** All the numbers, in the order they are written. */
  alongRows(): Cells;
}

const MAX_FOOTER = 5;
const MISSING = /^(|nan|na|n\/a|#n\/a|null)$/i;

export function readTable(file: InputFile, decimal?: Decimal, wrapped = false): Table {
  if (file.size > 2 * MAX_SAMPLES && isOverLimit(file, decimal, wrapped))
    throw new Error('it has more rows than the limit of 20 million samples for a component');
  const lines = file.text().split('\n');
  const { first, separator } = findBody(lines, decimal);
  const footer = footerOf(lines, first, separator ?? /,/);
  const doubt = `line ${first + 1}: "${lines[first].trim()}" may be one number or two; say which with --set columns.decimal=comma or =point`;
  return {
    titles: lines.slice(0, first).filter((line) => !isBlank(line)),
    separator: separator ?? /,/,
    warnings: [
      ...(footer < lines.length ? [`the text from line ${footer + 1} on was not read as samples`] : []),
      ...(endsInsideNumber(lines.slice(-9)) ? ['its last number is shorter than the others; it may be truncated'] : []),
    ],
    ...readRows(lines.slice(0, footer), first, separator ?? /,/, decimal, separator ? undefined : doubt),
  };
}

/** Counts the lines that hold a digit, without decoding them. */
function isOverLimit(file: InputFile, decimal: Decimal | undefined, wrapped: boolean): boolean {
  const [top, bytes] = [file.headText().split('\n'), file.bytes()];
  const { first, separator = /,/ } = findBody(top, decimal);
  const width = wrapped ? cellsOf(top[first], separator).length : 1;
  const most = Math.ceil(MAX_SAMPLES / width) + top.slice(0, first).filter((line) => /\d/.test(line)).length;
  let [rows, hasDigit] = [0, false];
  for (let i = 0; i < bytes.length && rows <= most; i++) {
    if (bytes[i] >= 0x30 && bytes[i] <= 0x39) hasDigit = true;
    else if (hasDigit && (bytes[i] === 0x0a || bytes[i] === 0x0d)) {
      rows++;
      hasDigit = false;
    }
  }
  return rows + Number(hasDigit) > most;
}

function footerOf(lines: readonly string[], first: number, separator: RegExp): number {
  const hasNumbers = (line: string) => cellsOf(line, separator).filter(isRow).length > 1;
  let footer = lines.length;
  for (let i = lines.length - 1, left = MAX_FOOTER; i > first && left > 0; i--) {
    if (isBlank(lines[i]) || isComment(lines[i])) continue;
    if (isRow(lines[i]) || !/^[\s"*=/-]*[a-z`]/i.test(lines[i]) || hasNumbers(lines[i])) break;
    [footer, left] = [i, left - 1];
  }
  return footer;
}

function readRows(lines: readonly string[], first: number, separator: RegExp, decimal?: Decimal, doubt?: string) {
  const values: number[] = [];
  const rowStarts: number[] = [];
  const found: { length: number; start_ns?: bigint; fault?: string }[] = [];
  const width = cellsOf(lines[first], separator).length;
  let mark = decimal && (decimal === 'comma' ? ',' : '.');
  let raggedAt: number | undefined;

  const numberIn = (cell: string, column: (typeof found)[number], index: number): number => {
    const fail = (why: string) => ((column.fault ??= `line ${index + 1} has "${cell.slice(0, 40)}"${why}`), NaN);
    if (cell.includes(':')) {
      const time_ns = parseTime(cell);
      if (time_ns === undefined) return fail('; expected a number, or a time such as 2016-10-30T06:40:18.005');
      return Number(time_ns - (column.start_ns ??= time_ns)) / 1e9;
    }
    const value = toNumber(cell.replace(',', '.').replace('−', '-'));
    if (value === undefined) return MISSING.test(cell) ? NaN : fail('; expected a number such as -1234.5');
    // With both marks in one file, one of them may be for thousands.
    const own = cell.includes('.') ? '.' : cell.includes(',') ? ',' : undefined;
    return own && own !== (mark ??= own) ? fail(`, but the decimal mark is "${mark}"`) : value;
  };
  for (let i = first; i < lines.length; i++) {
    if (isBlank(lines[i]) || isComment(lines[i])) continue;
    const cells = cellsOf(lines[i], separator);
    if (cells.length === width) rowStarts.push(values.length);
    else raggedAt ??= i + 1;
    cells.forEach((raw, at) => {
      const [cell, column] = [raw.trim(), (found[at] ??= { length: 0, fault: doubt })];
      if (cell !== '' && cells.length === width) column.length = rowStarts.length;
      values.push(numberIn(cell, column, i));
    });
  }
  const columns = found
    .slice(0, found.findLastIndex(({ length }) => length > 0) + 1)
    .map(({ length, ...more }, at) => ({
      ...more,
      values: Float64Array.from({ length }, (_, row) => values[rowStarts[row] + at]),
    }));
  const alongRows = () => ({
    values: Float64Array.from(values.slice(0, values.findLastIndex(Number.isFinite) + 1)),
    fault: found.find(({ fault }) => fault)?.fault,
  });
  return { columns, width, alongRows, raggedAt };
}
