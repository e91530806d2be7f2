import { chart, extentOf, type Mark } from '../../charts/chart.js';
import { GREY, INK, colourOf, type SvgNode } from '../../charts/svg.js';
import type { StudyRow } from '../data.js';
import { choice, drawn, fill, fitting, h, section } from './dom.js';
import { offsetMap } from './map.js';
import { linkTo } from './table.js';
import { pointsXY } from './unpack.js';

type Measures = Readonly<Record<string, number>>;

const PEAKS = ['PGA (cm/s²)', 'PGV (cm/s)', 'PGD (cm)'];
/** A logarithmic axis has no place for a station above the fault, or for no offset. */
const [NEAREST_KM, LEAST_CM] = [0.1, 0.01];
const MOST_LINES = 200;

const branchOf = (row: StudyRow, name: string) => row.branches.find((branch) => branch.name === name);

/** The near-source study, one event at a time. */
export function studyPage(all: readonly StudyRow[]): HTMLElement {
  const element = h('article');
  const events = [...new Set(all.map(({ event }) => event))];
  const names = all[0].branches.map(({ name }) => name);
  const filtered = names.find((name) => all.some((row) => branchOf(row, name)?.filtered));
  const kept = names.filter((name) => name !== filtered);
  const styleOf = (name: string) => ({
    label: name,
    colour: colourOf(names.indexOf(name)),
    shape: names.indexOf(name),
  });
  const charts = (nodes: readonly (SvgNode | undefined)[], className = 'charts') =>
    h(
      'div',
      { className },
      nodes.map((node) => node && drawn(node)),
    );
  const hint = (text: string) => h('p', { className: 'hint' }, text);

  const show = (event: string, branch: string, extent: string): HTMLElement => {
    const rows = all.filter((row) => row.event === event);
    const styles = kept.map(styleOf);
    return fill(
      element,
      h('header', {}, h('h1', {}, `Near the source of ${event}`)),
      h(
        'div',
        { className: 'controls' },
        events.length > 1 && choice('Event', events, event, (chosen) => show(chosen, branch, extent)),
        kept.length > 1 && choice('Map of', kept, branch, (chosen) => show(event, chosen, extent)),
        choice('Extent', ['near the fault', 'all stations'], extent, (chosen) => show(event, branch, chosen)),
      ),
      h(
        'div',
        { className: 'study' },
        h(
          'div',
          {},
          charts([offsetMap(rows, branch, extent === 'near the fault')], 'map'),
          hint(
            'The shading is interpolated between the stations’ vertical offsets, and fades where there are none. Click a station to open it.',
          ),
        ),
        h(
          'div',
          {},
          charts([againstDistance(rows, styles, 'horizontal'), againstDistance(rows, styles, 'vertical')], 'map'),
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
  return show(events[0], kept[0] ?? names[0], 'near the fault');
}

type Style = { readonly label: string; readonly colour: string; readonly shape: number };

function points(found: readonly { id: string; name?: string; x: number; y: number }[], style: Partial<Mark>): Mark[] {
  const kept = found.filter(({ x, y }) => Number.isFinite(x + y));
  const [x, y] = [kept.map((point) => point.x), kept.map((point) => point.y)];
  const [names, links] = [kept.map(({ id, name = id }) => name), kept.map(({ id }) => linkTo(id))];
  return kept.length > 0 ? [{ kind: 'points', x, y, names, links, ...style }] : [];
}

function againstDistance(rows: readonly StudyRow[], styles: readonly Style[], way: 'horizontal' | 'vertical'): SvgNode {
  const distance = rows[0].fault.length > 0 ? 'rjb_km' : 'repi_km';
  const sizeOf = (measures: Measures, prefix: string) =>
    way === 'vertical'
      ? Math.abs(measures[`${prefix}_up_cm`])
      : Math.hypot(measures[`${prefix}_east_cm`], measures[`${prefix}_north_cm`]);
  const found = (branch: string, value: (measures: Measures) => number) =>
    rows.map((row) => {
      const { measures = {} } = branchOf(row, branch) ?? {};
      return { id: row.id, x: Math.max(NEAREST_KM, measures[distance]), y: Math.max(LEAST_CM, value(measures)) };
    });
  const predicted = found(styles[0]?.label, (measures) => sizeOf(measures, 'predicted'));
  return chart({
    title: `${way === 'vertical' ? 'Vertical' : 'Horizontal'} offset against distance`,
    width: fitting(520),
    height: 272,
    x: { label: `${distance === 'rjb_km' ? 'Joyner-Boore' : 'epicentral'} distance (km)`, log: true },
    y: { label: 'size of PD (cm)', log: true },
    marks: [
      ...points(predicted, { label: 'predicted', hollow: true, colour: INK, shape: 3 }),
      ...styles.flatMap((style) =>
        points(
          found(style.label, (measures) => sizeOf(measures, 'pd')),
          style,
        ),
      ),
    ],
  });
}

function againstFiltered(rows: readonly StudyRow[], styles: readonly Style[], filtered: string, peak: number): SvgNode {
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
    ),
  );
  const domain = extentOf(
    marks.flatMap(({ x, y }) => [x, y]),
    true,
  );
  return chart({
    width: 380,
    height: 350,
    x: { label: `${PEAKS[peak]}, ${filtered}`, log: true, domain },
    y: { label: `${PEAKS[peak]}, fling kept`, log: true, domain },
    marks: [{ kind: 'line', x: domain, y: domain, colour: GREY, label: 'equal' }, ...marks],
  });
}

function ratios(
  rows: readonly StudyRow[],
  styles: readonly Style[],
  way: 'horizontal' | 'vertical',
): SvgNode | undefined {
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
  return chart({
    title,
    width: fitting(560),
    height: 300,
    x: { label: 'period (s)', log: true },
    y: { label: 'ratio of SD', log: true },
    marks,
  });
}

function median(values: readonly number[]): number {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
