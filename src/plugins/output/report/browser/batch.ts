import type { Chart, Mark } from '../../charts/chart.js';
import { colourOf } from '../../charts/svg.js';
import { GRADES, STATUSES, type Overview } from '../data.js';
import { badge, button, fill, h, section, table, type Child } from './dom.js';
import { lacksSection } from './lacks.js';
import { chartElement } from './save.js';
import type { RecordTable } from './table.js';
import { cellOf, counted } from './words.js';

type Cell = Overview['spread'][number];

const FIRST_EVENTS = 10;
const DISTANCE_EDGES_KM = [10, 30, 100, 300];
const SIZE = { width: 350, height: 220 };
const COUNT = { label: 'recordings', whole: true };

export function batchPage(overview: Overview, records: RecordTable): HTMLElement {
  const { pipeline, recordings, unreadable, grades, components, events, spread } = overview;
  const total = STATUSES.reduce((sum, status) => sum + recordings[status], 0);
  const tile = (count: number, ...text: Child[]) =>
    h('div', { className: 'tile' }, h('b', {}, count.toLocaleString('en')), text);
  const charts = spreadCharts(spread);
  return h(
    'article',
    {},
    h(
      'header',
      {},
      h(
        'h1',
        {},
        `${counted(total, 'recording')} through ${pipeline.name}`,
        unreadable > 0 && `, and ${counted(unreadable, 'unreadable file')}`,
      ),
      h('p', { className: 'hint' }, pipeline.description),
    ),
    h(
      'div',
      { className: 'tiles' },
      STATUSES.filter((status) => recordings[status] > 0).map((status) => tile(recordings[status], badge(status))),
      tile(components.ok, `components ok; ${components.rejected} rejected, ${components.failed} failed`),
      GRADES.filter((grade) => grades[grade] > 0).map((grade) => tile(grades[grade], 'graded', badge(grade))),
    ),
    section('Recordings', records.element),
    lacksSection(overview.lacks),
    events.length > 0 && section('Events', eventTable(events, records)),
    charts.length > 0 && section('Magnitude, distance and site class', h('div', { className: 'charts' }, charts)),
  );
}

function eventTable(events: Overview['events'], records: RecordTable): HTMLElement {
  const element = h('div');
  const cells = (tag: 'th' | 'td', [first, name, time, mechanism, ...numbers]: Child[]) =>
    h(
      'tr',
      {},
      [first, name, time, mechanism].map((cell) => h(tag, {}, cell)),
      numbers.map((cell) => h(tag, { className: 'number' }, cell)),
    );
  const rowOf = ({
    id,
    name,
    time,
    mechanism,
    magnitude,
    magnitude_type,
    depth_km,
    recordings,
  }: (typeof events)[number]) =>
    cells('td', [
      button(id, () => (records.set({ event: id }), records.element.scrollIntoView()), {
        className: 'link',
        title: 'List its recordings',
      }),
      name,
      time?.slice(0, 19).replace('T', ' '),
      mechanism,
      magnitude !== undefined && `${magnitude_type ?? ''} ${cellOf(magnitude)}`,
      cellOf(depth_km),
      cellOf(recordings),
    ]);
  const head = cells('th', ['Event', 'Name', 'Origin (UTC)', 'Mechanism', 'Magnitude', 'Depth (km)', 'Recordings']);
  const show = (count: number): HTMLElement =>
    fill(
      element,
      table(head, events.slice(0, count).map(rowOf), 'events'),
      count < events.length && button(`Show all ${events.length}`, () => show(Infinity)),
    );
  return show(FIRST_EVENTS);
}

function spreadCharts(spread: readonly Cell[]): Child[] {
  const sites = [...new Set(spread.map(([, , site]) => site))].sort((a, b) => (a || '~').localeCompare(b || '~', 'en'));
  const siteNames = sites.map((site) => site || 'unknown');
  const placed = spread.filter(([magnitude, repi_km]) => magnitude !== null && repi_km !== null);
  const scatter = sites.map((site, i): Mark => {
    const cells = placed.filter((cell) => cell[2] === site);
    const [x, y] = [cells.map((cell) => Math.max(0.1, Number(cell[1]))), cells.map((cell) => Number(cell[0]))];
    return {
      kind: 'points',
      x,
      y,
      label: siteNames[i],
      colour: colourOf(i),
      shape: i,
      size: placed.length > 300 ? 2 : 3.5,
    };
  });
  const histogram = (label: string, categories: string[], binOf: (cell: Cell) => number | undefined) => {
    const counts = categories.map((_, bin) =>
      spread.reduce((sum, cell) => sum + (binOf(cell) === bin ? cell[3] : 0), 0),
    );
    const bars: Mark = { kind: 'bars', x: [...counts.keys()], y: counts, colour: colourOf(0), opacity: 0.8 };
    const most = Math.max(0, ...counts);
    return (
      most > 0 &&
      ({ ...SIZE, x: { label, categories }, y: { ...COUNT, domain: [0, most * 1.1] }, marks: [bars] } satisfies Chart)
    );
  };
  const distances = [0, ...DISTANCE_EDGES_KM].map((from, i) =>
    DISTANCE_EDGES_KM[i] ? `${from}–${DISTANCE_EDGES_KM[i]}` : `${from}+`,
  );
  return [
    placed.length > 0 && {
      ...SIZE,
      x: { label: 'epicentral distance (km)', log: true },
      y: { label: 'magnitude' },
      marks: scatter,
    },
    histogram('magnitude', ['<4', '4–5', '5–6', '6–7', '7–8', '8+'], ([magnitude]) =>
      magnitude === null ? undefined : Math.min(5, Math.max(0, Math.floor(magnitude) - 3)),
    ),
    histogram('epicentral distance (km)', distances, ([, repi_km]) =>
      repi_km === null ? undefined : DISTANCE_EDGES_KM.filter((edge) => repi_km >= edge).length,
    ),
    sites.some(Boolean) && histogram('EC8 site class', siteNames, ([, , site]) => sites.indexOf(site)),
  ].flatMap((chart) => (chart ? [chartElement({ chart })] : []));
}
