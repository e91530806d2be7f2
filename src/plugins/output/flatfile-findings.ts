import type { EventFinding, Grade } from '../../core/api.js';
import { findingsFor, lowered, type Cell } from '../../toolkit/index.js';
import { cellsOfGrade } from './flatfile-grades.js';
import type { Cells } from './flatfile-metadata.js';
import { recordingCells, type FlatRow } from './flatfile-row.js';

const listIn = (cell: Cell, separator: string) => (cell ? String(cell).split(separator) : []);

/** A row's cells with what event stages found of its recording. They add columns and warnings, and lower grades. */
export function withEventFindings({ cells, prefixes = {} }: FlatRow, findings: readonly EventFinding[]): Cells {
  const [branch, channels] = [String(cells.branch), Object.keys(prefixes)];
  const of = (...some: (string | undefined)[]) => [
    ...new Set(some.flatMap((channel) => findingsFor(findings, branch, channel))),
  ];
  const all = cells.status === 'ok' || cells.status === 'partial' ? of(undefined, ...channels) : [];
  if (all.length === 0) return cells;

  const regraded = (prefix: string, found: readonly EventFinding[]) => {
    const own = { grade: cells[`${prefix}grade`] as Grade | undefined, doubts: listIn(cells[`${prefix}doubts`], ' ') };
    return cellsOfGrade(prefix, lowered(own, ...found));
  };
  const added = all.flatMap((found) =>
    Object.entries(recordingCells(found)).map(([name, cell]) => [
      found.channel ? `${prefixes[found.channel]}_${name}` : name,
      cell,
    ]),
  );
  const warnings = all.flatMap(({ channel, warnings }) =>
    warnings.map((text) => (channel ? `${channel}: ${text}` : text)),
  );
  const level = channels.filter((channel) => ['U', 'V'].includes(prefixes[channel]));
  return Object.assign(
    { ...Object.fromEntries(added), ...cells, ...regraded('', all) },
    ...channels.map((channel) => regraded(`${prefixes[channel]}_`, of(channel))),
    cells.rotd_grade && regraded('rotd_', of(...level)),
    { warnings: [...new Set([...listIn(cells.warnings, ' | '), ...warnings])].join(' | ') },
  ) as Cells;
}
