import { expect } from './expect.js';

/** The width of a cell of bins, in the window's own argument b·log10(f). Its main lobe is 2π wide. */
const CELL = 0.3;

/**
 * Smooths a spectrum whose bin k lies at k·df_hz, with the weights [sin(b·u)/(b·u)]⁴, u = log10(f/fc), of Konno and
 * Ohmachi (1998). The window is never cut off, and bin 0 has no weight. Among the lowest bins, which are sparser
 * than the window, a centre gets the line between its neighbours' smoothed values.
 */
export function smoothKonnoOhmachi(
  amplitudes: Float64Array,
  df_hz: number,
  centres_hz: ArrayLike<number>,
  bandwidth = 40,
): Float64Array {
  expect.samples({ amplitudes, centres_hz });
  expect.positive({ df_hz, bandwidth });
  const above = condense(amplitudes, bandwidth);
  const weightAt = totalWeights(amplitudes.length, bandwidth);
  const at = (bin: number) => {
    const x = bandwidth * Math.log10(bin);
    return weightedSum(above, x) / weightAt(x);
  };
  return Float64Array.from(centres_hz, (centre_hz) => {
    if (centre_hz <= 0) return amplitudes[0];
    const bin = Math.max(1, centre_hz / df_hz);
    const before = Math.floor(bin);
    // Between bins this far apart the main lobe is all but empty, and side lobes on distant peaks would take over.
    const isSparse = bandwidth * Math.log10((before + 1) / before) > Math.PI;
    return isSparse ? at(before) + (bin - before) * (at(before + 1) - at(before)) : at(bin);
  });
}

let last: { key: string; points: Float64Array; sums: Map<number, number> } | undefined;
const MAX_SUMS = 10_000;

/** The sum of the weights about a centre. Components of one length follow each other, so the last grid is kept. */
function totalWeights(bins: number, bandwidth: number): (centre: number) => number {
  const key = `${bins} ${bandwidth}`;
  if (last?.key !== key || last.sums.size > MAX_SUMS)
    last = { key, points: condense(new Float64Array(bins).fill(1), bandwidth), sums: new Map() };
  const { points, sums } = last;
  return (centre) => {
    const sum = sums.get(centre) ?? weightedSum(points, centre);
    sums.set(centre, sum);
    return sum;
  };
}

/**
 * Replaces the bins of each cell by the two points of its Gauss rule, which keep its first four moments: thousands
 * of bins become hundreds. Gives the mass, the argument x, sin x and cos x of each point.
 */
function condense(amplitudes: Float64Array, bandwidth: number): Float64Array {
  const points: number[] = [];
  const add = (mass: number, bin: number) => {
    const x = bandwidth * Math.log10(bin);
    points.push(mass, x, Math.sin(x), Math.cos(x));
  };
  const growth = 10 ** (CELL / bandwidth);
  for (let first = 1, end; first < amplitudes.length; first = end) {
    end = Math.min(amplitudes.length, Math.max(first + 1, Math.floor(first * growth)));
    let mass = 0;
    let moment = 0;
    for (let k = first; k < end; k++) {
      mass += amplitudes[k];
      moment += amplitudes[k] * k;
    }
    if (mass === 0) continue;
    const centre = moment / mass;
    let second = 0;
    let third = 0;
    for (let k = first; k < end; k++) {
      const term = amplitudes[k] * (k - centre) * (k - centre);
      second += term;
      third += term * (k - centre);
    }
    if (second < 1e-12 * mass) add(mass, centre);
    else {
      const lean = third / (2 * second);
      const half = Math.sqrt(lean * lean + second / mass);
      for (const side of [-half, half]) add((mass * (1 - lean / side)) / 2, centre + lean + side);
    }
  }
  return Float64Array.from(points);
}

function weightedSum(points: Float64Array, centre: number): number {
  const sin = Math.sin(centre);
  const cos = Math.cos(centre);
  let sum = 0;
  for (let i = 0; i < points.length; i += 4) {
    const x = points[i + 1] - centre;
    const sinc = Math.abs(x) < 1e-5 ? 1 : (points[i + 2] * cos - points[i + 3] * sin) / x;
    sum += points[i] * (sinc * sinc * (sinc * sinc));
  }
  return sum;
}
