// Velocity pulses. Constants are those of the authors' programs. Velocities are in cm/s.

import { peak } from '../../signal/index.js';
import { climb, coefficient, gridPeaks, highest, reach, wavelet, WaveletSearch, type Span } from './wavelet.js';

export interface Pulse {
  readonly isPulse: boolean;
  readonly period_s: number;
  readonly indicator: number;
  readonly pgv_cm_s: number;
  /** It arrives after much of the motion, so directivity did not make it. */
  readonly late: boolean;
  /** From the first sample. */
  readonly centre_s: number;
}

/** The reciprocal of db4's centre frequency. */
const PERIOD_PER_SCALE = 1.4;
/** A pulse is made of this many wavelets of one scale, within this share of the scale from its centre. */
const WAVELETS = 10;
const NEIGHBOURHOOD = 0.4;
const CANDIDATES = 5;

/** Baker (2007), for one component. Undefined if it does not move. */
export function bakerPulse(vel: Float64Array, dt_s: number): Pulse | undefined {
  const [search, scales] = [new WaveletSearch([vel]), coarseScales(dt_s)];
  const whole: Span[] = [[0, vel.length - 1]];
  const coarse = search.strongest(scales, whole);
  const fine = coarse && search.strongest(scalesAround(coarse.scale, scales), whole);
  if (!fine) return undefined;
  const { pulse, pgv_cm_s, peakRatio, energyRatio } = extract(vel, fine.scale, fine.at, false);
  const indicator = 1 / (1 + Math.exp(-23.297 + 14.579 * peakRatio + 20.477 * energyRatio));
  const late = firstBeyond(vel, 0.2) < firstBeyond(pulse, 0.1);
  return {
    isPulse: indicator > 0.85 && pgv_cm_s > 30 && !late,
    period_s: PERIOD_PER_SCALE * fine.scale * dt_s,
    indicator,
    pgv_cm_s,
    late,
    centre_s: fine.at * dt_s,
  };
}

/**
 * Shahi and Baker (2014), for two orthogonal components: the first of five candidates that is a pulse, or else the
 * strongest. `angle_rad` turns from the first component towards the second.
 */
export function shahiBakerPulse(
  first: Float64Array,
  second: Float64Array,
  dt_s: number,
): (Pulse & { readonly angle_rad: number }) | undefined {
  const [search, scales] = [new WaveletSearch([first, second]), coarseScales(dt_s)];
  const vel = new Float64Array(first.length);
  let spans: Span[] = [[0, first.length - 1]];
  let strongest;
  for (let candidate = 0; candidate < CANDIDATES; candidate++) {
    const found = search.strongest(scales, spans);
    if (!found) break;
    const shape = wavelet(found.scale);
    const angle_rad = Math.atan(coefficient(second, shape, found.at) / coefficient(first, shape, found.at));
    const [cos, sin] = [Math.cos(angle_rad), Math.sin(angle_rad)];
    for (let i = 0; i < vel.length; i++) vel[i] = first[i] * cos + second[i] * sin;
    const result = { ...judge(vel, scalesAround(found.scale, scales), found.at, dt_s), angle_rad };
    if (result.isPulse) return result;
    strongest ??= result;
    const gap = Math.ceil(NEIGHBOURHOOD * found.scale);
    spans = spans
      .flatMap(([from, to]): Span[] => [
        [from, Math.min(to, found.at - gap)],
        [Math.max(from, found.at + gap), to],
      ])
      .filter(([from, to]) => from <= to);
  }
  return strongest;
}

function judge(vel: Float64Array, scales: readonly number[], at: number, dt_s: number): Pulse {
  const sizes = scales.map((scale) => Math.abs(coefficient(vel, wavelet(scale), at)));
  const scale = scales[sizes.indexOf(Math.max(...sizes))];
  const { pulse, pgv_cm_s, peakRatio, energyRatio } = extract(vel, scale, at, true);
  const P = (0.63 * peakRatio + 0.777 * energyRatio - 1.208421) / 0.2462717;
  const V = (pgv_cm_s - 11.58861) / 18.88015;
  const indicator = -7.817 - 0.5679 * P * P - 0.1516 * V * V - 3.0253 * P - 1.7396 * V - 2.7156 * P * V;
  const late = firstBeyond(vel, 0.17) < firstBeyond(pulse, 0.05);
  const period_s = PERIOD_PER_SCALE * scale * dt_s;
  return { isPulse: indicator > 0 && !late, period_s, indicator, pgv_cm_s, late, centre_s: at * dt_s };
}

/** 51 scales, for periods from about 0.25 s to 15 s. */
function coarseScales(dt_s: number): number[] {
  const least = Math.max(1, Math.floor(0.25 / (PERIOD_PER_SCALE * dt_s)));
  const step = Math.max(1, Math.ceil((15 / (PERIOD_PER_SCALE * dt_s) - least) / 50));
  return Array.from({ length: 51 }, (_, i) => least + i * step);
}

/** Every whole scale between the neighbours of a coarse one. */
function scalesAround(scale: number, coarse: readonly number[]): number[] {
  const i = coarse.indexOf(scale);
  const [from, to] = [coarse[i - 1] ?? scale, coarse[i + 1] ?? scale];
  return Array.from({ length: to - from + 1 }, (_, k) => from + k);
}

/** Takes wavelets out of the velocity one by one, and compares what is left with what there was. */
function extract(vel: Float64Array, scale: number, centre: number, recentre: boolean) {
  const [shape, half, radius] = [wavelet(scale), reach(scale), Math.ceil(NEIGHBOURHOOD * scale)];
  const stride = Math.ceil(scale / 16);
  const [residual, pulse] = [vel.slice(), new Float64Array(vel.length)];
  const size = (at: number) => Math.abs(coefficient(residual, shape, at));
  for (let pass = 0; pass < WAVELETS; pass++) {
    const span: Span = [Math.max(0, centre - radius), Math.min(vel.length - 1, centre + radius)];
    const peaks = gridPeaks(size, span, stride);
    const bar = 0.8 * (highest(peaks)?.value ?? 0);
    const best = highest(peaks.filter(({ value }) => value >= bar).map(({ at }) => climb(size, at, span, stride)));
    if (!best) break;
    if (recentre && pass === 0) centre = best.at;
    const weight = coefficient(residual, shape, best.at);
    for (let i = Math.max(0, best.at - half); i <= Math.min(vel.length - 1, best.at + half); i++) {
      pulse[i] += weight * shape[i - best.at + half];
      residual[i] = vel[i] - pulse[i];
    }
  }
  const pgv_cm_s = peak(vel);
  return { pulse, pgv_cm_s, peakRatio: peak(residual) / pgv_cm_s, energyRatio: energyOf(residual) / energyOf(vel) };
}

function energyOf(samples: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum;
}

/** The first sample by which more than a fraction of the energy has come. */
function firstBeyond(samples: Float64Array, fraction: number): number {
  let [i, left] = [-1, fraction * energyOf(samples)];
  while (left >= 0 && ++i < samples.length) left -= samples[i] * samples[i];
  return i;
}
