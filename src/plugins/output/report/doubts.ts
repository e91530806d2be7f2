import type { Findings, Outcome } from '../../../core/api.js';
import { rowsOf, type Row } from '../../../toolkit/index.js';
import { figureOf } from '../charts/svg.js';

/** How far a permanent displacement may be off and still count as right, as in the comparison with GNSS. */
const toleranceOf = (pd_cm: number) => Math.max(5, 0.2 * Math.abs(pd_cm));

/** Why a person should look at a recording, the gravest reason first. */
export function doubtsOf(outcome: Outcome): string[] {
  const rows = rowsOf(outcome);
  const places = new Map<string, Set<string>>();
  const add = (doubt: string, place = '') => places.set(doubt, (places.get(doubt) ?? new Set<string>()).add(place));

  for (const { status, reason, channel } of rows) if (status !== 'ok') add(`${status}: ${reason}`, channel);
  for (const row of rows) for (const doubt of offsetDoubts(row, rows)) add(doubt, row.channel);
  for (const { recording } of outcome.branches) for (const doubt of warningsOf(recording)) add(doubt);
  for (const { component, channel } of rows)
    for (const doubt of component && !component.derived ? warningsOf(component) : []) add(doubt, channel);
  return [...places].map(([doubt, channels]) => (channels.has('') ? doubt : `${[...channels].join(', ')}: ${doubt}`));
}

function warningsOf({ warnings, labels }: Findings): readonly string[] {
  return labels.trigger === 'late' ? ['late trigger', ...warnings] : warnings;
}

function offsetDoubts(row: Row, rows: readonly Row[]): string[] {
  const { pd_cm, pd_spread_cm, pd_low_cm, pd_high_cm } = row.component?.measures ?? {};
  if (!pd_cm || row.component?.derived) return [];
  const tolerance_cm = toleranceOf(pd_cm.value);
  const cm = (value: number) => `${figureOf(value, 3)} cm`;
  const where = rows.some(({ branch }) => branch !== row.branch) ? ` (${row.branch})` : '';
  const doubts: string[] = [];
  if (pd_spread_cm && pd_spread_cm.value > tolerance_cm)
    doubts.push(`near-best candidates differ by ${cm(pd_spread_cm.value)} in PD${where}`);
  if (pd_low_cm && pd_high_cm && pd_high_cm.value - pd_low_cm.value > 2 * tolerance_cm)
    doubts.push(`the interval of PD is ${cm(pd_high_cm.value - pd_low_cm.value)} wide${where}`);
  for (const { channel, branch, component } of rows.slice(0, rows.indexOf(row))) {
    const other = channel === row.channel && component?.method !== 'P' ? component?.measures.pd_cm : undefined;
    if (other && row.component?.method !== 'P' && Math.abs(other.value - pd_cm.value) > tolerance_cm)
      doubts.push(`PD of ${row.branch} is ${cm(Math.abs(other.value - pd_cm.value))} from that of ${branch}`);
  }
  return doubts;
}
