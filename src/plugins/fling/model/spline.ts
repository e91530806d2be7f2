import type { Blocks } from './blocks.js';

type Spans = Pick<Blocks, 'middles_s' | 'widths_s'>;

/** Joins neighbouring blocks until each is this long, so that a curve through their means has no shorter swings. */
export function joined({ edges_s, widths_s }: Blocks, means: Float64Array, least_s: number): [Spans, Float64Array] {
  const end_s = edges_s[means.length];
  const spans: { middle_s: number; width_s: number; mean: number }[] = [];
  let [from_s, area] = [edges_s[0], 0];
  means.forEach((mean, i) => {
    const to_s = edges_s[i + 1];
    area += mean * widths_s[i];
    if (i < means.length - 1 && Math.min(to_s - from_s, end_s - to_s) < least_s) return;
    spans.push({ middle_s: (from_s + to_s) / 2, width_s: to_s - from_s, mean: area / (to_s - from_s) });
    [from_s, area] = [to_s, 0];
  });
  const column = (key: keyof (typeof spans)[number]) => Float64Array.from(spans, (span) => span[key]);
  return [{ middles_s: column('middle_s'), widths_s: column('width_s') }, column('mean')];
}

/** A curve with a continuous second derivative and, closely, these means in the blocks. Ask for times in order. */
export function curveThrough({ middles_s: x, widths_s }: Spans, means: Float64Array): (time_s: number) => number {
  let y = means;
  let bends = bendsOf(x, y);
  // A block's mean exceeds the value at its middle by its bend times width² / 24.
  for (let pass = 0; pass < 8; pass++) {
    y = means.map((value, i) => value - (bends[i] * widths_s[i] ** 2) / 24);
    bends = bendsOf(x, y);
  }
  let i = 0;
  return (time_s) => {
    while (i < x.length - 2 && time_s > x[i + 1]) i++;
    const h = x[i + 1] - x[i];
    const b = (time_s - x[i]) / h;
    const a = 1 - b;
    return a * y[i] + b * y[i + 1] + ((a * (a * a - 1) * bends[i] + b * (b * b - 1) * bends[i + 1]) * h * h) / 6;
  };
}

/** The second derivatives of the cubic spline whose first and last pieces are parabolas, as a tilt's drift is. */
function bendsOf(x: Float64Array, y: Float64Array): Float64Array {
  const last = x.length - 1;
  const [ratios, bends] = [new Float64Array(x.length), new Float64Array(x.length)];
  ratios[0] = -1;
  for (let i = 1; i < last; i++) {
    const [before, after] = [x[i] - x[i - 1], x[i + 1] - x[i]];
    const pivot = 2 * (before + after) - before * ratios[i - 1];
    ratios[i] = after / pivot;
    bends[i] = (6 * ((y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before) - before * bends[i - 1]) / pivot;
  }
  bends[last] = bends[last - 1] / (1 + ratios[last - 1]);
  for (let i = last - 1; i >= 0; i--) bends[i] -= ratios[i] * bends[i + 1];
  return bends;
}
