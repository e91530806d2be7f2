import type { Mark } from './chart-marks.js';
import { GREY, svg, type SvgNode } from './svg.js';

type Box = readonly [left: number, top: number, right: number, bottom: number];

export interface Labelled {
  readonly text: string;
  readonly at: readonly [x: number, y: number];
  /** The way to try first, in radians anticlockwise from the right. */
  readonly angle?: number;
}

const MOST = 200;
const MARKER_PX = 6;
/** With another marker this near, a line shows whose label it is. */
const CROWDED_PX = 30;
const SPOTS = [12, 22, 34, 50].flatMap((radius) =>
  [0, 1, -1, 2, -2, 3, -3, 4].map((turn) => [radius, (turn * Math.PI) / 4]),
);

const touches = (a: Box, b: Box) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Names beside their points, clear of every marker and of each other. One that finds no room is left out. */
export function labelsMark(points: readonly Labelled[], [width, height]: readonly number[]): Mark {
  const draw: Mark['draw'] = (x, y) => {
    const markers = points.map(({ at }) => [x(at[0]), y(at[1])]);
    const taken = markers.map(([u, v]): Box => [u - MARKER_PX, v - MARKER_PX, u + MARKER_PX, v + MARKER_PX]);
    return points.slice(0, MOST).flatMap(({ text, angle: wanted = 0 }, i): SvgNode[] => {
      const [u, v] = markers[i];
      const half = 4.2 * text.length;
      const neighbours = markers.filter(([a, b], k) => k !== i && Math.hypot(a - u, b - v) < CROWDED_PX);
      const isCrowded = neighbours.length > 0;
      // In a crowd a label goes outward, so that its own marker is the nearest.
      const [outU, outV] = neighbours.reduce((sum, [a, b]) => [sum[0] + u - a, sum[1] + v - b], [0, 0]);
      const angle = isCrowded ? Math.atan2(-outV, outU) : wanted;
      for (const [radius, turn] of text ? SPOTS.slice(isCrowded ? 8 : 0) : []) {
        const [right, down] = [Math.cos(angle + turn), -Math.sin(angle + turn)];
        const [endU, endV] = [u + radius * right, v + radius * down];
        const edge = 1 / Math.max(Math.abs(right), Math.abs(down));
        const [midU, midV] = [endU + half * right * edge, endV + 7 * down * edge];
        const box: Box = [midU - half, midV - 7, midU + half, midV + 7];
        if (box[0] < 0 || box[1] < 0 || box[2] > width || box[3] > height) continue;
        if (taken.some((other) => touches(box, other))) continue;
        taken.push(box);
        const halo = { stroke: 'white', 'stroke-width': 2.5, 'paint-order': 'stroke', 'pointer-events': 'none' };
        return [
          ...(radius > SPOTS[0][0] ? [svg('line', { x1: u, y1: v, x2: endU, y2: endV, stroke: GREY })] : []),
          svg('text', { x: midU, y: midV + 4, 'text-anchor': 'middle', ...halo }, text),
        ];
      }
      return [];
    });
  };
  return { kind: 'custom', draw };
}
