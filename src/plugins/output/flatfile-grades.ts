import type { Branch, Component, Findings } from '../../core/api.js';
import { lowered } from '../../toolkit/index.js';
import type { Cells } from './flatfile-metadata.js';

export type Judged = Pick<Findings, 'grade' | 'doubts'>;

export const cellsOfGrade = (prefix: string, { grade, doubts = [] }: Judged): Cells =>
  grade ? { [`${prefix}grade`]: grade, [`${prefix}doubts`]: doubts.join(' ') } : {};

/** The row and RotD take the worst grade of their parts. What left the chain is `bad`, as in `components.csv`. */
export function gradeCells({ recording, dropped }: Branch, prefixed: readonly (readonly [string, Component])[]): Cells {
  if (!recording.grade) return {};
  const lost = new Map(
    dropped.map(({ channel, status }): [string, Judged] => [channel, { grade: 'bad', doubts: [status] }]),
  );
  // Where a step has renamed channels, a component that is still there keeps its place.
  const parts = new Map(
    prefixed.toReversed().map(([prefix, one]) => [prefix, one.grade ? one : (lost.get(one.channel) ?? {})]),
  );
  const [u, v] = [parts.get('U'), parts.get('V')];
  return Object.assign(
    cellsOfGrade('', lowered(recording, ...lost.values())),
    ...[...parts].map(([prefix, part]) => cellsOfGrade(`${prefix}_`, part)),
    u && v && cellsOfGrade('rotd_', lowered(u, v)),
  ) as Cells;
}
