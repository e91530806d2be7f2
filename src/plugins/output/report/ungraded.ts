// Engine 1 grades nothing, so for its records the report doubts unsure offsets by itself.
import type { Row } from '../../../toolkit/index.js';
import { figureOf } from '../charts/svg.js';

/** How far a permanent displacement may be off and still count as right, as in the comparison with GNSS. */
const toleranceOf = (pd_cm: number) => Math.max(5, 0.2 * Math.abs(pd_cm));

export function offsetDoubts(row: Row, rows: readonly Row[]): string[] {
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
