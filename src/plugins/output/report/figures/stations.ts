import { innerSize } from '../../charts/chart.js';
import { labelsMark } from '../../charts/labels.js';
import { standingOf, type Place, type TableRow } from '../data.js';
import { EPICENTRE, mapFrame, NEAREST_KM, omitted, points, project, type Figure, type Layout } from './frame.js';

const LOOKS = {
  good: { colour: '#0072b2', shape: 2 },
  ok: { colour: '#0072b2', shape: 2 },
  doubtful: { colour: '#b8860b', shape: 0 },
  bad: { colour: '#9c3a00', shape: 1 },
  rejected: { colour: '#9c3a00', shape: 1, hollow: true },
  failed: { colour: '#1c2430', shape: 1, hollow: true },
  reviewed: { colour: '#009e73', shape: 2, hollow: true },
};

function byGrade(found: readonly { row: TableRow; x: number; y: number }[], layout: Layout) {
  return Object.entries(LOOKS).flatMap(([label, look]) => {
    const own = found.filter(({ row }) => (row.grade ?? standingOf(row)) === label);
    return points(
      own.map(({ row, x, y }) => ({ id: row.id, x, y })),
      { ...look, label },
      layout,
    );
  });
}

export function stationMap(rows: readonly TableRow[], epicentre: Place | undefined, layout: Layout): Figure {
  const first = rows.find(({ place }) => place);
  const origin = epicentre ?? first?.place;
  const sites = rows.flatMap((row) => (origin && row.place ? { row, at: project(origin, row.place) } : []));
  const lacking = omitted(rows.length - sites.length, 'without coordinates');
  if (!first) return { omitted: lacking };
  const frame = mapFrame(
    [[0, 0], ...sites.map(({ at }) => at)],
    layout.width,
    epicentre ? 'the epicentre' : (first.code ?? first.id),
  );
  const codes = new Map(sites.map(({ row, at }) => [`${row.code} ${row.place}`, { text: row.code ?? '', at }]));
  const marks = [
    ...(epicentre ? [EPICENTRE] : []),
    labelsMark([...codes.values(), { text: '', at: [0, 0] }], innerSize(frame)),
    ...byGrade(
      sites.map(({ row, at: [x, y] }) => ({ row, x, y })),
      layout,
    ),
  ];
  return { chart: { ...frame, title: 'Stations', marks }, omitted: lacking };
}

/** `label` names the measure, with its unit. */
export function amplitudesByDistance(
  rows: readonly TableRow[],
  branch: string,
  measure: string,
  label: string,
  layout: Layout,
): Figure {
  const found = rows
    .map((row) => ({ row, x: Math.max(NEAREST_KM, row.repi_km ?? NaN), y: Number(row.values[branch]?.[measure]) }))
    .filter(({ x, y }) => x > 0 && y > 0);
  const chart = {
    title: `${label} against distance`,
    width: layout.width,
    height: 272,
    x: { label: 'epicentral distance (km)', log: true },
    y: { label, log: true },
    marks: byGrade(found, layout),
  };
  return {
    chart: found.length > 0 ? chart : undefined,
    omitted: omitted(rows.length - found.length, `without a distance or ${label}`),
  };
}
