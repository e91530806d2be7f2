import type { Blocks } from './blocks.js';
import type { Band } from './scene.js';

/** A displacement history: its mean in each block, then the offset that it leaves in the ground. */
export type Shape = readonly number[];
/** The covariance of such histories, row by row. Only the lower triangle is filled. */
export type Covariance = Float64Array;

// The sampler asks for thousands of shapes, so each has its own loop over the integral at the blocks' edges.

/** The drift from a unit step at `time_s` in the displacement (order 0), the velocity (1) or the acceleration (2). */
export function step({ count, edges_s, widths_s, blank }: Blocks, order: 0 | 1 | 2, time_s: number): Shape {
  const shape = blank.slice();
  for (let i = 0, before = 0; i < count; i++) {
    const t = Math.max(0, edges_s[i + 1] - time_s);
    const after = order === 2 ? (t * t * t) / 6 : order === 1 ? (t * t) / 2 : t;
    shape[i] = (after - before) / widths_s[i];
    before = after;
  }
  return shape;
}

/** The drift from a unit step in the acceleration, which dies away exponentially to the share `kept`. */
export function fadingStep(
  { count, edges_s, widths_s, blank }: Blocks,
  time_s: number,
  decay_s: number,
  kept: number,
): Shape {
  const shape = blank.slice();
  for (let i = 0, before = 0; i < count; i++) {
    const u = (edges_s[i + 1] - time_s) / decay_s;
    if (u <= 0) continue;
    const fading = (u * u) / 2 - u - Math.expm1(-u);
    const after = decay_s * decay_s * decay_s * ((kept * u * u * u) / 6 + (1 - kept) * fading);
    shape[i] = (after - before) / widths_s[i];
    before = after;
  }
  return shape;
}

/** A unit offset that builds up between two times, with a bell-shaped velocity. */
export function ramp({ count, edges_s, widths_s, blank }: Blocks, from_s: number, to_s: number): Shape {
  const shape = blank.slice();
  const span_s = to_s - from_s;
  for (let i = 0, before = 0; i < count; i++) {
    const u = (edges_s[i + 1] - from_s) / span_s;
    if (u <= 0) continue;
    const after = span_s * (u >= 1 ? u - 0.5 : (u * u - (Math.sin(Math.PI * u) / Math.PI) ** 2) / 2);
    shape[i] = (after - before) / widths_s[i];
    before = after;
  }
  shape[count] = 1;
  return shape;
}

/** Passes from the first shape to the last as `u` goes from 0 to 1. */
export function blend(shapes: readonly Shape[], u: number): Shape {
  const position = u * (shapes.length - 1);
  const k = Math.min(shapes.length - 2, Math.floor(position));
  const shape = shapes[k].slice();
  for (let i = 0; i < shape.length; i++) shape[i] += (position - k) * (shapes[k + 1][i] - shape[i]);
  return shape;
}

/** The covariance of a sum of shapes with independent amplitudes, whose variances are the weights scaled to sum to 1. */
export function scatter(shapes: readonly Shape[], weights: readonly number[] = shapes.map(() => 1)): Covariance {
  const size = shapes[0].length;
  const total = weights.reduce((sum, weight) => sum + weight) || 1;
  const covariance = new Float64Array(size * size);
  for (const [k, shape] of shapes.entries()) {
    const first = shape.findIndex((value) => value !== 0);
    for (let i = first; i < size && first >= 0 && weights[k] > 0; i++) {
      const scaled = (shape[i] * weights[k]) / total;
      for (let j = first; j <= i; j++) covariance[i * size + j] += scaled * shape[j];
    }
  }
  return covariance;
}

/** Minus the double integral of the correlation of waves that average to nothing, with periods near 4.4·scale. */
export const waves = (scale_s: number) => (lag_s: number) => scale_s ** 2 * Math.exp(-((lag_s / scale_s) ** 2) / 2);

/** The same for pulses, whose spectrum is flat at long periods, as that of a far-field displacement is. */
export const pulses = (scale_s: number) => (lag_s: number) => -scale_s * Math.sqrt(scale_s ** 2 + lag_s ** 2);

/** The covariance of the block means of a stationary motion under a band's envelope. */
export function shaking(blocks: Blocks, band: Band, kind: (lag_s: number) => number): Covariance {
  const { count, edges_s, widths_s } = blocks;
  const size = count + 1;
  const table = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) table[i * size + j] = table[j * size + i] = kind(edges_s[i] - edges_s[j]);
  const gains = widths_s.map((width, i) => Math.sqrt(band.power(edges_s[i], edges_s[i + 1])) / width);
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < count; i++)
    for (let j = 0, at = i * size; j <= i; j++, at++)
      covariance[at] = gains[i] * gains[j] * (table[at] + table[at + size + 1] - table[at + 1] - table[at + size]);
  return covariance;
}
