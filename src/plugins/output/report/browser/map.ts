import { contours } from 'd3-contour';
import { scaleLinear } from 'd3-scale';
import { distanceAndAzimuth, RADIANS } from '../../../../signal/geodesy.js';
import type { Scale } from '../../charts/chart-marks.js';
import { chart, extentOf, innerSize, type Mark } from '../../charts/chart.js';
import { figureOf, INK, svg, type SvgNode } from '../../charts/svg.js';
import type { Place, StudyRow } from '../data.js';
import { fitting } from './dom.js';
import { linkTo } from './table.js';

type Km = readonly [east: number, north: number];

interface Site {
  readonly row: StudyRow;
  readonly at: Km;
  readonly measures: Readonly<Record<string, number>>;
}

const SIZE = { width: fitting(640), height: 0.875 * fitting(640), x: { label: 'east of the epicentre (km)' } };
const CELLS = 90;
const ARROW_PX = SIZE.width / 9;

/** The fault, and one branch's offsets. With `near`, only the stations within about a fault's length of it. */
export function offsetMap(rows: readonly StudyRow[], branch: string, near: boolean): SvgNode | undefined {
  const { epicentre, fault } = rows[0];
  const origin = epicentre ?? rows.find(({ place }) => place)?.place;
  if (!origin) return undefined;
  const outlines = fault.map((corners) => corners.map((corner) => project(origin, corner)));
  const sites = rows.flatMap((row): Site[] => {
    const { measures = {} } = row.branches.find(({ name }) => name === branch) ?? {};
    return row.place ? [{ row, at: project(origin, row.place), measures }] : [];
  });
  const reach_km = Math.max(10, ...outlines.flat().map((corner) => Math.hypot(...corner)));
  const framed = sites.filter(({ at }) => !near || Math.hypot(...at) <= 1.5 * reach_km);
  const [east, north] = frameOf([
    [0, 0],
    ...outlines.flat(),
    ...(framed.length > 0 ? framed : sites).map(({ at }) => at),
  ]);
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
  return chart({
    ...SIZE,
    title: `Permanent displacement, ${branch}`,
    x: { label: epicentre ? SIZE.x.label : 'east (km)', domain: east },
    y: { label: epicentre ? 'north of the epicentre (km)' : 'north (km)', domain: north },
    marks: [
      ...uplift(sites, east, north, reach_km / 2),
      ...outlines.flatMap((corners) => [
        line([...corners, corners[0]], { dashed: true, label: 'fault' }),
        line(corners.slice(0, 2), { size: 3, label: 'its top edge' }),
      ]),
      ...(epicentre
        ? [{ kind: 'points', x: [0], y: [0], shape: 3, size: 6, colour: '#e69f00', label: 'epicentre' } as const]
        : []),
      ...arrows(sites),
      {
        ...line(
          sites.map(({ at }) => at),
          { kind: 'points', shape: 2, size: 3, label: 'station' },
        ),
        names: sites.map((site) => `${site.row.id}: ${offset(site).join(', ')}`),
        links: sites.map(({ row }) => linkTo(row.id)),
      },
      { kind: 'custom', draw: (x, y) => codes(sites, x, y) },
    ],
  });
}

/** Azimuthal equidistant: distances and directions from the origin are true. */
function project(origin: Place, place: Place): Km {
  const [from, to] = [origin, place].map(([longitude_deg, latitude_deg]) => ({ longitude_deg, latitude_deg }));
  const { distance_km, azimuth_deg } = distanceAndAzimuth(from, to);
  return [distance_km * Math.sin(azimuth_deg * RADIANS), distance_km * Math.cos(azimuth_deg * RADIANS)];
}

/** Ranges that hold the points, with a kilometre as long on one axis as on the other. */
function frameOf(points: readonly Km[]): [number, number][] {
  const pixels = innerSize(SIZE);
  const extents = [0, 1].map((axis) => extentOf([points.map((point) => point[axis])]));
  const kmPerPixel = 1.2 * Math.max(...extents.map(([low, high], axis) => (high - low) / pixels[axis]));
  return extents.map(([low, high], axis) => [
    (low + high - kmPerPixel * pixels[axis]) / 2,
    (low + high + kmPerPixel * pixels[axis]) / 2,
  ]);
}

/** Weights fall with the cube of distance. Zero enters with the weight of a station `fade_km` away. */
function uplift(sites: readonly Site[], east: number[], north: number[], fade_km: number): Mark[] {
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

function arrows(sites: readonly Site[]): Mark[] {
  const vectorsOf = (prefix: string) =>
    sites
      .map(({ at, measures }) => ({ at, east: measures[`${prefix}_east_cm`], north: measures[`${prefix}_north_cm`] }))
      .filter(({ east, north }) => Math.hypot(east, north) > 0);
  const [measured, predicted] = ['pd', 'predicted'].map(vectorsOf);
  const longest_cm = Math.max(0, ...[...measured, ...predicted].map(({ east, north }) => Math.hypot(east, north)));
  if (longest_cm === 0) return [];
  const arrow = (x: number, y: number, east: number, north: number, stroke: string) => {
    const length = (ARROW_PX * Math.hypot(east, north)) / longest_cm;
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
  const [key_cm, foot] = [Number(longest_cm.toPrecision(1)), innerSize(SIZE)[1] - 14];
  return [
    ...markOf(predicted, 'predicted offset', '#8a939e'),
    ...markOf(measured, 'measured offset', '#b34700'),
    {
      kind: 'custom',
      draw: () => [arrow(14, foot, key_cm, 0, INK), svg('text', { x: 14, y: foot - 7 }, `${figureOf(key_cm)} cm`)],
    },
  ];
}

/** Each station's code, on the side away from its arrow if there is room, and left out if there is none. */
function codes(sites: readonly Site[], x: Scale, y: Scale): SvgNode[] {
  const taken: number[][] = [];
  return sites.flatMap(({ row, at, measures }) => {
    const width = 7.5 * row.code.length;
    const sides = measures.pd_east_cm > 0 ? [-width - 5, 6] : [6, -width - 5];
    const spot = [-4, 13]
      .flatMap((down) => sides.map((across) => [x(at[0]) + across, y(at[1]) + down]))
      .find(([left, base]) =>
        taken.every((other) => Math.abs(left - other[0]) > width || Math.abs(base - other[1]) > 11),
      );
    if (!spot) return [];
    taken.push(spot);
    return svg(
      'text',
      {
        x: spot[0],
        y: spot[1],
        stroke: 'white',
        'stroke-width': 2.5,
        'paint-order': 'stroke',
        'pointer-events': 'none',
      },
      row.code,
    );
  });
}
