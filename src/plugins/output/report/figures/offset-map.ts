import { contours } from 'd3-contour';
import { scaleLinear } from 'd3-scale';
import { RADIANS } from '../../../../signal/geodesy.js';
import type { Scale } from '../../charts/chart-marks.js';
import { innerSize, type Mark } from '../../charts/chart.js';
import { labelsMark } from '../../charts/labels.js';
import { figureOf, INK, svg } from '../../charts/svg.js';
import type { StudyRow } from '../data.js';
import { EPICENTRE, mapFrame, omitted, project, type Figure, type Km, type Layout } from './frame.js';

interface Site {
  readonly row: StudyRow;
  readonly at: Km;
  readonly measures: Readonly<Record<string, number>>;
}

const CELLS = 90;
const OFFSETS = ['pd', 'predicted'].flatMap((kind) => ['east', 'north', 'up'].map((way) => `${kind}_${way}_cm`));

/** The fault, and one branch's offsets. With `near`, only the stations within about a fault's length of it. */
export function offsetMap(rows: readonly StudyRow[], branch: string, near: boolean, { width, link }: Layout): Figure {
  const { epicentre, fault } = rows[0];
  const first = rows.find(({ place }) => place);
  const lacking = omitted(rows.filter(({ place }) => !place).length, 'without coordinates');
  if (!first?.place) return { omitted: lacking };
  const origin = epicentre ?? first.place;
  const outlines = fault.map((corners) => corners.map((corner) => project(origin, corner)));
  const sites = rows.flatMap((row): Site[] => {
    const { measures = {} } = row.branches.find(({ name }) => name === branch) ?? {};
    return row.place ? [{ row, at: project(origin, row.place), measures }] : [];
  });
  const reach_km = Math.max(10, ...outlines.flat().map((corner) => Math.hypot(...corner)));
  const framed = sites.filter(({ at }) => !near || Math.hypot(...at) <= 1.5 * reach_km);
  const held = [[0, 0] as const, ...outlines.flat(), ...(framed.length > 0 ? framed : sites).map(({ at }) => at)];
  const frame = mapFrame(held, width, epicentre ? 'the epicentre' : first.code);
  const [east, north] = [frame.x.domain, frame.y.domain];
  const seen = sites.filter(({ at: [x, y] }) => x >= east[0] && x <= east[1] && y >= north[0] && y <= north[1]);
  // A code goes on the side away from its arrow, if there is room.
  const codes = seen.map(({ row, at, measures }) => ({
    text: row.code,
    at,
    angle: Math.atan2(-measures.pd_north_cm, -measures.pd_east_cm) || 0,
  }));
  const line = (corners: readonly Km[], more: Partial<Mark>): Mark => ({
    kind: 'line',
    x: corners.map(([x]) => x),
    y: corners.map(([, y]) => y),
    ...more,
  });
  const offset = ({ measures: m }: Site) =>
    ['east', 'north', 'up'].flatMap((way) =>
      `pd_${way}_cm` in m ? `${way} ${figureOf(m[`pd_${way}_cm`], 3)} cm` : [],
    );
  const chart = {
    ...frame,
    title: `Permanent displacement, ${branch}`,
    numbers: [
      ['record', 'longitude_deg', 'latitude_deg', 'east_km', 'north_km', ...OFFSETS],
      ...sites.map(({ row, at, measures }) => [row.id, ...row.place!, ...at, ...OFFSETS.map((name) => measures[name])]),
    ],
    marks: [
      ...uplift(sites, east, north, reach_km / 2),
      ...outlines.flatMap((corners) => [
        line([...corners, corners[0]], { dashed: true, label: 'fault' }),
        line(corners.slice(0, 2), { size: 3, label: 'its top edge' }),
      ]),
      ...(epicentre ? [EPICENTRE] : []),
      ...arrows(seen, innerSize(frame)),
      labelsMark([...codes, { text: '', at: [0, 0] }], innerSize(frame)),
      {
        ...line(
          seen.map(({ at }) => at),
          { kind: 'points', shape: 2, size: 3, label: 'station' },
        ),
        names: seen.map((site) => `${site.row.id}: ${offset(site).join(', ')}`),
        links: link && seen.map(({ row }) => link(row.id)),
      },
    ],
  };
  return { chart, omitted: [...omitted(sites.length - seen.length, 'beyond the edge of the map'), ...lacking] };
}

