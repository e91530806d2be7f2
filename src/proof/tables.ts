import { createRequire } from 'node:module';
import { toJson } from '../core/json.js';
import { decodeText } from '../core/text/decode.js';

// Holds a file that was found to the one that its writer makes now.

export interface Leeway {
  /** A share of each number's size. */
  readonly tolerance: number;
  /** Columns that are left out. */
  readonly ignored: readonly string[];
  /** It comes from an earlier version of the writer, which may have written less. */
  readonly isEarlier: boolean;
}

const NUMBER = /([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)/i;

/** The first difference, if there is one. */
export function fileDifference(name: string, expected: Buffer, found: Buffer, leeway: Leeway): string | undefined {
  if (expected.equals(found)) return undefined;
  if (found.includes(0)) return 'the chain gives another file than this one';
  const [wanted, held] = [expected, found].map(decodeText);
  if (/\.(geo)?json$/.test(name))
    return (
      textDifference(inKeyOrder(wanted), inKeyOrder(held), leeway) && 'its values are not those that the chain gives'
    );
  return (name.endsWith('.csv') ? tableDifference : textDifference)(wanted, held, leeway);
}

/** A volume does not keep the order of an object's keys. */
function inKeyOrder(json: string): string {
  try {
    return toJson(JSON.parse(json));
  } catch {
    return json;
  }
}

function isAlike(wanted: string | undefined, held: string, { tolerance }: Leeway): boolean {
  if (wanted === held) return true;
  const [a, b] = [wanted, held].map((text) => (text?.trim() ? Number(text) : NaN));
  return tolerance > 0 && Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), 1e-3);
}

function textDifference(expected: string, found: string, leeway: Leeway): string | undefined {
  // Every second piece is a number.
  const [wanted, held] = [expected, found].map((text) => text.split(NUMBER));
  let next = 0;
  // What an earlier writer wrote may be laid out otherwise now, but its numbers must all be there, in their order.
  const isMet = (piece: string, i: number) => {
    if (!leeway.isEarlier) return isAlike(wanted[i], piece, leeway);
    while (i % 2 === 1 && next < wanted.length) if (isAlike(wanted[next++], piece, leeway)) return true;
    return i % 2 === 0;
  };
  const odd = held.findIndex((piece, i) => !isMet(piece, i));
  if (odd >= 0)
    return `line ${
      held
        .slice(0, odd + 1)
        .join('')
        .trimEnd()
        .split('\n').length
    } is not what the chain gives`;
  return !leeway.isEarlier && held.length < wanted.length ? 'it is cut short' : undefined;
}

function tableDifference(expected: string, found: string, leeway: Leeway): string | undefined {
  const delimiter = expected.split('\n', 1)[0].includes(';') ? ';' : ',';
  const [[names = [], ...wanted], [columns = [], ...held]] = [expected, found].map((text) => rowsIn(text, delimiter));
  const compared = columns.filter((name) => !leeway.ignored.includes(name));
  const stray = compared.find((name, i) => !names.includes(name) || compared.indexOf(name) < i);
  if (stray !== undefined) return `it has a column "${stray}" that the records do not give`;
  const lost = names.find((name) => !columns.includes(name));
  if (lost !== undefined && !leeway.isEarlier) return `it lacks the column "${lost}"`;

  const places = compared.map((name) => [name, names.indexOf(name), columns.indexOf(name)] as const);
  const oddCell = (row: readonly string[], own: readonly string[] = []) =>
    places.find(([, from, at]) => !isAlike(own[from], row[at], leeway) && !(leeway.isEarlier && row[at] === ''));
  for (const [i, row] of held.entries()) {
    const [odd, line] = [oddCell(row, wanted[i]), `line ${i + 2}`];
    if (row.length !== columns.length) return `${line} has ${row.length} cells under ${columns.length} columns`;
    if (!odd && wanted[i]) continue;
    if (held.length < wanted.length) break;
    if (!odd || held.length > wanted.length) return `${line} is a row that no record gives, or gives only once`;
    return `${line}: ${odd[0]} is "${row[odd[2]]}", but the records give "${wanted[i][odd[1]]}"`;
  }
  return held.length < wanted.length ? `it has ${held.length} rows, but the records give ${wanted.length}` : undefined;
}

function rowsIn(text: string, delimiter: string): string[][] {
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof import('csv-parse/sync');
  return parse(text, { delimiter, relax_column_count: true, relax_quotes: true, skip_empty_lines: true });
}
