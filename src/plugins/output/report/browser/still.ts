import type { Chart, Mark } from '../../charts/chart.js';
import type { PanelSpec, Range } from './panel-spec.js';
import { indexAt, isThinned } from './reading.js';

/** A panel as it is zoomed, as a chart to save. */
export function stillOf(spec: PanelSpec, across: Range, up: Range): Chart {
  const lines = spec.series.map((line): Mark => {
    const [first, end] = [Math.max(0, indexAt(line.x, across[0]) - 1), indexAt(line.x, across[1]) + 1];
    const { colour, width: size = 1, dash: dashed, shift = 0 } = line;
    const label =
      line.label + (shift ? `, less ${shift.toPrecision(7)}` : '') + (isThinned(line, ...across) ? ' (thinned)' : '');
    return {
      kind: 'line',
      x: line.x.slice(first, end),
      y: line.y.slice(first, end).map((y) => y - shift),
      label,
      colour,
      size,
      dashed,
    };
  });
  const rules = (spec.marks ?? []).map(({ at, label, colour }): Mark => ({
    kind: 'rules',
    x: [at],
    names: [label],
    colour,
    size: 0.8,
    dashed: true,
  }));
  return {
    title: spec.name ?? spec.title,
    width: 640,
    height: 2 * spec.height,
    x: { label: `${spec.x[0]} (${spec.x[1]})`, log: spec.log?.x, domain: across },
    y: { label: spec.y, log: spec.log?.y, domain: up },
    marks: [...(spec.backdrop?.(across, up) ?? []), ...lines, ...rules],
  };
}
