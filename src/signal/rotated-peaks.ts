import { expect } from './expect.js';

/** RotD values take the angles 0°, 1°, ..., 179° (Boore 2010). */
export const ANGLES = 180;
export const COS = Float64Array.from({ length: ANGLES }, (_, degrees) => Math.cos((degrees * Math.PI) / ANGLES));
export const SIN = Float64Array.from({ length: ANGLES }, (_, degrees) => Math.sin((degrees * Math.PI) / ANGLES));

/** Any points will do as the corners that prune the others, so only every so many are searched for good ones. */
const SEED_STRIDE = 13;
export const BOX = 256;

/** Two traces as the path x0, y0, x1, y1, ... */
export function interleave(x: Float64Array, y: Float64Array, path: Float64Array = new Float64Array(2 * x.length)) {
  expect.pair(x, y);
  for (let i = 0; i < x.length; i++) {
    path[2 * i] = x[i];
    path[2 * i + 1] = y[i];
  }
  return path;
}

/**
 * The peak of |x·cos θ + y·sin θ| at each angle. Only a corner of the convex hull of the path and its mirror image
 * can be a peak, so the rest is pruned without loss. Overwrites the path. `boxes` may give the largest |x| and |y|
 * of each run of `BOX` points, which are then pruned together.
 */
export function rotatedPeaks(path: Float64Array, boxes: Float64Array = new Float64Array(0)): Float64Array {
  expect.samples({ path });
  const end = keepOutermost(path, boxes);
  let x = 0;
  let y = 0;
  for (let i = 0; i < end; i += 2) {
    if (Math.abs(path[i]) < x) continue;
    x = Math.abs(path[i]);
    y = path[i] < 0 ? -path[i + 1] : path[i + 1];
  }
  if (x === 0) for (let i = 1; i < end; i += 2) y = Math.max(y, Math.abs(path[i]));
  // Of each point and its mirror image, keep the one on the half of the hull that faces 0° to 180°.
  for (let i = 0; i < end; i += 2) {
    if (x * path[i + 1] >= y * path[i]) continue;
    path[i] = -path[i];
    path[i + 1] = -path[i + 1];
  }
  const peaks = new Float64Array(ANGLES);
  peaks[0] = x;
  bisect(path, end, peaks, 0, x, y, ANGLES, -x, -y);
  return peaks;
}

/** Drops the points inside a parallelogram ±A, ±B of far points. Returns where the others now end. */
function keepOutermost(path: Float64Array, boxes: Float64Array): number {
  let ax = 0, ay = 0, bx = 0, by = 0, radius = 0, area = 0; // prettier-ignore
  for (let i = 0; i < path.length; i += 2 * SEED_STRIDE) {
    const square = path[i] * path[i] + path[i + 1] * path[i + 1];
    if (square <= radius) continue;
    radius = square;
    ax = path[i];
    ay = path[i + 1];
  }
  for (let i = 0; i < path.length; i += 2 * SEED_STRIDE) {
    const spanned = Math.abs(ax * path[i + 1] - ay * path[i]);
    if (spanned <= area) continue;
    area = spanned;
    bx = path[i];
    by = path[i + 1];
  }
  // The margin covers rounding, which is all the area that motion along a line has.
  const inside = area - 1e-12 * radius;
  const [perX, perY] = [Math.abs(ay) + Math.abs(by), Math.abs(ax) + Math.abs(bx)];
  let end = 0;
  for (let box = 0, first = 0; first < path.length; box += 2, first += 2 * BOX) {
    if (box < boxes.length && perX * boxes[box] + perY * boxes[box + 1] < inside) continue;
    end = sift(path, first, Math.min(path.length, first + 2 * BOX), end, ax, ay, bx, by, inside);
  }
  return end;
}

// prettier-ignore
function sift(
  path: Float64Array, from: number, to: number, end: number,
  ax: number, ay: number, bx: number, by: number, inside: number,
): number {
  for (let i = from; i < to; i += 2) {
    const x = path[i];
    const y = path[i + 1];
    if (Math.abs(ax * y - ay * x) + Math.abs(bx * y - by * x) < inside) continue;
    path[end++] = x;
    path[end++] = y;
  }
  return end;
}

/** Fills the peaks between two angles whose farthest points, P and Q, are known. Only points beyond PQ can beat them. */
// prettier-ignore
function bisect(
  path: Float64Array, end: number, peaks: Float64Array,
  low: number, px: number, py: number,
  high: number, qx: number, qy: number,
): void {
  if (high - low < 2) return;
  const angle = (low + high) >> 1;
  const cos = COS[angle];
  const sin = SIN[angle];
  const isP = px * cos + py * sin >= qx * cos + qy * sin;
  let mx = isP ? px : qx;
  let my = isP ? py : qy;
  let most = mx * cos + my * sin;
  let kept = 0;
  for (let i = 0; i < end; i += 2) {
    const x = path[i];
    const y = path[i + 1];
    if ((x - px) * (qy - py) <= (y - py) * (qx - px)) continue;
    path[i] = path[kept];
    path[i + 1] = path[kept + 1];
    path[kept++] = x;
    path[kept++] = y;
    if (x * cos + y * sin <= most) continue;
    most = x * cos + y * sin;
    mx = x;
    my = y;
  }
  peaks[angle] = most;
  bisect(path, kept, peaks, low, px, py, angle, mx, my);
  bisect(path, kept, peaks, angle, mx, my, high, qx, qy);
}

/** The least, the median and the largest of a measure over the angles. */
export function percentiles(byAngle: Float64Array): { rotd00: number; rotd50: number; rotd100: number } {
  expect.that(
    { byAngle },
    () => byAngle instanceof Float64Array && byAngle.length === ANGLES,
    `a Float64Array of ${ANGLES} values`,
  );
  const sorted = byAngle.slice().sort();
  return { rotd00: sorted[0], rotd50: (sorted[ANGLES / 2 - 1] + sorted[ANGLES / 2]) / 2, rotd100: sorted[ANGLES - 1] };
}
