import { expect } from './expect.js';
import { ANGLES, COS, SIN } from './rotated-peaks.js';

/** ∫a² dt of a record, and when 5% and 95% of it have arrived. */
export interface Husid {
  readonly energy: number;
  readonly t05_s: number;
  readonly t95_s: number;
}

/** The running integral of x·y, by trapezoids. */
function runningProduct(x: Float64Array, y: Float64Array, dt_s: number): Float64Array {
  const integral = new Float64Array(x.length);
  for (let i = 1, sum = 0; i < x.length; i++) integral[i] = sum += ((x[i - 1] * y[i - 1] + x[i] * y[i]) * dt_s) / 2;
  return integral;
}

/** The times are NaN when there is no energy. */
function summarize(energyAt: (i: number) => number, count: number, dt_s: number): Husid {
  const energy = Math.max(0, energyAt(count - 1));
  const timeOf = (level: number) => {
    let [low, high] = [0, count - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (energyAt(middle) >= level) high = middle;
      else low = middle;
    }
    return energy > 0 ? (low + (level - energyAt(low)) / (energyAt(high) - energyAt(low))) * dt_s : NaN;
  };
  return { energy, t05_s: timeOf(0.05 * energy), t95_s: timeOf(0.95 * energy) };
}

/** The energy of a record, and its times at 5% and 95%. */
export function husid(acc: Float64Array, dt_s: number): Husid {
  expect.samples({ acc });
  expect.positive({ dt_s });
  const energy = runningProduct(acc, acc, dt_s);
  return summarize((i) => energy[i], acc.length, dt_s);
}

/** At each of the 180 angles. The energy of x·cos θ + y·sin θ is a quadratic form in three running integrals. */
export function rotatedHusid(x: Float64Array, y: Float64Array, dt_s: number): Husid[] {
  expect.pair(x, y);
  expect.positive({ dt_s });
  const [xx, xy, yy] = [runningProduct(x, x, dt_s), runningProduct(x, y, dt_s), runningProduct(y, y, dt_s)];
  return Array.from(COS, (cos, angle) => {
    const sin = SIN[angle];
    return summarize((i) => cos * cos * xx[i] + 2 * cos * sin * xy[i] + sin * sin * yy[i], x.length, dt_s);
  });
}

/** ∫|a| dt, by trapezoids. */
export function absoluteIntegral(acc: Float64Array, dt_s: number): number {
  expect.samples({ acc });
  expect.positive({ dt_s });
  let sum = -(Math.abs(acc[0]) + Math.abs(acc[acc.length - 1])) / 2;
  for (let i = 0; i < acc.length; i++) sum += Math.abs(acc[i]);
  return sum * dt_s;
}

/** At each of the 180 angles. A sample changes sign at one angle only, so samples are summed by that angle. */
export function rotatedAbsoluteIntegral(x: Float64Array, y: Float64Array, dt_s: number): Float64Array {
  expect.pair(x, y);
  expect.positive({ dt_s });
  const [byX, byY] = [new Float64Array(ANGLES + 1), new Float64Array(ANGLES + 1)];
  sumByAngle(x, y, dt_s, byX, byY);
  let [sumX, sumY] = [byX, byY].map((sums) => sums.reduce((total, value) => total + value));
  return COS.map((cos, angle) => {
    const integral = sumX * cos + sumY * SIN[angle];
    sumX -= 2 * byX[angle];
    sumY -= 2 * byY[angle];
    return Math.max(0, integral);
  });
}

function sumByAngle(x: Float64Array, y: Float64Array, dt_s: number, byX: Float64Array, byY: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    // Mirrored so that it counts as positive at 0°.
    const weight = (x[i] < 0 ? -dt_s : dt_s) / (i === 0 || i === x.length - 1 ? 2 : 1);
    const direction = y[i] === 0 ? 0 : Math.atan((y[i] * weight) / Math.abs(x[i] * weight));
    const lastPositive = Math.max(0, Math.floor((direction / Math.PI + 0.5) * ANGLES));
    byX[lastPositive] += x[i] * weight;
    byY[lastPositive] += y[i] * weight;
  }
}
