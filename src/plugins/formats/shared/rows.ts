import type { Trace } from '../../../core/api.js';
import type { Lines } from '../../../toolkit/index.js';
import { doubting, type Doubts } from './claims.js';

/** For formats that close each channel with a line that matches `mark`. */
export function endDoubts(channel: Lines, mark: RegExp): Doubts {
  const end = channel.sections(mark).at(-1);
  if (!end) return { truncated: 'no end mark follows its samples; the file may be truncated' };
  return { truncated: end.rowCount > 1 && 'text that is no channel follows its samples; the file may be truncated' };
}

/** One column of a table with a row a sample. Agencies do append rows beyond their own count; none may be missing. */
export function columnOf(
  table: Lines,
  { index, columns, declared, width }: { index: number; columns: number; declared?: number; width?: number },
): Pick<Trace, 'count' | 'samples' | 'warnings'> {
  const count = table.rowCount;
  if (declared !== undefined && count < declared)
    throw new Error(`it holds ${count} samples, but its header says ${declared}; it may be truncated`);
  return { count, warnings: surplus(count, declared), samples: () => table.column(index, columns, width) };
}

function surplus(count: number, declared = count): string[] {
  return count > declared ? [`the file holds ${count} samples where its header says ${declared}; all were read`] : [];
}

/** For formats whose files always hold three components: the only sign of a file cut between two of them. */
export function ofThree(traces: readonly Trace[]): Trace[] {
  const found = traces.filter(({ quantity = 'acceleration' }) => quantity === 'acceleration').length;
  const truncated = found < 3 && `the file holds ${found} of its 3 components; it may be truncated`;
  return traces.map((trace) => doubting(trace, () => ({ truncated })));
}

const ROWS_A_PIECE = 10_000;

/** A file's text, a piece at a time: a long record would not fit in one string. */
export function* inPieces(header: readonly string[], rows: number, row: (index: number) => string): Iterable<string> {
  yield `${header.join('\n')}\n`;
  for (let first = 0; first < rows; first += ROWS_A_PIECE)
    yield Array.from({ length: Math.min(ROWS_A_PIECE, rows - first) }, (_, i) => `${row(first + i)}\n`).join('');
}

/** A channel's acceleration, velocity and displacement: damage to any of them is damage to the channel. */
export function together<T extends Pick<Trace, 'samples'>>([first, ...others]: readonly T[]): T[] {
  const samples = async () => {
    const own = await first.samples();
    for (const other of others) await other.samples();
    return own;
  };
  return [{ ...first, samples }, ...others];
}
