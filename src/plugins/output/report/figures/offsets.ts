import { colourOf, INK } from '../../charts/svg.js';
import type { StudyRow } from '../data.js';
import { NEAREST_KM, omitted, points, type Figure, type Layout } from './frame.js';

/** A logarithmic axis has no place for no offset. */
export const LEAST_CM = 0.01;

export const branchOf = (row: StudyRow, name: string) => row.branches.find((branch) => branch.name === name);

/** The branches of a study: those that keep the fling, each with its look, and the one that filters it out. */
export function branchesOf(rows: readonly StudyRow[]) {
  const names = rows[0].branches.map(({ name }) => name);
  const filtered = names.find((name) => rows.some((row) => branchOf(row, name)?.filtered));
  const styles = names.map((label, i) => ({ label, colour: colourOf(i), shape: i }));
  return { filtered, kept: styles.filter(({ label }) => label !== filtered || names.length === 1) };
}

export type Style = ReturnType<typeof branchesOf>['kept'][number];

export function offsetsByDistance(
  rows: readonly StudyRow[],
  styles: readonly Style[],
  way: 'horizontal' | 'vertical',
  layout: Layout,
): Figure {
  const distance = rows[0].fault.length > 0 ? 'rjb_km' : 'repi_km';
  const found = (branch: string, prefix: string) =>
    rows.map((row) => {
      const { measures = {} } = branchOf(row, branch) ?? {};
      const size_cm =
        way === 'vertical'
          ? Math.abs(measures[`${prefix}_up_cm`])
          : Math.hypot(measures[`${prefix}_east_cm`], measures[`${prefix}_north_cm`]);
      return { id: row.id, x: Math.max(NEAREST_KM, measures[distance]), y: Math.max(LEAST_CM, size_cm) };
    });
  const measured = styles.flatMap((style) => points(found(style.label, 'pd'), style, layout));
  const predicted = points(
    found(styles[0].label, 'predicted'),
    { label: 'predicted', hollow: true, colour: INK, shape: 3 },
    layout,
  );
  const chart = {
    title: `${way === 'vertical' ? 'Vertical' : 'Horizontal'} offset against distance`,
    width: layout.width,
    height: 272,
    x: { label: `${distance === 'rjb_km' ? 'Joyner-Boore' : 'epicentral'} distance (km)`, log: true },
    y: { label: 'size of PD (cm)', log: true },
    marks: [...predicted, ...measured],
  };
  const drawn = new Set(measured.flatMap(({ names = [] }) => names)).size;
  return {
    chart: drawn > 0 ? chart : undefined,
    omitted: omitted(rows.length - drawn, `without a distance or a ${way} offset`),
  };
}
