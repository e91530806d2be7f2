import { extentOf, type Chart, type Mark } from '../../charts/chart.js';
import { GREY } from '../../charts/svg.js';
import type { StudyRow } from '../data.js';
import { NEAREST_KM, points } from '../figures/frame.js';
import { offsetMap } from '../figures/offset-map.js';
import { branchesOf, branchOf, LEAST_CM, offsetsByDistance, type Style } from '../figures/offsets.js';
import { linkTo } from './address.js';
import { choice, fill, fitting, h, keepingFocus, section } from './dom.js';
import { chartElement } from './save.js';
import { pointsXY } from './unpack.js';

const PEAKS = ['PGA (cm/s²)', 'PGV (cm/s)', 'PGD (cm)'];
const MOST_LINES = 200;

const layout = (width: number) => ({ width: fitting(width), link: linkTo });

/** The near-source study, one event at a time. */
export function studyPage(all: readonly StudyRow[]): HTMLElement {
  const element = h('article');
  const events = [...new Set(all.map(({ event }) => event))];
  const { filtered, kept: styles } = branchesOf(all);
  const kept = styles.map(({ label }) => label);
  const charts = (specs: readonly (Chart | undefined)[], className = 'charts') =>
    specs.some(Boolean)
      ? h(
          'div',
          { className },
          specs.map((chart) => chartElement({ chart })),
        )
      : hint('No recording has both.');
  const redraw = (...choices: Parameters<typeof show>) => keepingFocus(() => show(...choices));
  const hint = (text: string) => h('p', { className: 'hint' }, text);

  const show = (event: string, branch: string, extent: string): HTMLElement => {
    const rows = all.filter((row) => row.event === event);
    const map = offsetMap(rows, branch, extent === 'near the fault', layout(640));
    const offsets = (['horizontal', 'vertical'] as const).map((way) =>
      offsetsByDistance(rows, styles, way, layout(520)),
    );
    return fill(
      element,
      h('header', {}, h('h1', {}, `Near the source of ${event}`)),
      h(
        'div',
        { className: 'controls' },
        events.length > 1 && choice('Event', events, event, (chosen) => redraw(chosen, branch, extent)),
        kept.length > 1 && choice('Map of', kept, branch, (chosen) => redraw(event, chosen, extent)),
        choice('Extent', ['near the fault', 'all stations'], extent, (chosen) => redraw(event, branch, chosen)),
      ),
      h(
        'div',
        { className: 'study' },
        h(
          'div',
          {},
          chartElement(map),
          map.chart &&
            hint(
              'The shading is interpolated between the stations’ vertical offsets, and fades where there are none. Click a station to open it.',
            ),
        ),
        h(
          'div',
          {},
          offsets.map(chartElement),
          offsets.some(({ chart }) => chart) &&
            hint(`Distances under ${NEAREST_KM} km and offsets under ${LEAST_CM} cm are drawn at those values.`),
        ),
      ),
      filtered && [
        section(
          `Peaks against those of ${filtered}`,
          charts(PEAKS.map((_, peak) => againstFiltered(rows, styles, filtered, peak))),
        ),
        section(
          `Spectral displacement over that of ${filtered}`,
          hint('Thin lines are recordings; thick ones, their median.'),
          charts([ratios(rows, styles, 'horizontal'), ratios(rows, styles, 'vertical')], 'charts pair'),
        ),
      ],
    );
  };
  return show(events[0], kept[0], 'near the fault');
}

function againstFiltered(
  rows: readonly StudyRow[],
  styles: readonly Style[],
  filtered: string,
  peak: number,
): Chart | undefined {
  const pairsOf = (row: StudyRow, branch: string) =>
    Object.entries(branchOf(row, branch)?.peaks ?? {}).map(([channel, peaks]) => ({
      id: row.id,
      name: `${row.id} ${channel}`,
      x: branchOf(row, filtered)?.peaks[channel]?.[peak] ?? NaN,
      y: peaks[peak] ?? NaN,
    }));
  const marks = styles.flatMap((style) =>
    points(
      rows.flatMap((row) => pairsOf(row, style.label)),
      { ...style, size: 3 },
      { link: linkTo },
    ),
  );
  if (marks.length === 0) return undefined;
  const domain = extentOf(
    marks.flatMap(({ x, y }) => [x, y]),
    true,
  );
  return {
    width: 380,
    height: 350,
    x: { label: `${PEAKS[peak]}, ${filtered}`, log: true, domain },
    y: { label: `${PEAKS[peak]}, fling kept`, log: true, domain },
    marks: [{ kind: 'line', x: domain, y: domain, colour: GREY, label: 'equal' }, ...marks],
  };
}

function ratios(
  rows: readonly StudyRow[],
  styles: readonly Style[],
  way: 'horizontal' | 'vertical',
): Chart | undefined {
  const marks = styles.flatMap(({ label, colour }): Mark[] => {
    const lines = rows.flatMap((row) => branchOf(row, label)?.ratios[way] ?? []).map((line) => pointsXY(line));
    if (lines.length === 0) return [];
    const { x } = lines[0];
    const y = x.map((_, i) => median(lines.map((line) => line.y[i])));
    return [
      ...lines.slice(0, MOST_LINES).map((line): Mark => ({ kind: 'line', ...line, colour, size: 0.8, opacity: 0.35 })),
      { kind: 'line', x, y, colour, label, size: 2.5 },
    ];
  });
  if (marks.length === 0) return undefined;
  const title = way === 'vertical' ? 'Vertical' : 'Horizontal, geometric mean';
  return {
    title,
    width: fitting(560),
    height: 300,
    x: { label: 'period (s)', log: true },
    y: { label: 'ratio of SD', log: true },
    marks,
  };
}

function median(values: readonly number[]): number {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
