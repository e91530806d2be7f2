import { MAX_SAMPLES } from '../core/api.js';
import { expect } from '../signal/expect.js';

/** No header is larger, and so a pattern run over one takes bounded time. */
const HEADER = { lines: 300, width: 400 };
const BLANK = /^[\s,;"\0]*$/;
/** A run of characters up to a separator, or up to a sign that does not belong to an exponent. */
const TOKEN = /[-+]?(?:[ed][-+]|[^\s,;"+-])+|[-+]/gi;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;

/** A number as Fortran or a person writes it. NaN stands for itself; anything else is undefined. */
export function toNumber(text: string): number | undefined {
  if (!NUMBER.test(text)) return /^[-+]?nan$/i.test(text) ? NaN : undefined;
  const value = Number(text);
  return Number.isNaN(value) ? Number(text.replace(/d/i, 'e')) : value;
}

/** Also true of the empty cells that a spreadsheet leaves. */
export const isBlank = (line: string): boolean => BLANK.test(line);

/** A run of a file's lines. Blank lines count for nothing, and messages give the file's own line numbers. */
export class Lines {
  private constructor(
    private readonly all: readonly string[],
    private readonly from: number,
    private readonly to: number,
  ) {}

  static of(text: string): Lines {
    if (isTooLong(text)) throw new Error('it has more lines than the limit of 20 million samples');
    const all = text.replaceAll('−', '-').replaceAll('\u00a0', ' ').split('\n');
    return new Lines(all, 0, all.length);
  }

  /** One run for each line that matches, from that line to the next such. */
  sections(opening: RegExp): Lines[] {
    const starts: number[] = [];
    for (let i = this.indexOf(opening); i < this.to; i = this.indexOf(opening, i + 1)) starts.push(i);
    return starts.map((start, i) => new Lines(this.all, start, starts[i + 1] ?? this.to));
  }

  /** Up to the first line that matches, or all. */
  before(pattern: RegExp): Lines {
    return new Lines(this.all, this.from, this.indexOf(pattern));
  }

  /** From the first line that matches, which `what` names for the message if there is none. */
  startingAt(pattern: RegExp, what: string): Lines {
    const index = this.indexOf(pattern);
    if (index === this.to) throw new Error(`${what} is missing after line ${this.from + 1}; it may be truncated`);
    return new Lines(this.all, index, this.to);
  }

  skip(count: number): Lines {
    let index = this.from;
    for (let left = count; left > 0 && index < this.to; index++) if (!isBlank(this.all[index])) left--;
    return new Lines(this.all, index, this.to);
  }

  first(count: number): Lines {
    return new Lines(this.all, this.from, this.skip(count).from);
  }

  /** The first lines, trimmed, and without the quotes and empty cells that a spreadsheet adds. */
  head(count = HEADER.lines): string[] {
    const lines: string[] = [];
    for (let i = this.from; i < this.to && lines.length < count; i++) {
      if (!isBlank(this.all[i])) lines.push(this.all[i].slice(0, HEADER.width).replace(/^[\s"]+|[\s,;"\0]+$/g, ''));
    }
    return lines;
  }

  get rowCount(): number {
    let count = 0;
    for (let i = this.from; i < this.to; i++) if (!isBlank(this.all[i])) count++;
    return count;
  }

  /** All the numbers, which fill fields of `width` characters and may touch. */
  numbers(width = Infinity): Float64Array {
    return this.read(Infinity, width).values;
  }

  /** Exactly `count` numbers. Zeros that only fill up the last line are dropped. */
  samples(count: number, width = Infinity, what = 'samples'): Float64Array {
    const { values, rest } = this.take(count, width, what);
    if (rest.rowCount > 0 || values.subarray(count).some((value) => value !== 0))
      throw new Error(`it holds ${values.length + rest.numbers(width).length} ${what}, but its header says ${count}`);
    return values.slice(0, count);
  }

  /** The numbers of as many lines as it takes to reach `count`, and the lines after them. */
  take(count: number, width: number, what: string): { values: Float64Array; rest: Lines } {
    const found = this.read(count, width);
    if (found.values.length < count)
      throw new Error(`it holds ${found.values.length} ${what}, but its header says ${count}; it may be truncated`);
    return found;
  }

  /** Column `index` of a table that has `columns` numbers in every row. */
  column(index: number, columns: number, width = Infinity): Float64Array {
    const { values } = this.read(Infinity, width, columns);
    return Float64Array.from({ length: values.length / columns }, (_, row) => values[row * columns + index]);
  }

  /** Memory follows what the file holds, never what its header claims. */
  private read(enough: number, width: number, perRow?: number): { values: Float64Array; rest: Lines } {
    const values: number[] = [];
    let index = this.from;
    for (; index < this.to && values.length < enough; index++) {
      const found = pushNumbers(this.all[index], index + 1, width, values);
      if (perRow && found > 0 && found !== perRow)
        throw new Error(`line ${index + 1} has ${found} numbers; expected ${perRow}`);
      if (values.length > (perRow ?? 2) * MAX_SAMPLES) throw new Error('it is over the limit of 20 million samples');
    }
    if (index === this.all.length && endsInsideNumber(this.all.slice(Math.max(this.from, index - 9))))
      throw new Error(`line ${index} ends inside a number; it may be truncated`);
    return { values: Float64Array.from(values), rest: new Lines(this.all, index, this.to) };
  }

  private indexOf(pattern: RegExp, from = this.from): number {
    let index = from;
    while (index < this.to && !pattern.test(this.all[index].slice(0, HEADER.width))) index++;
    return index;
  }
}

/** Counted before the text is split, which takes a hundred bytes a line. */
function isTooLong(text: string): boolean {
  if (text.length < 2 * MAX_SAMPLES) return false;
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines > MAX_SAMPLES + HEADER.lines;
}

function pushNumbers(line: string, lineNumber: number, width: number, values: number[]): number {
  const before = values.length;
  const pointed = line.includes('.') ? line : line.replace(/(?<=^|[\d\s-]),(?=\d)/g, '.');
  for (const token of pointed.match(TOKEN) ?? []) {
    // Fields touch only where the later one is full, so a long token is cut from its end.
    for (let start = 0, end = token.length % width || width; start < token.length; start = end, end += width) {
      const value = toNumber(token.slice(start, end));
      if (value === undefined) throw new Error(`line ${lineNumber} has "${token.slice(0, 40)}"; expected a number`);
      values.push(value);
    }
  }
  return values.length - before;
}

/** Whether a file stops in a number that is shorter than those above it, which all have one shape. */
export function endsInsideNumber(lastLines: readonly string[]): boolean {
  expect.list({ lastLines });
  const shapes = lastLines.map((line) =>
    [...line.slice(-HEADER.width).matchAll(TOKEN)].map(({ 0: token, index }) => ({
      decimals: token.includes('.') ? token.length - token.indexOf('.') : 0,
      end: index + token.length,
    })),
  );
  const last = shapes.pop() ?? [];
  if (last.length === 0 || !/[\d.]/.test(lastLines[lastLines.length - 1].slice(-1))) return false;
  const above = shapes.flatMap((shape) => shape[last.length - 1] ?? []);
  const isShort = (key: 'decimals' | 'end') =>
    above.every((other) => other[key] === above[0][key]) && last[last.length - 1][key] < above[0][key];
  return above.length >= 3 && isShort(above[0].decimals > 0 ? 'decimals' : 'end');
}
