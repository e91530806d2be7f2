import type { Chart } from './chart.js';

type Cell = string | number | undefined;

/** What charts draw, as the rows of one table: a header, and a row for each point. */
export function numbersOf(charts: readonly Chart[]): (readonly Cell[])[] {
  if (charts.length === 1 && charts[0].numbers) return [...charts[0].numbers];
  const rows = charts.flatMap(({ name, title, x: across, y: up, marks }) =>
    marks.flatMap(({ x = [], y, y2, label, names }) =>
      Array.from(x, (at, i): Cell[] => [
        name ?? title,
        label,
        names?.[i] ?? across.categories?.[at],
        across.label ?? across.name,
        at,
        up.label,
        y?.[i],
        y2?.[i],
      ]),
    ),
  );
  return [['chart', 'series', 'point', 'x_axis', 'x', 'y_axis', 'y', 'y_upper'], ...rows];
}
