import { parseUnit, type Response } from '../../core/api.js';
import {
  fftSize,
  filterInFrequency,
  gainAt,
  mean,
  minus,
  taper,
  transferAt,
  type Complex,
} from '../../signal/index.js';

export interface Deconvolution {
  readonly water_level_db: number;
  readonly taper_s: number;
  readonly prefilter_hz?: readonly number[];
}

/** A response to acceleration or to velocity. */
export interface Transfer {
  readonly isVelocity: boolean;
  /** In cm and s a count, in the pass band. Negative for reversed polarity. */
  readonly scale: number;
  /** The size of `at` in the pass band. */
  readonly reference: number;
  /** The response's shape. The polarity is left to `scale`. */
  at(hz: number): Complex;
}

/** By the analogue poles and zeros, and the overall sensitivity. */
export function analogTransfer(response: Response): Transfer {
  const { zeros_rad_s: zeros = [], poles_rad_s: poles = [], frequency_hz = 1, sensitivity, input_unit } = response;
  const unit = parseUnit(input_unit);
  return {
    isVelocity: unit?.quantity === 'velocity',
    scale: (unit?.factor ?? NaN) / sensitivity,
    reference: gainAt(zeros, poles, frequency_hz),
    at: (hz) => transferAt(zeros, poles, hz),
  };
}

/** Counts as acceleration in cm/s². */
export function deconvolve(counts: Float64Array, dt_s: number, transfer: Transfer, how: Deconvolution): Float64Array {
  const { isVelocity, scale, reference } = transfer;
  const floor = 10 ** (-how.water_level_db / 20);
  // An accelerometer's plain scaling bypasses the taper and the transform, so its baseline stays as it was.
  const direct = isVelocity || how.prefilter_hz ? 0 : scale;

  const inverseAt = (hz: number): Complex => {
    const [re, im] = transfer.at(hz);
    const gain = Math.hypot(re, im);
    if (hz === 0 || !(gain > 0 && gain < Infinity)) return [0, 0];
    const size = (scale * bandWeight(hz, how.prefilter_hz)) / (gain * Math.max(gain / reference, floor));
    const omega = 2 * Math.PI * hz;
    return isVelocity ? [im * size * omega, re * size * omega] : [re * size - direct, -im * size];
  };
  const width = Math.round(Math.min(how.taper_s / dt_s, 0.05 * counts.length));
  const tapered = taper(minus(counts, mean(counts)), width, width);
  return filterInFrequency(tapered, dt_s, inverseAt, fftSize(2 * counts.length)).map(
    (value, i) => value + direct * counts[i],
  );
}

/** Multiplies the spectrum by iω. A centred difference would lose 6% at a tenth of the sampling rate. */
export function differentiate(samples: Float64Array, dt_s: number): Float64Array {
  // Without the line between its ends, and mirrored, the record repeats with no jump or kink to ring from.
  const count = samples.length;
  const slope = (samples[count - 1] - samples[0]) / (count - 1);
  const mirrored = new Float64Array(fftSize(2 * count));
  const reach = Math.floor((mirrored.length - count) / 2);
  for (let i = 0; i < count; i++) mirrored[i] = samples[i] - samples[0] - slope * i;
  for (let i = 1; i < Math.min(reach, count); i++) {
    const fade = (1 + Math.cos((Math.PI * i) / Math.min(reach, count))) / 2;
    mirrored[count - 1 + i] = -fade * mirrored[count - 1 - i];
    mirrored[mirrored.length - i] = -fade * mirrored[i];
  }
  return filterInFrequency(mirrored, dt_s, (hz) => [0, 2 * Math.PI * hz])
    .slice(0, count)
    .map((value) => value + slope / dt_s);
}

/** 1 between the middle corners, falling as a cosine to 0 at the outer ones. */
function bandWeight(hz: number, corners?: readonly number[]): number {
  if (!corners) return 1;
  const rise = Math.min((hz - corners[0]) / (corners[1] - corners[0]), (corners[3] - hz) / (corners[3] - corners[2]));
  return (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, rise)))) / 2;
}
