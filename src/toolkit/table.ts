import { createRequire } from 'node:module';
import { messageOf, UsageError } from '../core/errors.js';
import { advise } from '../core/text/suggest.js';
import { expect } from '../signal/expect.js';

export interface TableRow {
  /** File and line, for messages. */
  readonly where: string;
  /** Empty if the cell or the column is missing. */
  text(column: string): string;
  /** Undefined if the cell is empty or says NA; throws if it holds anything else but a number. */
  number(column: string): number | undefined;
}

export interface Table {
  /** The header's names, trimmed. Look-ups ignore case and brackets, and take spaces and hyphens for underscores. */
  readonly columns: readonly string[];
  readonly rows: readonly TableRow[];
  has(column: string): boolean;
}

interface Line {
  readonly number: number;
  readonly cells: string[];
}

const SEPARATORS = [',', ';', '\t', '|', ' '];
const MISSING = /^(|na|n\/a|#n\/a|nan|null|none|-)$/i;
const HEADER_SEARCH_LINES = 50;

const keyOf = (name: string) =>
  name
    .toLowerCase()
    .replace(/[()[\]°]/g, ' ')
    .trim()
    .replace(/[\s_-]+/g, '_');

/**
 * Reads a table as people and spreadsheets save one: any usual separator, decimal commas, blank rows, `#` comments
 * and titles above the header. The header is the first line that holds all the `required` columns.
 */
export function readTable(text: string, file: string, required: readonly string[]): Table {
  expect.text({ text });
  expect.list({ required });
  const { separator, index } = findHeader(text, file, required);
  const body = text.split('\n').slice(index).join('\n');
  const [header, ...lines] = split(body, separator, file, index).filter(({ cells }) => cells.some(Boolean));
  const columns = header.cells;
  const positions = new Map<string, number>();
  columns.forEach((name, i) => {
    if (name && positions.has(keyOf(name)))
      throw new UsageError(`${file}:${header.number}: the column "${name}" is there twice`);
    positions.set(keyOf(name), i);
  });
  const asked = new Map<string, number>();
  const positionOf = (column: string): number => {
    if (!asked.has(column)) asked.set(column, positions.get(keyOf(column)) ?? -1);
    return asked.get(column) ?? -1;
  };
  const data = lines.filter(({ cells }) => !cells.every((cell, i) => cell === columns[i]));
  const readNumber = numberReader(data, separator);

  const rows = data.map(({ number, cells }): TableRow => {
    const where = `${file}:${number}`;
    if (cells.slice(columns.length).some(Boolean)) {
      throw new UsageError(
        `${where}: ${cells.length} cells under ${columns.length} columns; put quotes around a cell that holds "${separator}"`,
      );
    }
    const cell = (column: string) => cells[positionOf(column)] ?? '';
    return { where, text: cell, number: (column) => readNumber(cell(column), `${where}: ${column}`) };
  });
  return { columns: columns.filter(Boolean), rows, has: (column) => positionOf(column) >= 0 };
}

function findHeader(text: string, file: string, required: readonly string[]): { separator: string; index: number } {
  let closest = { names: [] as string[], missing: required };
  for (const [index, line] of text.split('\n', HEADER_SEARCH_LINES).entries()) {
    for (const separator of SEPARATORS) {
      const names = line
        .split(separator)
        .map((cell) => cell.replaceAll('"', '').trim())
        .filter(Boolean);
      const keys = new Set(names.map(keyOf));
      const missing = required.filter((name) => !keys.has(keyOf(name)));
      const isProse = separator === ' ' && names.some((name) => /[,;:]/.test(name));
      if (line.startsWith('#') || isProse) continue;
      if (missing.length === 0 && names.length > 1) return { separator, index };
      const ties =
        missing.length === closest.missing.length && separator !== ' ' && names.length > closest.names.length;
      if (missing.length < closest.missing.length || ties) closest = { names, missing };
    }
  }
  if (closest.names.length === 0)
    throw new UsageError(`${file}: no table here; expected a header with ${required.join(', ')}`);
  const [name] = closest.missing;
  if (name === undefined) throw new UsageError(`${file}: the table has only the column "${closest.names[0]}"`);
  throw new UsageError(`${file}: no column "${name}". ${advise(name, closest.names, 'Found')}`);
}

function split(text: string, separator: string, file: string, linesAbove: number): Line[] {
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof import('csv-parse/sync');
  const lines: Line[] = [];
  try {
    parse(separator === ' ' ? text.replace(/^ +| +$/gm, '').replace(/ +/g, ' ') : text, {
      delimiter: separator,
      relax_column_count: true,
      relax_quotes: true,
      comment: '#',
      comment_no_infix: true,
      ltrim: separator !== '\t' && separator !== ' ',
      on_record: (cells: string[], { lines: number }) => {
        // The apostrophe is how spreadsheets, and our own tables, keep text from running as a formula.
        lines.push({
          number: number + linesAbove,
          cells: cells.map((cell) => cell.trim().replace(/^'(?=[=+\-@])/, '')),
        });
        return null;
      },
    });
  } catch (error) {
    throw new UsageError(`${file}: ${messageOf(error)}`);
  }
  return lines;
}

/** `1,234` is a decimal only where other cells show that commas are; likewise `1.234` beside decimal commas. */
function numberReader(lines: readonly Line[], separator: string) {
  const shows = (mark: string) => {
    const decimal = new RegExp(
      `^[-+−]?(0\\${mark}\\d+|\\d{4,}\\${mark}\\d+|\\d+\\${mark}(\\d{1,2}|\\d{4,}))([eE][-+]?\\d+)?$`,
    );
    return lines.some(({ cells }) => cells.some((cell) => cell.includes(mark) && decimal.test(cell)));
  };
  const [commas, points] = [shows(','), shows('.')];
  return (cell: string, where: string): number | undefined => {
    if (MISSING.test(cell)) return undefined;
    const grouping = /^[-+−]?[1-9]\d{0,2}([.,])\d{3}$/.exec(cell)?.[1];
    const doubtful =
      grouping === ',' ? points || (!commas && separator !== ';') : grouping === '.' && commas && !points;
    if (doubtful)
      throw new UsageError(
        `${where} is "${cell}", where "${grouping}" may mark thousands or decimals; write it without a thousands mark`,
      );
    const plain = cell.replace('−', '-').replace(',', '.');
    if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) || !Number.isFinite(Number(plain))) {
      throw new UsageError(`${where} is "${cell}"; expected a number such as 12.5`);
    }
    return Number(plain);
  };
}
