import { sampleCount, type Lines } from '../../../toolkit/index.js';
import type { Doubts } from '../shared/claims.js';
import { endDoubts } from '../shared/rows.js';

// COSMOS Strong Motion Data Format 1.20 (2001): each part of a channel announces its own size and Fortran format.

export const OPENING = /\(Format v\s*\d+\.\d+ with\s+\d+ text lines\)/i;
const INTEGERS = /^[\s"]*\d+\s+Integer.header/i;
const REALS = /^[\s"]*\d+\s+Real.header/i;
const DATA = /^[\s"]*\d+\s+[a-z][^|]*\b(pts|points|samples)\b/i;
const END = /^[\s"]*(End.of.data|\/&)/i;

export interface Channel {
  readonly text: readonly string[];
  readonly comments: readonly string[];
  /** The line that announces the samples. */
  readonly announcement: string;
  readonly count: number;
  readonly warn: Doubts;
  /** By the specification's numbers, from 1. Undefined where the file has its mark for "unknown". */
  integer(position: number): number | undefined;
  real(position: number): number | undefined;
  samples(): Float64Array;
}

export function readChannel(section: Lines): Channel {
  const text = section.before(INTEGERS).head();
  const unknown = Number(/unspecified:\s*(-?\d+)/i.exec(text.join('\n'))?.[1] ?? -999);
  const table = (lines: Lines, what: string) => {
    const [line] = lines.head(1);
    const { values, rest } = lines.skip(1).take(parseInt(line), widthOf(line), what);
    return { rest, at: (position: number) => (values[position - 1] === unknown ? undefined : values[position - 1]) };
  };
  const integers = table(section.startingAt(INTEGERS, 'the integer header'), 'integer header values');
  const reals = table(integers.rest.startingAt(REALS, 'the real header'), 'real header values');
  const data = reals.rest.startingAt(DATA, 'the line that announces the samples');
  const [announcement] = data.head(1);
  const count = sampleCount(parseInt(announcement));
  return {
    text,
    comments: reals.rest.before(DATA).skip(1).head(),
    announcement,
    count,
    // Files of version 1.00 have no end mark.
    warn: /v0?1\.00/.test(text[0]) ? {} : endDoubts(data, END),
    integer: integers.at,
    real: reals.at,
    samples: () => data.skip(1).before(END).samples(count, widthOf(announcement)),
  };
}

function widthOf(line: string): number {
  return Number(/\(\s*(?:\dP,?)?\d*[IFEG]S?(\d+)/i.exec(line.slice(line.search(/Format/i)))?.[1]) || Infinity;
}