/** Weights fall with the cube of distance. Zero enters with the weight of a station `fade_km` away. */
function uplift(sites: readonly Site[], east: readonly number[], north: readonly number[], fade_km: number): Mark[] {
  const known = sites.filter(({ measures }) => 'pd_up_cm' in measures);
  const largest_cm = Math.max(0, ...known.map(({ measures }) => Math.abs(measures.pd_up_cm)));
  if (known.length < 3 || largest_cm === 0) return [];
  // Contours count from the edge of the first cell, so a value belongs to its cell's middle.
  const [eastOf, northOf] = [east, north].map((range) => scaleLinear([0, CELLS], range));
  const grid = Array.from({ length: CELLS * CELLS }, (_, i) => {
    const [x, y] = [eastOf((i % CELLS) + 0.5), northOf(Math.floor(i / CELLS) + 0.5)];
    let [sum, weights] = [0, fade_km ** -3];
    for (const { at, measures } of known) {
      const weight = (Math.hypot(x - at[0], y - at[1]) + 1e-6) ** -3;
      sum += weight * measures.pd_up_cm;
      weights += weight;
    }
    return sum / weights;
  });
  const levels = scaleLinear([0, largest_cm], [0, 1]).ticks(4).slice(1);
  return [-1, 1].flatMap((sign) => {
    const shade = scaleLinear([0, largest_cm], ['#f7f7f7', sign < 0 ? '#67a3d4' : '#ee8a5c']);
    const shapes = contours().size([CELLS, CELLS]).thresholds(levels)(grid.map((value) => sign * value));
    return shapes.flatMap(({ value, coordinates }): Mark[] => {
      const path = (x: Scale, y: Scale) =>
        coordinates
          .flat()
          .map(
            (ring) => `M${ring.map(([i, j]) => `${x(eastOf(i)).toFixed(1)} ${y(northOf(j)).toFixed(1)}`).join(' ')}z`,
          );
      const colour = shade(value);
      if (coordinates.length === 0) return [];
      return [
        {
          kind: 'custom',
          draw: (x, y) => [svg('path', { d: path(x, y).join(''), fill: colour, 'fill-rule': 'evenodd' })],
        },
        { kind: 'band', colour, opacity: 1, label: `${sign < 0 ? 'down' : 'up'} over ${figureOf(value)} cm` },
      ];
    });
  });
}

function arrows(sites: readonly Site[], [width, height]: readonly number[]): Mark[] {
  const vectorsOf = (prefix: string) =>
    sites
      .map(({ at, measures }) => ({ at, east: measures[`${prefix}_east_cm`], north: measures[`${prefix}_north_cm`] }))
      .filter(({ east, north }) => Math.hypot(east, north) > 0);
  const [measured, predicted] = ['pd', 'predicted'].map(vectorsOf);
  const longest_cm = Math.max(0, ...[...measured, ...predicted].map(({ east, north }) => Math.hypot(east, north)));
  if (longest_cm === 0) return [];
  const arrow = (x: number, y: number, east: number, north: number, stroke: string) => {
    const length = ((width / 8) * Math.hypot(east, north)) / longest_cm;
    const head = Math.min(6, length / 2);
    const transform = `translate(${x} ${y}) rotate(${-Math.atan2(north, east) / RADIANS})`;
    const d = `M0 0H${length}m${-head} ${-head / 2}L${length} 0l${-head} ${head / 2}`;
    return svg('path', { transform, d, stroke, fill: 'none', 'stroke-width': 1.6 });
  };
  const markOf = (vectors: typeof measured, label: string, colour: string): Mark[] =>
    vectors.length === 0
      ? []
      : [
          {
            kind: 'custom',
            label,
            colour,
            draw: (x, y) => vectors.map(({ at, east, north }) => arrow(x(at[0]), y(at[1]), east, north, colour)),
          },
        ];
  const [key_cm, foot] = [Number(longest_cm.toPrecision(1)), height - 14];
  return [
    ...markOf(predicted, 'predicted offset', '#8a939e'),
    ...markOf(measured, 'measured offset', '#b34700'),
    {
      kind: 'custom',
      draw: () => [arrow(14, foot, key_cm, 0, INK), svg('text', { x: 14, y: foot - 7 }, `${figureOf(key_cm)} cm`)],
    },
  ];
}
