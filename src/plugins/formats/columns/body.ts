import { isBlank } from '../../../toolkit/index.js';
import { headingOf, isHeading, statedIn } from './headings.js';

export type Decimal = 'point' | 'comma';

/** Where the rows of a table begin, and how they are split. */
export interface Body {
  readonly first: number;
  /** Undefined where rows such as `12,5` may be one number or two. */
  readonly separator?: RegExp;
}

export const MAX_TITLES = 100;
const MAX_LINE = 1000;
const SAMPLE_ROWS = 200;
const NUMERIC = /^(?:[\s\d.,;:"+\-−edtz]|nan?|#?n\/a|null|inf)*$/i;
const SPACES = /\s+/;

export const isRow = (line: string) => line.length <= MAX_LINE && NUMERIC.test(line) && /\d|nan/i.test(line);

/** A spreadsheet's `#DIV/0!` is a lost sample, not a comment. */
export const isComment = (line: string) => /^[\s"]*(?:[%!]|#(?![A-Z/0]+[!?]|N\/A))/.test(line);

/** Whether the text has a header of time and acceleration, or is mostly rows of numbers below some titles. */
export function isTable(head: string): boolean {
  const lines = head.split('\n').filter((line) => !isBlank(line));
  const first = lines.findIndex(isRow);
  const rows = lines.filter(isRow).length;
  const others = lines.slice(first).filter((line) => !isRow(line) && !isComment(line)).length;
  const isNumeric = first <= MAX_TITLES && rows >= 2 && others <= rows / 5;
  return !/[\0-\x08]/.test(head) && (isNumeric || belowHeader(lines) !== undefined);
}

export function findBody(lines: readonly string[], decimal?: Decimal): Body {
  const top = lines.slice(0, 4 * (MAX_TITLES + SAMPLE_ROWS));
  const headed = belowHeader(top);
  if (headed) return headed;
  const rows = top.filter(isRow);
  const separator = separatorOf(rows.length > 10 ? rows.slice(3) : rows, top, decimal);
  return { separator, first: firstRow(top, separator ?? /,/, rows[rows.length >> 1] ?? '') };
}

export function cellsOf(line: string, separator: RegExp): string[] {
  if (line.includes('"')) {
    // Separators inside quotes are hidden while the row is split.
    const hidden = line.replace(/"([^"]*)"?/g, (_, cell: string) => cell.replace(/[,;]/g, '\0'));
    return cellsOf(hidden, separator).map((cell) => cell.replaceAll('\0', ','));
  }
  if (separator !== SPACES) return line.split(separator);
  return line
    .trim()
    .replace(/^(\d{4}-\d\d-\d\d) (?=\d\d:)/, '$1T')
    .split(SPACES);
}

/** Below a header that names time and acceleration, rows may hold text too. */
function belowHeader(lines: readonly string[]): Body | undefined {
  for (const [index, line] of lines.slice(0, MAX_TITLES).entries()) {
    const separator = [/;/, /\t/, /,/].find((pattern) => pattern.test(line));
    if (!separator || line.length > MAX_LINE) continue;
    const names = line.split(separator);
    const roles = names.map((name) => (/[=:]|\s\d/.test(name) ? 'other' : headingOf(name.slice(0, 100)).role));
    if (!roles.includes('time') || !roles.includes('acceleration')) continue;
    const first = lines.findIndex((row, i) => i > index && /\d/.test(row) && !isComment(row) && !isUnits(row));
    const cells = cellsOf(lines[first] ?? '', separator);
    if (cells.length === names.length && cells.some(isRow)) return { first, separator };
  }
  return undefined;
}

const isUnits = (line: string) => !/(^|[,;\t"])\s*[-+−]?[\d.]/.test(line);

function separatorOf(rows: readonly string[], top: readonly string[], decimal?: Decimal): RegExp | undefined {
  const some = (pattern: RegExp) => rows.some((row) => pattern.test(row));
  const every = (pattern: RegExp) => rows.every((row) => pattern.test(row));
  if (some(/;/)) return /;/;
  if (some(/",|,"/)) return /,/;
  if (every(/^\S*(\t\S*)+$/) && !some(/,\t/)) return /\t/;
  if (!some(/,/) || decimal === 'comma' || every(/^\s*"[^"]*"\s*$|^[^,]*$/)) return SPACES;
  if (decimal === 'point' || some(/\.|,[\s\-−+]|,$|,\S*,/)) return /,/;
  // What is left are rows such as `12,5`.
  if (some(/\d\s+[-−\d]|,0\d|[-−]0,|,\d+e|^[^,]*$/i)) return SPACES;
  return top.some((line) => line.split(',').length === 2 && line.split(',').every(isHeading)) ? /,/ : undefined;
}

/** Numbers above the last heading, or in a row of another length, belong to the titles. */
function firstRow(top: readonly string[], separator: RegExp, usualRow: string): number {
  const filled = top.flatMap((line, index) => (isBlank(line) ? [] : [{ line, index }]));
  const isAsWide = (line: string) => cellsOf(line, separator).length === cellsOf(usualRow, separator).length;
  const isTitle = (at: number) => filled.slice(at + 1, at + 4).some(({ line }) => !isRow(line) && isHeading(line));
  const at = filled.findIndex(({ line }, i) => isRow(line) && isAsWide(line) && !isTitle(i));
  if (at < 0) throw new Error('it has no rows of numbers');
  // A damaged first row must not pass for a title.
  const above = filled[at - 1]?.line ?? '';
  const isLikeRow =
    /^[\s"]*[-+]?\d*[.,]\d|^#/.test(above) || (isAsWide(above) && /(^|[\s,;])-?\d*\.\d+($|[\s,;])/.test(above));
  const isStatement = isComment(above) || statedIn([above]).dt_s || /[a-z]{3}.*\s.*[a-z]{2}|[=:]/i.test(above);
  return filled[isLikeRow && !isStatement ? at - 1 : at].index;
}
